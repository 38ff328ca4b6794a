//! Kinds with their types erased, so that one list can hold them all.

use super::relaxation::Relaxation;
use super::{
    About, Answer, Arguments, Closing, Explanation, Generator, Kind, MethodInfo, Outcome, Pick,
    Rehearsal, Report, Run, Sort, Usage,
};
use crate::engine::Random;
use crate::engine::linear::LinearModel;
use crate::report::{Choices, Verdict, View};
use crate::tables::files::{FileSet, FormatReader};
use crate::tables::import::Import;
use crate::tables::{Book, InputError, Sheet, TableSchema, Tables};
use std::sync::Arc;

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub about: &'static About,
    pub tables: &'static [&'static TableSchema],
    pub plan_tables: &'static [&'static TableSchema],
    pub decisions: &'static [Sort],
    pub events: &'static [Sort],
    pub relaxations: &'static [Relaxation],
    pub generators: &'static [Generator],
    pub formats: &'static [FormatReader],
    pub file_sets: &'static [FileSet],
    pub import: Import,
    pub written_if_empty: &'static [&'static str],
    pub signs: &'static [&'static str],
    pub methods: fn() -> Vec<MethodInfo>,
    pub input_errors: fn(&Tables) -> Vec<InputError>,
    pub follow_change: fn(&mut Book) -> Option<String>,
    pub open: fn(&Tables) -> Arc<dyn AnyInstance>,
}

impl Entry {
    pub const fn of<K: Kind>() -> Self {
        Self {
            about: K::ABOUT,
            tables: K::TABLES,
            plan_tables: K::PLAN_TABLES,
            decisions: K::DECISIONS,
            events: K::EVENTS,
            relaxations: K::RELAXATIONS,
            generators: K::GENERATORS,
            formats: K::FORMATS,
            file_sets: K::FILE_SETS,
            import: K::IMPORT,
            written_if_empty: K::WRITTEN_IF_EMPTY,
            signs: K::SIGNS,
            methods: || K::METHODS.iter().map(|method| method.info).collect(),
            input_errors: K::input_errors,
            follow_change: K::follow_change,
            open: |tables| Arc::new(K::from_tables(tables)),
        }
    }

    /// Its tables, and then those that only exports have.
    pub fn readable_tables(&self) -> Vec<&'static TableSchema> {
        [self.tables, self.import.feeds].concat()
    }
}

pub(crate) trait AnyInstance: Send + Sync {
    fn solve(&self, run: &Run, on_progress: &mut dyn FnMut(Outcome)) -> Outcome;
    fn check_tables(&self, plan: &Tables) -> Verdict;
    fn report_on_tables(&self, plan: &Tables) -> Report;
    fn view_tables(&self, plan: &Tables, choices: &Choices) -> Vec<View>;
    fn view_data(&self, choices: &Choices) -> Vec<View>;
    fn model(&self) -> Option<LinearModel>;
    fn is_overfull(&self) -> bool;
    /// What savings are quoted against, in words.
    fn baseline(&self) -> String;
    fn baseline_cost(&self, seed: u64) -> Option<f64>;
    fn take_step_from_tables(
        &self,
        own: &Tables,
        plan: &Tables,
        step: &str,
        arguments: &Arguments,
        random: &mut Random,
    ) -> Result<Answer, String>;
    fn explain_tables(&self, plan: &Tables, picks: &[Pick]) -> Vec<Option<Explanation>>;
    fn usage_of_tables(&self, plan: &Tables) -> Vec<Usage>;
    fn rehearse_tables(&self, plan: &Tables) -> Option<Rehearsal<'_>>;
    fn carry_over_tables(&self, plan: &Tables, elapsed: usize, rest: &mut Book) -> Closing;
    fn follow_edits_to_tables(&self, plan: &Tables) -> Vec<Sheet>;
}

impl<K: Kind> AnyInstance for K {
    fn solve(&self, run: &Run, on_progress: &mut dyn FnMut(Outcome)) -> Outcome {
        run.solve(self, on_progress)
    }

    fn check_tables(&self, plan: &Tables) -> Verdict {
        self.check(&K::plan_from_tables(plan))
    }

    fn report_on_tables(&self, plan: &Tables) -> Report {
        self.report(Some(&K::plan_from_tables(plan)))
    }

    fn view_tables(&self, plan: &Tables, choices: &Choices) -> Vec<View> {
        self.views(&K::plan_from_tables(plan), choices)
    }

    fn view_data(&self, choices: &Choices) -> Vec<View> {
        self.views_without_plan(choices)
    }

    fn is_overfull(&self) -> bool {
        self.starts_overfull()
    }

    fn model(&self) -> Option<LinearModel> {
        self.linear_model()
    }

    fn take_step_from_tables(
        &self,
        own: &Tables,
        plan: &Tables,
        step: &str,
        arguments: &Arguments,
        random: &mut Random,
    ) -> Result<Answer, String> {
        self.take_step(own, &K::plan_from_tables(plan), step, arguments, random)
    }

    fn baseline(&self) -> String {
        match self.today() {
            Some(_) => "today's setup".to_owned(),
            None => format!("the {} rule", K::ABOUT.simple_rule),
        }
    }

    fn baseline_cost(&self, seed: u64) -> Option<f64> {
        if let Some(today) = self.today() {
            return Some(self.check(today).cost());
        }
        let verdict = self.check(&self.simple_rule(&mut Random::new(seed))?);
        // A plan that misses goals is cheap for no good reason.
        (verdict.passes() && verdict.misses.iter().all(|&short| short == 0.0))
            .then(|| verdict.cost())
    }

    fn explain_tables(&self, plan: &Tables, picks: &[Pick]) -> Vec<Option<Explanation>> {
        let plan = K::plan_from_tables(plan);
        picks.iter().map(|pick| self.explain(&plan, pick)).collect()
    }

    fn usage_of_tables(&self, plan: &Tables) -> Vec<Usage> {
        self.usage(&K::plan_from_tables(plan))
    }

    fn rehearse_tables(&self, plan: &Tables) -> Option<Rehearsal<'_>> {
        self.rehearsal(&K::plan_from_tables(plan))
    }

    fn carry_over_tables(&self, plan: &Tables, elapsed: usize, rest: &mut Book) -> Closing {
        self.carry_over(&K::plan_from_tables(plan), elapsed, rest)
    }

    fn follow_edits_to_tables(&self, plan: &Tables) -> Vec<Sheet> {
        self.plan_sheets(&self.follow_edits(K::plan_from_tables(plan)))
    }
}
