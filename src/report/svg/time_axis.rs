//! A horizontal axis of periods, each as wide as it is long.

use super::axis::{CHARACTER_WIDTH, round_step};
use super::{EDGE, LINE, shorten, text};
use crate::report::Span;
use crate::report::format::fixed;

const LONGEST_NAME: usize = 16;
const PIXELS_PER_TICK: f64 = 70.0;
/// In minutes.
const CLOCK_STEPS: [f64; 10] = [1.0, 5.0, 15.0, 30.0, 60.0, 120.0, 240.0, 360.0, 720.0, 1440.0];

pub struct TimeAxis<'a> {
    periods: &'a [Span],
    /// Where each period begins, and where the last ends.
    edges: Vec<f64>,
    /// Pixels for a unit of time.
    pub scale: f64,
}

impl<'a> TimeAxis<'a> {
    pub fn new(periods: &'a [Span], left: f64, right: f64) -> Self {
        let scale = (right - left) / periods.iter().map(|it| it.length).sum::<f64>().max(1e-9);
        let mut edges = vec![left];
        periods.iter().for_each(|it| edges.push(edges[edges.len() - 1] + scale * it.length));
        Self { periods, edges, scale }
    }

    pub fn x(&self, period: usize, time: f64) -> f64 {
        self.edges[period] + self.scale * time
    }

    /// The period and the time in it.
    pub fn moment(&self, x: f64) -> (usize, f64) {
        let period = self.edges[1..self.periods.len().max(1)].partition_point(|&edge| edge <= x);
        (period, (x - self.edges[period]) / self.scale)
    }

    /// Rules from `top` to `bottom`, with the periods' names at one height and times at another.
    pub fn draw(&self, (top, bottom): (f64, f64), names_at: f64, times_at: f64) -> String {
        let rule = |x: f64, class: &str, colour: &str| {
            format!(r#"<path class="{class}" stroke="{colour}" d="M{x:.1} {top}V{bottom}"/>"#)
        };
        let (end, mut drawing, mut free) =
            (self.edges[self.periods.len()], String::new(), f64::NEG_INFINITY);
        for (at, period) in self.periods.iter().enumerate().filter(|it| it.1.length > 0.0) {
            let (left, right, name) =
                (self.edges[at], self.edges[at + 1], shorten(&period.name, LONGEST_NAME));
            let width = CHARACTER_WIDTH * name.chars().count() as f64;
            let is_named = left >= free && left + width <= end + 2.0;
            if is_named {
                drawing += &text((left + 3.0, names_at), "start", &name);
                free = left + width + 10.0;
            }
            if is_named || right - left > 8.0 {
                drawing += &rule(left, "zero", EDGE);
            }
            for (time, words) in self
                .ticks(period)
                .into_iter()
                .filter(|it| self.x(at, it.0) + CHARACTER_WIDTH * it.1.len() as f64 + 6.0 < right)
            {
                drawing += &text((self.x(at, time) + 3.0, times_at), "start", &words);
                drawing.extend((time > 0.0).then(|| rule(self.x(at, time), "rule", LINE)));
            }
        }
        drawing + &rule(end, "zero", EDGE)
    }

    fn ticks(&self, period: &Span) -> Vec<(f64, String)> {
        let least = PIXELS_PER_TICK / self.scale;
        if period.length < 1.5 * least {
            return Vec::new();
        }
        let (mut step, decimals) = round_step(least, 1.0);
        if let Some(timing) = period.timing {
            let minutes = least * timing.unit_seconds / 60.0;
            step = CLOCK_STEPS
                .into_iter()
                .find(|&it| it >= minutes)
                .unwrap_or((minutes / 1440.0).ceil() * 1440.0)
                * 60.0
                / timing.unit_seconds;
        }
        let times = (0..).map(|at| f64::from(at) * step).take_while(|&time| time < period.length);
        times
            .map(|time| {
                (time, period.timing.map_or_else(|| fixed(time, decimals), |it| it.words(time)))
            })
            .collect()
    }
}
