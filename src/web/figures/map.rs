//! A route map with its legend. The library draws it.

use super::{Shown, legend, slices};
use crate::report::Figure;
use crate::report::svg::{self, Medium};
use leptos::prelude::*;

pub fn draw(shown: Memo<Option<Shown>>, width: Memo<f64>) -> AnyView {
    let (keys, description, view_box) = (
        RwSignal::new(Vec::new()),
        RwSignal::new(String::new()),
        RwSignal::new("0 0 1 1".to_owned()),
    );
    let plot = slices::sliced(Box::new(move || {
        let (shown, width) = (shown.get(), width.get().max(200.0));
        let Some(Figure::Map(map)) = shown.as_ref().and_then(Shown::figure) else {
            return Vec::new();
        };
        let (elements, height) = svg::map::draw(map, width, Medium::Page);
        keys.set(map.legend());
        view_box.set(format!("0 0 {width} {height}"));
        description.set(format!(
            "{} routes to {} places. The drivers' sheets have the same in words",
            map.routes.len(),
            map.places.len() - 1
        ));
        slices::of_markup(&elements)
    }));
    view! {
        <div class="chart-head"><ul class="legend">{move || legend(keys.get())}</ul></div>
        <svg class="chart" role="img" tabindex="0" aria-label=description viewBox=view_box>{plot}</svg>
    }
    .into_any()
}
