//! Things by periods or by other things, as a table with a small bar in each cell.

use super::picking::{Pinned, key_of};
use super::slices::{self, Slice};
use crate::controls::live;
use crate::report::{Grid, GridCell, GridRow, Subject};
use crate::session::Session;
use leptos::ev;
use leptos::prelude::*;
use std::ops::Range;
use std::sync::Arc;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement};

const COLUMNS_ACROSS_PAPER: usize = 18;
const CELLS_PER_SLICE: usize = 160;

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
        let band = Arc::new(Grid {
            corner: grid.corner.clone(),
            across: grid.across.clone(),
            columns: columns.to_vec(),
            rows: grid.rows.iter().map(part).collect(),
        });
        let body = draw_rows(&band, 0..band.rows.len(), None);
        table(Memo::new(move |_| band.clone()), body)
    };
    grid.columns.chunks(width).enumerate().map(band).collect_view()
}

pub fn draw(grid: Memo<Arc<Grid>>) -> AnyView {
    let session = expect_context::<Session>();
    let body = slices::sliced(Box::new(move || {
        let grid = grid.get();
        let sample = subject_at(&grid, 0);
        let pinned = Arc::new(sample.map(|sample| Pinned::like(session, &sample)));
        let slice = |lines: Range<usize>| -> Slice {
            let (grid, pinned) = (grid.clone(), pinned.clone());
            Arc::new(move || draw_rows(&grid, lines.clone(), Option::as_ref(&pinned)))
        };
        let least = CELLS_PER_SLICE / grid.columns.len().max(1);
        slices::ranges(grid.rows.len(), least).map(slice).collect()
    }));
    table(grid, body)
}

/// Cells are counted row by row.
fn subject_at(grid: &Grid, at: usize) -> Option<Subject> {
    let width = grid.columns.len();
    let subject = grid.rows.get(at.checked_div(width)?)?.subject.clone()?;
    Some(subject.with(&grid.across, &grid.columns[at % width]))
}

/// Without `pinned`, no cell can be picked.
fn draw_rows(grid: &Grid, lines: Range<usize>, pinned: Option<&Pinned>) -> AnyView {
    let row = |line: usize| {
        let cell = |(column, cell): (usize, &Option<GridCell>)| {
            let at = pinned.map(|_| line * grid.columns.len() + column);
            let subject = at.and_then(|at| subject_at(grid, at));
            let is_pinned =
                pinned.zip(subject.as_ref()).is_some_and(|(pinned, subject)| pinned.has(subject));
            view! {
                <td
                    tabindex=at.map(|at| if at == 0 { "0" } else { "-1" })
                    data-at=at
                    data-pick=subject.as_ref().map(key_of)
                    aria-description=is_pinned.then_some("pinned")
                >
                    {cell.clone().map(draw_cell)}
                </td>
            }
        };
        let GridRow { name, cells, .. } = &grid.rows[line];
        view! { <tr><th scope="row">{name.clone()}</th>{cells.iter().enumerate().map(cell).collect_view()}</tr> }
    };
    lines.map(row).collect_view().into_any()
}

/// Where the cells are decisions, the table is one stop for the Tab key, and the arrows move in it.
fn table(grid: Memo<Arc<Grid>>, body: AnyView) -> AnyView {
    let session = expect_context::<Session>();
    let pick = move |at: usize| session.plan.selected.set(subject_at(&grid.read_untracked(), at));
    let on_click = move |event: ev::MouseEvent| {
        if let Some(at) = position_of(&event) {
            move_focus(&event, at);
            pick(at);
        }
    };
    let on_key = move |event: ev::KeyboardEvent| {
        let Some(at) = position_of(&event).filter(|_| !event.alt_key()) else { return };
        let width = grid.read_untracked().columns.len().max(1);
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
    let headings = live(move || {
        let grid = grid.get();
        let names = std::iter::once(&grid.corner).chain(&grid.columns);
        names.map(|name| view! { <th scope="col">{name.clone()}</th> }).collect_view().into_any()
    });
    let can_be_picked = move || subject_at(&grid.read(), 0).is_some();
    let text = |of: fn(&Grid) -> String| Signal::derive(move || of(&grid.read()));
    let label = text(|grid| format!("{} by {}", grid.corner, grid.across));
    view! {
        <div class="scroll" tabindex=move || (!can_be_picked()).then_some("0") role="group" aria-label=label>
            <table class="grid" data-across=text(|grid| grid.across.clone()) role=move || can_be_picked().then_some("grid") aria-label=label on:click=on_click on:keydown=on_key>
                <thead><tr>{headings}</tr></thead>
                <tbody>{body}</tbody>
            </table>
        </div>
    }
    .into_any()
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
