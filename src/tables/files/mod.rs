//! Recognises each file by its content, and gives its sheets as they were saved.

mod about;
mod archive;
mod continued;
mod decode;
mod delimited;
mod excel;
mod file_set;
mod hidden_rows;
mod number_format;
mod open_document;
mod raw;
mod xls_records;

pub(crate) use crate::protocol::files::base_name;
use crate::protocol::files::choose_in_folder;
pub(crate) use about::{ABOUT, ANSWER, ASSUMPTION, HELP, HELP_HEADINGS, SUMMARY};
pub(crate) use continued::name_of_part;
pub(crate) use decode::{decode, is_encoding};
pub(crate) use delimited::pasted_sheet;
pub(crate) use file_set::{FileSet, TextFile};
pub(crate) use raw::{Form, RawRow, RawSheet};

use super::limits::{Limits, MOST_FILE_BYTES, MOST_SHEETS, PLAN_A_PART};
use super::{Book, Findings, InputError, TableSchema, json, quote};
use archive::{Archive, Content};
use raw::Room;

const GIVE_TABLES: &str = "Give a workbook (.xlsx, .xls, .ods), CSV files or Lotwise JSON.";
const OTHER_SORTS: [(&[u8], &str); 6] = [
    (b"%PDF", "a PDF document"),
    (b"\x89PNG", "a picture"),
    (b"\xFF\xD8\xFF", "a picture"),
    (b"\x1F\x8B", "a gzip archive"),
    (b"7z\xBC\xAF", "a 7z archive"),
    (b"Rar!\x1A", "a RAR archive"),
];

/// A file to read. Its name appears in error messages; its format is recognised from its content.
#[derive(Clone, Debug)]
pub struct InputFile {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
}

impl InputFile {
    /// The largest file of an instance that is read, in bytes. A large instance's plans may be larger.
    pub const MAX_BYTES: usize = MOST_FILE_BYTES;

    /// A file of this name and content. A CSV file holds the table that it is named after.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }
}

/// Given a file's name and text, `None` if the text is not in this format.
pub(crate) type FormatReader = fn(&str, &str) -> Option<Result<Book, Vec<InputError>>>;

/// Everything in the files of one instance or plan.
#[derive(Debug, Default)]
pub(crate) struct Contents {
    /// For each file that states facts such as a kind: the file and its facts.
    pub facts: Vec<Book>,
    pub sheets: Vec<RawSheet>,
    pub findings: Findings,
    /// Whether a file could not be read at all, so that further errors would only mislead.
    pub has_unread_file: bool,
}

/// What is known before any file is opened.
#[derive(Clone, Copy, Default)]
pub(crate) struct Expectations<'a> {
    /// The tables of every kind. Their headings tell a CSV file's separator.
    pub schemas: &'a [&'static TableSchema],
    pub formats: &'a [FormatReader],
    pub file_sets: &'a [FileSet],
    pub encoding: Option<&'a str>,
    pub limits: Limits,
}

pub(crate) fn open(files: &[InputFile], expected: Expectations) -> Contents {
    let mut opener =
        Opener { expected, room: Room::new(expected.limits), contents: Contents::default() };
    if let Some(outcome) = opener.open_as_set(files) {
        opener.note_failure(outcome);
    } else {
        for file in files {
            let outcome = opener.open(file, true);
            opener.note_failure(outcome);
            if opener.room.is_used_up() {
                break;
            }
        }
    }
    about::take_facts(&mut opener.contents);
    raw::tell_apart(&mut opener.contents.sheets);
    opener.contents
}

