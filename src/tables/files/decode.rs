//! Turns a file's bytes into text.

use super::{GIVE_TABLES, base_name};
use crate::tables::{Findings, InputError, InputFile};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

pub(crate) fn is_encoding(label: &str) -> bool {
    Encoding::for_label_no_replacement(label.as_bytes()).is_some()
}

/// `code_page` applies only to a file that is neither UTF-8 nor marked as UTF-16.
pub(crate) fn decode(
    file: &InputFile,
    code_page: Option<&str>,
    findings: &mut Findings,
) -> Result<String, InputError> {
    // More of a file does not change the guess, and would take seconds.
    const SAMPLE: usize = 1 << 20;
    let first_foreign = Encoding::ascii_valid_up_to(&file.bytes);
    let end = file.bytes.len().min(first_foreign + SAMPLE);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&file.bytes[..end], end == file.bytes.len());
    let guess = detector.guess(None, Utf8Detection::Allow);
    let named = code_page.and_then(|label| Encoding::for_label(label.as_bytes()));
    // UTF-16 of plain letters is valid UTF-8 too.
    let named = named.filter(|named| guess != UTF_8 || !named.is_ascii_compatible());
    let (text, used, is_damaged) = named.unwrap_or(guess).decode(&file.bytes);

    // DOS programs ended text files with 0x1A, and some padded them with zeros.
    let text = text.trim_end_matches(['\x1A', '\0']);
    if let Some(at) = text.find(|letter| letter == '\0' || (is_damaged && letter == '\u{FFFD}')) {
        let cause = format!("this is not a text file, or not all of it is {}", used.name());
        let remedy = format!("Save it as UTF-8, or give its --encoding. {GIVE_TABLES}");
        let line = 1 + text[..at].matches('\n').count();
        return Err(InputError::new(&file.name, cause, remedy).in_row(line));
    }
    if used.output_encoding() != UTF_8 {
        let (file, used) = (base_name(&file.name), used.name());
        findings.note(format!("{file}: not UTF-8, so read as {used}. --encoding names another."));
    }
    Ok(without_fence(text).to_owned())
}

/// Text copied from a chat or a README may bring its code fence along.
fn without_fence(text: &str) -> &str {
    let inside = text.trim().strip_prefix("```").and_then(|rest| rest.strip_suffix("```"));
    inside.and_then(|inside| inside.split_once('\n')).map_or(text, |(_, inside)| inside)
}
