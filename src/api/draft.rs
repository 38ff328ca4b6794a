//! Sheets as the texts of a draft, and back.

use crate::protocol::draft::{BETWEEN_CELLS, END_OF_ROW, UNREADABLE};
use crate::tables::{Cell, Column, Sheet, TableSchema};
use std::collections::HashMap;

pub(super) fn cell_text(cell: &Cell) -> String {
    let (text, marks) = (cell.text(), [END_OF_ROW, '\x1F', UNREADABLE]);
    if matches!(cell, Cell::Other(_)) || text.contains(marks) {
        format!("{UNREADABLE}{}", text.replace(marks, "\u{FFFD}"))
    } else {
        text.into_owned()
    }
}

pub(super) fn table_text(sheet: &Sheet) -> String {
    let mut text = String::new();
    for row in &sheet.rows {
        for (at, cell) in row.iter().enumerate() {
            text.extend([if at > 0 { BETWEEN_CELLS } else { "" }, &cell_text(cell)]);
        }
        text.push(END_OF_ROW);
    }
    text
}

pub(super) fn sheet_of(text: &str, schema: &TableSchema) -> Sheet {
    let mut texts: HashMap<&str, Cell> = HashMap::new();
    let mut rows = Vec::new();
    for row in text.split_terminator(END_OF_ROW) {
        let given = row.split(BETWEEN_CELLS).chain(std::iter::repeat(""));
        let cells = schema.columns.iter().zip(given).map(|(column, text): (&Column, &str)| {
            let number = column.holds_numbers().then(|| text.parse().ok()).flatten();
            match (text.strip_prefix(UNREADABLE), number) {
                _ if text.is_empty() => Cell::Empty,
                (Some(found), _) => Cell::other(found),
                (_, Some(number)) if f64::is_finite(number) => Cell::Number(number),
                _ => texts.entry(text).or_insert_with(|| text.into()).clone(),
            }
        });
        rows.push(cells.collect());
    }
    Sheet::of(schema, rows)
}
