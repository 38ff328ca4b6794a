//! Cost and bound against a number that was varied. The library draws the plot.

use crate::report::Line;
use crate::report::svg::{self, Medium};
use leptos::prelude::*;

pub fn draw(line: &Line, width: f64) -> impl IntoView + use<> {
    let width = width.max(200.0);
    let (plot, height) = svg::line::draw(line, width, Medium::Page);
    let description = format!("Cost and bound against {}", line.across);
    view! { <svg class="chart" role="img" tabindex="0" aria-label=description viewBox=format!("0 0 {width} {height}") inner_html=plot /> }
}
