//! Requests to the desk worker, which answers them in order.

use super::{Drawing, Place, Session};
use leptos::prelude::*;
use lotwise::internal::messages::{Reply, Request};
use std::collections::VecDeque;

/// What a reply is for. The numbers tell whether it is still wanted.
#[derive(Clone)]
pub(super) enum Errand {
    Read {
        reading: u32,
    },
    Review {
        revision: u32,
    },
    /// `rows` are selected, to be filled if one row is pasted.
    Paste {
        revision: u32,
        at: Place,
        rows: usize,
    },
    Draw,
    /// `saves` is the revision of the tables that the file holds.
    Export {
        file_name: String,
        saves: Option<u32>,
    },
}

impl Session {
    pub(super) fn ask_desk(self, errand: Errand, request: &Request) {
        self.errands.update_value(|errands| errands.push_back(errand));
        self.desk.get_value().send(request);
    }

    /// Ends whatever the desk is doing.
    pub(super) fn clear_desk(self) {
        self.desk.get_value().replace();
        self.forget_errands();
        if self.is_reviewing.get_untracked() {
            self.request_review();
        }
    }

    fn forget_errands(self) {
        self.errands.set_value(VecDeque::new());
        self.drawing.set_value(Drawing::default());
        self.is_reading.set(false);
    }

    pub(super) fn hear_desk(self, reply: Result<Reply, &'static str>) {
        let reply = match reply {
            Ok(reply) => reply,
            Err(cause) => {
                self.forget_errands();
                self.is_reviewing.set(false);
                return self.notice.set(Some(cause.to_owned()));
            }
        };
        let Some(errand) = self.errands.try_update_value(VecDeque::pop_front).flatten() else {
            return;
        };
        let is_current = |revision: u32| revision == self.revision.get_value();
        match (errand, reply) {
            (Errand::Read { reading }, _) if reading != self.readings.get_value() => {}
            (Errand::Read { .. }, reply) => self.take_reading(reply),
            (Errand::Review { revision }, Reply::Reviewed(review)) if is_current(revision) => {
                self.take_review(review)
            }
            (Errand::Review { .. }, Reply::Reviewed(_)) => {}
            (Errand::Paste { revision, at, rows }, Reply::Pasted(pasted))
                if is_current(revision) =>
            {
                self.take_pasted(at, rows, pasted)
            }
            (Errand::Paste { .. }, Reply::Pasted(_)) => {
                self.notice.set(Some(
                    "The table changed while the cells were read. Paste them again.".to_owned(),
                ));
            }
            (Errand::Draw, Reply::Drawn(views)) => self.take_views(views),
            (Errand::Export { file_name, saves }, Reply::Exported(bytes)) => {
                self.offer(&file_name, &bytes);
                if saves.is_some_and(is_current) {
                    self.tables.update(super::Tables::mark_saved);
                }
            }
            (errand, reply) => {
                if matches!(errand, Errand::Draw) {
                    self.drawing.set_value(Drawing::default());
                }
                let cause = if let Reply::Failed(cause) = reply {
                    cause
                } else {
                    "The data has errors to mend first.".to_owned()
                };
                self.notice.set(Some(cause));
            }
        }
    }
}
