//! The versions of the format. They differ in one thing: in version 1, the `min_lot` of an item
//! that a kind with changeovers makes was what is now its `min_run`.

use crate::kind::Entry;
use crate::tables::{Book, Cell, Sheet};
use std::collections::HashSet;

pub(super) const FIRST: f64 = Book::FORMAT_VERSION;
pub(super) const LATEST: f64 = 2.0;
pub(super) const MIN_LOT: &str = "min_lot";
pub(super) const MIN_RUN: &str = "min_run";

/// The rows of the items that mean something else in version 1.
fn changed_rows(entry: Entry, sheets: &[Sheet]) -> Vec<usize> {
    let [items, operations] =
        ["items", "operations"].map(|name| sheets.iter().find(|it| it.name == name));
    let both =
        items.zip(operations).filter(|(items, _)| has_min_run(entry) && items.fills(MIN_LOT));
    let Some((items, operations)) = both else { return Vec::new() };
    let made: HashSet<_> =
        (0..operations.rows.len()).map(|row| operations.cell(row, "item").text()).collect();
    let is_changed = |&row: &usize| {
        !items.cell(row, MIN_LOT).is_empty() && made.contains(&items.cell(row, "item").text())
    };
    (0..items.rows.len()).filter(is_changed).collect()
}

pub(super) fn has_min_run(entry: Entry) -> bool {
    entry.tables.iter().any(|table| table.name == "items" && table.position(MIN_RUN).is_some())
}

/// From version 1 to the latest.
pub(super) fn migrate(entry: Entry, sheets: &mut [Sheet]) {
    let rows = changed_rows(entry, sheets);
    let Some(items) = sheets.iter_mut().find(|sheet| sheet.name == "items") else { return };
    for row in rows {
        if items.cell(row, MIN_RUN).is_empty() {
            items.put(row, MIN_RUN, items.cell(row, MIN_LOT).clone());
            items.put(row, MIN_LOT, Cell::Empty);
        }
    }
}

/// With the lowest version that says the same, so that other programs can go on reading it.
pub(super) fn stamped(entry: Entry, book: Book) -> Book {
    let is_first = changed_rows(entry, &book.sheets).is_empty();
    book.with("version", if is_first { FIRST } else { LATEST })
}
