//! Opening files and examples.

use super::{Pane, Session, Settings};
use crate::browser::read_file;
use leptos::prelude::*;
use lotwise::InputError;
use lotwise::internal::Choices;
use lotwise::internal::messages::{Opened, Request};
use std::sync::Arc;

impl Session {
    pub fn open_files(self, files: Vec<web_sys::File>) {
        if files.is_empty() {
            return;
        }
        let opening = self.begin_opening(false);
        leptos::task::spawn_local(async move {
            let mut contents = Vec::new();
            for file in &files {
                contents.push(read_file(file).await);
            }
            match contents.into_iter().collect() {
                _ if self.openings.get_value() != opening => {}
                Ok(contents) => self.desk.get_value().send(&Request::Open(contents)),
                Err(cause) => self.desk_failed(cause),
            }
        });
    }

    /// Opens the example and solves it.
    pub fn open_example(self, id: &str) {
        self.begin_opening(true);
        self.desk.get_value().send(&Request::OpenExample(id.to_owned()));
    }

    fn begin_opening(self, then_solve: bool) -> u32 {
        if self.is_reading.get_untracked() {
            self.desk.get_value().replace();
            self.drawing.set_value(super::Drawing::default());
        }
        self.is_reading.set(true);
        self.notice.set(None);
        self.input_errors.set(Vec::new());
        self.solves_once_open.set_value(then_solve);
        self.openings.update_value(|count| *count += 1);
        self.openings.get_value()
    }

    pub(super) fn take_instance(self, opened: Opened) {
        self.stop();
        self.clear_result();
        self.choices.set_value(Choices::default());
        if !self.settings.with_untracked(|settings| {
            opened.methods.iter().any(|(name, _)| *name == settings.method)
        }) {
            self.settings.update(|settings| settings.method = Settings::default().method);
        }
        document().set_title(&format!("{} – Lotwise", opened.name));
        self.instance.set(Some(Arc::new(opened)));
        self.is_reading.set(false);
        self.shows_start.set(false);
        self.pane.set(Pane::Data);
        window().scroll_to_with_x_and_y(0.0, 0.0);
        if self.solves_once_open.get_value() {
            self.solve();
        }
    }

    pub(super) fn refuse(self, errors: Vec<InputError>) {
        self.is_reading.set(false);
        self.input_errors.set(errors);
        window().scroll_to_with_x_and_y(0.0, 0.0);
        self.draw_if_due();
    }
}
