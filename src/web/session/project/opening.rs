//! Putting a project in the workspace, and getting back the one that it replaced.

use super::scenarios::Scenario;
use super::shelf::Shelved;
use super::{Home, ProjectInfo};
use crate::address::Address;
use crate::protocol::editing::{Editable, Review};
use crate::protocol::project::{FIRST_SCENARIO, Loaded, LoadedScenario, Settings};
use crate::session::reading::Batch;
use crate::session::{Pane, Session};
use leptos::prelude::*;
use std::sync::Arc;

impl Session {
    pub(in crate::session) fn take_instance(self, mut editable: Editable) {
        let batch = self.reading.batch();
        // Of a folder's files, the folder. Loose files have no name in common.
        let mut names =
            batch.iter().flat_map(|it| &it.files).filter_map(|it| it.name.split('/').next());
        let file = names
            .next()
            .filter(|&first| names.all(|name| name == first || name.ends_with(".json")));
        let stem = file.map(|file| file.rsplit_once('.').map_or(file, |(stem, _)| stem));
        let name = editable.draft.name.as_deref().or(stem).unwrap_or("New project").to_owned();
        let name_of_file = stem.filter(|_| editable.draft.name.is_none()).map(str::to_owned);
        let mut settings = self.run.settings.get_untracked();
        if editable.methods.iter().all(|(method, _)| *method != settings.method) {
            settings.method = Settings::default().method;
        }
        let draft = editable.draft.clone();
        editable.draft.tables = Vec::new();
        let base = LoadedScenario {
            name: FIRST_SCENARIO.to_owned(),
            draft,
            settings,
            ..Default::default()
        };
        let loaded = Loaded {
            name,
            name_of_file,
            editable,
            current: 0,
            scenarios: vec![base],
            warnings: Vec::new(),
        };
        self.take_project(loaded, batch);
    }

    pub(in crate::session) fn take_project(self, loaded: Loaded, batch: Option<Arc<Batch>>) {
        let Loaded { name, name_of_file, editable, current, scenarios, warnings } = loaded;
        let Editable { draft, tables, methods, decisions, events, review, file_errors, rules } =
            editable;
        let (arriving, shown_pane) = (self.reading.home(), Address::shown().1);
        let is_file = arriving.is_none();
        let is_link = matches!(arriving, Some(Home { address: Address::Link(_), .. }));
        let info = Arc::new(ProjectInfo {
            notes: batch.iter().flat_map(|batch| batch.notes.clone()).chain(review.notes).collect(),
            rules,
            assumptions: draft.assumptions,
            home: ArcRwSignal::new(arriving.unwrap_or_else(|| Home::at(Address::of_new_project()))),
            kind: draft.kind,
            name_of_file,
            tables,
            methods,
            decisions,
            events,
            batch,
        });
        let has_errors = !review.errors.is_empty() || !file_errors.is_empty();
        let is_offered = is_file && (has_errors || self.data.tables.read_untracked().can_undo());
        let then_solve = self.run.awaited.get_value();
        let scenarios = scenarios.into_iter().map(Scenario::new).collect();

        self.exchange(Some(Shelved { info, name, scenarios, current, file_errors, is_offered }));
        shown_pane.filter(|_| !is_file).into_iter().for_each(|pane| self.navigation.pane.set(pane));
        // Saving takes a link's data out of the address bar.
        if is_file || is_link {
            self.keep();
        }
        if !warnings.is_empty() {
            self.tell(warnings.join(" "));
        }
        self.run.awaited.set_value(then_solve);
        self.take_review(Review { notes: Vec::new(), ..review });
    }

    pub fn restore_earlier_data(self) {
        let last = self.project.shelf.read_untracked().len().checked_sub(1);
        last.into_iter().for_each(|last| self.restore(last));
    }

    pub(in crate::session) fn restore(self, at: usize) {
        let earlier = self.project.shelf.write().remove(at);
        self.exchange(Some(Shelved { is_offered: false, ..earlier }));
        self.review_afresh();
    }

    pub(super) fn review_afresh(self) {
        self.data.review.set(Arc::default());
        self.request_review();
    }

    /// Shelves what was open. It is offered back if `next` says so.
    pub(in crate::session) fn exchange(self, next: Option<Shelved>) {
        self.cancel_opening();
        self.enter_typed();
        self.stop();
        self.stop_what_if_runs();
        self.save_now();
        self.banners.remark.set(None);
        self.project.shelf.write().retain(Shelved::is_unsaved);
        if let Some(info) = self.project.info.get_untracked() {
            self.put_scenario_away();
            self.project.shelf.write().push(Shelved {
                info,
                name: self.project.name.get_untracked(),
                scenarios: std::mem::take(&mut *self.project.scenarios.write()),
                current: self.project.current.get_untracked(),
                file_errors: self.project.file_errors.get_untracked(),
                is_offered: next.as_ref().is_some_and(|next| next.is_offered),
            });
        }
        let Some(next) = next else { return self.project.info.set(None) };
        self.project.info.set(Some(next.info));
        self.project.name.set(next.name);
        self.project.scenarios.set(next.scenarios);
        self.project.file_errors.set(next.file_errors);
        self.take_scenario_out(next.current);
        let has_result = self.plan.result.read_untracked().is_some();
        self.navigation.pane.set(if has_result { Pane::Plan } else { Pane::Data });
        self.show_workspace();
    }
}
