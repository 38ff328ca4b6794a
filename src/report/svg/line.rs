//! Cost and bound against a number that was varied.

use super::axis::{CHARACTER_WIDTH, Frame};
use super::{Medium, colour, escape, text};
use crate::report::format::money;
use crate::report::{Line, LinePoint, Tone};

const PLOT_HEIGHT: f64 = 190.0;

/// The content of an `svg` element of this width, and its height.
pub fn draw(line: &Line, width: f64, medium: Medium) -> (String, f64) {
    let span = |values: &mut dyn Iterator<Item = f64>| {
        values
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or_default()
    };
    let (low, high) =
        span(&mut line.points.iter().flat_map(|point| [point.cost, point.bound]).flatten());
    let (first, last) = span(&mut line.points.iter().map(|point| point.at));
    let frame = Frame::new(width, PLOT_HEIGHT, low, high);
    let slot = (frame.right - frame.left) / line.points.len().max(1) as f64;
    let x = |point: &LinePoint| {
        let share = if last > first { (point.at - first) / (last - first) } else { 0.0 };
        frame.left + slot / 2.0 + share * (frame.right - frame.left - slot)
    };
    let path = |value: fn(&LinePoint) -> Option<f64>, tone: Tone, dashes: &str| {
        // The pen is lifted where there is no plan.
        let runs = line
            .points
            .split(|point| value(point).is_none())
            .flat_map(|run| run.iter().enumerate());
        let step = |(at, point): (usize, &LinePoint)| {
            format!(
                "{}{:.1} {:.1}",
                if at == 0 { 'M' } else { 'L' },
                x(point),
                frame.y(value(point).unwrap_or(low))
            )
        };
        let (steps, stroke) = (runs.map(step).collect::<String>(), colour(tone, medium));
        format!(
            r#"<path style="stroke:{stroke}" fill="none" stroke-width="2" stroke-dasharray="{dashes}" d="{steps}"/>"#
        )
    };
    let mut drawing = frame.draw("cost")
        + &path(|point| point.bound, Tone::Second, "6 3")
        + &path(|point| point.cost, Tone::Main, "none");
    let longest = line.points.iter().map(|point| point.label.len()).max().unwrap_or(1);
    let labelled_every = (CHARACTER_WIDTH * (longest + 1) as f64 / slot).ceil() as usize;
    for (at, point) in line.points.iter().enumerate() {
        let (x, fill) = (x(point), colour(Tone::Main, medium));
        drawing += &match point.cost {
            Some(cost) => format!(
                r#"<circle cx="{x:.1}" cy="{:.1}" r="3.5" style="fill:{fill}"/>"#,
                frame.y(cost)
            ),
            None => text((x, frame.bottom - 6.0), "middle", "×"),
        };
        if at.is_multiple_of(labelled_every) {
            drawing += &text((x, frame.bottom + 16.0), "middle", &point.label);
        }
        if medium == Medium::Page {
            let [cost, bound] =
                [point.cost, point.bound].map(|value| value.map_or("none".to_owned(), money));
            let tip = escape(&format!("{}\nBest plan: {cost}\nBound: {bound}", point.label));
            let (left, top) = (x - slot / 2.0, frame.top);
            drawing += &format!(
                r#"<rect class="hover" x="{left}" y="{top}" width="{slot}" height="{PLOT_HEIGHT}" data-tip="{tip}"/>"#
            );
        }
    }
    drawing +=
        &text(((frame.left + frame.right) / 2.0, frame.bottom + 34.0), "middle", &line.across);
    (drawing, frame.bottom + 40.0)
}
