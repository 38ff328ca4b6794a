//! Turns a file's bytes into text, or says what sort of file it is instead.

use super::{InputError, InputFile};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

const SIGNATURES: [(&[u8], &str); 6] = [
    (b"PK\x03\x04", "a workbook or a zip archive"),
    (b"\xD0\xCF\x11\xE0", "an Excel or Word file"),
    (b"%PDF", "a PDF document"),
    (b"\x89PNG", "a picture"),
    (b"\xFF\xD8\xFF", "a picture"),
    (b"\x1F\x8B", "a compressed file"),
];

pub(crate) fn decode(file: &InputFile) -> Result<String, InputError> {
    let bytes = file.bytes.as_slice();
    let refuse = |cause: String, remedy: &str| InputError::new(&file.name, cause, remedy);
    let give_json = "Give a Lotwise JSON file or a Trigeiro benchmark file.";
    if bytes.len() > InputFile::MAX_BYTES {
        let cause = format!("the file is larger than {} MB", InputFile::MAX_BYTES / 1_000_000);
        return Err(refuse(cause, "Plan fewer things or periods at once."));
    }
    if let Some((_, sort)) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(refuse(format!("this is {sort}, which Lotwise does not read"), give_json));
    }
    // Every format starts with an ASCII character, which gives away UTF-16 without a mark.
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    // DOS programs ended text files with 0x1A, and some padded them with zeros.
    let text = text.trim_end_matches(|c: char| matches!(c, '\x1A' | '\0') || c.is_whitespace());
    if text.contains('\0') {
        return Err(refuse("this is not a text file".to_owned(), give_json));
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if malformed {
        let line = text.lines().position(|line| line.contains('\u{FFFD}')).map(|index| index + 1);
        let cause = format!("the text is not valid {}", encoding.name());
        return Err(refuse(cause, "Save the file with the encoding UTF-8.").in_row(line));
    }
    if text.is_empty() {
        return Err(refuse("the file is empty".to_owned(), give_json));
    }
    Ok(text)
}
