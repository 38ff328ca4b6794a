//! Stacked bars by period, against a limit.

use super::axis::{CHARACTER_WIDTH, Frame};
use super::{INK, Medium, colour, escape, shorten};
use crate::report::Bars;
use crate::report::format::amount;

const PLOT_HEIGHT: f64 = 170.0;
const LONGEST_LABEL: usize = 18;

/// The content of an `svg` element of this width, and its height.
pub fn draw(chart: &Bars, width: f64, medium: Medium) -> (String, f64) {
    let periods = 0..chart.periods.len();
    let total = |period: usize, part: fn(f64, f64) -> f64| {
        chart.series.iter().map(|series| part(series.values[period], 0.0)).sum()
    };
    let limits = chart.limit.iter().flat_map(|limit| limit.values.iter().copied());
    let high =
        periods.clone().map(|period| total(period, f64::max)).chain(limits).fold(0.0, f64::max);
    let low = periods.clone().map(|period| total(period, f64::min)).fold(0.0, f64::min);
    let are_counts = chart
        .series
        .iter()
        .flat_map(|series| &series.values)
        .chain([&high])
        .all(|value| value.fract() == 0.0);
    let frame =
        if are_counts { Frame::of_counts } else { Frame::new }(width, PLOT_HEIGHT, low, high);
    let slot = (frame.right - frame.left) / periods.len() as f64;
    let (labels, label_height) = period_labels(&chart.periods, &frame, slot);

    let mut drawing = frame.draw(&chart.unit) + &stacks(chart, &frame, slot, medium);
    if let Some(limit) = &chart.limit {
        let steps: String =
            limit.values.iter().map(|&value| format!("V{:.1}h{slot:.2}", frame.y(value))).collect();
        let (left, start) = (frame.left, limit.values.first().map_or(0.0, |&value| frame.y(value)));
        drawing += &format!(
            r#"<path class="limit" fill="none" stroke="{INK}" stroke-dasharray="5 3" d="M{left} {start:.1}{steps}"/>"#
        );
    }
    drawing += &labels;
    for period in periods.filter(|_| medium == Medium::Page) {
        let (x, y, tip) =
            (frame.left + slot * period as f64, frame.top, escape(&tooltip(chart, period)));
        drawing += &format!(
            r#"<rect class="hover" x="{x}" y="{y}" width="{slot}" height="{PLOT_HEIGHT}" data-tip="{tip}"/>"#
        );
    }
    (drawing, frame.bottom + label_height)
}

/// One path per series, however many periods there are.
fn stacks(chart: &Bars, frame: &Frame, slot: f64, medium: Medium) -> String {
    let bar = (0.72 * slot).min(44.0);
    // How far each period's stack reaches so far, upwards and downwards.
    let mut reach = vec![[0.0; 2]; chart.periods.len()];
    let paths = chart.series.iter().map(|series| {
        let mut outline = String::new();
        for (period, &value) in series.values.iter().enumerate().filter(|(_, value)| **value != 0.0)
        {
            let end = &mut reach[period][usize::from(value < 0.0)];
            let (x, from, to) = (
                frame.left + slot * (period as f64 + 0.5) - bar / 2.0,
                frame.y(*end),
                frame.y(*end + value),
            );
            outline += &format!("M{x:.1} {from:.1}V{to:.1}h{bar:.2}V{from:.1}z");
            *end += value;
        }
        let fill = colour(series.tone, medium);
        format!(r#"<path class="bars" style="fill:{fill}" d="{outline}"/>"#)
    });
    paths.collect()
}

/// Level where they fit, else slanted; thinned where even that is too tight. Also their height.
fn period_labels(periods: &[String], frame: &Frame, slot: f64) -> (String, f64) {
    let longest =
        periods.iter().map(|name| name.chars().count().min(LONGEST_LABEL + 1)).max().unwrap_or(0);
    let length = CHARACTER_WIDTH * longest as f64;
    let is_level = length + 6.0 <= slot || longest <= 3;
    let every = (if is_level { length + 6.0 } else { 15.0 } / slot).ceil().max(1.0) as usize;
    let labels = periods.iter().enumerate().step_by(every).map(|(period, name)| {
        let (x, y) = (frame.left + slot * (period as f64 + 0.5), frame.bottom + 16.0);
        let (anchor, place) = if is_level {
            ("middle", format!("translate({x:.1} {y})"))
        } else {
            ("end", format!("translate({:.1} {}) rotate(-55)", x + 4.0, y - 6.0))
        };
        let name = escape(&shorten(name, LONGEST_LABEL));
        format!(r#"<text text-anchor="{anchor}" transform="{place}">{name}</text>"#)
    });
    (labels.collect(), if is_level { 24.0 } else { 16.0 + 0.8 * length })
}

fn tooltip(chart: &Bars, period: usize) -> String {
    let series = chart
        .series
        .iter()
        .map(|series| (&series.name, series.values[period]))
        .filter(|(_, value)| *value != 0.0);
    let limit = chart.limit.iter().map(|limit| (&limit.name, limit.values[period]));
    let lines =
        series.chain(limit).map(|(name, value)| format!("\n{name}: {}", amount(value.abs())));
    format!("{} ({}){}", chart.periods[period], chart.unit, lines.collect::<String>())
}
