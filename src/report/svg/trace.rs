//! A level over time against its limit, with a mark at each event.

use super::axis::Frame;
use super::time_axis::TimeAxis;
use super::{INK, Medium, colour, tip};
use crate::report::{Tone, Trace};

const PLOT_HEIGHT: f64 = 150.0;

/// The content of an `svg` element of this width, and its height.
pub fn draw(trace: &Trace, width: f64, medium: Medium) -> (String, f64) {
    let frame = Frame::new(width, PLOT_HEIGHT, 0.0, trace.limit);
    let axis = TimeAxis::new(&trace.periods, frame.left, frame.right);
    let place = |&(period, time, level): &(usize, f64, f64)| (axis.x(period, time), frame.y(level));
    let steps: Vec<String> =
        trace.points.iter().map(place).map(|(x, y)| format!("{x:.1} {y:.1}")).collect();
    let mut drawing = frame.draw(&trace.unit)
        + &axis.draw((frame.top, frame.bottom), frame.bottom + 30.0, frame.bottom + 15.0);
    let (limit, stroke, fill) =
        (frame.y(trace.limit), colour(Tone::Main, medium), colour(Tone::Warning, medium));
    drawing += &format!(
        r#"<path class="limit" stroke="{INK}" stroke-dasharray="5 3" d="M{} {limit:.1}H{}"/>"#,
        frame.left, frame.right
    );
    drawing += &format!(
        r#"<path style="stroke:{stroke}" fill="none" stroke-width="2" stroke-linejoin="round" d="M{}"/>"#,
        steps.join("L")
    );
    for ((x, y), tooltip) in trace
        .marks
        .iter()
        .filter_map(|(at, tooltip)| Some((place(trace.points.get(*at)?), tooltip)))
    {
        let tip = tip(tooltip, medium);
        drawing +=
            &format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="4.5" style="fill:{fill}"{tip}/>"#);
    }
    (drawing, frame.bottom + 36.0)
}
