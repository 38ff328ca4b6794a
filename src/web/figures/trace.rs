//! A level over time. The library draws the plot.

use crate::report::Trace;
use crate::report::svg::{self, Medium};
use leptos::prelude::*;

pub fn draw(trace: &Trace, width: f64) -> impl IntoView + use<> {
    let width = width.max(200.0);
    let (plot, height) = svg::trace::draw(trace, width, Medium::Page);
    let description =
        format!("{}: {} over time, against a limit of {}", trace.title, trace.unit, trace.limit);
    view! {
        <h3>{trace.title.clone()}</h3>
        <svg class="chart" role="img" tabindex="0" aria-label=description viewBox=format!("0 0 {width} {height}") inner_html=plot />
    }
}
