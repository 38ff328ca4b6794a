//! Solving scenarios. The pool solves the open one and the what-if pool the others, so a run moves
//! between them when another scenario is opened. A worker cannot be handed over, so it starts again
//! from its best plan.

use super::pool::LEAST_SECONDS_FOR_A_NEW_START;
use crate::protocol::messages::Job;
use crate::protocol::project::LoadedScenario;
use crate::protocol::summary::Solved;
use crate::session::project::job_of;
use crate::session::what_if_pool::Purpose;
use crate::session::{Session, Stamp};
use leptos::prelude::*;
use std::sync::Arc;

/// The seconds left of a run that has not begun.
pub(in crate::session) const ALL_ITS_TIME: f64 = f64::INFINITY;

impl Session {
    /// Without leaving the current scenario.
    pub fn solve_scenario(self, at: usize) {
        if at == self.project.current.get_untracked() {
            self.solve(self.navigation.pane.get_untracked());
        } else {
            self.run_in_background(at, ALL_ITS_TIME);
        }
    }

    /// Of the current scenario's run, if it has one.
    pub(in crate::session) fn seconds_left(self) -> Option<f64> {
        let awaited = self.run.awaited.get_value().map(|_| ALL_ITS_TIME);
        awaited.or_else(|| self.time_limit().map(|limit| limit - self.run.clock()))
    }

    pub(in crate::session) fn run_in_background(self, at: usize, seconds: f64) {
        let LoadedScenario { draft, settings, solved, start, .. } = self.snapshot(at);
        let plan = solved.filter(|solved| solved.summary.cost.is_some()).map(|it| it.json);
        match job_of(draft, &settings, plan.or(start)) {
            Ok(job) => {
                self.project.scenarios.write()[at].is_queued = true;
                let stamp = self.project.scenarios.read_untracked()[at].stamp;
                self.queue_what_if(stamp, Purpose::Plan, continued(job, seconds));
            }
            Err(cause) => self.tell(cause),
        }
    }

    pub(in crate::session) fn run_in_pool(self, seconds: f64) {
        self.job().into_iter().for_each(|job| self.start_run(continued(job, seconds)));
    }

    /// The end of a scenario's run in the what-if pool. It keeps the better of the two plans.
    pub(in crate::session) fn take_from_background(
        self,
        stamp: Stamp,
        outcome: Result<Option<Solved>, String>,
    ) {
        let mut scenarios = self.project.scenarios.write();
        let Some(scenario) = scenarios.iter_mut().find(|it| it.stamp == stamp) else { return };
        scenario.is_queued = false;
        match outcome {
            Ok(Some(found)) => {
                let plan = scenario.result.take().filter(|it| it.summary.cost.is_some());
                let best = plan.map(Arc::unwrap_or_clone).into_iter().fold(found, Solved::merged);
                scenario.result = Some(Arc::new(best));
                drop(scenarios);
                self.keep();
            }
            Ok(None) => {}
            Err(cause) => self.tell(format!("{}: {cause}", scenario.name)),
        }
    }
}

/// A run that has no plan to go on from needs all its time again.
fn continued(job: Job, seconds_left: f64) -> Job {
    let seconds = seconds_left.max(LEAST_SECONDS_FOR_A_NEW_START).min(job.seconds);
    if job.start.is_some() { Job { seconds, ..job } } else { job }
}
