//! Things by periods, as a table with a small bar in each cell.

use leptos::prelude::*;
use lotwise::internal::{Grid, GridCell, GridRow};

const PERIODS_ACROSS_PAPER: usize = 18;

/// A long horizon as several tables, one under the other.
pub fn draw_in_bands(grid: &Grid) -> impl IntoView + use<> {
    let count = grid.periods.len().max(1);
    let width = count.div_ceil(count.div_ceil(PERIODS_ACROSS_PAPER));
    let band = |(at, periods): (usize, &[String])| {
        let part = |row: &GridRow| GridRow {
            name: row.name.clone(),
            cells: row.cells.iter().skip(at * width).take(width).cloned().collect(),
        };
        let rows = grid.rows.iter().map(part).collect();
        draw(Grid { corner: grid.corner.clone(), periods: periods.to_vec(), rows })
    };
    grid.periods.chunks(width).enumerate().map(band).collect_view()
}

pub fn draw(grid: Grid) -> impl IntoView {
    let row = |row: GridRow| {
        view! {
            <tr>
                <th scope="row">{row.name}</th>
                {row.cells.into_iter().map(|cell| view! { <td>{cell.map(draw_cell)}</td> }).collect_view()}
            </tr>
        }
    };
    view! {
        <div class="scroll" tabindex="0" role="group" aria-label=format!("{} by period", grid.corner)>
            <table class="grid">
                <thead>
                    <tr>
                        <th scope="col">{grid.corner.clone()}</th>
                        {grid.periods.into_iter().map(|name| view! { <th scope="col">{name}</th> }).collect_view()}
                    </tr>
                </thead>
                <tbody>{grid.rows.into_iter().map(row).collect_view()}</tbody>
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
