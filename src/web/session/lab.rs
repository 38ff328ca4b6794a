//! Runs that answer what-if questions, in a queue. Each has a worker of its own.

use super::desk::answer_of;
use super::pool::SECONDS_OF_GRACE;
use super::{Session, Worker};
use leptos::prelude::*;
use lotwise::internal::messages::{Job, Reply, Request, Solved};
use std::collections::VecDeque;
use std::time::Duration;

type Then = Box<dyn FnOnce(Result<Solved, String>)>;

#[derive(Default)]
pub(super) struct Lab {
    waiting: VecDeque<(Job, Then)>,
    running: Vec<Run>,
    started: u32,
}

struct Run {
    number: u32,
    worker: Worker,
    latest: Option<Solved>,
    then: Then,
}

impl Session {
    /// `then` is not called if the lab is stopped, as it is when the data changes.
    pub fn solve_in_lab(self, job: Job, then: impl FnOnce(Result<Solved, String>) + 'static) {
        self.lab.write_value().waiting.push_back((job, Box::new(then)));
        self.lab_progress.write().1 += 1;
        self.start_runs();
    }

    pub fn is_lab_busy(self) -> bool {
        self.lab_progress.get().1 > 0
    }

    pub fn stop_lab(self) {
        if self.lab_progress.get_untracked().1 == 0 {
            return;
        }
        let mut lab = self.lab.write_value();
        lab.waiting.clear();
        lab.running.drain(..).for_each(|run| run.worker.end());
        self.lab_progress.set((0, 0));
        self.scenarios.write().iter_mut().for_each(|scenario| scenario.is_queued = false);
    }

    fn start_runs(self) {
        loop {
            let mut lab = self.lab.write_value();
            let busy = lab.running.len();
            let has_room = |(job, _): &mut (Job, Then)| busy < self.workers_for(job);
            let Some((job, then)) = lab.waiting.pop_front_if(has_room) else { return };
            lab.started += 1;
            let (number, seconds) = (lab.started, job.seconds);
            let worker = Worker::new(move |reply| self.hear_run(number, seconds, reply));
            lab.running.push(Run { number, worker: worker.clone(), latest: None, then });
            drop(lab);
            worker.send(&Request::Solve(job));
        }
    }

    fn hear_run(self, number: u32, seconds: f64, reply: Result<Reply, &'static str>) {
        match reply.map_err(str::to_owned).and_then(answer_of) {
            Ok(Reply::Progress(solved)) => {
                let mut lab = self.lab.write_value();
                let run = lab.running.iter_mut().find(|run| run.number == number);
                if run.is_some_and(|run| run.latest.replace(solved).is_none()) {
                    let overdue = Duration::from_secs_f64(seconds + SECONDS_OF_GRACE);
                    set_timeout(move || self.end_lab_run(number, Err(String::new())), overdue);
                }
            }
            Ok(Reply::Finished(solved)) => self.end_lab_run(number, Ok(solved)),
            other => self.end_lab_run(number, Err(other.err().unwrap_or_default())),
        }
    }

    /// A run that fails or is overdue gives what it had found.
    fn end_lab_run(self, number: u32, outcome: Result<Solved, String>) {
        let take = |lab: &mut Lab| {
            let at = lab.running.iter().position(|run| run.number == number)?;
            Some(lab.running.remove(at))
        };
        let Some(run) = self.lab.try_update_value(take).flatten() else { return };
        run.worker.end();
        self.lab_progress.update(|progress| {
            let (ended, all) = *progress;
            *progress = if ended + 1 == all { (0, 0) } else { (ended + 1, all) };
        });
        (run.then)(outcome.or_else(|cause| run.latest.ok_or(cause)));
        self.start_runs();
    }
}
