//! The scenarios of a project: copies of its data, each with its own settings and plan.

use super::{Pane, Session, Tables};
use leptos::prelude::*;
use lotwise::internal::Choices;
use lotwise::internal::draft::Draft;
use lotwise::internal::messages::{Job, Reply, Request, Solved};
use lotwise::internal::project::{Actuals, LoadedScenario, Settings};
use lotwise::internal::what_if::change::Change;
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
    pub(super) instance_name: Option<String>,
    tables: Tables,
    settings: Settings,
    pub(super) result: Option<Arc<Solved>>,
    start: Option<String>,
    actuals: Actuals,
}

impl Scenario {
    pub(super) fn new(
        LoadedScenario { name, draft, settings, solved, start, actuals }: LoadedScenario,
    ) -> Self {
        let (tables, result) = (Tables::new(&draft.tables), solved.map(Arc::new));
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
    /// With the scenario's, if there are several.
    pub fn full_name(self) -> String {
        let scenarios = self.scenarios.read();
        match scenarios.get(self.current.get()).filter(|_| scenarios.len() > 1) {
            Some(scenario) => format!("{} – {}", self.name.get(), scenario.name),
            None => self.name.get(),
        }
    }

    /// Of the current scenario.
    pub fn stamp(self) -> Stamp {
        self.revision.track();
        self.scenarios
            .read_untracked()
            .get(self.current.get())
            .map(|it| it.stamp)
            .unwrap_or_default()
    }

    /// After an edit, which ends the runs on the data before it.
    pub(super) fn renew_stamp(self) {
        self.stop_runs_on(untrack(|| self.stamp()));
        self.scenarios.write_untracked()[self.current.get_untracked()].stamp = Stamp::fresh();
    }

    pub fn result_of(self, at: usize) -> Option<Arc<Solved>> {
        if at == self.current.get() {
            self.result.get()
        } else {
            self.scenarios.read().get(at)?.result.clone()
        }
    }

    /// A copy of the scenario as it stands.
    pub fn snapshot(self, at: usize) -> LoadedScenario {
        let scenarios = self.scenarios.read_untracked();
        let scenario = &scenarios[at];
        let (draft, settings, start, actuals) = if at == self.current.get_untracked() {
            (
                self.draft(),
                self.settings.get_untracked(),
                self.start.get_value(),
                self.actuals.get_untracked(),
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
        let name = self.free_name(&scenario.name);
        self.scenarios.write().push(Scenario::new(LoadedScenario { name, ..scenario }));
        self.keep();
        self.scenarios.read_untracked().len() - 1
    }

    /// Adds the current scenario with these changes, and solves it from the present plan.
    pub fn add_changed_scenario(self, name: String, changes: Vec<Change>) {
        self.ask_of_data(&Request::Change(self.draft(), changes), move |reply| {
            let Reply::Changed(draft, notes) = reply else { return };
            let (settings, start) = (self.settings.get_untracked(), self.starting_plan());
            let added = self.add_scenario(LoadedScenario {
                name,
                draft,
                settings,
                start,
                ..Default::default()
            });
            self.notice.set(None);
            self.remark.set((!notes.is_empty()).then(|| notes.join(" ")));
            self.pane.set(Pane::Compare);
            self.solve_scenario(added);
        });
    }

    /// Adds a copy of the current scenario for each other method, and solves it afresh.
    pub fn compare_methods(self) {
        let Some(instance) = self.instance.get_untracked() else { return };
        let (draft, own) = (self.draft(), self.settings.get_untracked());
        for (method, _) in instance.methods.iter().filter(|(method, _)| *method != own.method) {
            self.solve_scenario(self.add_scenario(LoadedScenario {
                name: format!("Method {method}"),
                draft: draft.clone(),
                settings: Settings { method: method.clone(), ..own.clone() },
                ..LoadedScenario::default()
            }));
        }
        if self.result.read_untracked().is_none() {
            self.solve_scenario(self.current.get_untracked());
        }
    }

    /// The runs of both scenarios go on.
    pub fn open_scenario(self, at: usize) {
        let before = self.current.get_untracked();
        if at == before {
            return;
        }
        self.enter_typed();
        let (left_behind, taken_over) = (self.seconds_left(), self.take_run_from_background(at));
        self.put_scenario_away();
        self.take_scenario_out(at);
        self.instance.notify();
        self.review_afresh();
        self.keep();
        left_behind.into_iter().for_each(|seconds| self.run_in_background(before, seconds));
        taken_over.into_iter().for_each(|seconds| self.run_in_pool(seconds));
    }

    pub fn rename_scenario(self, at: usize, name: &str) {
        if self.scenarios.read_untracked()[at].name != name {
            let name = self.free_name(name);
            self.scenarios.write()[at].name = name;
            self.keep();
        }
    }

    /// There must be another.
    pub fn delete_scenario(self, at: usize) {
        if at == self.current.get_untracked() {
            self.open_scenario(usize::from(at == 0));
        }
        let stamp = self.scenarios.read_untracked()[at].stamp;
        self.stop_runs_on(stamp);
        self.scenarios.write().remove(at);
        self.current.update(|current| *current -= usize::from(*current > at));
        self.keep();
    }

    fn free_name(self, wanted: &str) -> String {
        let scenarios = self.scenarios.read_untracked();
        let numbered = (2..).map(|number: usize| format!("{wanted} ({number})"));
        let is_free = |name: &String| scenarios.iter().all(|scenario| scenario.name != *name);
        std::iter::once(wanted.to_owned()).chain(numbered).find(is_free).unwrap_or_default()
    }

    pub(super) fn put_scenario_away(self) {
        self.stop();
        let (result, start) = (self.result.get_untracked(), self.start.get_value());
        self.outdate_plan();
        self.solves_when_ready.set_value(None);
        self.selected.set(None);
        self.is_replanning.set(false);
        let mut scenarios = self.scenarios.write();
        let scenario = &mut scenarios[self.current.get_untracked()];
        scenario.tables = std::mem::take(&mut *self.tables.write());
        scenario.actuals = self.actuals.get_untracked();
        (scenario.settings, scenario.result, scenario.start) =
            (self.settings.get_untracked(), result, start);
    }

    pub(super) fn take_scenario_out(self, at: usize) {
        self.current.set(at);
        self.choices.set_value(Choices::default());
        self.scenarios.update(|scenarios| {
            let scenario = &mut scenarios[at];
            self.tables.set(std::mem::take(&mut scenario.tables));
            self.settings.set(scenario.settings.clone());
            self.actuals.set(std::mem::take(&mut scenario.actuals));
            self.result.set(scenario.result.take());
            self.start.set_value(scenario.start.take());
        });
        self.draw_new_plan();
    }
}

/// Only `auto` searches on from a plan: another method must show what it finds by itself.
pub(super) fn job_of(
    instance: Draft,
    settings: &Settings,
    start: Option<String>,
) -> Result<Job, &'static str> {
    let ((seconds, seed), method) = (settings.parse()?, settings.method.clone());
    let start = start.filter(|_| method == Settings::default().method);
    Ok(Job { instance, changes: Vec::new(), start, method, seed, seconds, work_limit: None })
}
