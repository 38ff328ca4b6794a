//! The best cost and the bound, as they close in over time.

use crate::browser::width_of;
use crate::report::format::{fixed, money};
use crate::report::svg::axis::{Frame, round_step};
use crate::session::CurvePoint;
use leptos::prelude::*;

const PLOT_HEIGHT: f64 = 110.0;

#[component]
pub fn Curve(points: RwSignal<Vec<CurvePoint>>, seconds: RwSignal<f64>) -> impl IntoView {
    let frame = NodeRef::new();
    let width = width_of(frame);
    // It follows the clock, not the points, which can arrive faster than anyone can read.
    let redraw = move || {
        let (seconds, width) = (seconds.get(), width.get().max(200.0));
        points.with_untracked(|points| draw(points, seconds, width))
    };
    view! {
        <div class="figure curve" node_ref=frame>
            <div class="chart-head">
                <h3>"How the search closed in"</h3>
                <ul class="legend">
                    <li><i class="cost"></i>"Best plan"</li>
                    <li><i class="bound"></i>"Bound: no plan costs less"</li>
                </ul>
            </div>
            {redraw}
        </div>
    }
}

fn draw(points: &[CurvePoint], seconds: f64, width: f64) -> Option<impl IntoView + use<>> {
    let last = points.last()?;
    let (cost, bound) = (last.cost?, last.bound.unwrap_or(0.0));
    // The first plan can cost several times the last, so the axis keeps near the final gap.
    let gap = (cost - bound).max(0.002 * cost);
    let highest = points.iter().filter_map(|point| point.cost).fold(cost, f64::max);
    let frame = Frame::new(
        width - 14.0,
        PLOT_HEIGHT,
        (bound - 0.4 * gap).max(0.0),
        highest.min(cost + 1.5 * gap) + 0.1 * gap,
    );
    let seconds = seconds.max(last.seconds).max(0.01);
    let x = |at: f64| frame.left + (frame.right - frame.left) * at / seconds;
    let line = |value: fn(&CurvePoint) -> Option<f64>| {
        let shown =
            points.iter().filter_map(|point| Some((x(point.seconds), frame.y(value(point)?))));
        let end = shown.clone().next_back().map(|(_, y)| (frame.right, y));
        // The pen is lifted while the line is off the scale.
        let (mut path, mut is_drawing, mut last_y) = (String::new(), false, None);
        for (x, exact) in shown.chain(end) {
            let y = exact.clamp(frame.top, frame.bottom);
            let from = last_y.replace(y).unwrap_or(y);
            path += &if is_drawing {
                format!("H{x:.1}V{y:.1}")
            } else {
                format!("M{x:.1} {from:.1}V{y:.1}")
            };
            is_drawing = y == exact;
        }
        path
    };
    let (step, decimals) = round_step(seconds, (width / 110.0).clamp(2.0, 10.0));
    let ticks = (0..=(seconds / step) as usize).map(|at| at as f64 * step).map(|tick| {
        view! { <text x=x(tick) y=frame.bottom + 16.0 text-anchor="middle">{fixed(tick, decimals) + " s"}</text> }
    });
    const SLICES: usize = 30;
    let slice = (frame.right - frame.left) / SLICES as f64;
    let hover = (0..SLICES).filter_map(|at| {
        let end = seconds * (at + 1) as f64 / SLICES as f64;
        let point = points.iter().rfind(|point| point.seconds <= end + 1e-9)?;
        let figure = |value: Option<f64>| value.map_or_else(|| "none".to_owned(), money);
        let tip = format!("After {end:.2} s\nBest plan: {}\nBound: {}", figure(point.cost), figure(point.bound));
        Some(view! { <rect class="hover" x=frame.left + slice * at as f64 y=frame.top width=slice height=PLOT_HEIGHT data-tip=tip /> })
    });
    Some(view! {
        <svg class="chart" role="img" aria-label="Cost and bound over time" viewBox=format!("0 0 {width} {}", frame.bottom + 22.0)>
            <g inner_html=frame.draw("cost") />
            <path class="bound" d=line(|point| point.bound) />
            <path class="cost" d=line(|point| point.cost) />
            {ticks.collect_view()}
            {hover.collect_view()}
        </svg>
    })
}
