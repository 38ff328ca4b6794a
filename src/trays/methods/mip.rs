//! The paper's model with contents as variables, for two more trays than `greedy` uses. That
//! number restricts it, so only the model of all possible trays proves anything.

use super::layout::Role;
use super::model::TrayModel;
use super::pool;
use crate::engine::{Budget, Search};
use crate::trays::{Instance, Plan};

const FURTHER_TRAYS: usize = 2;
const MOST_VARIABLES: usize = 20_000;
const MOST_EXACT_VARIABLES: usize = 5_000;
const STEPS_BEFORE_EXACT: u64 = 200 * Budget::STEPS_PER_UNIT;

pub(super) fn run(instance: &Instance, search: &mut Search<Plan>) {
    pool::after_greedy(instance, 0.5, search, |annealer, choice, search| {
        let problem = annealer.problem;
        let trays = choice.found.layout.trays.iter();
        let blanks =
            FURTHER_TRAYS + trays.filter(|it| matches!(it.role, Role::Pooled | Role::Free)).count();
        let exact = TrayModel::exact(problem, MOST_EXACT_VARIABLES);
        if let Some(model) = TrayModel::new(problem, &[], blanks, MOST_VARIABLES) {
            model.solve(if exact.is_some() { STEPS_BEFORE_EXACT } else { u64::MAX }, search);
        }
        if let Some(exact) = exact.filter(|_| !search.is_over()) {
            exact.solve(u64::MAX, search);
        }
    });
}
