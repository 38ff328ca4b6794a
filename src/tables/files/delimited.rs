//! CSV and its relatives, and cells pasted from a spreadsheet.

use super::raw::{Form, RawRow, RawSheet, Room};
use crate::tables::limits::MOST_ROWS;
use crate::tables::spelling::heading::plain;
use crate::tables::spelling::name::is_only_separators;
use crate::tables::{Cell, InputError, TableSchema};
use csv::{Reader, ReaderBuilder, StringRecord};
use std::io::{Chain, Read};

/// Of two that fit equally well, the later is taken.
const SEPARATORS: [u8; 4] = [b'|', b',', b';', b'\t'];
const SAMPLE_BYTES: usize = 100_000;
const SAMPLE_ROWS: usize = 60;
/// Comes back as a row of its own unless a quote was left open. No text has a zero byte.
const END_MARK: &str = "\n\0";

pub(super) fn is_named_so(file: &str) -> bool {
    [".csv", ".tsv"].iter().any(|ending| file.to_lowercase().ends_with(ending))
}

pub(super) fn read(
    file: &str,
    text: &str,
    schemas: &[&TableSchema],
    room: &mut Room,
) -> Result<RawSheet, InputError> {
    let (separator, text) =
        declared_separator(text).unwrap_or_else(|| (sniff(text, schemas), text));
    read_with(file, text, separator, room)
}

fn read_with(
    file: &str,
    text: &str,
    separator: u8,
    room: &mut Room,
) -> Result<RawSheet, InputError> {
    let tightened = without_spaces_before_quotes(text, separator);
    let text = tightened.as_deref().unwrap_or(text);
    let mut sheet = RawSheet::new(file, None, Form::Delimited(separator));
    refuse_oversized(&sheet, text, separator, room)?;

    let (mut reader, mut record) = (reader(text, separator), StringRecord::new());
    let mut line = u32::from(!text.starts_with(['\r', '\n']));
    let mut has_ended = false;
    while reader.read_record(&mut record).map_err(|fault| super::damaged(file, fault))? {
        has_ended = record.as_slice() == "\0";
        if has_ended {
            break;
        }
        let start = record.position().map_or(0, |position| position.byte() as usize);
        line += line_breaks_around(text.as_bytes(), start) + u32::from(line == 0);
        if !is_only_separators(record.as_slice()) {
            room.take(&sheet.frame, 1, record.len())?;
            let cells = record.iter().map(|field| cell(field, room)).collect();
            sheet.rows.push(RawRow { line, cells });
        }
    }
    if !has_ended {
        let cause = "a quote opens here and never closes, which would swallow the rows below";
        let error = InputError::new(file, cause, "Close the quote, or remove it.");
        return Err(sheet.frame.at(error, line, record.len().saturating_sub(1) as u32));
    }
    Ok(sheet)
}

/// Cells as a spreadsheet puts them on the clipboard.
pub(crate) fn pasted_sheet(text: &str) -> Result<RawSheet, InputError> {
    read_with("The pasted cells", text, b'\t', &mut Room::default())
}

fn reader(text: &str, separator: u8) -> Reader<Chain<&[u8], &'static [u8]>> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    builder.from_reader(text.as_bytes().chain(END_MARK.as_bytes()))
}

/// Counts without storing, so that a file beyond the limits costs no memory.
fn refuse_oversized(
    sheet: &RawSheet,
    text: &str,
    separator: u8,
    room: &mut Room,
) -> Result<(), InputError> {
    const WIDEST: usize = 100_000;
    let fields_in = |line: &str| line.bytes().filter(|&byte| byte == separator).count();
    let (mut rows, mut cells) = (0, 0);
    for line in text.split(['\n', '\r']) {
        let fields = fields_in(line) + 1;
        if fields > WIDEST {
            return room.take(&sheet.frame, 0, usize::MAX);
        }
        if !is_only_separators(line) {
            (rows, cells) = (rows + 1, cells + fields);
        }
    }
    // Lines and separators within quotes are counted too, which matters only at the limits.
    let is_large = rows > MOST_ROWS / 2 || cells > MOST_ROWS;
    if is_large {
        Room::new(room.limits).take(&sheet.frame, rows, cells).map_err(|error| room.refuse(error))
    } else {
        Ok(())
    }
}

