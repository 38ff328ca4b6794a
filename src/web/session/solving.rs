//! Starting, following and stopping a run.

use super::scenarios::job_of;
use super::{Pane, Session};
use crate::browser::seconds_now;
use leptos::prelude::*;
use lotwise::Status;
use lotwise::internal::Summary;
use lotwise::internal::messages::{Job, Solved};
use std::sync::Arc;
use std::time::Duration;

const TICK: Duration = Duration::from_millis(200);
/// The curve is thinned beyond this, so that a long run does not slow the page.
const MOST_POINTS: usize = 600;

/// Where a run stood at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub seconds: f64,
    pub cost: Option<f64>,
    pub bound: Option<f64>,
}

impl Session {
    /// Whether the data could be solved.
    pub fn is_ready(self) -> bool {
        self.instance.with(Option::is_some)
            && !self.is_reading.get()
            && self.input_errors.with(Vec::is_empty)
            && !self.is_opening()
            && self.file_errors.with(Vec::is_empty)
            && self.review.with(|review| review.errors.is_empty())
    }

    /// The result, if it has a plan.
    pub fn plan(self) -> Option<Arc<Solved>> {
        self.result.get_untracked().filter(|result| result.summary.cost.is_some())
    }

    pub fn has_plan(self) -> Memo<bool> {
        Memo::new(move |_| {
            self.result.read().as_ref().is_some_and(|result| result.summary.cost.is_some())
        })
    }

    pub(super) fn starting_plan(self) -> Option<String> {
        self.plan().map(|plan| plan.json.clone()).or_else(|| self.start.get_value())
    }

    /// A run on the current scenario, or `None` after telling the user what is wrong.
    pub fn job(self) -> Option<Job> {
        let job = job_of(self.draft(), &self.settings.get_untracked(), self.starting_plan());
        job.map_err(|cause| self.tell(cause)).ok()
    }

    /// Shows this pane while it runs.
    pub fn solve(self, pane: Pane) {
        // The click that ends an edit may be the one on Solve.
        if self.is_reviewing.get_untracked() {
            return self.solves_when_ready.set_value(Some(pane));
        }
        let Some(job) = self.job() else { return };
        self.stop();
        self.notice.set(None);
        self.show_workspace();
        self.pane.set(pane);
        if job.start.is_none() || self.plan().is_none() {
            self.clear_result();
        }
        self.start_run(job);
    }

    pub(super) fn start_run(self, job: Job) {
        self.curve.set(Vec::new());
        self.elapsed.set(0.0);
        self.is_solving.set(true);
        let ticks = set_interval_with_handle(move || self.tick(), TICK);
        self.clock.set_value(ticks.ok().map(|ticks| (seconds_now(), ticks)));
        self.start_searches(job);
    }

    /// Keeps the best plan so far.
    pub fn stop(self) {
        if !self.is_solving.get_untracked() {
            return;
        }
        self.end_searches();
        if let Some((_, ticks)) = self.clock.get_value() {
            self.elapsed.set(self.read_clock());
            ticks.clear();
        }
        self.clock.set_value(None);
        self.is_solving.set(false);
        if self.plan().is_none() && self.is_replanning.get_untracked() {
            // The reasons are at the top.
            self.is_replanning.set(false);
            window().scroll_to_with_x_and_y(0.0, 0.0);
        }
        self.draw_if_due();
    }

    /// A plan from no run, which the checker has passed for the present data.
    pub fn adopt_plan(self, solved: Arc<Solved>) {
        self.stop();
        self.curve.set(Vec::new());
        self.elapsed.set(0.0);
        self.result.set(Some(solved));
        self.draw_new_plan();
        self.keep();
    }

    pub(super) fn clear_result(self) {
        self.result.set(None);
        self.curve.set(Vec::new());
        self.elapsed.set(0.0);
        self.clear_views();
    }

    pub(super) fn read_clock(self) -> f64 {
        self.clock.get_value().map_or(0.0, |(started, _)| seconds_now() - started)
    }

    fn tick(self) {
        self.elapsed.set(self.read_clock());
        self.tend_searches();
        self.draw_if_due();
    }

    /// The best of all searches so far.
    pub(super) fn take_result(self, solved: Solved) {
        let (summary, before) = (&solved.summary, self.plan().and_then(|plan| plan.summary.cost));
        let point =
            Point { seconds: self.read_clock(), cost: summary.cost, bound: summary.lower_bound };
        // After a proof that there is no plan, the solvers still look for its cause.
        let is_settled = summary.status == Status::Optimal;
        let was_explained = self
            .result
            .read_untracked()
            .as_ref()
            .is_some_and(|last| last.summary.reasons == summary.reasons);
        let has_new_reasons = !was_explained
            && !summary.reasons.is_empty()
            && summary.reasons != [Summary::NOTHING_FOUND];
        let misses_less = self.plan().is_some_and(|plan| plan.summary.misses != summary.misses);
        self.curve.update(|curve| {
            // Only plans that miss as much can be compared by cost.
            if misses_less {
                curve.clear();
            }
            if curve.len() >= MOST_POINTS {
                *curve = curve.iter().copied().step_by(2).collect();
            }
            curve.push(point);
        });
        self.result.set(Some(Arc::new(solved)));
        self.keep_progress();
        if point.cost != before || misses_less || has_new_reasons {
            self.draw_new_plan();
        }
        if is_settled {
            self.stop();
        }
    }
}
