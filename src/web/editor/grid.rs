//! The cells in view, and the input that lies over the active one.

use super::cursor::Cursor;
use super::keys;
use crate::protocol::draft::{BETWEEN_CELLS, UNREADABLE};
use crate::protocol::editing::ColumnInfo;
use crate::report::format::capitalised;
use crate::session::Place;
use leptos::ev::{self, ClipboardEvent, MouseEvent};
use leptos::prelude::*;
use std::collections::HashMap;

const MOST_NAMES_OFFERED: usize = 300;

/// What is wrong in each cell of the table, by row and column.
type Faults = Memo<HashMap<(usize, usize), String>>;

#[component]
pub fn Grid(cursor: Cursor) -> impl IntoView {
    let (session, scrolling) = (cursor.session, cursor.scrolling);
    let faults: Faults = Memo::new(move |_| {
        let (review, table) = (session.data.review.get(), cursor.table.get());
        let own = review.errors.iter().filter(|found| found.table == Some(table));
        own.filter_map(|found| {
            Some((
                (found.row?, found.column?),
                format!("{}. {}", found.error.cause, found.error.remedy),
            ))
        })
        .collect()
    });
    let columns = Memo::new(move |_| cursor.info().columns);
    let widths = move || {
        let letters = |column: &ColumnInfo| {
            column.name.len().max(if column.holds_numbers { 8 } else { 14 }) + 3
        };
        let tracks: String = columns
            .read()
            .iter()
            .map(|column| {
                format!(
                    " minmax({}ch, {}fr)",
                    letters(column),
                    if column.holds_numbers { 1 } else { 2 }
                )
            })
            .collect();
        let numbering = scrolling.row_count.get().to_string().len() + 3;
        format!(
            "--tracks:{numbering}ch{tracks};min-width:{}ch",
            numbering + columns.read().iter().map(letters).sum::<usize>()
        )
    };
    let heading = |column: ColumnInfo| {
        view! { <div role="columnheader" class:number=column.holds_numbers data-tip=column.guidance>{column.name}</div> }
    };
    let shown = Memo::new(move |_| (cursor.table.get(), scrolling.rows_in_page()));
    let rows = move || {
        let (table, rows) = shown.get();
        rows.map(move |row| (table, row))
    };
    let fault =
        move || faults.read().get(&(cursor.active.get().row, cursor.active.get().column)).cloned();
    let guidance = move || {
        let advice = || Some(columns.read().get(cursor.active.get().column)?.guidance.clone());
        fault().or_else(advice).map(|words| capitalised(&words))
    };
    view! {
        <div class="sheet" node_ref=scrolling.frame on:scroll=move |_| scrolling.follow()>
            <div class="cells" style=widths>
                <div role="grid" aria-label=move || cursor.info().name aria-rowcount=move || scrolling.row_count.get() + 1>
                    <div class="row headings" role="row" aria-rowindex="1">
                        <div role="columnheader" aria-label="Row"></div>
                        {move || columns.get().into_iter().map(heading).collect_view()}
                    </div>
                    <div role="rowgroup" style:height=move || format!("{}px", scrolling.height())>
                        <For each=rows key=|&key| key let((table, row))>
                            <Row cursor table row columns=columns.get_untracked() faults />
                        </For>
                    </div>
                </div>
                <CellInput cursor columns />
            </div>
        </div>
        <p id="guidance" class="note guidance" class:wrong=move || fault().is_some()>{guidance}</p>
    }
}

