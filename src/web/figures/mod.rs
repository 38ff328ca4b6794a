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
use crate::controls::When;
use gantt::GanttChart;
use leptos::prelude::*;
use lotwise::internal::svg::{self, Medium};
use lotwise::internal::{Figure, Tone, View};
use std::sync::Arc;

/// Given as context by a view that is about to be printed, where nothing can be paged or scrolled.
#[derive(Clone, Copy)]
pub struct IsOnPaper(pub Signal<bool>);

fn legend(keys: Vec<(String, Tone)>) -> impl IntoView {
    keys.into_iter().map(|(name, tone)| view! { <li><i style:background=svg::colour(tone, Medium::Page)></i>{name}</li> }).collect_view()
}

/// One figure of a view, without a copy of it.
#[derive(Clone)]
pub struct Shown(pub Arc<View>, pub usize);

impl Shown {
    fn figure(&self) -> Option<&Figure> {
        self.0.figures.get(self.1)
    }
}

impl PartialEq for Shown {
    fn eq(&self, other: &Self) -> bool {
        self.figure() == other.figure()
    }
}

#[component]
pub fn AnyFigure(shown: Memo<Option<Shown>>) -> impl IntoView {
    let frame = NodeRef::new();
    let width = width_of(frame);
    let on_paper = use_context::<IsOnPaper>();
    // It stays in place as plans change, and so keeps its zoom.
    let chart = Memo::new(move |_| match shown.get()?.figure()? {
        Figure::Gantt(chart) => Some(chart.clone()),
        _ => None,
    });
    let draw = move || {
        Some(match shown.get()?.figure()? {
            Figure::Bars(_) | Figure::Line(_) | Figure::Trace(_) | Figure::Map(_)
                if width.get() == 0.0 =>
            {
                return None;
            }
            Figure::Gantt(_) => return None,
            Figure::Trace(trace) => trace::draw(trace, width.get()).into_any(),
            Figure::Map(map) => map::draw(map, width.get()).into_any(),
            Figure::Bars(chart) => bars::draw(chart, width.get()).into_any(),
            Figure::Line(line) => line::draw(line, width.get()).into_any(),
            Figure::Grid(grid) if on_paper.is_some_and(|IsOnPaper(is)| is.get()) => {
                grid::draw_in_bands(grid).into_any()
            }
            Figure::Grid(grid) => grid::draw(grid.clone()).into_any(),
            Figure::Graph(graph) => graph::draw(graph).into_any(),
            Figure::Shares(shares) => shares::draw(shares).into_any(),
            Figure::Listing(listing) => {
                view! { <ListingTable listing=listing.clone() /> }.into_any()
            }
        })
    };
    let is_gantt = move || chart.read().is_some();
    view! { <div class="figure" node_ref=frame>{draw}<When holds=is_gantt><GanttChart chart /></When></div> }
}
