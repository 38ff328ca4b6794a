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
mod slices;
mod tooltip;
mod trace;

pub use curve::Curve;
pub use listing::ListingTable;
pub use picking::selector_of;
pub use tooltip::Tooltip;

use crate::browser::width_of;
use crate::controls::when;
use crate::report::svg::{self, Medium};
use crate::report::{Figure, Grid, Tone, View};
use gantt::GanttChart;
use leptos::prelude::*;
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
    let is_on_paper = move || on_paper.is_some_and(|IsOnPaper(is)| is.get());
    let draw = move || {
        Some(match shown.get()?.figure()? {
            Figure::Bars(_) | Figure::Line(_) | Figure::Trace(_) if width.get() == 0.0 => {
                return None;
            }
            Figure::Trace(trace) => trace::draw(trace, width.get()).into_any(),
            Figure::Bars(chart) => bars::draw(chart, width.get()).into_any(),
            Figure::Line(line) => line::draw(line, width.get()).into_any(),
            Figure::Grid(grid) if is_on_paper() => grid::draw_in_bands(grid).into_any(),
            Figure::Gantt(_) | Figure::Grid(_) | Figure::Map(_) => return None,
            Figure::Graph(graph) => graph::draw(graph).into_any(),
            Figure::Shares(shares) => shares::draw(shares).into_any(),
            Figure::Listing(listing) => {
                view! { <ListingTable listing=listing.clone() /> }.into_any()
            }
        })
    };
    // These stay in place as plans change, and so keep their slices and their zoom.
    let chart = Memo::new(move |_| match shown.get()?.figure()? {
        Figure::Gantt(chart) => Some(chart.clone()),
        _ => None,
    });
    let cells = Memo::new(move |_| match shown.read().as_ref().and_then(Shown::figure) {
        Some(Figure::Grid(grid)) => Arc::new(grid.clone()),
        _ => Arc::new(Grid::default()),
    });
    let is = move |sort: fn(&Figure) -> bool| {
        shown.read().as_ref().and_then(Shown::figure).is_some_and(sort)
    };
    let lasting = vec![
        when(move || chart.read().is_some(), move || view! { <GanttChart chart /> }.into_any()),
        when(
            move || is(|it| matches!(it, Figure::Grid(_))) && !is_on_paper(),
            move || grid::draw(cells),
        ),
        when(
            move || is(|it| matches!(it, Figure::Map(_))) && width.get() > 0.0,
            move || map::draw(shown, width),
        ),
    ];
    view! { <div class="figure" node_ref=frame>{draw}{lasting}</div> }
}