#[component]
fn Row(
    cursor: Cursor,
    table: usize,
    row: usize,
    columns: Vec<ColumnInfo>,
    faults: Faults,
) -> impl IntoView {
    // A second tap opens the keyboard. With a mouse, the keys go to the active cell anyway.
    let is_touched = StoredValue::new(false);
    let point =
        move |event: ev::PointerEvent| is_touched.set_value(event.pointer_type() != "mouse");
    let cell = move |(column, info): (usize, ColumnInfo)| {
        let place = Place { table, row, column };
        let text = Memo::new(move |_| {
            cursor.session.data.tables.read().cell(place).trim_start_matches(UNREADABLE).to_owned()
        });
        let is_selected = move || {
            let (rows, columns) = cursor.selection();
            (rows.contains(&row) && columns.contains(&column)).then_some("true")
        };
        let is_found = move || {
            cursor
                .sought
                .with(|sought| !sought.is_empty() && text.read().to_lowercase().contains(sought))
        };
        let press = move |event: MouseEvent| {
            // Or the input would lose the focus.
            event.prevent_default();
            let had_focus =
                cursor.input.get().is_some_and(|input| input.matches(":focus").unwrap_or(false));
            if event.shift_key() {
                cursor.commit();
                cursor.extend_to(row, column);
                cursor.focus();
            } else if had_focus
                && (event.detail() > 1 || is_touched.get_value())
                && cursor.active.get() == place
                && cursor.corner.get() == (row, column)
            {
                cursor.start_typing_over();
            } else {
                cursor.go_to(place);
            }
        };
        let drag = move |event: MouseEvent| {
            if event.buttons() == 1 && !cursor.is_typing.get() {
                cursor.extend_to(row, column);
            }
        };
        view! {
            <div
                role="gridcell"
                class:number=info.holds_numbers
                class:found=is_found
                aria-selected=is_selected
                aria-invalid=move || faults.read().contains_key(&(row, column)).then_some("true")
                on:mousedown=press
                on:mouseenter=drag
            >
                {text}
            </div>
        }
    };
    let select_row = move |event: MouseEvent| {
        event.prevent_default();
        cursor.go_to(Place {
            table,
            row: if event.shift_key() { cursor.active.get().row } else { row },
            column: 0,
        });
        cursor.corner.set((row, cursor.extent().1 - 1));
    };
    let is_new = move || row == cursor.session.data.tables.read().rows(table).len();
    view! {
        <div class="row" role="row" aria-rowindex=row + 2 on:pointerdown=point style:top=move || format!("{}px", cursor.scrolling.top_of(row))>
            <div role="rowheader" on:mousedown=select_row>{move || if is_new() { "+".to_owned() } else { (row + 1).to_string() }}</div>
            {columns.into_iter().enumerate().map(cell).collect_view()}
        </div>
    }
}

#[component]
fn CellInput(cursor: Cursor, columns: Memo<Vec<ColumnInfo>>) -> impl IntoView {
    let column = Memo::new(move |_| columns.read().get(cursor.active.get().column).cloned());
    let offered = Memo::new(move |_| {
        let column = column.get().filter(|_| cursor.is_typing.get())?;
        let tables = cursor.session.data.tables.read();
        let rows = column
            .refers_to
            .map_or(&[][..], |table| tables.rows(table))
            .iter()
            .take(MOST_NAMES_OFFERED);
        let names = rows.filter_map(|row| row.split(BETWEEN_CELLS).next()).map(str::to_owned);
        Some(names.chain(column.choices).collect::<Vec<_>>()).filter(|names| !names.is_empty())
    });
    Effect::new(move || {
        cursor.active_text();
        if !cursor.is_typing.get() && cursor.input.get().is_some() {
            cursor.reset_input();
        }
    });
    let copy = move |event: ClipboardEvent, cuts: bool| {
        if let Some(clipboard) = event.clipboard_data().filter(|_| !cursor.is_typing.get()) {
            event.prevent_default();
            if clipboard.set_data("text/plain", &cursor.copy()).is_ok() && cuts {
                cursor.clear();
            }
        }
    };
    let paste = move |event: ClipboardEvent| {
        if let Some(clipboard) = event.clipboard_data().filter(|_| !cursor.is_typing.get()) {
            event.prevent_default();
            cursor.paste(clipboard.get_data("text/plain").unwrap_or_default());
        }
    };
    let key = move |event: ev::KeyboardEvent| {
        if keys::handle(cursor, &event) {
            event.prevent_default();
        }
    };
    let top = move || cursor.scrolling.top_of(cursor.active.get().row);
    view! {
        <div class="row entry" style:top=move || format!("{}px", top().clamp(-64.0, cursor.scrolling.height() - 32.0))>
            <input
                node_ref=cursor.input
                class:typing=cursor.is_typing
                class:number=move || column.get().is_some_and(|column| column.holds_numbers)
                style:grid-column=move || (cursor.active.get().column + 2).to_string()
                aria-label=move || column.get().map(|column| format!("{}, row {}", column.name, cursor.active.get().row + 1))
                aria-describedby="guidance"
                autocomplete="off"
                spellcheck="false"
                inputmode=move || if cursor.is_typing.get() { "text" } else { "none" }
                list=move || offered.with(Option::is_some).then_some("names")
                on:keydown=key
                on:input=move |_| cursor.note_typing()
                on:blur=move |_| if cursor.is_typing.try_get_untracked().is_some() { cursor.commit() }
                on:copy=move |event| copy(event, false)
                on:cut=move |event| copy(event, true)
                on:paste=paste
            />
            <datalist id="names">
                {move || offered.get().into_iter().flatten().map(|name| view! { <option value=name /> }).collect_view()}
            </datalist>
        </div>
    }
}
