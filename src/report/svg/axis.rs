//! A vertical axis with round ticks, and the frame that charts draw in.

use super::{EDGE, LINE, text};
use crate::report::format::fixed;

/// The width of a character in axis labels, roughly, in pixels.
pub(crate) const CHARACTER_WIDTH: f64 = 6.6;
const TOP: f64 = 24.0;
const MOST_PARTS: f64 = 5.0;

pub struct Frame {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
    low: f64,
    high: f64,
    ticks: Vec<(f64, String)>,
}

/// A round step that divides `span` into about `parts`, and the decimals that it needs.
pub fn round_step(span: f64, parts: f64) -> (f64, usize) {
    let rough = span / parts;
    let power = 10_f64.powf(rough.log10().floor());
    let step =
        power * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= rough).unwrap_or(10.0);
    (step, (-(step.log10() + 1e-9).floor()).max(0.0) as usize)
}

impl Frame {
    /// Its axis covers `low` to `high`. `height` is that of the plot alone.
    pub fn new(width: f64, height: f64, low: f64, high: f64) -> Self {
        Self::in_parts(width, height, (low, high), MOST_PARTS)
    }

    /// As [`Self::new`], without ticks between whole numbers.
    pub(crate) fn of_counts(width: f64, height: f64, low: f64, high: f64) -> Self {
        Self::in_parts(width, height, (low, high), (high - low).clamp(1.0, MOST_PARTS))
    }

    fn in_parts(width: f64, height: f64, (low, high): (f64, f64), parts: f64) -> Self {
        let high = if high - low > 1e-9 * high.abs().max(1e-3) { high } else { low + 1.0 };
        let (step, decimals) = round_step(high - low, parts);
        let (first, last) =
            ((low / step + 1e-9).floor() as i64, (high / step - 1e-9).ceil() as i64);
        let ticks: Vec<(f64, String)> = (first..=last)
            .map(|at| at as f64 * step)
            .map(|tick| (tick, fixed(tick, decimals)))
            .collect();
        let longest = ticks.iter().map(|(_, label)| label.len()).max().unwrap_or(1);
        let left = 10.0 + CHARACTER_WIDTH * longest as f64;
        let (low, high) = (first as f64 * step, last as f64 * step);
        Self {
            left,
            right: (width - 4.0).max(left + 1.0),
            top: TOP,
            bottom: TOP + height,
            low,
            high,
            ticks,
        }
    }

    pub fn y(&self, value: f64) -> f64 {
        self.bottom - (self.bottom - self.top) * (value - self.low) / (self.high - self.low)
    }

    pub fn draw(&self, unit: &str) -> String {
        let tick = |(value, label): &(f64, String)| {
            let (class, colour) = if *value == 0.0 { ("zero", EDGE) } else { ("rule", LINE) };
            let (y, Self { left, right, .. }) = (self.y(*value), self);
            format!(r#"<path class="{class}" stroke="{colour}" d="M{left} {y:.1}H{right}"/>"#)
                + &text((left - 6.0, y + 4.0), "end", label)
        };
        text((0.0, 11.0), "start", unit) + &self.ticks.iter().map(tick).collect::<String>()
    }
}
