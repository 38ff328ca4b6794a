//! A file's tables as they were found, before any schema is applied.

use super::TableSchema;

/// A file to read. Its name appears in error messages; its format is recognised from its content.
#[derive(Clone, Debug)]
pub struct InputFile {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
}

impl InputFile {
    /// The largest file that is read, in bytes.
    pub const MAX_BYTES: usize = 100_000_000;

    /// A file of this name and content.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cell {
    Empty,
    Text(String),
    Number(f64),
    /// Something no column accepts, in words that fit "found …".
    Other(&'static str),
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<&String> for Cell {
    fn from(text: &String) -> Self {
        Self::Text(text.clone())
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// One table. Settings are a table of one row.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sheet {
    pub file: String,
    pub name: String,
    pub columns: Vec<String>,
    /// A row may be shorter than the header; the rest of it is empty.
    pub rows: Vec<Vec<Cell>>,
}

impl Sheet {
    /// A sheet whose rows are in the order of the schema's columns.
    pub fn of(schema: &TableSchema, rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        Self {
            file: String::new(),
            name: schema.name.to_owned(),
            columns: schema.columns.iter().map(|column| column.name.to_owned()).collect(),
            rows: rows.into_iter().collect(),
        }
    }
}

/// An instance or a plan: single facts such as its kind, and its tables.
#[derive(Clone, Debug, Default)]
pub(crate) struct Book {
    pub file: String,
    pub facts: Vec<(String, Cell)>,
    pub sheets: Vec<Sheet>,
}

impl Book {
    pub const FORMAT_VERSION: f64 = 1.0;

    pub fn new(kind: &str, sheets: Vec<Sheet>) -> Self {
        Self { sheets, ..Self::default() }.with("kind", kind).with("version", Self::FORMAT_VERSION)
    }

    pub fn with(mut self, fact: &str, value: impl Into<Cell>) -> Self {
        self.facts.retain(|(name, _)| name != fact);
        self.facts.push((fact.to_owned(), value.into()));
        self
    }

    pub fn with_file(mut self, file: &str) -> Self {
        self.file = file.to_owned();
        self.sheets.iter_mut().for_each(|sheet| sheet.file = file.to_owned());
        self
    }

    pub fn fact(&self, fact: &str) -> &Cell {
        self.facts.iter().find(|(name, _)| name == fact).map_or(&Cell::Empty, |(_, cell)| cell)
    }
}
