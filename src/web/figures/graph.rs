//! A graph at its own size, in a frame that scrolls. The library draws it.

use crate::report::Graph;
use crate::report::svg::{self, Medium};
use leptos::prelude::*;

pub fn draw(graph: &Graph) -> impl IntoView + use<> {
    let (plot, width, height) = svg::graph::draw(graph, Medium::Page);
    let description =
        format!("{} boxes with {} links between them", graph.nodes.len(), graph.links.len());
    view! {
        <div class="graph" style:--width=format!("{width}px")>
            <svg class="chart" role="img" tabindex="0" aria-label=description viewBox=format!("0 0 {width} {height}") inner_html=plot />
        </div>
    }
}
