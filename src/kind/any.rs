//! Kinds with their types erased, so that one list can hold them all.

use super::{About, Generator, Kind, MethodInfo, Outcome, Run};
use crate::engine::linear::LinearModel;
use crate::report::{Choices, Verdict, View};
use crate::tables::files::FormatReader;
use crate::tables::{InputError, NotModelled, TableSchema, Tables};
use std::sync::Arc;

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub about: &'static About,
    pub tables: &'static [&'static TableSchema],
    pub plan_tables: &'static [&'static TableSchema],
    pub generators: &'static [Generator],
    pub formats: &'static [FormatReader],
    pub not_modelled: &'static [NotModelled],
    pub methods: fn() -> Vec<MethodInfo>,
    pub input_errors: fn(&Tables) -> Vec<InputError>,
    pub open: fn(&Tables) -> Arc<dyn AnyInstance>,
}

impl Entry {
    pub const fn of<K: Kind>() -> Self {
        Self {
            about: K::ABOUT,
            tables: K::TABLES,
            plan_tables: K::PLAN_TABLES,
            generators: K::GENERATORS,
            formats: K::FORMATS,
            not_modelled: K::NOT_MODELLED,
            methods: || K::METHODS.iter().map(|method| method.info).collect(),
            input_errors: K::input_errors,
            open: |tables| Arc::new(K::from_tables(tables)),
        }
    }
}

pub(crate) trait AnyInstance: Send + Sync {
    fn solve(&self, run: &Run, on_progress: &mut dyn FnMut(Outcome)) -> Outcome;
    fn check_tables(&self, plan: &Tables) -> Verdict;
    fn view_tables(&self, plan: &Tables, choices: &Choices) -> Vec<View>;
    fn model(&self) -> Option<LinearModel>;
}

impl<K: Kind> AnyInstance for K {
    fn solve(&self, run: &Run, on_progress: &mut dyn FnMut(Outcome)) -> Outcome {
        run.solve(self, on_progress)
    }

    fn check_tables(&self, plan: &Tables) -> Verdict {
        self.check(&K::plan_from_tables(plan))
    }

    fn view_tables(&self, plan: &Tables, choices: &Choices) -> Vec<View> {
        self.views(&K::plan_from_tables(plan), choices)
    }

    fn model(&self) -> Option<LinearModel> {
        self.linear_model()
    }
}
