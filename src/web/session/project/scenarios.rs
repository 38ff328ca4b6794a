//! The scenarios of a project: copies of its data, each with its own settings and plan.

use crate::protocol::change::Change;
use crate::protocol::draft::Draft;
use crate::protocol::messages::{Job, Reply, Request};
use crate::protocol::project::{Actuals, LoadedScenario, Settings};
use crate::protocol::summary::Solved;
use crate::session::{DraftTables, Pane, Session};
use leptos::prelude::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

/// Names a scenario with its data as it stands, so that a run finds its way back to it.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Stamp(u32);

impl Stamp {
    fn fresh() -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

pub struct Scenario {
    pub name: String,
    /// Whether the what-if pool has yet to solve it.
    pub is_queued: bool,
    pub stamp: Stamp,
    pub(in crate::session) instance_name: Option<String>,
    tables: DraftTables,
    settings: Settings,
    pub(in crate::session) result: Option<Arc<Solved>>,
    start: Option<String>,
    actuals: Actuals,
}

impl Scenario {
    pub(in crate::session) fn new(
        LoadedScenario { name, draft, settings, solved, start, actuals }: LoadedScenario,
    ) -> Self {
        let (tables, result) = (DraftTables::new(&draft.tables), solved.map(Arc::new));
        Self {
            name,
            is_queued: false,
            stamp: Stamp::fresh(),
            instance_name: draft.name,
            tables,
            settings,
            result,
            start,
            actuals,
        }
    }
}

impl Session {
    /// Of the current scenario.
    pub fn stamp(self) -> Stamp {
        self.data.track_revision();
        self.project
            .scenarios
            .read_untracked()
            .get(self.project.current.get())
            .map(|it| it.stamp)
            .unwrap_or_default()
    }

    /// After an edit, which ends the runs on the data before it.
    pub(in crate::session) fn renew_stamp(self) {
        self.stop_runs_on(untrack(|| self.stamp()));
        self.project.scenarios.write_untracked()[self.project.current.get_untracked()].stamp =
            Stamp::fresh();
    }

    pub fn result_of(self, at: usize) -> Option<Arc<Solved>> {
        if at == self.project.current.get() {
            self.plan.result.get()
        } else {
            self.project.scenarios.read().get(at)?.result.clone()
        }
    }

    /// A copy of the scenario as it stands.
    pub fn snapshot(self, at: usize) -> LoadedScenario {
        let scenarios = self.project.scenarios.read_untracked();
        let scenario = &scenarios[at];
        let (draft, settings, start, actuals) = if at == self.project.current.get_untracked() {
            (
                self.draft(),
                self.run.settings.get_untracked(),
                self.plan.start.get_value(),
                self.data.actuals.get_untracked(),
            )
        } else {
            let (name, tables) = (scenario.instance_name.clone(), scenario.tables.texts());
            let draft = Draft { name, tables, ..self.draft_without_tables() };
            (draft, scenario.settings.clone(), scenario.start.clone(), scenario.actuals.clone())
        };
        let solved = untrack(|| self.result_of(at)).map(Arc::unwrap_or_clone);
        LoadedScenario { name: scenario.name.clone(), draft, settings, solved, start, actuals }
    }

    /// Returns its position. A name that is taken gets a number.
    pub fn add_scenario(self, scenario: LoadedScenario) -> usize {
        let name = self.project.free_name(&scenario.name);
        self.project.scenarios.write().push(Scenario::new(LoadedScenario { name, ..scenario }));
        self.keep();
        self.project.scenarios.read_untracked().len() - 1
    }

    /// Adds the current scenario with these changes, and solves it from the present plan.
    pub fn add_changed_scenario(self, name: String, changes: Vec<Change>) {
        self.ask_of_data(&Request::Change(self.draft(), changes), move |reply| {
            let Reply::Changed(draft, notes) = reply else { return };
            let (settings, start) = (self.run.settings.get_untracked(), self.plan.starting_point());
            let added = self.add_scenario(LoadedScenario {
                name,
                draft,
                settings,
                start,
                ..Default::default()
            });
            self.banners.notice.set(None);
            self.banners.remark.set((!notes.is_empty()).then(|| notes.join(" ")));
            self.navigation.pane.set(Pane::Compare);
            self.solve_scenario(added);
        });
    }

