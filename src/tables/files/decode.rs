//! Turns a file's bytes into text.

use super::GIVE_TABLES;
use crate::tables::{Findings, InputError, InputFile, quote};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// What Windows saves in other parts of the world.
const CODE_PAGES: [(&str, &str); 8] = [
    ("windows-1252", "Western"),
    ("windows-1250", "Central European"),
    ("windows-1251", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("gbk", "Simplified Chinese"),
    ("big5", "Traditional Chinese"),
    ("shift_jis", "Japanese"),
    ("euc-kr", "Korean"),
];

pub(crate) fn is_encoding(label: &str) -> bool {
    Encoding::for_label_no_replacement(label.as_bytes()).is_some()
}

/// `code_page` applies only to a file that is neither UTF-8 nor UTF-16.
pub(crate) fn decode(
    file: &InputFile,
    code_page: Option<&str>,
    findings: &mut Findings,
) -> Result<String, InputError> {
    let (encoding, mark) = Encoding::for_bom(&file.bytes).unwrap_or((unmarked(&file.bytes), 0));
    let bytes = &file.bytes[mark..];
    let code_page = code_page.and_then(|label| Encoding::for_label(label.as_bytes()));
    let is_binary = encoding == UTF_8
        && bytes.iter().rev().skip_while(|&&byte| byte < 0x21).any(|&byte| byte == 0);
    let strictly = |encoding: &'static Encoding| {
        encoding.decode_without_bom_handling_and_without_replacement(bytes)
    };
    let text = match (strictly(encoding), code_page) {
        _ if is_binary => return Err(not_text(file, bytes)),
        (Some(text), _) => text,
        (None, None) if encoding == UTF_8 => western(file, bytes, findings).into(),
        (None, code_page) => {
            let encoding = code_page.filter(|_| encoding == UTF_8).unwrap_or(encoding);
            let cause = format!("the text is not valid {}", encoding.name());
            strictly(encoding).ok_or(InputError::new(&file.name, cause, "Save it as UTF-8."))?
        }
    };
    // DOS programs ended text files with 0x1A, and some padded them with zeros.
    let end =
        text.trim_end_matches(|c: char| matches!(c, '\x1A' | '\0') || c.is_whitespace()).len();
    let padding = text[end..].find(['\x1A', '\0']).unwrap_or(text.len() - end);
    let text = &text[..if end == 0 { 0 } else { end + padding }];
    if text.contains('\0') {
        return Err(not_text(file, text.as_bytes()));
    }
    Ok(without_fence(text).to_owned())
}

/// UTF-16 without a mark gives itself away by the zeros in its separators and digits.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ => UTF_8,
    }
}

fn not_text(file: &InputFile, bytes: &[u8]) -> InputError {
    let line = line_at(bytes, bytes.iter().position(|&byte| byte == 0).unwrap_or(0));
    let cause = "this is not a text file, or it has a stray zero byte";
    InputError::new(&file.name, cause, GIVE_TABLES).in_row(line)
}

fn line_at(bytes: &[u8], at: usize) -> usize {
    1 + bytes[..at].iter().filter(|&&byte| byte == b'\n').count()
}

/// Reads the bytes that are not UTF-8 as Windows-1252, and asks if they look like another script.
fn western(file: &InputFile, bytes: &[u8], findings: &mut Findings) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    let is_break = |byte: &u8| b",;\t\r\n\"".contains(byte);
    let mut fields = bytes.split(is_break).filter(|field| str::from_utf8(field).is_err());
    let first = fields.clone().next().unwrap_or_default();
    let read_as = |field: &[u8], label: &str| {
        let encoding = Encoding::for_label(label.as_bytes()).unwrap_or(WINDOWS_1252);
        quote(encoding.decode_without_bom_handling(field).0.trim())
    };
    let Some(foreign) = fields.find(|field| is_foreign(field)) else {
        let sample = read_as(first, "windows-1252");
        findings
            .note(format!("{}: not UTF-8, so read as Windows-1252, as in {sample}.", file.name));
        return text;
    };
    let line = line_at(bytes, foreign.as_ptr().addr() - bytes.as_ptr().addr());
    let cause = "the text is not UTF-8, and its encoding is not plain";
    let remedy = "Save it as UTF-8, or name the encoding, as in --encoding windows-1251.";
    let choices =
        CODE_PAGES.map(|(label, script)| (label, format!("{script}: {}", read_as(foreign, label))));
    findings.ask(
        "encoding",
        InputError::new(&file.name, cause, remedy).in_row(line),
        choices.into(),
    );
    text
}

/// Western words have no three accents in a row, no unassigned byte, and no symbol among letters.
fn is_foreign(field: &[u8]) -> bool {
    let is_symbol = |byte: u8| matches!(byte, 0xA3 | 0xA5 | 0xAF | 0xB3 | 0xB9 | 0xBF);
    field.iter().any(|byte| [0x81, 0x8D, 0x8F, 0x90, 0x9D].contains(byte))
        || field.windows(3).any(|run| {
            run.iter().all(|&byte| byte > 0x7F && byte != 0xA0)
                || (is_symbol(run[1])
                    && run[0].is_ascii_alphabetic()
                    && run[2].is_ascii_alphabetic())
        })
}

/// Text copied from a chat or a README may bring its code fence along.
fn without_fence(text: &str) -> &str {
    let inside = text.trim().strip_prefix("```").and_then(|rest| rest.strip_suffix("```"));
    inside.and_then(|inside| inside.split_once('\n')).map_or(text, |(_, inside)| inside)
}
