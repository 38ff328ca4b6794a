//! The solvers of a run. Each searches from a seed of its own, and only the first works on the
//! bound.
//!
//! A worker hears nothing while it searches, and sharing memory needs headers that static hosts do
//! not send. So to hand over the best plan, a solver that lags is started again from it.

use crate::protocol::messages::{Job, Reply, Request};
use crate::protocol::project::Settings;
use crate::protocol::summary::Solved;
use crate::session::Session;
use crate::session::io_worker::answer_of;
use crate::session::worker::Worker;
use leptos::prelude::*;
use std::sync::Arc;

pub const MOST_WORKERS: usize = 8;
const MOST_BY_DEFAULT: usize = 4;
/// Each solver holds a copy of the data, so a larger draft gets only one.
const MOST_BYTES_TO_COPY: usize = 8 << 20;
/// The shares of the time limit at which plans are handed over.
const HANDOVERS: [f64; 2] = [0.4, 0.7];
pub(super) const LEAST_SECONDS_FOR_A_NEW_START: f64 = 1.5;
/// The LP engine can overrun a limit.
pub(in crate::session) const SECONDS_OF_GRACE: f64 = 0.5;

#[derive(Default)]
pub(super) struct Pool {
    solvers: Vec<Solver>,
    job: Option<Job>,
    /// Whose plan is shown. `None` while it is the one that the run began with.
    leader: Option<usize>,
    /// Until the first report, a worker may still be loading.
    first_report: Option<f64>,
    handovers: usize,
}

struct Solver {
    worker: Worker,
    is_busy: bool,
}

impl Session {
    /// By default one core is left to the page and the I/O worker.
    pub(in crate::session) fn start_pool(self) {
        let cores = window().navigator().hardware_concurrency() as usize;
        self.run.workers.set(cores.saturating_sub(1).clamp(1, MOST_BY_DEFAULT));
        self.hire(1);
    }

    pub(in crate::session) fn workers_for(self, job: &Job) -> usize {
        let bytes: usize = job.instance.tables.iter().map(String::len).sum();
        if bytes > MOST_BYTES_TO_COPY { 1 } else { self.run.workers.get_untracked() }
    }

    /// Of the run under way.
    pub(super) fn time_limit(self) -> Option<f64> {
        self.run.pool.read_value().job.as_ref().map(|job| job.seconds)
    }

    fn hire(self, count: usize) {
        let solvers = &mut self.run.pool.write_value().solvers;
        solvers.iter().skip(count).for_each(|solver| solver.worker.end());
        solvers.truncate(count);
        for at in solvers.len()..count {
            let worker = Worker::new(move |reply| self.hear_solver(at, reply));
            solvers.push(Solver { worker, is_busy: false });
        }
    }

    pub(super) fn start_searches(self, job: Job) {
        let is_random = job.method == Settings::default().method;
        let count = if is_random { self.workers_for(&job) } else { 1 };
        self.hire(count);
        self.run.pool.update_value(|pool| {
            pool.solvers.iter_mut().for_each(|solver| solver.is_busy = true);
            (pool.job, pool.leader, pool.first_report, pool.handovers) =
                (Some(job.clone()), None, None, 0);
        });
        (0..count).for_each(|at| self.send_job(at, job.clone()));
    }

    fn send_job(self, at: usize, job: Job) {
        let worker = self.run.pool.read_value().solvers[at].worker.clone();
        let seed = job.seed.wrapping_add(at as u32);
        worker.send(&Request::Solve(Job { seed, is_helper: at > 0, ..job }));
    }

    pub(super) fn end_searches(self) {
        self.run.pool.update_value(|pool| {
            for solver in pool.solvers.iter_mut().filter(|solver| solver.is_busy) {
                solver.worker.replace();
                solver.is_busy = false;
            }
            pool.job = None;
        });
    }

    /// Ends a run that is overdue, and hands over the best plan when that is due.
    pub(super) fn tend_searches(self) {
        let mut pool = self.run.pool.write_value();
        let Some((first, limit)) = pool.first_report.zip(pool.job.as_ref().map(|job| job.seconds))
        else {
            return;
        };
        let now = self.run.clock();
        if now > first + limit + SECONDS_OF_GRACE {
            drop(pool);
            return self.stop();
        }
        let is_due = HANDOVERS.get(pool.handovers).is_some_and(|share| now >= share * limit);
        if !is_due || limit - now < LEAST_SECONDS_FOR_A_NEW_START {
            return;
        }
        pool.handovers += 1;
        let (Some(leader), Some(plan), Some(job)) =
            (pool.leader, self.plan.found(), pool.job.clone())
        else {
            return;
        };
        let lagging: Vec<usize> = (0..pool.solvers.len())
            .filter(|&at| at != leader && pool.solvers[at].is_busy)
            .collect();
        lagging.iter().for_each(|&at| pool.solvers[at].worker.replace());
        let seed = job.seed.wrapping_add((pool.handovers * MOST_WORKERS) as u32);
        drop(pool);
        let job = Job { seed, seconds: limit - now, start: Some(plan.json.clone()), ..job };
        lagging.into_iter().for_each(|at| self.send_job(at, job.clone()));
    }

    fn hear_solver(self, at: usize, reply: Result<Reply, &'static str>) {
        let has_ended = !matches!(reply, Ok(Reply::Progress(_)));
        self.run.pool.write_value().solvers[at].is_busy &= !has_ended;
        match reply.map_err(str::to_owned).and_then(answer_of) {
            Ok(Reply::Progress(solved) | Reply::Finished(solved)) => self.merge_result(at, solved),
            Ok(_) => {}
            Err(cause) => self.tell(cause),
        }
        if self.run.pool.read_value().solvers.iter().all(|solver| !solver.is_busy) {
            self.stop();
        }
    }

    /// Of two plans with one cost the shown one stays, since its views are drawn already.
    fn merge_result(self, at: usize, solved: Solved) {
        let mut pool = self.run.pool.write_value();
        pool.first_report.get_or_insert(self.run.clock());
        let shown = self.plan.result.get_untracked().map(Arc::unwrap_or_clone);
        let is_better = |shown: &Solved| solved.summary.ranks_before(&shown.summary);
        if solved.summary.cost.is_some() && shown.as_ref().is_none_or(is_better) {
            pool.leader = Some(at);
        }
        let best = match shown {
            Some(shown) if pool.leader == Some(at) => shown.merged(solved),
            Some(shown) => solved.merged(shown),
            None => solved,
        };
        drop(pool);
        self.take_result(best);
    }
}
