//! The Gantt chart, which can be zoomed and whose runs can be dragged. The library draws it.

use super::legend;
use super::picking::{Pinned, key_of};
use super::slices::{self, Slice};
use crate::browser::width_of;
use crate::controls::Button;
use crate::report::Gantt;
use crate::report::svg::{Medium, gantt};
use crate::session::Session;
use leptos::prelude::*;
use leptos::{ev, html};
use wasm_bindgen::JsCast;
use web_sys::Element;

const MOST_ZOOM: f64 = 64.0;
/// A shorter way is a click.
const LEAST_DRAG: f64 = 5.0;

/// In the chart's pixels.
#[derive(Clone, Copy, PartialEq)]
struct Drag {
    bar: usize,
    from: (f64, f64),
    by: (f64, f64),
    has_moved: bool,
    is_dropped: bool,
}

impl Drag {
    /// Where its bar is now, in the nearest lane.
    fn area(self, chart: &Gantt, width: f64) -> Option<([f64; 4], usize)> {
        let bar = chart.bars.get(self.bar)?;
        let [x, y, own_width, height] = gantt::area(&gantt::axis(chart, width), bar);
        let lane = (bar.lane as f64 + self.by.1 / gantt::LANE)
            .round()
            .clamp(0.0, chart.lanes.len() as f64 - 1.0);
        Some((
            [x + self.by.0, y + gantt::LANE * (lane - bar.lane as f64), own_width, height],
            lane as usize,
        ))
    }
}

