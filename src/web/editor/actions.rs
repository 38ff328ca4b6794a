//! What keys and buttons do to the selected cells.

use super::cursor::Cursor;
use crate::protocol::draft::{BETWEEN_CELLS, UNREADABLE};
use crate::protocol::editing::Pasted;
use crate::protocol::placing::Selection;
use crate::session::{DraftTables, Place};
use leptos::prelude::*;

impl Cursor {
    /// With the caret after the cell's text.
    pub fn start_typing(self) {
        self.focus();
        self.is_typing.set(true);
        if let Some(input) = self.input.get_untracked() {
            drop(input.set_selection_range(u32::MAX, u32::MAX));
        }
    }

    /// The first key replaces the cell's text.
    pub fn start_typing_over(self) {
        self.focus();
        self.is_typing.set(true);
    }

    /// After each change of the input.
    pub fn note_typing(self) {
        let Some(input) = self.input.get_untracked() else { return };
        self.is_typing.set(true);
        let (typed, shown) = (input.value(), untrack(|| self.active_text()));
        // An input cannot hold a line break, and must not drop one that was not touched.
        let is_changed = typed != shown.replace(['\n', '\r'], "");
        let text = typed.trim().replace(char::is_control, " ");
        self.session.set_typed(is_changed.then(|| (self.active.get_untracked(), text)));
    }

    pub fn cancel_typing(self) {
        self.is_typing.set(false);
        self.session.set_typed(None);
        self.reset_input();
    }

    pub fn commit(self) {
        if self.is_typing.get_untracked() {
            self.is_typing.set(false);
            self.session.enter_typed();
        }
    }

    pub fn clear(self) {
        let (rows, columns) = self.selection();
        let blank = vec![vec![Some(String::new()); columns.len()]; rows.len()];
        self.session.edit(|tables| tables.write(self.top_left(), &blank));
    }

    /// Below the selection.
    pub fn add_row(self) {
        self.commit();
        let last = self.extent().0 - 1;
        let at =
            Place { row: self.selection().0.end.min(last), column: 0, table: self.table.get() };
        self.session.edit(|tables| at.row < last && tables.insert_rows(at, 1));
        self.go_to(at);
    }

    pub fn delete_rows(self) {
        self.commit();
        let (at, (rows, _)) = (self.top_left(), self.selection());
        self.session.edit(|tables| tables.delete_rows(at, rows));
        self.go_to(at);
    }

    /// `step` is [`Tables::undo`] or [`Tables::redo`].
    pub fn travel(self, step: fn(&mut DraftTables) -> Option<Place>) {
        self.commit();
        let mut place = None;
        self.session.edit(|tables| {
            place = step(tables);
            place.is_some()
        });
        place.into_iter().for_each(|place| self.go_to(place));
    }

    /// The selection as spreadsheets take it from the clipboard.
    pub fn copy(self) -> String {
        let ((rows, columns), table) = (self.selection(), self.table.get());
        let cells: Vec<Vec<Option<String>>> = self.session.data.tables.with(|tables| {
            let row = |row: usize| {
                columns
                    .clone()
                    .map(|column| Some(tables.cell(Place { table, row, column }).to_owned()))
                    .collect()
            };
            rows.map(row).collect()
        });
        let line = |row: &Vec<Option<String>>| {
            row.iter().flatten().map(|text| for_clipboard(text)).collect::<Vec<_>>().join("\t")
        };
        let text = cells.iter().map(line).collect::<Vec<_>>().join("\n");
        self.copied.set_value((text.clone(), cells));
        text
    }

    pub fn paste(self, text: String) {
        let ((rows, columns), (copied_text, cells)) = (self.selection(), self.copied.get_value());
        let (first, over) = (columns.start, Selection { table: self.table.get(), rows, columns });
        let fits = cells.first().is_some_and(|row| first + row.len() <= self.extent().1);
        // Our own 1.125 is never ambiguous.
        if fits && text.replace("\r\n", "\n") == copied_text {
            let pasted = Pasted { first, rows: cells, has_headings: false, left_out: Vec::new() };
            self.session.take_pasted(over, pasted);
        } else if !text.is_empty() {
            self.session.paste(over, text);
        }
    }

    /// The cells of this table that hold the sought text.
    pub fn matches(self) -> Vec<Place> {
        let (sought, table, mut found) = (self.sought.get(), self.table.get(), Vec::new());
        if sought.is_empty() {
            return found;
        }
        for (row, text) in self.session.data.tables.read().rows(table).iter().enumerate() {
            let text = text.to_lowercase();
            let cells =
                text.split(BETWEEN_CELLS).enumerate().filter(|(_, cell)| cell.contains(&sought));
            found.extend(cells.map(|(column, _)| Place { table, row, column }));
        }
        found
    }
}

/// A name must not run as a formula where it is pasted.
fn for_clipboard(text: &str) -> String {
    let text = text.trim_start_matches(UNREADABLE);
    let is_formula = text.starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err();
    let text = if is_formula { format!("'{text}") } else { text.to_owned() };
    if text.contains(['\t', '\n', '\r', '"']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
