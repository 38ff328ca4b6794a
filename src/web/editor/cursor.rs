//! Where the user is in the grid, and what is selected.

use super::scrolling::Scrolling;
use crate::protocol::draft::UNREADABLE;
use crate::protocol::editing::TableInfo;
use crate::session::{Place, ProjectInfo, Session};
use leptos::html::Input;
use leptos::prelude::*;
use std::ops::Range;
use std::sync::Arc;

/// Copied cells as the clipboard has them, and as they are.
type Copied = (String, Vec<Vec<Option<String>>>);

#[derive(Clone, Copy)]
pub struct Cursor {
    pub session: Session,
    /// The cell that takes what is typed.
    pub active: RwSignal<Place>,
    /// The row and column of the selection's far corner.
    pub corner: RwSignal<(usize, usize)>,
    pub table: Memo<usize>,
    pub is_typing: RwSignal<bool>,
    /// In lower case.
    pub sought: RwSignal<String>,
    /// Lies over the active cell and always has the focus, so that typing starts at once.
    pub input: NodeRef<Input>,
    pub scrolling: Scrolling,
    pub copied: StoredValue<Copied>,
    instance: StoredValue<Arc<ProjectInfo>>,
}

impl Cursor {
    /// Starts at the first error, or else in the demand.
    pub fn new(session: Session, instance: Arc<ProjectInfo>) -> Self {
        let fault =
            session.data.review.with_untracked(|review| review.errors.iter().find_map(Place::of));
        let table = instance.tables.iter().position(|table| table.name == "demand").unwrap_or(0);
        let active = RwSignal::new(Place { table, ..Place::default() });
        let table = Memo::new(move |_| active.get().table);
        let instance = StoredValue::new(instance);
        // The last row is empty, to type a new one in.
        let row_count =
            Memo::new(move |_| match instance.read_value().tables[table.get()].is_settings {
                true => 1,
                false => session.data.tables.with(|tables| tables.rows(table.get()).len()) + 1,
            });
        let cursor = Self {
            session,
            active,
            corner: RwSignal::default(),
            table,
            is_typing: RwSignal::default(),
            sought: RwSignal::default(),
            input: NodeRef::new(),
            scrolling: Scrolling::new(row_count),
            copied: StoredValue::default(),
            instance,
        };
        untrack(|| fault.into_iter().for_each(|place| cursor.select(place)));
        cursor
    }

    pub fn info(self) -> TableInfo {
        self.instance.read_value().tables[self.table.get()].clone()
    }

    pub fn table_name(self, table: usize) -> String {
        self.instance.read_value().tables[table].name.clone()
    }

    /// Rows and columns.
    pub fn extent(self) -> (usize, usize) {
        (
            self.scrolling.row_count.get(),
            self.instance.read_value().tables[self.table.get()].columns.len(),
        )
    }

    pub fn selection(self) -> (Range<usize>, Range<usize>) {
        let (active, (row, column)) = (self.active.get(), self.corner.get());
        (
            active.row.min(row)..active.row.max(row) + 1,
            active.column.min(column)..active.column.max(column) + 1,
        )
    }

    pub fn top_left(self) -> Place {
        let (rows, columns) = self.selection();
        Place { table: self.table.get(), row: rows.start, column: columns.start }
    }

    pub fn active_text(self) -> String {
        self.session
            .data
            .tables
            .with(|tables| tables.cell(self.active.get()).trim_start_matches(UNREADABLE).to_owned())
    }

    pub fn show_table(self, table: usize) {
        self.select(Place { table, ..Place::default() });
    }

    /// Moves there, and leaves the focus where it is.
    pub fn select(self, place: Place) {
        self.commit();
        self.active.set(place);
        let (row, column) = self.within(place.row, place.column);
        self.active.set(Place { row, column, ..place });
        self.extend_to(row, column);
    }

    pub fn go_to(self, place: Place) {
        self.select(place);
        self.focus();
    }

    pub fn extend_to(self, row: usize, column: usize) {
        let (row, column) = self.within(row, column);
        self.corner.set((row, column));
        self.scrolling.reveal(row, column);
    }

    pub fn focus(self) {
        if let Some(input) = self.input.get_untracked() {
            let options = web_sys::FocusOptions::new();
            options.set_prevent_scroll(true);
            drop(input.focus_with_options(&options));
            if !self.is_typing.get_untracked() {
                self.reset_input();
            }
        }
    }

    /// The input holds the cell's text, selected, so that a key replaces it and Copy is offered.
    pub fn reset_input(self) {
        let Some(input) = self.input.get_untracked() else { return };
        input.set_value(&untrack(|| self.active_text()));
        drop(input.set_selection_range(0, u32::MAX));
    }

    fn within(self, row: usize, column: usize) -> (usize, usize) {
        let (rows, columns) = untrack(|| self.extent());
        (row.min(rows - 1), column.min(columns - 1))
    }
}