#[component]
pub fn GanttChart(chart: Memo<Option<Gantt>>) -> impl IntoView {
    let session = expect_context::<Session>();
    let (window, canvas) = (NodeRef::<html::Div>::new(), NodeRef::<html::Div>::new());
    let (visible, zoom, drag) = (width_of(window), RwSignal::new(1.0), RwSignal::new(None::<Drag>));
    let width = Memo::new(move |_| visible.get().max(100.0) * zoom.get());
    Effect::new(move || {
        chart.track();
        width.track();
        drag.set(None);
    });
    Effect::new(move || {
        if session.plan.edits.read().is_empty() {
            drag.update(|drag| *drag = drag.filter(|it| !it.is_dropped));
        }
    });

    let zoom_by = move |factor: f64| {
        let Some(window) = window.get_untracked() else { return };
        let (half, before) = (visible.get_untracked() / 2.0, zoom.get_untracked());
        let after = (before * factor).clamp(1.0, MOST_ZOOM);
        let left = (f64::from(window.scroll_left()) + half) * after / before - half;
        zoom.set(after);
        request_animation_frame(move || window.set_scroll_left(left as i32));
    };
    let place = move |event: &ev::PointerEvent| {
        let corner = canvas
            .get_untracked()
            .map(|it| it.get_bounding_client_rect())
            .map_or((0.0, 0.0), |it| (it.x(), it.y()));
        (f64::from(event.client_x()) - corner.0, f64::from(event.client_y()) - corner.1)
    };
    let grab = move |event: ev::PointerEvent| {
        let element = event
            .target()
            .and_then(|it| it.dyn_into::<Element>().ok())
            .filter(|_| event.button() == 0);
        let Some(bar) = element.and_then(|it| it.get_attribute("data-bar")?.parse().ok()) else {
            return;
        };
        canvas
            .get_untracked()
            .iter()
            .for_each(|canvas| drop(canvas.set_pointer_capture(event.pointer_id())));
        drag.set(Some(Drag {
            bar,
            from: place(&event),
            by: (0.0, 0.0),
            has_moved: false,
            is_dropped: false,
        }));
    };
    let pull = move |event: ev::PointerEvent| {
        let Some(held) = drag.get_untracked().filter(|it| !it.is_dropped) else { return };
        let (x, y) = place(&event);
        let by = (x - held.from.0, y - held.from.1);
        if held.has_moved || by.0.hypot(by.1) >= LEAST_DRAG {
            // The move is to the plan as it stands.
            session.stop();
            drag.set(Some(Drag { by, has_moved: true, ..held }));
        }
    };
    let release = move |_| {
        let Some(held) = drag.get_untracked().filter(|it| !it.is_dropped) else { return };
        drag.set(held.has_moved.then_some(Drag { is_dropped: true, ..held }));
        chart.with_untracked(|chart| {
            chart.as_ref().and_then(|chart| let_go(session, chart, held, width.get_untracked()))
        });
    };

    let is_laid_out = Memo::new(move |_| visible.get() > 0.0);
    let plot = slices::sliced(Box::new(move || match chart.read().as_ref() {
        Some(chart) if is_laid_out.get() => draw(session, chart, width.get()),
        _ => Vec::new(),
    }));
    let height = move || chart.read().as_ref().map_or(0.0, gantt::height);
    let view_box = move || format!("0 0 {} {}", width.get(), height());
    let description = move || {
        let rows = chart.read().as_ref().map_or(0, |chart| chart.lanes.len());
        format!("A timeline of {rows} rows. The lists below have the same in words")
    };
    let ghost = move || {
        let ([x, y, width, height], _) =
            drag.get().filter(|it| it.has_moved)?.area(chart.read().as_ref()?, width.get())?;
        Some(
            view! { <div class="ghost" style=format!("left:{x}px;top:{y}px;width:{width}px;height:{height}px")></div> },
        )
    };
    let keys =
        move || legend(chart.read().as_ref().map(|chart| chart.legend.clone()).unwrap_or_default());
    let names = move || {
        let labels: Vec<String> = chart
            .read()
            .iter()
            .flat_map(|chart| &chart.lanes)
            .map(|lane| lane.label.clone())
            .collect();
        labels
            .into_iter()
            .map(|label| view! { <li title=label.clone()>{label.clone()}</li> })
            .collect_view()
    };
    view! {
        <div class="chart-head">
            <ul class="legend">{keys}</ul>
            <div class="tools">
                {Button::new("Zoom out").enabled(move || zoom.get() > 1.0).on_press(move || zoom_by(0.5))}
                {Button::new("Zoom in").enabled(move || zoom.get() < MOST_ZOOM).on_press(move || zoom_by(2.0))}
            </div>
        </div>
        <div class="gantt" style:--head=format!("{}px", gantt::HEAD) style:--lane=format!("{}px", gantt::LANE)>
            <ul class="lanes">{names}</ul>
            <div class="window" node_ref=window>
                <div
                    class="canvas"
                    node_ref=canvas
                    style:width=move || format!("{}px", width.get())
                    on:pointerdown=grab
                    on:pointermove=pull
                    on:pointerup=release
                    on:pointercancel=move |_| drag.set(None)
                >
                    <svg class="chart" role="img" tabindex="0" aria-label=description viewBox=view_box height=move || height().to_string() preserveAspectRatio="none">
                        {plot}
                    </svg>
                    {ghost}
                </div>
            </div>
        </div>
    }
}

/// Picks the run, or tries it at its new place.
fn let_go(session: Session, chart: &Gantt, drag: Drag, width: f64) -> Option<()> {
    if !drag.has_moved {
        session.plan.selected.set(Some(chart.bars.get(drag.bar)?.lot.as_ref()?.0.clone()));
        return Some(());
    }
    let (period, time) = gantt::axis(chart, width).moment(drag.from.0 + drag.by.0);
    let (target, edits) = chart.moved(drag.bar, drag.area(chart, width)?.1, period, time)?;
    session.plan.edits.set(
        edits.into_iter().map(|(subject, quantity)| (subject, quantity.to_string())).collect(),
    );
    session.plan.selected.set(Some(target));
    Some(())
}

fn draw(session: Session, chart: &Gantt, width: f64) -> Vec<Slice> {
    let pinned = chart
        .bars
        .iter()
        .find_map(|bar| bar.lot.as_ref())
        .map(|(sample, _)| Pinned::like(session, sample));
    let attributes = |at: usize| match chart.bars[at].lot.as_ref().zip(pinned.as_ref()) {
        Some(((subject, _), pinned)) => {
            let class = if pinned.has(subject) { "run pinned" } else { "run" };
            format!(r#" class="{class}" data-bar="{at}" data-pick="{}""#, key_of(subject))
        }
        None => String::new(),
    };
    slices::of_markup(&gantt::draw(chart, width, Medium::Page, &attributes))
}