fn stem(path: &str) -> &str {
    let name = base_name(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

struct Opener<'a> {
    expected: Expectations<'a>,
    room: Room,
    contents: Contents,
}

impl Opener<'_> {
    fn note_failure(&mut self, outcome: Result<(), InputError>) {
        self.contents.has_unread_file |= outcome.is_err();
        self.contents.findings.errors.extend(outcome.err());
    }

    /// `None` unless the files are in a benchmark format of several files.
    fn open_as_set(&mut self, files: &[InputFile]) -> Option<Result<(), InputError>> {
        let texts: Vec<TextFile> = files.iter().map(TextFile::of).collect();
        let book = self.expected.file_sets.iter().find_map(|set| (set.read)(&texts))?;
        Some(book.map(|book| {
            let sheets = self.take_book(&files[0].name, book.with_file(&files[0].name));
            self.contents.sheets.extend(sheets);
        }))
    }

    fn take_book(&mut self, file: &str, mut book: Book) -> Vec<RawSheet> {
        let sheets = std::mem::take(&mut book.sheets);
        self.contents.facts.push(book);
        sheets.into_iter().map(|sheet| RawSheet::of_table(file, sheet)).collect()
    }

    fn open(&mut self, file: &InputFile, may_be_archive: bool) -> Result<(), InputError> {
        let bytes = file.bytes.as_slice();
        self.room.limits.admit(&file.name, bytes.len() as u64)?;
        if let Some((_, sort)) = OTHER_SORTS.iter().find(|(start, _)| bytes.starts_with(start)) {
            return Err(unreadable_sort(&file.name, sort));
        }
        let sheets = if bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            excel::read_xls(file, &mut self.room)?
        } else if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06") {
            let mut archive = Archive::open(file, &mut self.room)?;
            match archive.content() {
                Content::Excel => excel::read_xlsx(file, &mut archive, &mut self.room)?,
                Content::OpenDocument => open_document::read(file, &mut archive, &mut self.room)?,
                Content::Files if may_be_archive => return self.open_members(&mut archive),
                Content::Files => return Err(unreadable_sort(&file.name, "a zip within a zip")),
                Content::Other(sort) => return Err(unreadable_sort(&file.name, sort)),
            }
        } else {
            self.open_text(file)?
        };
        self.contents.sheets.extend(continued::joined(sheets));
        if self.contents.sheets.len() > MOST_SHEETS {
            let cause = format!("there are more than {MOST_SHEETS} sheets");
            return Err(self.room.refuse(InputError::new(&file.name, cause, PLAN_A_PART)));
        }
        Ok(())
    }

    fn open_members(&mut self, archive: &mut Archive) -> Result<(), InputError> {
        let (chosen, note) = choose_in_folder(&archive.names);
        note.into_iter().for_each(|note| self.contents.findings.assume(note));
        if !chosen.contains(&true) {
            return Err(InputError::new(archive.file, "the zip holds no tables", GIVE_TABLES));
        }
        let members = (0..chosen.len())
            .filter(|&at| chosen[at])
            .map(|at| archive.member(at, self.room.limits));
        let members = members.collect::<Result<Vec<_>, _>>()?;
        self.open_as_set(&members)
            .unwrap_or_else(|| members.iter().try_for_each(|member| self.open(member, false)))
    }

    fn open_text(&mut self, file: &InputFile) -> Result<Vec<RawSheet>, InputError> {
        let findings = &mut self.contents.findings;
        let text = decode(file, self.expected.encoding, findings)?;
        if text.trim().is_empty() {
            return Err(InputError::new(
                &file.name,
                "the file is empty",
                "Save or export it again.",
            ));
        }
        if is_markup(&text) {
            let cause = "this is a web page or XML, whatever its name says";
            let remedy = "Open it in a spreadsheet program, and save it as .xlsx or CSV.";
            return Err(InputError::new(&file.name, cause, remedy));
        }
        let is_json = json::looks_like_json(&text) && !delimited::is_named_so(&file.name)
            || file.name.to_lowercase().ends_with(".json");
        let book = if is_json {
            self.room.expect_rows(&file.name, json::count_rows(&text))?;
            json::read(&file.name, &text, &mut findings.errors)?
        } else {
            match self.expected.formats.iter().find_map(|read| read(&file.name, &text)) {
                Some(Ok(book)) => book,
                Some(Err(errors)) => {
                    findings.errors.extend(errors);
                    self.contents.has_unread_file = true;
                    return Ok(Vec::new());
                }
                None => {
                    let schemas = self.expected.schemas;
                    return Ok(vec![delimited::read(&file.name, &text, schemas, &mut self.room)?]);
                }
            }
        };
        Ok(self.take_book(&file.name, book))
    }
}

fn is_markup(text: &str) -> bool {
    let start = text.trim_start().chars().take(9).collect::<String>().to_lowercase();
    ["<?xml", "<!doctype", "<html", "<table", "<meta"].iter().any(|tag| start.starts_with(tag))
}

fn unreadable_sort(file: &str, sort: &str) -> InputError {
    InputError::new(file, format!("this is {sort}, which Lotwise does not read"), GIVE_TABLES)
}

fn damaged(file: &str, fault: impl std::fmt::Display) -> InputError {
    let cause =
        format!("the workbook or zip is damaged or cut off ({})", quote(&fault.to_string()));
    InputError::new(file, cause, "Save or copy it again.")
}

fn locked(file: &str) -> InputError {
    InputError::new(file, "the file is locked by a password", "Save a copy without one.")
}
