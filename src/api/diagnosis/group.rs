//! A group of rules, with the edits to an instance's tables that loosen it.

use crate::Instance;
use crate::tables::{Book, Cell, some_of};
use std::collections::HashSet;

/// By which a limit is raised, from the mildest on.
pub(super) const FACTORS: [f64; 7] = [1.1, 1.25, 1.5, 2.0, 4.0, 10.0, 1_000.0];

#[derive(Clone)]
pub(super) struct Group {
    pub rule: String,
    pub blame: Blame,
    /// What leads the words of its edits.
    pub verb: String,
    /// From the mildest on. Each has edits that can be left out one by one.
    pub degrees: Vec<Vec<Edit>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Blame {
    /// A method would take it for a lack of time.
    BeforeTime,
    Time,
    AfterTime,
}

#[derive(Clone)]
pub(super) struct Edit {
    pub words: String,
    pub table: &'static str,
    pub action: Action,
}

#[derive(Clone)]
pub(super) enum Action {
    Drop(Vec<usize>),
    Put(usize, &'static str, Cell),
}

impl Group {
    /// Without a full stop, and with at most so many of the edits by name.
    pub fn words(&self, edits: &[Edit], most: usize) -> String {
        let listed = some_of(edits.iter().map(|edit| edit.words.clone()), most);
        format!("{} {listed}", self.verb).trim_end().to_owned()
    }
}

/// `book` is a copy of the instance's, with the rows that the edits are about.
pub(super) fn edited<'a>(
    instance: &Instance,
    mut book: Book,
    edits: impl IntoIterator<Item = &'a Edit>,
) -> Book {
    let mut dropped = HashSet::new();
    for Edit { table, action, .. } in edits {
        let Some(schema) = instance.table(table) else { continue };
        match action {
            Action::Drop(rows) => dropped.extend(rows.iter().map(|&row| (*table, row))),
            Action::Put(_, column, cell) if schema.is_settings() => {
                book.set_setting(schema, column, cell.clone());
            }
            Action::Put(row, column, cell) => {
                book.sheet_mut(schema).set(*row, column, cell.clone())
            }
        }
    }
    for sheet in book.sheets.iter_mut().filter(|_| !dropped.is_empty()) {
        let is_kept = |row| !dropped.contains(&(sheet.name.as_str(), row));
        sheet.retain_rows(&(0..sheet.rows.len()).map(is_kept).collect::<Vec<_>>());
    }
    book
}
