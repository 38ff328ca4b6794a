//! Putting a project in the workspace, and getting back the one that it replaced.

use super::{Batch, Home, Kept, Pane, Scenario, Session};
use crate::address::Address;
use leptos::prelude::*;
use lotwise::InputError;
use lotwise::internal::catalogue::{self, About};
use lotwise::internal::editing::{Editable, Review, SortInfo, TableInfo};
use lotwise::internal::messages::File;
use lotwise::internal::project::{FIRST_SCENARIO, Loaded, LoadedScenario, Settings};
use lotwise::internal::rules::Rules;
use std::sync::Arc;

/// What all scenarios of a project share.
pub struct Opened {
    pub kind: String,
    pub name_of_file: Option<String>,
    pub tables: Vec<TableInfo>,
    /// Each method's name, and when it applies.
    pub methods: Vec<(String, String)>,
    pub decisions: Vec<SortInfo>,
    pub events: Vec<SortInfo>,
    /// What reading skipped or assumed.
    pub notes: Vec<String>,
    /// Those of the notes that stay with every plan.
    pub assumptions: Vec<String>,
    /// Its files, and how they were read.
    pub batch: Option<Arc<Batch>>,
    pub rules: Rules,
    pub home: ArcRwSignal<Home>,
}

impl Opened {
    /// Its files, if there is anything in how they were read that the user may want to change.
    pub fn files_to_keep(&self) -> Option<&[File]> {
        let is_plain = self.rules == Rules::default() && self.assumptions.is_empty();
        self.batch.as_ref().filter(|_| !is_plain).map(|batch| &batch.files[..])
    }

    pub fn table(&self, name: &str) -> Option<usize> {
        self.tables.iter().position(|table| table.name == name)
    }
}

/// A project that is not in the workspace.
pub(super) struct Shelved {
    pub instance: Arc<Opened>,
    name: String,
    scenarios: Vec<Scenario>,
    current: usize,
    file_errors: Vec<InputError>,
    /// Whether the user may have replaced it by mistake.
    is_offered: bool,
}

impl Shelved {
    pub fn is_unsaved(&self) -> bool {
        matches!(self.instance.home.read_untracked().kept, Kept::Saving | Kept::Failed { .. })
    }
}

impl Session {
    /// The kind of the open project.
    pub fn about(self) -> Option<&'static About> {
        catalogue::about(&self.instance.get()?.kind)
    }

    pub fn has_periods(self) -> bool {
        self.instance.get().is_some_and(|instance| !instance.events.is_empty())
    }

    pub(super) fn take_instance(self, mut editable: Editable) {
        let batch = self.batch.get_value();
        // Of a folder's files, the folder. Loose files have no name in common.
        let mut names =
            batch.iter().flat_map(|it| &it.files).filter_map(|it| it.name.split('/').next());
        let file = names
            .next()
            .filter(|&first| names.all(|name| name == first || name.ends_with(".json")));
        let stem = file.map(|file| file.rsplit_once('.').map_or(file, |(stem, _)| stem));
        let name = editable.draft.name.as_deref().or(stem).unwrap_or("New project").to_owned();
        let name_of_file = stem.filter(|_| editable.draft.name.is_none()).map(str::to_owned);
        let mut settings = self.settings.get_untracked();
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

    pub(super) fn take_project(self, loaded: Loaded, batch: Option<Arc<Batch>>) {
        let Loaded { name, name_of_file, editable, current, scenarios, warnings } = loaded;
        let Editable { draft, tables, methods, decisions, events, review, file_errors, rules } =
            editable;
        let (arriving, shown_pane) = (self.arriving.get_value(), Address::shown().1);
        let is_file = arriving.is_none();
        let is_link = matches!(arriving, Some(Home { address: Address::Link(_), .. }));
        let instance = Arc::new(Opened {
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
        let is_offered = is_file && (has_errors || self.tables.read_untracked().can_undo());
        let then_solve = self.solves_when_ready.get_value();
        let scenarios = scenarios.into_iter().map(Scenario::new).collect();

        self.exchange(Some(Shelved {
            instance,
            name,
            scenarios,
            current,
            file_errors,
            is_offered,
        }));
        shown_pane.filter(|_| !is_file).into_iter().for_each(|pane| self.pane.set(pane));
        // Saving takes a link's data out of the address bar.
        if is_file || is_link {
            self.keep();
        }
        if !warnings.is_empty() {
            self.tell(warnings.join(" "));
        }
        self.solves_when_ready.set_value(then_solve);
        self.take_review(Review { notes: Vec::new(), ..review });
    }

    pub fn has_earlier_data(self) -> bool {
        self.shelf.read().last().is_some_and(|earlier| {
            earlier.is_offered || matches!(earlier.instance.home.read().kept, Kept::Failed { .. })
        })
    }

    pub fn restore_earlier_data(self) {
        let last = self.shelf.read_untracked().len().checked_sub(1);
        last.into_iter().for_each(|last| self.restore(last));
    }

    pub(super) fn restore(self, at: usize) {
        let earlier = self.shelf.write().remove(at);
        self.exchange(Some(Shelved { is_offered: false, ..earlier }));
        self.review_afresh();
    }

    pub(super) fn review_afresh(self) {
        self.review.set(Arc::default());
        self.request_review();
    }

    /// Shelves what was open. It is offered back if `next` says so.
    pub(super) fn exchange(self, next: Option<Shelved>) {
        self.cancel_opening();
        self.enter_typed();
        self.stop();
        self.stop_what_if_runs();
        self.save_now();
        self.remark.set(None);
        self.shelf.write().retain(Shelved::is_unsaved);
        if let Some(instance) = self.instance.get_untracked() {
            self.put_scenario_away();
            self.shelf.write().push(Shelved {
                instance,
                name: self.name.get_untracked(),
                scenarios: std::mem::take(&mut *self.scenarios.write()),
                current: self.current.get_untracked(),
                file_errors: self.file_errors.get_untracked(),
                is_offered: next.as_ref().is_some_and(|next| next.is_offered),
            });
        }
        let Some(next) = next else { return self.instance.set(None) };
        self.instance.set(Some(next.instance));
        self.name.set(next.name);
        self.scenarios.set(next.scenarios);
        self.file_errors.set(next.file_errors);
        self.take_scenario_out(next.current);
        let has_result = self.result.read_untracked().is_some();
        self.pane.set(if has_result { Pane::Plan } else { Pane::Data });
        self.show_workspace();
    }
}
