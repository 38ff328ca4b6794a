//! Draws the library's figures, as SVG or as tables.

mod bars;
mod curve;
mod gantt;
mod graph;
mod grid;
mod line;
mod listing;
mod map;
mod picking;
mod shares;
mod tooltip;
mod trace;

pub use curve::Curve;
pub use listing::ListingTable;
pub use picking::selector_of;
pub use tooltip::Tooltip;

use crate::browser::width_of;
use gantt::GanttChart;
use leptos::prelude::*;
use lotwise::internal::svg::{self, Medium};
use lotwise::internal::{Figure, Tone};

/// Given as context by a view that is about to be printed, where nothing can be paged or scrolled.
#[derive(Clone, Copy)]
pub struct IsOnPaper(pub Signal<bool>);

fn legend(keys: Vec<(String, Tone)>) -> impl IntoView {
    keys.into_iter().map(|(name, tone)| view! { <li><i style:background=svg::colour(tone, Medium::Page)></i>{name}</li> }).collect_view()
}

#[component]
pub fn AnyFigure(figure: Memo<Option<Figure>>) -> impl IntoView {
    let frame = NodeRef::new();
    let width = width_of(frame);
    let on_paper = use_context::<IsOnPaper>();
    // It stays in place as plans change, and so keeps its zoom.
    let is_gantt = Memo::new(move |_| matches!(*figure.read(), Some(Figure::Gantt(_))));
    let draw = move || {
        Some(match figure.get()? {
            Figure::Bars(_) | Figure::Line(_) | Figure::Trace(_) | Figure::Map(_)
                if width.get() == 0.0 =>
            {
                return None;
            }
            Figure::Gantt(_) => return None,
            Figure::Trace(trace) => trace::draw(&trace, width.get()).into_any(),
            Figure::Map(map) => map::draw(&map, width.get()).into_any(),
            Figure::Bars(chart) => bars::draw(&chart, width.get()).into_any(),
            Figure::Line(line) => line::draw(&line, width.get()).into_any(),
            Figure::Grid(grid) if on_paper.is_some_and(|IsOnPaper(is)| is.get()) => {
                grid::draw_in_bands(&grid).into_any()
            }
            Figure::Grid(grid) => grid::draw(grid).into_any(),
            Figure::Graph(graph) => graph::draw(&graph).into_any(),
            Figure::Shares(shares) => shares::draw(&shares).into_any(),
            Figure::Listing(listing) => view! { <ListingTable listing /> }.into_any(),
        })
    };
    view! { <div class="figure" node_ref=frame>{draw}<Show when=move || is_gantt.get()><GanttChart figure /></Show></div> }
}
