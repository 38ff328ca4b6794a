//! Errors that point at a cell.

use serde::{Deserialize, Serialize};
use std::fmt;

/// One thing wrong with the input: where it is, what is wrong and how to mend it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct InputError {
    /// The file's name.
    pub file: String,
    /// The sheet, if the file is a workbook.
    pub sheet: Option<String>,
    /// The table, where the error is in one.
    pub table: Option<String>,
    /// The row as a spreadsheet numbers it. In JSON, counted from 1 within its table. In a text
    /// format without tables, the line.
    pub row: Option<usize>,
    /// The column or setting.
    pub column: Option<String>,
    /// Such as `C5`, in a workbook or a CSV file.
    pub cell: Option<String>,
    /// What is wrong.
    pub cause: String,
    /// What to do about it.
    pub remedy: String,
    /// If it is a question: its key among a mapping's answers.
    pub topic: Option<String>,
    /// The answers that a question offers. The first is the suggested one.
    pub answers: Vec<String>,
}

impl InputError {
    pub(crate) fn new(file: &str, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        let (cause, remedy) = (cause.into(), remedy.into());
        Self { file: file.to_owned(), cause, remedy, ..Self::default() }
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

    /// Its file, sheet and cell, if it is about one cell of a spreadsheet.
    pub(crate) fn in_files(&self) -> Option<(&str, Option<&str>, &str)> {
        Some((&self.file, self.sheet.as_deref(), self.cell.as_deref()?))
    }

    /// Everything but the cause and the remedy.
    #[doc(hidden)]
    pub fn place(&self) -> String {
        let rows = if self.table.is_some() || self.cell.is_some() { "row" } else { "line" };
        let parts = [
            ("sheet", self.sheet.clone()),
            ("table", self.table.clone().filter(|_| self.table != self.sheet)),
            (rows, self.row.map(|row| row.to_string())),
            ("column", self.column.clone()),
            ("cell", self.cell.clone()),
        ];
        let parts =
            parts.into_iter().filter_map(|(sort, part)| Some(format!(", {sort} {}", part?)));
        self.file.clone() + &parts.collect::<String>()
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}. {}", self.place(), self.cause, self.remedy)
    }
}
