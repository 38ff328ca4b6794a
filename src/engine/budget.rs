//! How long a method may run: by the clock, by a count of work, or until it is stopped.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use web_time::Instant;

#[derive(Clone, Debug)]
pub(crate) struct Budget {
    started: Instant,
    time_limit: Option<Duration>,
    step_limit: Option<u64>,
    /// Elementary steps so far, each a few nanoseconds.
    steps: u64,
    stops: Vec<Arc<AtomicBool>>,
}

impl Budget {
    /// Users count work in units of this many steps.
    pub const STEPS_PER_UNIT: u64 = 250_000;

    pub fn new(time_limit: Option<Duration>, work_limit: Option<u64>) -> Self {
        let step_limit = work_limit.map(|units| units.saturating_mul(Self::STEPS_PER_UNIT));
        Self { started: Instant::now(), time_limit, step_limit, steps: 0, stops: Vec::new() }
    }

    pub fn stopped_by(mut self, flag: Arc<AtomicBool>) -> Self {
        self.stops.push(flag);
        self
    }

    pub fn spend(&mut self, steps: u64) {
        self.steps += steps;
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.time_limit.map(|limit| limit.saturating_sub(self.elapsed()))
    }

    /// Whether the run must take the same path every time, and so may not steer by the clock.
    pub fn is_repeatable(&self) -> bool {
        self.step_limit.is_some()
    }

    /// From 0 to 1, for methods that divide their budget into phases.
    pub fn share_used(&self) -> f64 {
        match (self.step_limit, self.time_limit) {
            (Some(limit), _) => self.steps as f64 / limit.max(1) as f64,
            (None, Some(limit)) => self.elapsed().as_secs_f64() / limit.as_secs_f64().max(1e-9),
            (None, None) => 0.0,
        }
    }

    pub fn is_spent(&self) -> bool {
        self.step_limit.is_some_and(|limit| self.steps >= limit)
            || self.stops.iter().any(|flag| flag.load(Ordering::Relaxed))
            || self.time_left().is_some_and(|left| left.is_zero())
    }
}
