//! Draws the library's figures, as SVG or as tables.

mod bars;
mod curve;
mod grid;
mod listing;
mod shares;
mod tooltip;

pub use curve::Curve;
pub use listing::{ListingTable, ShowsEveryRow};
pub use tooltip::Tooltip;

use crate::browser::width_of;
use leptos::prelude::*;
use lotwise::internal::Figure;

#[component]
pub fn AnyFigure(figure: Memo<Option<Figure>>) -> impl IntoView {
    let frame = NodeRef::new();
    let width = width_of(frame);
    let draw = move || {
        Some(match figure.get()? {
            Figure::Bars(_) if width.get() == 0.0 => return None,
            Figure::Bars(chart) => bars::draw(&chart, width.get()).into_any(),
            Figure::Grid(grid) => grid::draw(grid).into_any(),
            Figure::Shares(shares) => shares::draw(&shares).into_any(),
            Figure::Listing(listing) => view! { <ListingTable listing /> }.into_any(),
        })
    };
    view! { <div class="figure" node_ref=frame>{draw}</div> }
}
