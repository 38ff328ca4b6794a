//! Reading files: through questions and the mapping step, if they need them, to the editor.

use super::{Pane, PendingRequest, Session};
use crate::offered::Offered;
use leptos::prelude::*;
use lotwise::internal::format::capitalised;
use lotwise::internal::mapping_step::{Aim, Outcome};
use lotwise::internal::messages::{File, Reply, Request};
use lotwise::internal::rules::Rules;
use std::sync::Arc;

/// Files that were offered together.
pub struct Batch {
    pub(super) id: u32,
    pub files: Vec<File>,
    pub notes: Vec<String>,
}

impl Session {
    pub fn open_files(self, offered: Offered) {
        self.read_offered(offered, Vec::new(), Aim::Recognise);
    }

    /// Opens an instance that was made from another, as a project of its own.
    pub fn open_made(self, file: File, notes: Vec<String>, is_solved_at_once: bool) {
        self.give_up_arriving();
        self.cancel_opening();
        self.solves_when_ready.set_value(is_solved_at_once.then_some(Pane::Plan));
        let id = self.begin_reading();
        self.batch.set_value(Some(Arc::new(Batch { id, files: vec![file], notes })));
        self.read_batch(Rules::default(), Aim::Recognise);
    }

    /// Applies a saved mapping to the files of the mapping step.
    pub fn load_mapping(self, offered: Offered) {
        let files = self.batch.get_value().map(|batch| batch.files.clone()).unwrap_or_default();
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
                _ if self.readings.get_value() != id => {}
                Ok((more, notes)) => {
                    files.extend(more);
                    self.batch.set_value(Some(Arc::new(Batch { id, files, notes })));
                    self.read_batch(Rules::default(), aim);
                }
                Err(cause) => self.take_reading(Reply::Failed(cause)),
            }
        });
    }

    /// Goes back from the workspace to the mapping step or the questions.
    pub fn read_again(self, aim: Aim) {
        let Some(instance) = self.instance.get_untracked() else { return };
        self.batch.set_value(instance.batch.clone());
        self.is_matched.set_value(true);
        self.read_batch(instance.rules.clone(), aim);
    }

    /// Whether the mapping step or the questions cover the other screens.
    pub fn is_opening(self) -> bool {
        self.mapping.read().is_some() || self.what_was_read.read().is_some()
    }

    pub fn read_batch(self, rules: Rules, aim: Aim) {
        let Some(batch) = self.batch.get_value() else { return };
        self.rules.set(rules.clone());
        let request = Request::Read { batch: batch.id, files: batch.files.clone(), rules, aim };
        self.ask_io_worker(PendingRequest::Read { reading: self.begin_reading() }, &request);
    }

    pub fn cancel_opening(self) {
        if self.is_reading.get_untracked() {
            self.clear_io_worker();
        }
        self.readings.update_value(|count| *count += 1);
        self.solves_when_ready.set_value(None);
        self.arriving.set_value(None);
        self.batch.set_value(None);
        self.mapping.set(None);
        self.is_matched.set_value(false);
        self.what_was_read.set(None);
    }

    pub(super) fn begin_reading(self) -> u32 {
        self.is_reading.set(true);
        self.notice.set(None);
        self.input_errors.set(Vec::new());
        self.readings.update_value(|count| *count += 1);
        self.readings.get_value()
    }

    /// An address that could not be opened must not show the project before it.
    pub(super) fn give_up_arriving(self) {
        if self.arriving.try_update_value(Option::take).flatten().is_some() {
            self.solves_when_ready.set_value(None);
            self.show_start();
        }
    }

    pub(super) fn take_reading(self, reply: Reply) {
        self.is_reading.set(false);
        let stays_on_screen = match reply {
            Reply::Read(Outcome::Map(_)) => self.mapping.read_untracked().is_some(),
            Reply::Read(Outcome::Ask(_)) => self.what_was_read.read_untracked().is_some(),
            _ => false,
        };
        match reply {
            Reply::Read(Outcome::Open(editable)) => self.take_instance(*editable),
            Reply::Read(Outcome::Ask(read)) => {
                self.rules.set(read.rules.clone());
                self.mapping.set(None);
                self.what_was_read.set(Some(Arc::from(read)));
            }
            Reply::Read(Outcome::Map(step)) => {
                self.rules.set(step.rules.clone());
                self.is_matched.set_value(true);
                self.what_was_read.set(None);
                self.mapping.set(Some(Arc::from(step)));
            }
            Reply::Loaded(loaded) => {
                // The batch of a project file is that file, and not what the project was read from.
                let is_stored = self.arriving.read_value().is_some();
                self.take_project(*loaded, self.batch.get_value().filter(|_| is_stored));
            }
            Reply::Refused(errors) => self.input_errors.set(errors),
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
