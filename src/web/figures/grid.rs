//! Things by periods, as a table with a small bar in each cell.

use leptos::prelude::*;
use lotwise::internal::{Grid, GridCell, GridRow};

pub fn draw(grid: Grid) -> impl IntoView {
    let extent = format!("--periods:{}", grid.periods.len());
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
            <table class="grid" style=extent>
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
