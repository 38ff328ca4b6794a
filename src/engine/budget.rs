//! How long a method may run: by the clock, by a count of work, or until it is stopped.

use super::Search;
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

    /// With other limits that count from now, and the same ways to stop it.
    pub fn anew(&self, time_limit: Option<Duration>, work_limit: Option<u64>) -> Self {
        Self { stops: self.stops.clone(), ..Self::new(time_limit, work_limit) }
    }

    /// A budget of its own that begins now, and ends at this share of this one.
    pub fn part(&self, until: f64) -> Self {
        let share = (until - self.share_used()).clamp(0.0, 1.0);
        let time_limit = match self.step_limit {
            Some(_) => self.time_left(),
            None => self.time_limit.map(|limit| limit.mul_f64(share.min(0.999_999))),
        };
        let step_limit = self.step_limit.map(|limit| (limit as f64 * share) as u64);
        Self {
            started: Instant::now(),
            time_limit,
            step_limit,
            steps: 0,
            stops: self.stops.clone(),
        }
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

    /// Whether about this many steps are left, for a step that cannot be interrupted.
    pub fn has_room_for(&self, steps: u64) -> bool {
        match self.step_limit {
            Some(limit) => self.steps.saturating_add(steps) <= limit,
            None => self
                .time_left()
                .is_none_or(|left| left >= Duration::from_millis(steps / Self::STEPS_PER_UNIT)),
        }
    }

    pub fn is_spent(&self) -> bool {
        self.step_limit.is_some_and(|limit| self.steps >= limit)
            || self.stops.iter().any(|flag| flag.load(Ordering::Relaxed))
            || self.time_left().is_some_and(|left| left.is_zero())
    }
}

/// A phase that ends after a count of its own or at a share of the budget, whichever comes first.
pub(crate) struct Pace {
    first_share: f64,
    until: f64,
    max_count: f64,
}

impl Pace {
    pub fn new(budget: &Budget, max_count: f64, until: f64) -> Self {
        Self { first_share: budget.share_used(), until, max_count }
    }

    /// From 0 to 1. `None` once the phase or the search is over.
    pub fn progress<P>(&self, count: f64, search: &mut Search<P>) -> Option<f64> {
        let by_budget = (search.budget.share_used() - self.first_share)
            / (self.until - self.first_share).max(1e-9);
        Some(by_budget.max(count / self.max_count))
            .filter(|&progress| progress < 1.0 && !search.is_over())
    }
}