    /// Adds a copy of the current scenario for each other method, and solves it afresh.
    pub fn compare_methods(self) {
        let Some(instance) = self.project.info.get_untracked() else { return };
        let (draft, own) = (self.draft(), self.run.settings.get_untracked());
        for (method, _) in instance.methods.iter().filter(|(method, _)| *method != own.method) {
            self.solve_scenario(self.add_scenario(LoadedScenario {
                name: format!("Method {method}"),
                draft: draft.clone(),
                settings: Settings { method: method.clone(), ..own.clone() },
                ..LoadedScenario::default()
            }));
        }
        if self.plan.result.read_untracked().is_none() {
            self.solve_scenario(self.project.current.get_untracked());
        }
    }

    /// The runs of both scenarios go on.
    pub fn open_scenario(self, at: usize) {
        let before = self.project.current.get_untracked();
        if at == before {
            return;
        }
        self.enter_typed();
        let (left_behind, taken_over) = (self.seconds_left(), self.take_run_from_background(at));
        self.put_scenario_away();
        self.take_scenario_out(at);
        self.project.info.notify();
        self.review_afresh();
        self.keep();
        left_behind.into_iter().for_each(|seconds| self.run_in_background(before, seconds));
        taken_over.into_iter().for_each(|seconds| self.run_in_pool(seconds));
    }

    pub fn rename_scenario(self, at: usize, name: &str) {
        if self.project.scenarios.read_untracked()[at].name != name {
            let name = self.project.free_name(name);
            self.project.scenarios.write()[at].name = name;
            self.keep();
        }
    }

    /// There must be another.
    pub fn delete_scenario(self, at: usize) {
        if at == self.project.current.get_untracked() {
            self.open_scenario(usize::from(at == 0));
        }
        let stamp = self.project.scenarios.read_untracked()[at].stamp;
        self.stop_runs_on(stamp);
        self.project.scenarios.write().remove(at);
        self.project.current.update(|current| *current -= usize::from(*current > at));
        self.keep();
    }

    pub(super) fn put_scenario_away(self) {
        self.stop();
        let (result, start) = (self.plan.result.get_untracked(), self.plan.start.get_value());
        self.outdate_plan();
        self.run.awaited.set_value(None);
        self.plan.selected.set(None);
        self.views.are_coming_back.set(false);
        let mut scenarios = self.project.scenarios.write();
        let scenario = &mut scenarios[self.project.current.get_untracked()];
        scenario.tables = std::mem::take(&mut *self.data.tables.write());
        scenario.actuals = self.data.actuals.get_untracked();
        (scenario.settings, scenario.result, scenario.start) =
            (self.run.settings.get_untracked(), result, start);
    }

    pub(super) fn take_scenario_out(self, at: usize) {
        self.project.current.set(at);
        self.views.forget_choices();
        self.project.scenarios.update(|scenarios| {
            let scenario = &mut scenarios[at];
            self.data.tables.set(std::mem::take(&mut scenario.tables));
            self.run.settings.set(scenario.settings.clone());
            self.data.actuals.set(std::mem::take(&mut scenario.actuals));
            self.plan.result.set(scenario.result.take());
            self.plan.start.set_value(scenario.start.take());
        });
        self.draw_new_plan();
    }
}

/// Only `auto` searches on from a plan: another method must show what it finds by itself.
pub(in crate::session) fn job_of(
    instance: Draft,
    settings: &Settings,
    start: Option<String>,
) -> Result<Job, &'static str> {
    let ((seconds, seed), method) = (settings.parse()?, settings.method.clone());
    let start = start.filter(|_| method == Settings::default().method);
    Ok(Job {
        instance,
        changes: Vec::new(),
        start,
        method,
        seed,
        seconds,
        is_helper: false,
        work_limit: None,
    })
}
