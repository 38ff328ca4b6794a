//! Saving the open project in the browser after every change.

use crate::address::Address;
use crate::browser::seconds_now;
use crate::protocol::editing::TableInfo;
use crate::protocol::project::{self, LoadedScenario, Project, StoredScenario};
use crate::session::{Home, Kept, ProjectInfo, Session};
use crate::storage::{self, Fault, SavedProject};
use crate::turns::in_turn;
use leptos::ev;
use leptos::prelude::*;
use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;
use wasm_bindgen::JsValue;

/// A large project is slow to write out, and must leave most of the time to the user.
const PAUSE_PER_SECOND_OF_WORK: f64 = 10.0;
const SECONDS_BETWEEN_PLANS: f64 = 0.4;
/// Of tables and plans. From this size on, a worker writes the project out.
const LARGE_PROJECT_BYTES: usize = 1 << 19;

#[derive(Default)]
pub(super) struct Keeping {
    has_changes: bool,
    next_allowed: f64,
    queue: VecDeque<Saving>,
    is_writing: bool,
    /// While the queue was being written.
    deleted: Vec<Address>,
    /// The ids of projects whose export is noted once the queue is written.
    exported: Vec<String>,
    has_written: bool,
}

struct Saving {
    instance: Arc<ProjectInfo>,
    entry: SavedProject,
    project: JsValue,
    is_large: bool,
}

impl Session {
    /// After the user has changed something.
    pub fn keep(self) {
        let Some(instance) = self.project.info.get_untracked() else { return };
        if instance.home.read_untracked().address.project_id().is_none() {
            self.move_to_new_address(&instance);
        }
        self.keep_progress();
    }

    /// After a run has changed something, which does not make an example the user's own.
    pub(in crate::session) fn keep_progress(self) {
        let Some(instance) = self.project.info.get_untracked() else { return };
        if instance.home.read_untracked().address.project_id().is_none() {
            return;
        }
        instance.home.update(|home| match &mut home.kept {
            Kept::Failed { is_downloaded, .. } => *is_downloaded = false,
            kept => *kept = Kept::Saving,
        });
        let mut keeping = self.saved.keeping.write_value();
        if !std::mem::replace(&mut keeping.has_changes, true) {
            let pause = (keeping.next_allowed - seconds_now()).max(0.0);
            set_timeout(move || in_turn(move || self.save_now()), Duration::from_secs_f64(pause));
        }
    }

    pub fn save_now(self) {
        let has_changes = std::mem::take(&mut self.saved.keeping.write_value().has_changes);
        let Some(instance) = self.project.info.get_untracked().filter(|_| has_changes) else {
            return;
        };
        let (before, project) = (seconds_now(), self.stored_project());
        let value = storage::value_of(&project);
        let Project { name, kind, scenarios, .. } = project;
        let entry =
            SavedProject { name, kind, scenarios: scenarios.len(), ..SavedProject::default() };
        let texts =
            scenarios.iter().flat_map(|it| it.tables.iter().chain(&it.plan).chain(&it.start));
        let is_large = texts.map(String::len).sum::<usize>() >= LARGE_PROJECT_BYTES;

        let mut keeping = self.saved.keeping.write_value();
        let least = if self.run.is_solving_untracked() { SECONDS_BETWEEN_PLANS } else { 0.0 };
        keeping.next_allowed =
            seconds_now() + least.max(PAUSE_PER_SECOND_OF_WORK * (seconds_now() - before));
        keeping.queue.retain(|other| !Arc::ptr_eq(&other.instance, &instance));
        keeping.queue.push_back(Saving { instance, entry, project: value, is_large });
        drop(keeping);
        self.start_writing();
    }

    pub(in crate::session) fn note_export(self, id: String) {
        self.save_now();
        self.saved.keeping.write_value().exported.push(id);
        self.start_writing();
    }

    fn start_writing(self) {
        if !std::mem::replace(&mut self.saved.keeping.write_value().is_writing, true) {
            wasm_bindgen_futures::spawn_local(self.write_queue());
        }
    }

    /// Drops what has yet to be written of a project that is being deleted.
    pub(super) fn forget_saves(self, address: &Address) {
        let mut keeping = self.saved.keeping.write_value();
        if keeping.is_writing {
            keeping.deleted.push(address.clone());
        }
    }

