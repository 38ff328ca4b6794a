//! Reading files: through questions and the mapping step, if they need them, to the editor.

use super::{Batch, ReadingStep};
use crate::offered::Offered;
use crate::protocol::files::File;
use crate::protocol::messages::{Reply, Request};
use crate::protocol::reading::{Aim, ReadOutcome};
use crate::protocol::rules::Rules;
use crate::report::format::capitalised;
use crate::session::io_worker::PendingRequest;
use crate::session::{Pane, Session};
use leptos::prelude::*;
use std::sync::Arc;

impl Session {
    pub fn open_files(self, offered: Offered) {
        self.read_offered(offered, Vec::new(), Aim::Recognise);
    }

    /// Opens an instance that was made from another, as a project of its own.
    pub fn open_made(self, file: File, notes: Vec<String>, is_solved_at_once: bool) {
        self.give_up_arriving();
        self.cancel_opening();
        self.run.awaited.set_value(is_solved_at_once.then_some(Pane::Plan));
        let id = self.begin_reading();
        self.reading.batch.set_value(Some(Arc::new(Batch { id, files: vec![file], notes })));
        self.read_batch(Rules::default(), Aim::Recognise);
    }

    /// Applies a saved mapping to the files of the mapping step.
    pub fn load_mapping(self, offered: Offered) {
        let files = self.reading.batch().map(|batch| batch.files.clone()).unwrap_or_default();
        self.read_offered(offered, files, Aim::Preview);
    }

    fn read_offered(self, offered: Offered, mut files: Vec<File>, aim: Aim) {
        if offered.is_empty() {
            return;
        }
        if aim == Aim::Recognise {
            self.give_up_arriving();
            self.cancel_opening();
        }
        let id = self.begin_reading();
        leptos::task::spawn_local(async move {
            match offered.read().await {
                _ if !self.reading.is_latest(id) => {}
                Ok((more, notes)) => {
                    files.extend(more);
                    self.reading.batch.set_value(Some(Arc::new(Batch { id, files, notes })));
                    self.read_batch(Rules::default(), aim);
                }
                Err(cause) => self.take_reading(Reply::Failed(cause)),
            }
        });
    }

    /// Goes back from the workspace to the mapping step or the questions.
    pub fn read_again(self, aim: Aim) {
        let Some(instance) = self.project.info.get_untracked() else { return };
        self.reading.batch.set_value(instance.batch.clone());
        self.reading.is_matched.set_value(true);
        self.read_batch(instance.rules.clone(), aim);
    }

    pub fn read_batch(self, rules: Rules, aim: Aim) {
        let Some(batch) = self.reading.batch() else { return };
        self.reading.rules.set(rules.clone());
        let request = Request::Read { batch: batch.id, files: batch.files.clone(), rules, aim };
        self.ask_io_worker(PendingRequest::Read { reading: self.begin_reading() }, &request);
    }

    pub fn cancel_opening(self) {
        if self.reading.is_busy.get_untracked() {
            self.clear_io_worker();
        }
        self.reading.count.update_value(|count| *count += 1);
        self.run.awaited.set_value(None);
        self.reading.home.set_value(None);
        self.reading.batch.set_value(None);
        self.reading.is_matched.set_value(false);
        self.reading.step.set(ReadingStep::None);
    }

    pub(in crate::session) fn begin_reading(self) -> u32 {
        self.reading.is_busy.set(true);
        self.banners.notice.set(None);
        self.reading.errors.set(Vec::new());
        self.reading.count.update_value(|count| *count += 1);
        self.reading.count.get_value()
    }

    /// An address that could not be opened must not show the project before it.
    pub(in crate::session) fn give_up_arriving(self) {
        if self.reading.home.try_update_value(Option::take).flatten().is_some() {
            self.run.awaited.set_value(None);
            self.show_start();
        }
    }

    pub(in crate::session) fn take_reading(self, reply: Reply) {
        self.reading.is_busy.set(false);
        let stays_on_screen = matches!(
            (&reply, &*self.reading.step.read_untracked()),
            (Reply::Read(ReadOutcome::Map(_)), ReadingStep::Mapping(_))
                | (Reply::Read(ReadOutcome::Ask(_)), ReadingStep::Questions(_))
        );
        match reply {
            Reply::Read(ReadOutcome::Open(editable)) => self.take_instance(*editable),
            Reply::Read(ReadOutcome::Ask(read)) => {
                self.reading.rules.set(read.rules.clone());
                self.reading.step.set(ReadingStep::Questions(read.into()));
            }
            Reply::Read(ReadOutcome::Map(step)) => {
                self.reading.rules.set(step.rules.clone());
                self.reading.is_matched.set_value(true);
                self.reading.step.set(ReadingStep::Mapping(step.into()));
            }
            Reply::Loaded(loaded) => {
                // The batch of a project file is that file, and not what the project was read from.
                let is_stored = self.reading.home.read_value().is_some();
                self.take_project(*loaded, self.reading.batch().filter(|_| is_stored));
            }
            Reply::Refused(errors) => self.reading.errors.set(errors),
            Reply::Failed(cause) => self.tell(capitalised(&cause)),
            _ => {}
        }
        self.give_up_arriving();
        if !stays_on_screen {
            window().scroll_to_with_x_and_y(0.0, 0.0);
        }
        self.draw_if_due();
    }
}
