//! Putting an instance in the workspace, and getting back the one that it replaced.

use super::{Batch, Pane, Session, Settings, Tables};
use leptos::prelude::*;
use lotwise::InputError;
use lotwise::internal::Choices;
use lotwise::internal::editing::{Editable, Review, TableInfo};
use lotwise::internal::rules::Rules;
use std::sync::Arc;

/// What editing does not change.
pub struct Opened {
    pub title: String,
    pub name: Option<String>,
    pub kind: String,
    pub tables: Vec<TableInfo>,
    /// Each method's name, and when it applies.
    pub methods: Vec<(String, String)>,
    /// What reading skipped or assumed.
    pub notes: Vec<String>,
    /// Its files, and how they were read.
    pub batch: Option<Arc<Batch>>,
    pub rules: Rules,
}

pub(super) struct Earlier {
    instance: Arc<Opened>,
    tables: Tables,
    file_errors: Vec<InputError>,
}

impl Session {
    pub(super) fn take_instance(self, editable: Editable) {
        let Editable { draft, tables, methods, review, file_errors } = editable;
        let batch = self.batch.get_value();
        // Of a folder's files, the folder.
        let file_name =
            batch.as_ref().and_then(|batch| batch.files.first()?.name.split('/').next());
        let title = draft.name.as_deref().or(file_name).unwrap_or("New instance").to_owned();
        let notes =
            batch.iter().flat_map(|batch| batch.notes.clone()).chain(review.notes).collect();
        let rules = self.rules.get_untracked();
        let opened = Opened {
            title,
            name: draft.name,
            kind: draft.kind,
            tables,
            methods,
            notes,
            batch,
            rules,
        };
        let has_errors = !review.errors.is_empty() || !file_errors.is_empty();
        let then_solve = self.solves_when_ready.get_value();

        let before = self.exchange(Earlier {
            instance: Arc::new(opened),
            tables: Tables::new(&draft.tables),
            file_errors,
        });
        let is_unsaved = |earlier: &Earlier| earlier.tables.is_unsaved();
        // Unsaved edits stay within reach, however many files are opened after them.
        let keeps_older =
            self.earlier.with_untracked(|older| older.as_ref().is_some_and(is_unsaved));
        if !keeps_older || before.as_ref().is_some_and(is_unsaved) {
            self.earlier.set(before.filter(|before| has_errors || is_unsaved(before)));
        }
        self.solves_when_ready.set_value(then_solve);
        self.take_review(Review { errors: review.errors, notes: Vec::new() });
    }

    pub fn has_earlier_data(self) -> bool {
        self.earlier.with(Option::is_some)
    }

    pub fn restore_earlier_data(self) {
        let Some(earlier) = self.earlier.try_update(Option::take).flatten() else { return };
        self.earlier.set(self.exchange(earlier).filter(|replaced| replaced.tables.is_unsaved()));
        self.review.set(Arc::default());
        self.request_review();
    }

    /// Returns what was open.
    fn exchange(self, next: Earlier) -> Option<Earlier> {
        self.cancel_opening();
        self.outdate_plan();
        self.choices.set_value(Choices::default());
        let has_method = |settings: &Settings| {
            next.instance.methods.iter().any(|(name, _)| *name == settings.method)
        };
        if !self.settings.with_untracked(has_method) {
            self.settings.update(|settings| settings.method = Settings::default().method);
        }
        document().set_title(&format!("{} – Lotwise", next.instance.title));
        self.shows_start.set(false);
        self.pane.set(Pane::Data);
        let tables = std::mem::replace(&mut *self.tables.write(), next.tables);
        let file_errors = std::mem::replace(&mut *self.file_errors.write(), next.file_errors);
        let instance = self.instance.write().replace(next.instance)?;
        Some(Earlier { instance, tables, file_errors })
    }
}
