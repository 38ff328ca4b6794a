//! A group of rules, with the edits to an instance's tables that loosen it.

use crate::Instance;
use crate::report::format::amount;
use crate::tables::{Book, Cell, some_of};
use std::collections::HashSet;

/// By which a limit is raised, from the mildest on.
pub(super) const FACTORS: [f64; 9] = [1.05, 1.1, 1.2, 1.35, 1.5, 2.0, 4.0, 10.0, 1_000.0];

const MOST_TOLD_APART: usize = 3;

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
    /// For time: what it adds to, and how much. Many such edits are told as totals.
    pub adds: Option<(String, f64)>,
}

#[derive(Clone)]
pub(super) enum Action {
    Drop(Vec<usize>),
    Put(usize, &'static str, Cell),
}

impl Edit {
    pub fn new(words: String, table: &'static str, action: Action) -> Self {
        Self { words, table, action, adds: None }
    }
}

impl Group {
    /// Without a full stop, and with at most so many of the edits by name.
    pub fn words(&self, edits: &[Edit], most: usize) -> String {
        let by_owner = edits.chunk_by(|one, other| {
            one.adds.as_ref().zip(other.adds.as_ref()).is_some_and(|(one, other)| one.0 == other.0)
        });
        let told = |edits: &[Edit]| match &edits[0].adds {
            Some((owner, _)) if edits.len() > MOST_TOLD_APART => {
                let total: f64 = edits.iter().filter_map(|edit| Some(edit.adds.as_ref()?.1)).sum();
                vec![format!("{} {owner} over {} periods", amount(total), edits.len())]
            }
            _ => edits.iter().map(|edit| edit.words.clone()).collect(),
        };
        let listed = some_of(by_owner.flat_map(told), most);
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
