//! Requests to the I/O worker, which answers them in order.

use super::Session;
use super::worker::Worker;
use crate::protocol::draft::Draft;
use crate::protocol::error::InputError;
use crate::protocol::messages::{PlanQuestion, Reply, Request};
use crate::protocol::placing::Selection;
use crate::protocol::summary::Solved;
use crate::report::format::capitalised;
use leptos::prelude::*;
use std::collections::VecDeque;

#[derive(Default)]
pub(super) struct IoWorker {
    worker: StoredValue<Worker, LocalStorage>,
    pending: StoredValue<VecDeque<PendingRequest>, LocalStorage>,
}

/// What a reply is for. The numbers tell whether it is still wanted.
pub(super) enum PendingRequest {
    Read { reading: u32 },
    Review { revision: u32 },
    Paste { revision: u32, over: Selection },
    Draw,
    Other(Box<dyn FnOnce(Answer)>),
}

/// A reply, or a sentence that says why there is none.
pub type Answer = Result<Reply, String>;

pub(super) fn answer_of(reply: Reply) -> Answer {
    let describe = |error: &InputError| format!("{}: {}.", error.place(), error.cause);
    match reply {
        Reply::Failed(cause) => Err(capitalised(&cause)),
        Reply::Refused(errors) => Err(errors.first().map(describe).unwrap_or_default()),
        reply => Ok(reply),
    }
}

impl Session {
    pub(super) fn start_io_worker(self) {
        self.io.worker.set_value(Worker::new(move |reply| self.hear_io_worker(reply)));
    }

    pub(super) fn ask_io_worker(self, pending: PendingRequest, request: &Request) {
        self.io.pending.write_value().push_back(pending);
        self.io.worker.get_value().send(request);
    }

    /// A failure is told to the user.
    pub fn ask(self, request: &Request, then: impl FnOnce(Reply) + 'static) {
        let take = move |answer: Answer| answer.map_or_else(|cause| self.tell(cause), then);
        self.ask_io_worker(PendingRequest::Other(Box::new(take)), request);
    }

    /// As [`Self::ask`], but the reply is dropped if the data has changed meanwhile.
    pub fn ask_of_data(self, request: &Request, then: impl FnOnce(Reply) + 'static) {
        self.ask_or_fail(request, move |answer| answer.map_or_else(|cause| self.tell(cause), then));
    }

    /// Not answered if the data changes meanwhile. A failure is the caller's to tell.
    pub fn ask_or_fail(self, request: &Request, then: impl FnOnce(Answer) + 'static) {
        let revision = self.data.revision();
        let take = move |answer: Answer| {
            if self.data.revision() == revision {
                then(answer);
            }
        };
        self.ask_io_worker(PendingRequest::Other(Box::new(take)), request);
    }

    /// Whether a plan passes the checker on changed data.
    pub(super) fn ask_if_passes(
        self,
        draft: Draft,
        plan: Solved,
        then: impl FnOnce(bool) + 'static,
    ) {
        // No question is answered about a plan that fails.
        let request = Request::About(draft, plan, PlanQuestion::Try(Vec::new()));
        self.ask_or_fail(&request, move |answer| then(answer.is_ok()));
    }

    /// `None` without a plan.
    pub fn about_plan(self, question: PlanQuestion) -> Option<Request> {
        Some(Request::About(self.draft(), (*self.plan.found()?).clone(), question))
    }

    /// Asks again whenever the signals in `request` change, and passes on the latest answer only.
    pub fn follow(self, request: Box<dyn Fn() -> Option<Request>>) -> ReadSignal<Option<Answer>> {
        let (asked, (answer, set_answer)) = (StoredValue::new(0_u32), signal(None));
        Effect::new(move || {
            asked.update_value(|count| *count += 1);
            let (number, Some(request)) = (asked.get_value(), request()) else {
                return set_answer.set(None);
            };
            let take = move |given: Answer| {
                if asked.try_get_value() == Some(number) {
                    set_answer.set(Some(given));
                }
            };
            self.ask_io_worker(PendingRequest::Other(Box::new(take)), &request);
        });
        answer
    }

    /// Ends whatever the I/O worker is doing.
    pub(super) fn clear_io_worker(self) {
        self.io.worker.get_value().replace();
        self.forget_requests();
        if self.data.is_reviewing() {
            self.request_review();
        }
    }

    fn forget_requests(self) {
        self.io.pending.set_value(VecDeque::new());
        self.views.give_up_drawing();
        self.reading.is_busy.set(false);
    }

    fn hear_io_worker(self, reply: Result<Reply, &'static str>) {
        let reply = match reply {
            Ok(reply) => reply,
            Err(cause) => {
                self.forget_requests();
                self.data.give_up_review();
                self.give_up_arriving();
                return self.banners.notice.set(Some(cause.to_owned()));
            }
        };
        let Some(pending) = self.io.pending.try_update_value(VecDeque::pop_front).flatten() else {
            return;
        };
        let is_current = |revision: u32| revision == self.data.revision();
        match (pending, reply) {
            (PendingRequest::Read { reading }, _) if !self.reading.is_latest(reading) => {}
            (PendingRequest::Read { .. }, reply) => self.take_reading(reply),
            (PendingRequest::Review { revision }, Reply::Reviewed(review))
                if is_current(revision) =>
            {
                self.take_review(review)
            }
            (PendingRequest::Review { .. }, Reply::Reviewed(_)) => {}
            (PendingRequest::Paste { revision, over }, Reply::Pasted(pasted))
                if is_current(revision) =>
            {
                self.take_pasted(over, pasted)
            }
            (PendingRequest::Paste { .. }, Reply::Pasted(_)) => {
                self.banners.notice.set(Some(
                    "The table changed while the cells were read. Paste them again.".to_owned(),
                ));
            }
            (PendingRequest::Draw, Reply::Drawn(views)) => self.take_views(views),
            (PendingRequest::Other(take), reply) => take(answer_of(reply)),
            (pending, reply) => {
                if matches!(pending, PendingRequest::Draw) {
                    self.views.give_up_drawing();
                }
                let cause = if let Reply::Failed(cause) = reply {
                    cause
                } else {
                    "The data has errors to mend first.".to_owned()
                };
                self.banners.notice.set(Some(cause));
            }
        }
    }
}
