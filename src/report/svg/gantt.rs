//! The lanes of a Gantt chart, without their names.

use super::axis::CHARACTER_WIDTH;
use super::time_axis::TimeAxis;
use super::{INK, LINE, Medium, colour, escape, shorten, tip};
use crate::report::{Gantt, GanttBar, Tone};

pub const HEAD: f64 = 36.0;
pub const LANE: f64 = 36.0;
const GAP: f64 = 5.0;

pub fn axis(chart: &Gantt, width: f64) -> TimeAxis<'_> {
    TimeAxis::new(&chart.periods, 1.0, width - 1.0)
}

pub fn height(chart: &Gantt) -> f64 {
    HEAD + LANE * chart.lanes.len() as f64 + 1.0
}

/// Left, top, width and height.
pub fn area(axis: &TimeAxis, bar: &GanttBar) -> [f64; 4] {
    let (top, height) = (HEAD + LANE * bar.lane as f64 + GAP, LANE - 2.0 * GAP);
    // Maintenance may overlap a changeover, and must not hide it.
    let (top, height) = match bar.tone {
        Tone::Warning => (top - 3.0, 0.55 * height),
        Tone::Muted => (top + 0.25 * height, 0.5 * height),
        Tone::Age(_) => (top + 0.8 * height, 0.2 * height),
        _ => (top, height),
    };
    let least = if matches!(bar.tone, Tone::Warning | Tone::Main) { 2.5 } else { 0.5 };
    [axis.x(bar.period, bar.start), top, (axis.scale * (bar.end - bar.start)).max(least), height]
}

/// Its elements, from the back. `attributes` gives what the page adds to a bar, by its position.
pub fn draw(
    chart: &Gantt,
    width: f64,
    medium: Medium,
    attributes: &dyn Fn(usize) -> String,
) -> Vec<String> {
    let (axis, mut drawing) = (axis(chart, width), Vec::new());
    for (at, lane) in chart.lanes.iter().enumerate() {
        let top = HEAD + LANE * at as f64;
        for (period, (span, &open)) in chart
            .periods
            .iter()
            .zip(&lane.open_until)
            .enumerate()
            .filter(|(_, it)| it.0.length > *it.1)
        {
            let (x, width) = (axis.x(period, open), axis.scale * (span.length - open));
            drawing.push(format!(
                r#"<rect class="closed" fill="{LINE}" x="{x:.1}" y="{top}" width="{width:.1}" height="{LANE}"/>"#
            ));
        }
        drawing.push(format!(
            r#"<path class="rule" stroke="{LINE}" d="M0 {}H{width:.0}"/>"#,
            top + LANE
        ));
    }
    drawing.push(axis.draw((HEAD - 14.0, height(chart) - 1.0), 12.0, HEAD - 4.0));
    let (behind, maintenance): (Vec<_>, Vec<_>) =
        chart.bars.iter().enumerate().partition(|it| it.1.tone != Tone::Warning);
    for (at, bar) in behind.into_iter().chain(maintenance) {
        let ([x, y, width, height], fill) = (area(&axis, bar), colour(bar.tone, medium));
        let tip = tip(&bar.tooltip, medium);
        let extra = attributes(at);
        drawing.push(format!(
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="2" style="fill:{fill}"{tip}{extra}/>"#
        ));
        let (room, letters) =
            (((width - 4.0) / CHARACTER_WIDTH) as usize, bar.label.chars().count());
        if letters > 0 && room >= letters.min(4) {
            let label =
                escape(&shorten(&bar.label, if room >= letters { letters } else { room - 1 }));
            let (x, y) = (x + width / 2.0, y + height / 2.0 + 4.0);
            drawing.push(format!(
                r#"<text class="on-bar" x="{x:.1}" y="{y:.1}" text-anchor="middle" style="fill:{INK}">{label}</text>"#
            ));
        }
    }
    drawing
}
