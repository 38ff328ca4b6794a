//! The tables as the user edits them, with undo. Each row is one text, as in a draft.

use crate::protocol::draft::{BETWEEN_CELLS, END_OF_ROW};
use crate::protocol::editing::DraftError;
use crate::protocol::placing::overwritten;
use std::ops::Range;

/// Positions count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    pub table: usize,
    pub row: usize,
    pub column: usize,
}

impl Place {
    pub fn of(found: &DraftError) -> Option<Self> {
        let [row, column] = [found.row, found.column].map(Option::unwrap_or_default);
        Some(Self { table: found.table?, row, column })
    }
}

#[derive(Default)]
pub struct DraftTables {
    rows: Vec<Vec<String>>,
    undoing: Vec<Splice>,
    redoing: Vec<Splice>,
}

/// Puts `rows` in place of `count` rows.
struct Splice {
    at: Place,
    count: usize,
    rows: Vec<String>,
}

pub(super) fn rows_of(text: &str) -> Vec<String> {
    text.split_terminator(END_OF_ROW).map(str::to_owned).collect()
}

impl DraftTables {
    pub fn new(texts: &[String]) -> Self {
        Self { rows: texts.iter().map(|text| rows_of(text)).collect(), ..Self::default() }
    }

    pub fn texts(&self) -> Vec<String> {
        let end = END_OF_ROW.to_string();
        self.rows
            .iter()
            .map(|rows| if rows.is_empty() { String::new() } else { rows.join(&end) + &end })
            .collect()
    }

    pub fn rows(&self, table: usize) -> &[String] {
        self.rows.get(table).map_or(&[], Vec::as_slice)
    }

    pub fn cell(&self, at: Place) -> &str {
        self.rows(at.table)
            .get(at.row)
            .and_then(|row| row.split(BETWEEN_CELLS).nth(at.column))
            .unwrap_or_default()
    }

    pub fn can_undo(&self) -> bool {
        !self.undoing.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redoing.is_empty()
    }

    /// Writes a block of cells from `at` on, adding rows as needed. `None` leaves a cell as it is.
    /// Returns whether anything changed.
    pub fn write(&mut self, at: Place, block: &[Vec<Option<String>>]) -> bool {
        let old = self.rows(at.table).get(at.row..).unwrap_or_default();
        let written = block.iter().enumerate().map(|(row, given)| {
            overwritten(old.get(row).map_or("", String::as_str), at.column, given)
        });
        let mut rows: Vec<String> = written.collect();
        while rows.len() > old.len()
            && rows.last().is_some_and(|row| row.split(BETWEEN_CELLS).all(str::is_empty))
        {
            rows.pop();
        }
        let count = rows.len().min(old.len());
        rows != old[..count] && self.change(Splice { at, count, rows })
    }

    /// Puts these rows in place of the whole table.
    pub fn replace(&mut self, at: Place, mut rows: Vec<String>) -> bool {
        let old = self.rows(at.table);
        if rows == old {
            return false;
        }
        // Undo need not hold the rows before the first change, and leads to that change.
        let row = rows.iter().zip(old).take_while(|(new, old)| new == old).count();
        let count = old.len() - row;
        self.change(Splice { at: Place { row, ..at }, count, rows: rows.split_off(row) })
    }

    pub fn insert_rows(&mut self, at: Place, count: usize) -> bool {
        self.change(Splice { at, count: 0, rows: vec![String::new(); count] })
    }

    pub fn delete_rows(&mut self, at: Place, rows: Range<usize>) -> bool {
        let count = rows.end.min(self.rows(at.table).len()).saturating_sub(rows.start);
        count > 0
            && self.change(Splice { at: Place { row: rows.start, ..at }, count, rows: Vec::new() })
    }

    /// Returns where the change was.
    pub fn undo(&mut self) -> Option<Place> {
        let last = self.undoing.pop()?;
        let (at, reverse) = (last.at, self.apply(last));
        self.redoing.push(reverse);
        Some(at)
    }

    pub fn redo(&mut self) -> Option<Place> {
        let last = self.redoing.pop()?;
        let (at, reverse) = (last.at, self.apply(last));
        self.undoing.push(reverse);
        Some(at)
    }

    fn change(&mut self, splice: Splice) -> bool {
        let reverse = self.apply(splice);
        self.undoing.push(reverse);
        self.redoing.clear();
        true
    }

    /// Returns the splice that reverses it.
    fn apply(&mut self, Splice { at, count, rows }: Splice) -> Splice {
        let (table, added) = (&mut self.rows[at.table], rows.len());
        let row = at.row.min(table.len());
        Splice {
            at: Place { row, ..at },
            count: added,
            rows: table.splice(row..row + count, rows).collect(),
        }
    }
}
