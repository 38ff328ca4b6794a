//! A route map with its legend. The library draws it.

use super::legend;
use leptos::prelude::*;
use lotwise::internal::Map;
use lotwise::internal::svg::{self, Medium};

pub fn draw(map: &Map, width: f64) -> impl IntoView + use<> {
    let width = width.max(200.0);
    let (plot, height) = svg::map::draw(map, width, Medium::Page);
    let description = format!(
        "{} routes to {} places. The drivers' sheets have the same in words",
        map.routes.len(),
        map.places.len() - 1
    );
    view! {
        <div class="chart-head"><ul class="legend">{legend(map.legend())}</ul></div>
        <svg class="chart" role="img" tabindex="0" aria-label=description viewBox=format!("0 0 {width} {height}") inner_html=plot />
    }
}
