//! Starting, following and stopping a run.

use super::{Pane, Session};
use crate::browser::seconds_now;
use leptos::prelude::*;
use lotwise::internal::messages::{Reply, Request, Solved};
use std::sync::Arc;
use std::time::Duration;

const TICK: Duration = Duration::from_millis(200);
/// The curve is thinned beyond this, so that a long run does not slow the page.
const MOST_POINTS: usize = 600;

/// As typed, so that a half-entered number is not lost.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub method: String,
    pub seconds: String,
    pub seed: String,
}

impl Default for Settings {
    fn default() -> Self {
        Self { method: "auto".to_owned(), seconds: "10".to_owned(), seed: "1".to_owned() }
    }
}

impl Settings {
    /// The time limit and the seed, or what is wrong with them.
    fn parse(&self) -> Result<(f64, u32), &'static str> {
        let seconds =
            self.seconds.trim().parse().ok().filter(|seconds| (0.1..=86_400.0).contains(seconds));
        let seconds =
            seconds.ok_or("Under Advanced, enter a time limit from 0.1 to 86,400 seconds.")?;
        let seed = self.seed.trim().parse().ok();
        Ok((
            seconds,
            seed.ok_or(
                "Under Advanced, enter a seed that is a whole number from 0 to 4,294,967,295.",
            )?,
        ))
    }
}

/// Where a run stood at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub seconds: f64,
    pub cost: Option<f64>,
    pub bound: Option<f64>,
}

impl Session {
    pub fn can_solve(self) -> bool {
        self.instance.with(Option::is_some)
            && !self.is_reading.get()
            && !self.is_solving.get()
            && self.input_errors.with(Vec::is_empty)
            && self.questions.with(Vec::is_empty)
            && self.mapping.with(Option::is_none)
            && self.file_errors.with(Vec::is_empty)
            && self.review.with(|review| review.errors.is_empty())
    }

    pub fn solve(self) {
        // The click that ends an edit may be the one on Solve.
        if self.is_reviewing.get_untracked() {
            return self.solves_when_ready.set_value(true);
        }
        let settings = self.settings.get_untracked();
        let (seconds, seed) = match settings.parse() {
            Ok(parsed) => parsed,
            Err(cause) => return self.notice.set(Some(cause.to_owned())),
        };
        self.clear_result();
        self.notice.set(None);
        self.is_solving.set(true);
        self.shows_start.set(false);
        self.pane.set(Pane::Plan);
        let ticks = set_interval_with_handle(move || self.tick(seconds), TICK);
        self.clock.set_value(ticks.ok().map(|ticks| (seconds_now(), ticks)));
        let request =
            Request::Solve { instance: self.draft(), method: settings.method, seed, seconds };
        self.solver.get_value().send(&request);
    }

    /// Keeps the best plan so far.
    pub fn stop(self) {
        if self.is_solving.get_untracked() {
            self.solver.get_value().replace();
            self.end_run();
        }
    }

    pub(super) fn clear_result(self) {
        self.result.set(None);
        self.curve.set(Vec::new());
        self.elapsed.set(0.0);
        self.clear_views();
    }

    fn read_clock(self) -> f64 {
        self.clock.get_value().map_or(0.0, |(started, _)| seconds_now() - started)
    }

    fn tick(self, limit: f64) {
        // The LP engine can overrun a limit. Before the first report, the worker may still be loading.
        let first_report =
            self.curve.with_untracked(|curve| curve.first().map(|point| point.seconds));
        let now = self.read_clock();
        self.elapsed.set(now);
        if first_report.is_some_and(|first| now > first + limit + 0.5) {
            self.stop();
        }
        self.draw_if_due();
    }

    fn end_run(self) {
        if let Some((_, ticks)) = self.clock.get_value() {
            self.elapsed.set(self.read_clock());
            ticks.clear();
        }
        self.clock.set_value(None);
        self.is_solving.set(false);
        self.draw_if_due();
    }

    pub(super) fn hear_solver(self, reply: Result<Reply, &'static str>) {
        match reply {
            Ok(Reply::Progress(solved)) => return self.take_result(solved),
            Ok(Reply::Finished(solved)) => self.take_result(solved),
            Ok(Reply::Failed(cause)) => self.notice.set(Some(cause)),
            Ok(_) => self
                .notice
                .set(Some("The planner could not read the instance. Open it again.".to_owned())),
            Err(cause) => self.notice.set(Some(cause.to_owned())),
        }
        self.end_run();
    }

    fn take_result(self, solved: Solved) {
        let point = Point {
            seconds: self.read_clock(),
            cost: solved.summary.cost,
            bound: solved.summary.lower_bound,
        };
        let is_new_plan = self
            .curve
            .with_untracked(|curve| curve.last().and_then(|last| last.cost) != point.cost);
        self.curve.update(|curve| {
            if curve.len() >= MOST_POINTS {
                *curve = curve.iter().copied().step_by(2).collect();
            }
            curve.push(point);
        });
        self.result.set(Some(Arc::new(solved)));
        if is_new_plan {
            self.outdate_views();
        }
    }
}
