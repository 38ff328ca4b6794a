//! Errors that point at a cell.

use serde::{Deserialize, Serialize};
use std::fmt;

/// One thing wrong with the input: where it is, what is wrong and how to mend it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InputError {
    /// The file's name.
    pub file: String,
    /// The table, where the error is in one.
    pub table: Option<String>,
    /// The row, counted from 1. In a text format without tables, the line.
    pub row: Option<usize>,
    /// The column or setting.
    pub column: Option<String>,
    /// What is wrong.
    pub cause: String,
    /// What to do about it.
    pub remedy: String,
}

impl InputError {
    pub(crate) fn new(file: &str, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        let (cause, remedy) = (cause.into(), remedy.into());
        Self { file: file.to_owned(), table: None, row: None, column: None, cause, remedy }
    }

    pub(crate) fn in_table(self, table: &str) -> Self {
        Self { table: Some(table.to_owned()), ..self }
    }

    pub(crate) fn in_row(self, row: impl Into<Option<usize>>) -> Self {
        Self { row: row.into(), ..self }
    }

    pub(crate) fn in_column(self, column: &str) -> Self {
        Self { column: Some(column.to_owned()), ..self }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.file)?;
        if let Some(table) = &self.table {
            write!(out, ", table {table}")?;
        }
        if let Some(row) = self.row {
            write!(out, ", {} {row}", if self.table.is_some() { "row" } else { "line" })?;
        }
        if let Some(column) = &self.column {
            write!(out, ", column {column}")?;
        }
        write!(out, ": {}. {}", self.cause, self.remedy)
    }
}

/// The user's text in quotes, cut short if it would drown the message.
pub(crate) fn quote(text: &str) -> String {
    const LONGEST: usize = 60;
    let shown: String = text.chars().take(LONGEST).collect();
    format!("\"{shown}{}\"", if shown.len() < text.len() { "…" } else { "" })
}

/// `Did you mean "x"? ` for the nearest known name, or nothing if none is near.
pub(crate) fn did_you_mean<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    // Both caps keep a file full of wrong names from taking quadratic time.
    const MOST_CANDIDATES: usize = 2_000;
    const LONGEST_NAME: usize = 80;
    if given.len() > LONGEST_NAME {
        return String::new();
    }
    let given = given.trim().to_lowercase();
    let candidates = known.into_iter().take(MOST_CANDIDATES).filter(|n| n.len() <= LONGEST_NAME);
    candidates
        .map(|name| (strsim::normalized_damerau_levenshtein(&given, &name.to_lowercase()), name))
        .filter(|&(likeness, _)| likeness >= 0.65)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or_else(String::new, |(_, name)| format!("Did you mean {}? ", quote(name)))
}
