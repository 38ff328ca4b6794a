//! Starting, following and stopping a run.

use super::{CurvePoint, RunState};
use crate::browser::seconds_now;
use crate::protocol::messages::Job;
use crate::protocol::status::Status;
use crate::protocol::summary::{Solved, Summary};
use crate::session::project::job_of;
use crate::session::{Pane, Session};
use leptos::prelude::*;
use std::sync::Arc;
use std::time::Duration;

const TICK: Duration = Duration::from_millis(200);
/// The curve is thinned beyond this, so that a long run does not slow the page.
const MOST_POINTS: usize = 600;

impl Session {
    /// Whether the data could be solved.
    pub fn is_ready(self) -> bool {
        self.project.info.with(Option::is_some)
            && !self.reading.is_busy.get()
            && self.reading.errors.with(Vec::is_empty)
            && !self.reading.is_asking()
            && self.project.file_errors.with(Vec::is_empty)
            && self.data.review.with(|review| review.errors.is_empty())
    }

    /// A run on the current scenario, or `None` after telling the user what is wrong.
    pub fn job(self) -> Option<Job> {
        let job =
            job_of(self.draft(), &self.run.settings.get_untracked(), self.plan.starting_point());
        job.map_err(|cause| self.tell(cause)).ok()
    }

    /// Shows this pane while it runs.
    pub fn solve(self, pane: Pane) {
        // The click that ends an edit may be the one on Solve.
        if self.data.is_reviewing() {
            return self.run.awaited.set_value(Some(pane));
        }
        let Some(job) = self.job() else { return };
        self.stop();
        self.banners.notice.set(None);
        self.show_workspace();
        self.navigation.pane.set(pane);
        if job.start.is_none() || self.plan.found().is_none() {
            self.clear_result();
        }
        self.start_run(job);
    }

    pub(super) fn start_run(self, job: Job) {
        self.run.clear_curve();
        let ticks = set_interval_with_handle(move || self.tick(), TICK).ok();
        self.run.state.set(RunState::Solving { since: seconds_now(), ticks });
        self.start_searches(job);
    }

    /// Keeps the best plan so far.
    pub fn stop(self) {
        let RunState::Solving { ticks, .. } = self.run.state.get_untracked() else { return };
        self.end_searches();
        ticks.iter().for_each(IntervalHandle::clear);
        self.run.elapsed.set(self.run.clock());
        self.run.state.set(RunState::Idle);
        if self.plan.found().is_none() && self.views.are_coming_back.get_untracked() {
            // The reasons are at the top.
            self.views.are_coming_back.set(false);
            window().scroll_to_with_x_and_y(0.0, 0.0);
        }
        self.draw_if_due();
    }

    /// A plan from no run, which the checker has passed for the present data.
    pub fn adopt_plan(self, solved: Arc<Solved>) {
        self.stop();
        self.run.clear_curve();
        self.plan.result.set(Some(solved));
        self.draw_new_plan();
        self.keep();
    }

    pub(in crate::session) fn clear_result(self) {
        self.plan.result.set(None);
        self.run.clear_curve();
        self.views.clear();
    }

    fn tick(self) {
        self.run.elapsed.set(self.run.clock());
        self.tend_searches();
        self.draw_if_due();
    }

    /// The best of all searches so far.
    pub(super) fn take_result(self, solved: Solved) {
        let (summary, before) =
            (&solved.summary, self.plan.found().and_then(|plan| plan.summary.cost));
        let point = CurvePoint {
            seconds: self.run.clock(),
            cost: summary.cost,
            bound: summary.lower_bound,
        };
        // After a proof that there is no plan, the solvers still look for its cause.
        let is_settled = summary.status == Status::Optimal;
        let was_explained = self
            .plan
            .result
            .read_untracked()
            .as_ref()
            .is_some_and(|last| last.summary.reasons == summary.reasons);
        let has_new_reasons = !was_explained
            && !summary.reasons.is_empty()
            && summary.reasons != [Summary::NOTHING_FOUND];
        let misses_less =
            self.plan.found().is_some_and(|plan| plan.summary.misses != summary.misses);
        self.run.curve.update(|curve| {
            // Only plans that miss as much can be compared by cost.
            if misses_less {
                curve.clear();
            }
            if curve.len() >= MOST_POINTS {
                *curve = curve.iter().copied().step_by(2).collect();
            }
            curve.push(point);
        });
        self.plan.result.set(Some(Arc::new(solved)));
        self.keep_progress();
        if point.cost != before || misses_less || has_new_reasons {
            self.draw_new_plan();
        }
        if is_settled {
            self.stop();
        }
    }
}