    /// Every scenario as it stands.
    pub fn stored_project(self) -> Project {
        let Some(instance) = self.project.info.get_untracked() else { return Project::default() };
        let layout = |table: &TableInfo| {
            (table.name.clone(), table.columns.iter().map(|column| column.name.clone()).collect())
        };
        let (count, current) =
            (self.project.scenarios.read_untracked().len(), self.project.current.get_untracked());
        let mut scenarios: Vec<_> = (0..count).map(|at| stored(self.snapshot(at))).collect();
        self.add_typed(&mut scenarios[current]);
        Project {
            lotwise_project: project::VERSION,
            name: self.project.name.get_untracked(),
            name_of_file: instance.name_of_file.clone(),
            kind: instance.kind.clone(),
            layout: instance.tables.iter().map(layout).collect(),
            notes: instance.notes.clone(),
            file_errors: self.project.file_errors.get_untracked(),
            assumptions: Some(instance.assumptions.clone()),
            mapping: instance.rules.clone(),
            current,
            scenarios,
        }
    }

    async fn write_queue(self) {
        loop {
            let saving = self.saved.keeping.write_value().queue.pop_front();
            if let Some(saving) = saving {
                let instance = saving.instance.clone();
                self.take_outcome(&instance, self.write(saving).await);
                continue;
            }
            let Some(id) = self.saved.keeping.write_value().exported.pop() else { break };
            storage::note_export(&id).await.ok();
        }
        self.saved.keeping.write_value().is_writing = false;
        self.saved.keeping.write_value().deleted.clear();
        self.refresh_start();
    }

    fn take_outcome(self, instance: &Arc<ProjectInfo>, written: Result<(), Fault>) {
        let is_outdated = self.saved.keeping.with_value(|keeping| {
            keeping.queue.iter().any(|other| Arc::ptr_eq(&other.instance, instance))
                || keeping.has_changes && self.project.is(instance)
        });
        instance.home.write().kept = match written {
            Ok(()) if is_outdated => Kept::Saving,
            Ok(()) => Kept::Yes,
            Err(fault) => Kept::Failed { fault, is_downloaded: false },
        };
        // Firefox asks the user, so not before there is something to keep.
        if written.is_ok()
            && !std::mem::replace(&mut self.saved.keeping.write_value().has_written, true)
        {
            self.ask_for_lasting_storage();
        }
    }

    /// If another tab has changed the project, both versions are kept.
    async fn write(self, saving: Saving) -> Result<(), Fault> {
        let Saving { ref instance, mut entry, project, is_large } = saving;
        let blob = if is_large { storage::blob_of(&project).await } else { None };
        let mut json = blob.unwrap_or_else(|| storage::json_of(&project).into());
        loop {
            let Home { address, revision, .. } = instance.home.get_untracked();
            if self.saved.keeping.read_value().deleted.contains(&address) {
                return Ok(());
            }
            (entry.id, entry.revision) =
                (address.project_id().unwrap_or_default().to_owned(), revision);
            if let Some(revision) = storage::write(&entry, &json).await? {
                instance.home.write().revision = revision;
                if let Some(files) = instance.files_to_keep().filter(|_| entry.revision == 0) {
                    storage::write_files(&entry.id, files).await;
                }
                return Ok(());
            }
            entry.name += " (second version)";
            json = storage::rename(&project, &entry.name).map_or(json, JsValue::from);
            self.move_to_new_address(instance);
            if self.project.is(instance) {
                self.project.name.set(entry.name.clone());
            }
            self.banners.remark.set(Some(format!(
                "Another tab has changed this project. Both versions are kept under Projects; this one is now \"{}\".",
                entry.name
            )));
        }
    }

    fn move_to_new_address(self, instance: &ProjectInfo) {
        let mut home = instance.home.write();
        let old = std::mem::replace(&mut home.address, Address::of_new_project());
        home.revision = 0;
        home.address.replace(&old, self.navigation.pane.get_untracked());
    }

    /// Asks before the tab closes on anything that is neither saved nor downloaded.
    pub(in crate::session) fn guard_unsaved(self) {
        window_event_listener(ev::beforeunload, move |event| {
            self.save_now();
            // While a run saves plan after plan, the user's own changes went out long ago.
            let is_at_risk = |instance: &Arc<ProjectInfo>| match instance.home.read_untracked().kept
            {
                Kept::Saving => !self.run.is_solving_untracked(),
                Kept::Failed { is_downloaded, .. } => !is_downloaded,
                Kept::No | Kept::Yes => false,
            };
            if self.project.any_held(is_at_risk) {
                event.prevent_default();
            }
        });
        // A phone may end a hidden tab without warning.
        window_event_listener_untyped("visibilitychange", move |_| self.save_now());
    }
}

fn stored(
    LoadedScenario { name, draft, settings, solved, start, actuals }: LoadedScenario,
) -> StoredScenario {
    let has_plan = solved.as_ref().is_some_and(|solved| solved.summary.cost.is_some());
    let scenario = StoredScenario {
        name,
        instance_name: draft.name,
        tables: draft.tables,
        settings,
        start: start.filter(|_| !has_plan),
        actuals,
        ..Default::default()
    };
    scenario.with_result(solved)
}
