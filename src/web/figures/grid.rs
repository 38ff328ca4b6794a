//! Things by periods or by other things, as a table with a small bar in each cell.

use super::picking::{Pinned, key_of};
use crate::session::Session;
use leptos::ev;
use leptos::prelude::*;
use lotwise::internal::{Grid, GridCell, GridRow, Subject};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement};

const COLUMNS_ACROSS_PAPER: usize = 18;

/// A long horizon as several tables, one under the other.
pub fn draw_in_bands(grid: &Grid) -> impl IntoView + use<> {
    let count = grid.columns.len().max(1);
    let width = count.div_ceil(count.div_ceil(COLUMNS_ACROSS_PAPER));
    let band = |(at, columns): (usize, &[String])| {
        let part = |row: &GridRow| GridRow {
            name: row.name.clone(),
            cells: row.cells.iter().skip(at * width).take(width).cloned().collect(),
            subject: None,
        };
        let rows = grid.rows.iter().map(part).collect();
        draw(Grid {
            corner: grid.corner.clone(),
            across: grid.across.clone(),
            columns: columns.to_vec(),
            rows,
        })
    };
    grid.columns.chunks(width).enumerate().map(band).collect_view()
}

/// Where the cells are decisions, the table is one stop for the Tab key, and the arrows move in it.
pub fn draw(Grid { corner, across, columns, rows }: Grid) -> impl IntoView {
    let session = expect_context::<Session>();
    let subjects: Vec<Subject> = rows.iter().filter_map(|row| row.subject.clone()).collect();
    let pinned =
        subjects.first().map(|first| Pinned::like(session, &first.clone().with(&across, "")));
    let (can_be_picked, width) = (pinned.is_some(), columns.len());
    let row = |(line, GridRow { name, cells, subject }): (usize, GridRow)| {
        let cell = |(column, cell): (usize, Option<GridCell>)| {
            let subject = subject.clone().map(|subject| subject.with(&across, &columns[column]));
            let at = can_be_picked.then_some(line * width + column);
            let is_pinned = pinned
                .as_ref()
                .zip(subject.as_ref())
                .is_some_and(|(pinned, subject)| pinned.has(subject));
            view! {
                <td
                    tabindex=at.map(|at| if at == 0 { "0" } else { "-1" })
                    data-at=at
                    data-pick=subject.as_ref().map(key_of)
                    aria-description=is_pinned.then_some("pinned")
                >
                    {cell.map(draw_cell)}
                </td>
            }
        };
        view! { <tr><th scope="row">{name}</th>{cells.into_iter().enumerate().map(cell).collect_view()}</tr> }
    };
    let body = rows.into_iter().enumerate().map(row).collect_view();
    let headings =
        columns.iter().map(|name| view! { <th scope="col">{name.clone()}</th> }).collect_view();
    let names = StoredValue::new((subjects, across.clone(), columns));
    let pick = move |at: usize| {
        let (subjects, across, columns) = &*names.read_value();
        session.selected.set(
            subjects
                .get(at / width)
                .map(|subject| subject.clone().with(across, &columns[at % width])),
        );
    };
    let on_click = move |event: ev::MouseEvent| {
        if let Some(at) = position_of(&event) {
            move_focus(&event, at);
            pick(at);
        }
    };
    let on_key = move |event: ev::KeyboardEvent| {
        let Some(at) = position_of(&event).filter(|_| !event.alt_key()) else { return };
        let (first, last) = (at - at % width, at - at % width + width - 1);
        match event.key().as_str() {
            "Enter" | " " => pick(at),
            "ArrowLeft" => move_focus(&event, at.max(first + 1) - 1),
            "ArrowRight" => move_focus(&event, last.min(at + 1)),
            "ArrowUp" => move_focus(&event, at.checked_sub(width).unwrap_or(at)),
            "ArrowDown" => move_focus(&event, at + width),
            "Home" => move_focus(&event, first),
            "End" => move_focus(&event, last),
            _ => return,
        }
        event.prevent_default();
    };
    let label = format!("{corner} by {across}");
    let name = label.clone();
    view! {
        <div class="scroll" tabindex=(!can_be_picked).then_some("0") role="group" aria-label=name>
            <table class="grid" data-across=across role=can_be_picked.then_some("grid") aria-label=label on:click=on_click on:keydown=on_key>
                <thead><tr><th scope="col">{corner}</th>{headings}</tr></thead>
                <tbody>{body}</tbody>
            </table>
        </div>
    }
}

fn draw_cell(cell: GridCell) -> impl IntoView {
    view! {
        <div class="lot" style=format!("--fill:{:.0}%", 100.0 * cell.fill) data-tip=cell.tooltip>
            {cell.text}
            <small>{cell.detail}</small>
        </div>
    }
}

fn position_of(event: &Event) -> Option<usize> {
    event_target::<Element>(event).closest("td").ok()??.get_attribute("data-at")?.parse().ok()
}

fn move_focus(event: &Event, to: usize) {
    let table = event_target::<Element>(event).closest("table").ok().flatten();
    let cell = |selector: &str| {
        table.as_ref()?.query_selector(selector).ok()??.dyn_into::<HtmlElement>().ok()
    };
    if let Some(next) = cell(&format!("[data-at='{to}']")) {
        cell("[tabindex='0']").into_iter().for_each(|old| old.set_tab_index(-1));
        next.set_tab_index(0);
        drop(next.focus());
    }
}
