//! The project in the workspace, with its scenarios.

mod home;
mod opening;
mod scenarios;
mod shelf;

pub use home::{Home, Kept};
pub use scenarios::Stamp;
pub(super) use scenarios::job_of;

use super::reading::Batch;
use crate::kinds;
use crate::protocol::editing::{SortInfo, TableInfo};
use crate::protocol::error::InputError;
use crate::protocol::files::File;
use crate::protocol::kinds::KindInfo;
use crate::protocol::rules::Rules;
use leptos::prelude::*;
use scenarios::Scenario;
use shelf::Shelved;
use std::sync::Arc;

#[derive(Default)]
pub struct OpenProject {
    /// It also notifies when another scenario is opened.
    pub info: RwSignal<Option<Arc<ProjectInfo>>>,
    pub name: RwSignal<String>,
    /// The tables, settings, plan and actuals of the current one are in the other stores instead.
    pub scenarios: RwSignal<Vec<Scenario>>,
    pub current: RwSignal<usize>,
    /// What was lost in reading. The user must accept it before solving.
    pub file_errors: RwSignal<Vec<InputError>>,
    /// The project that was open before comes last.
    shelf: RwSignal<Vec<Shelved>>,
}

/// What all scenarios of a project share.
pub struct ProjectInfo {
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

impl ProjectInfo {
    /// Its files, if there is anything in how they were read that the user may want to change.
    pub fn files_to_keep(&self) -> Option<&[File]> {
        let is_plain = self.rules == Rules::default() && self.assumptions.is_empty();
        self.batch.as_ref().filter(|_| !is_plain).map(|batch| &batch.files[..])
    }

    pub fn table(&self, name: &str) -> Option<usize> {
        self.tables.iter().position(|table| table.name == name)
    }
}

impl OpenProject {
    pub fn kind(&self) -> Option<&'static KindInfo> {
        kinds::named(&self.info.get()?.kind)
    }

    /// The column whose name is pinned with all its decisions, in a kind that pins things whole.
    pub fn pinned_whole(&self) -> Option<&'static str> {
        self.kind()?.pinned_whole.as_deref()
    }

    pub fn has_periods(&self) -> bool {
        self.info.get().is_some_and(|info| !info.events.is_empty())
    }

    pub fn home(&self) -> Option<Home> {
        self.info.get().map(|info| info.home.get())
    }

    /// With the scenario's, if there are several.
    pub fn full_name(&self) -> String {
        let scenarios = self.scenarios.read();
        match scenarios.get(self.current.get()).filter(|_| scenarios.len() > 1) {
            Some(scenario) => format!("{} – {}", self.name.get(), scenario.name),
            None => self.name.get(),
        }
    }

    /// For a scenario.
    fn free_name(&self, wanted: &str) -> String {
        let scenarios = self.scenarios.read_untracked();
        let numbered = (2..).map(|number: usize| format!("{wanted} ({number})"));
        let is_free = |name: &String| scenarios.iter().all(|scenario| scenario.name != *name);
        std::iter::once(wanted.to_owned()).chain(numbered).find(is_free).unwrap_or_default()
    }

    pub(super) fn is(&self, project: &Arc<ProjectInfo>) -> bool {
        self.info.read_untracked().as_ref().is_some_and(|open| Arc::ptr_eq(open, project))
    }

    pub(super) fn has_id(&self, id: &str) -> bool {
        untrack(|| self.home()).is_some_and(|home| home.address.project_id() == Some(id))
    }
}
