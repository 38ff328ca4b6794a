//! The grid's keys, which are a spreadsheet's.

use super::cursor::Cursor;
use crate::session::{DraftTables, Place};
use leptos::prelude::*;
use web_sys::KeyboardEvent;

const ROWS_PER_PAGE: isize = 12;
/// Reaches the end of any table.
const FAR: isize = isize::MAX / 2;

/// Returns whether the key was used.
pub fn handle(cursor: Cursor, event: &KeyboardEvent) -> bool {
    let (key, shift) = (event.key(), event.shift_key());
    // AltGr, which types letters, arrives as Control with Alt.
    let control = (event.ctrl_key() || event.meta_key()) && !event.alt_key();
    let (is_typing, active) = (cursor.is_typing.get(), cursor.active.get());
    let (rows, columns) = cursor.extent();
    let step = |down: isize, right: isize, extends: bool| {
        let (row, column) = if extends { cursor.corner.get() } else { (active.row, active.column) };
        let (row, column) = (row.saturating_add_signed(down), column.saturating_add_signed(right));
        // A jump to the end stops on the last row with data.
        let row = if down == FAR { rows.saturating_sub(2) } else { row };
        if extends {
            cursor.extend_to(row, column)
        } else {
            cursor.go_to(Place { row, column, ..active })
        }
    };
    let stride = if control { FAR } else { 1 };
    let has_list = cursor.input.get().is_some_and(|input| input.has_attribute("list"));
    match key.as_str() {
        _ if event.is_composing() => return false,
        "Enter" if control => cursor.add_row(),
        "Enter" => step(if shift { -1 } else { 1 }, 0, false),
        "Tab" if shift && active.column > 0 => step(0, -1, false),
        "Tab" if !shift && active.column + 1 < columns => step(0, 1, false),
        // Otherwise Tab leaves the grid, so that the keyboard is never trapped.
        "Tab" if !shift && is_typing => step(1, -FAR, false),
        "Escape" if is_typing => cursor.cancel_typing(),
        "ArrowDown" | "ArrowUp" if is_typing && has_list => return false,
        "ArrowDown" => step(stride, 0, shift && !is_typing),
        "ArrowUp" => step(-stride, 0, shift && !is_typing),
        _ if is_typing => return false,
        "ArrowRight" => step(0, stride, shift),
        "ArrowLeft" => step(0, -stride, shift),
        "PageDown" => step(ROWS_PER_PAGE, 0, shift),
        "PageUp" => step(-ROWS_PER_PAGE, 0, shift),
        "Home" => step(if control { -FAR } else { 0 }, -FAR, shift),
        "End" => step(if control { FAR } else { 0 }, FAR, shift),
        "F2" => cursor.start_typing(),
        "Delete" | "Backspace" if control && !cursor.info().is_settings => cursor.delete_rows(),
        "Delete" | "Backspace" => cursor.clear(),
        "a" if control => {
            cursor.go_to(Place { row: 0, column: 0, ..active });
            cursor.corner.set((rows.saturating_sub(2), columns - 1));
        }
        "z" | "Z" if control && !shift => cursor.travel(DraftTables::undo),
        "z" | "Z" | "y" if control => cursor.travel(DraftTables::redo),
        _ => return false,
    }
    true
}
