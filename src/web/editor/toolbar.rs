//! Rows, undo and search.

use super::cursor::Cursor;
use crate::report::format::amount;
use crate::session::{DraftTables, Place};
use leptos::ev;
use leptos::prelude::*;

#[component]
pub fn Toolbar(cursor: Cursor) -> impl IntoView {
    let tables = cursor.session.data.tables;
    let is_one_row = move || cursor.info().is_settings;
    let matches = Memo::new(move |_| cursor.matches());
    let position = move || {
        let key = |place: &Place| (place.row, place.column);
        matches.read().binary_search_by_key(&key(&cursor.active.get()), key)
    };
    // `by` is 0 to stay on a match that the cursor is on.
    let find = move |by: isize| {
        let next = match position() {
            Ok(at) => at as isize + by,
            Err(following) => following as isize + by.min(0),
        };
        let found = matches
            .with(|all| all.get(next.rem_euclid(all.len().max(1) as isize) as usize).copied());
        found.into_iter().for_each(|place| cursor.select(place));
    };
    let seek = move |event: ev::Event| {
        cursor.sought.set(event_target_value(&event).trim().to_lowercase());
        find(0);
    };
    let key = move |event: ev::KeyboardEvent| match event.key().as_str() {
        "Enter" => find(if event.shift_key() { -1 } else { 1 }),
        "Escape" => cursor.focus(),
        _ => {}
    };
    let tally = move || match (matches.read().len(), position()) {
        _ if cursor.sought.read().is_empty() => String::new(),
        (count, Ok(at)) => format!("{} of {}", amount(at as f64 + 1.0), amount(count as f64)),
        (count, Err(_)) => format!("{} found", amount(count as f64)),
    };
    let delete = move || if cursor.selection().0.len() > 1 { "Delete rows" } else { "Delete row" };
    view! {
        <div class="toolbar">
            <div class="joined">
                <button disabled=is_one_row title="Ctrl+Enter" on:click=move |_| cursor.add_row()>"Add row"</button>
                <button disabled=is_one_row title="Ctrl+Delete" on:click=move |_| cursor.delete_rows()>{delete}</button>
            </div>
            <div class="joined">
                <button disabled=move || !tables.read().can_undo() title="Ctrl+Z" on:click=move |_| cursor.travel(DraftTables::undo)>"Undo"</button>
                <button disabled=move || !tables.read().can_redo() title="Ctrl+Y" on:click=move |_| cursor.travel(DraftTables::redo)>"Redo"</button>
            </div>
            <span class="note tally" role="status">{tally}</span>
            <input type="search" placeholder="Search this table" aria-label="Search this table" on:input=seek on:keydown=key />
        </div>
    }
}
