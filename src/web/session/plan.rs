//! The plan of the open scenario, and what the user is doing with it.

use crate::protocol::summary::Solved;
use crate::report::Subject;
use leptos::prelude::*;
use std::sync::Arc;

#[derive(Default)]
pub struct OpenPlan {
    /// A plan, or why there is none.
    pub result: RwSignal<Option<Arc<Solved>>>,
    /// The decisions that the user clicked on.
    pub selected: RwSignal<Option<Subject>>,
    /// Quantities as the user typed or dragged them, until they are taken or discarded.
    pub edits: RwSignal<Vec<(Subject, String)>>,
    /// The plan of earlier data, to search on from.
    pub(super) start: StoredValue<Option<String>>,
}

impl OpenPlan {
    /// The result, if it has a plan.
    pub fn found(&self) -> Option<Arc<Solved>> {
        self.result.get_untracked().filter(|result| result.summary.cost.is_some())
    }

    pub fn exists(&self) -> Memo<bool> {
        let result = self.result;
        Memo::new(move |_| result.read().as_ref().is_some_and(|it| it.summary.cost.is_some()))
    }

    /// As JSON.
    pub(super) fn starting_point(&self) -> Option<String> {
        self.found().map(|plan| plan.json.clone()).or_else(|| self.start.get_value())
    }
}
