//! Runs for what-if questions and for scenarios that are not open, in a queue. Each has a worker of
//! its own.

use super::io_worker::answer_of;
use super::run::{ALL_ITS_TIME, SECONDS_OF_GRACE};
use super::worker::Worker;
use super::{Session, Stamp};
use crate::browser::seconds_now;
use crate::protocol::messages::{Job, Reply, Request};
use crate::protocol::summary::Solved;
use leptos::prelude::*;
use std::collections::VecDeque;
use std::time::Duration;

#[derive(Default)]
pub struct WhatIfPool {
    /// The runs that have ended, and all of them.
    pub progress: RwSignal<(usize, usize)>,
    queue: StoredValue<Queue, LocalStorage>,
}

impl WhatIfPool {
    pub fn is_busy(&self) -> bool {
        self.progress.get().1 > 0
    }
}

pub(super) enum Purpose {
    /// For a scenario that is not open.
    Plan,
    Question(Box<dyn FnOnce(Result<Solved, String>)>),
}

#[derive(Default)]
struct Queue {
    waiting: VecDeque<(Task, Job)>,
    running: Vec<WhatIfRun>,
    started: u32,
}

struct Task {
    stamp: Stamp,
    purpose: Purpose,
    /// Gives the plan to start from once the run begins, in place of its job's.
    start: Option<Box<dyn FnOnce() -> Option<String>>>,
}

struct WhatIfRun {
    task: Task,
    number: u32,
    worker: Worker,
    latest: Option<Solved>,
    /// When its time is up.
    ends: f64,
}

impl Session {
    /// A question about the current scenario. `then` is not called if the run is stopped, as it is
    /// when that scenario's data changes.
    pub fn solve_what_if(self, job: Job, then: impl FnOnce(Result<Solved, String>) + 'static) {
        self.queue_what_if(untrack(|| self.stamp()), Purpose::Question(Box::new(then)), job);
    }

    /// The same for any scenario, from the plan that `start` gives once the run begins.
    pub fn solve_what_if_from(
        self,
        stamp: Stamp,
        job: Job,
        start: impl FnOnce() -> Option<String> + 'static,
        then: impl FnOnce(Result<Solved, String>) + 'static,
    ) {
        let purpose = Purpose::Question(Box::new(then));
        self.queue_task(Task { stamp, purpose, start: Some(Box::new(start)) }, job);
    }

    pub(super) fn queue_what_if(self, stamp: Stamp, purpose: Purpose, job: Job) {
        self.queue_task(Task { stamp, purpose, start: None }, job);
    }

    fn queue_task(self, task: Task, job: Job) {
        self.what_if.queue.write_value().waiting.push_back((task, job));
        self.what_if.progress.write().1 += 1;
        self.start_runs();
    }

    pub fn stop_what_if_runs(self) {
        self.stop_tasks(&|_| true);
    }

    pub fn stop_runs_on(self, stamp: Stamp) {
        self.stop_tasks(&|task| task.stamp == stamp);
    }

    /// Stops the run for this scenario's plan, if there is one, and returns the seconds it had
    /// left.
    pub(super) fn take_run_from_background(self, at: usize) -> Option<f64> {
        let stamp =
            self.project.scenarios.read_untracked().get(at).filter(|it| it.is_queued)?.stamp;
        let is_own = |task: &Task| task.stamp == stamp && matches!(task.purpose, Purpose::Plan);
        let ends = self
            .what_if
            .queue
            .read_value()
            .running
            .iter()
            .find(|it| is_own(&it.task))
            .map(|it| it.ends);
        self.stop_tasks(&is_own);
        Some(ends.map_or(ALL_ITS_TIME, |ends| ends - seconds_now()))
    }

    /// A scenario keeps the best plan that its run has found.
    fn stop_tasks(self, is_meant: &dyn Fn(&Task) -> bool) {
        let (mut pool, mut stopped) = (self.what_if.queue.write_value(), Vec::new());
        for (task, job) in std::mem::take(&mut pool.waiting) {
            if is_meant(&task) {
                stopped.push((task, None));
            } else {
                pool.waiting.push_back((task, job));
            }
        }
        for run in pool.running.extract_if(.., |run| is_meant(&run.task)) {
            run.worker.end();
            stopped.push((run.task, run.latest));
        }
        drop(pool);
        for (task, latest) in stopped {
            self.count_runs(0, 1);
            if matches!(task.purpose, Purpose::Plan) {
                self.take_from_background(task.stamp, Ok(latest));
            }
        }
        self.start_runs();
    }

    fn count_runs(self, finished: usize, stopped: usize) {
        self.what_if.progress.update(|progress| {
            let (ended, all) = (progress.0 + finished, progress.1 - stopped);
            *progress = if ended == all { (0, 0) } else { (ended, all) };
        });
    }

    fn start_runs(self) {
        loop {
            let mut pool = self.what_if.queue.write_value();
            let busy = pool.running.len();
            let has_room = |(_, job): &mut (Task, Job)| busy < self.workers_for(job);
            let Some((mut task, mut job)) = pool.waiting.pop_front_if(has_room) else { return };
            job.start = task.start.take().map_or(job.start, |start| start());
            pool.started += 1;
            let (number, seconds) = (pool.started, job.seconds);
            let worker = Worker::new(move |reply| self.hear_run(number, seconds, reply));
            let ends = seconds_now() + seconds;
            pool.running.push(WhatIfRun {
                task,
                number,
                worker: worker.clone(),
                latest: None,
                ends,
            });
            drop(pool);
            worker.send(&Request::Solve(job));
        }
    }

    fn hear_run(self, number: u32, seconds: f64, reply: Result<Reply, &'static str>) {
        match reply.map_err(str::to_owned).and_then(answer_of) {
            Ok(Reply::Progress(solved)) => {
                let mut pool = self.what_if.queue.write_value();
                let run = pool.running.iter_mut().find(|run| run.number == number);
                if run.is_some_and(|run| run.latest.replace(solved).is_none()) {
                    let overdue = Duration::from_secs_f64(seconds + SECONDS_OF_GRACE);
                    set_timeout(move || self.end_what_if_run(number, Err(String::new())), overdue);
                }
            }
            Ok(Reply::Finished(solved)) => self.end_what_if_run(number, Ok(solved)),
            other => self.end_what_if_run(number, Err(other.err().unwrap_or_default())),
        }
    }

    /// A run that fails or is overdue gives what it had found.
    fn end_what_if_run(self, number: u32, outcome: Result<Solved, String>) {
        let take = |pool: &mut Queue| {
            let at = pool.running.iter().position(|run| run.number == number)?;
            Some(pool.running.remove(at))
        };
        let Some(run) = self.what_if.queue.try_update_value(take).flatten() else { return };
        run.worker.end();
        let outcome = outcome.or_else(|cause| run.latest.ok_or(cause));
        match run.task.purpose {
            Purpose::Plan => self.take_from_background(run.task.stamp, outcome.map(Some)),
            Purpose::Question(then) => then(outcome),
        }
        // Only now, so that the pool is never idle between two rounds of a sweep.
        self.count_runs(1, 0);
        self.start_runs();
    }
}