/// A plain whole number needs no text of its own: it is written back the same.
fn cell(field: &str, room: &mut Room) -> Cell {
    // Exports write ="007" to make Excel keep the zeros.
    let quoted = field.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    let field = quoted.filter(|text| !text.contains('"')).unwrap_or(field);
    let is_plain = field.len() <= 15
        && field.bytes().all(|byte| byte.is_ascii_digit())
        && (field == "0" || !field.starts_with('0'));
    field.parse().ok().filter(|_| is_plain).map_or_else(|| room.text(field), Cell::Number)
}

/// The reader skips empty lines, but they count as rows.
fn line_breaks_around(text: &[u8], at: usize) -> u32 {
    let is_break = |byte: &&u8| matches!(byte, b'\r' | b'\n');
    let (before, after) = text.split_at(at.min(text.len()));
    let start = before.len() - before.iter().rev().take_while(is_break).count();
    let run = &text[start..before.len() + after.iter().take_while(is_break).count()];
    (run.len() - run.windows(2).filter(|pair| pair == b"\r\n").count()) as u32
}

/// Excel hides this line, so rows are counted from the next.
fn declared_separator(text: &str) -> Option<(u8, &str)> {
    let (first, rest) = text.split_at(text.find(['\r', '\n'])?);
    let rest = rest.strip_prefix("\r\n").unwrap_or(&rest[1..]);
    match first.trim_start_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator @ 1..=127, ..] => {
            Some((*separator, rest))
        }
        _ => None,
    }
}

/// The separator that brings out known headings, and then the one that gives rows of equal length.
fn sniff(text: &str, schemas: &[&TableSchema]) -> u8 {
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let merit = |&separator: &u8| {
        let records = reader(sample, separator).into_records().map_while(Result::ok);
        let rows: Vec<StringRecord> = records.take(SAMPLE_ROWS).collect();
        let known = |row: &StringRecord| {
            // `plain` would drop a separator that was not split at.
            let is_whole = |heading: &&str| !is_edged_by_separator(heading);
            let headings: Vec<String> = row.iter().filter(is_whole).map(plain).collect();
            schemas.iter().map(|schema| schema.weigh_headings(&headings)).max().unwrap_or(0)
        };
        let alike =
            |row: &StringRecord| rows.iter().filter(|other| other.len() == row.len()).count();
        let rate = |row: &StringRecord| match known(row) {
            0 if row.len() == 1 => (0, 0),
            known => (known, alike(row)),
        };
        (rows.iter().map(rate).max(), separator != b'|')
    };
    // All that the text lacks split it alike, so the last of them stands for the others.
    let is_there = |separator: &u8| sample.as_bytes().contains(separator);
    let absent = SEPARATORS.into_iter().rfind(|it| !is_there(it));
    SEPARATORS
        .into_iter()
        .filter(|it| is_there(it) || Some(*it) == absent)
        .max_by_key(merit)
        .unwrap_or(b',')
}

fn is_edged_by_separator(text: &str) -> bool {
    let is_no_word = |letter: char| !letter.is_alphanumeric() && !"()[]".contains(letter);
    let has_separator = |edge: &str| edge.bytes().any(|byte| SEPARATORS.contains(&byte));
    has_separator(&text[..text.len() - text.trim_start_matches(is_no_word).len()])
        || has_separator(&text[text.trim_end_matches(is_no_word).len()..])
}

/// In `a, "b, c"` the quotes are meant, but CSV sees them only right after a separator.
fn without_spaces_before_quotes(text: &str, separator: u8) -> Option<String> {
    let separator = char::from(separator);
    if separator == ' ' || !text.contains(&format!("{separator} \"")) {
        return None;
    }
    let (mut tight, mut is_quoted, mut may_open) = (String::with_capacity(text.len()), false, true);
    for letter in text.chars() {
        match letter {
            '"' if is_quoted => (is_quoted, may_open) = (false, true),
            '"' if may_open => {
                tight.truncate(tight.trim_end_matches(' ').len());
                is_quoted = true;
            }
            ' ' => {}
            _ => may_open = letter == separator || matches!(letter, '\r' | '\n'),
        }
        tight.push(letter);
    }
    Some(tight)
}
