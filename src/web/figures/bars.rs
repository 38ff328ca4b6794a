//! Stacked bars by period, with their legend. The library draws the plot, as it does for files.

use crate::report::Bars;
use crate::report::svg::{self, Medium};
use leptos::prelude::*;

pub fn draw(chart: &Bars, width: f64) -> impl IntoView + use<> {
    let width = width.max(200.0);
    let (plot, height) = svg::bars::draw(chart, width, Medium::Page);
    let keys = chart.series.iter().map(|series| {
        view! { <li><i style:background=svg::colour(series.tone, Medium::Page)></i>{series.name.clone()}</li> }
    });
    let names: Vec<&str> = chart.series.iter().map(|series| series.name.as_str()).collect();
    let title = if chart.title.is_empty() { "Bars" } else { &chart.title };
    let description = format!("{title} by period, in {}: {}", chart.unit, names.join(", "));
    view! {
        <div class="chart-head">
            {(!chart.title.is_empty()).then(|| view! { <h3>{chart.title.clone()}</h3> })}
            <ul class="legend">
                {keys.collect_view()}
                {chart.series.is_empty().then(|| view! { <li>"None in any period"</li> })}
                {chart.limit.as_ref().map(|limit| view! { <li><i class="limit"></i>{limit.name.clone()}</li> })}
            </ul>
        </div>
        <svg class="chart" role="img" tabindex="0" aria-label=description viewBox=format!("0 0 {width} {height}") inner_html=plot />
    }
}
