//! Denizel and Süral: round the LP's setups up one at a time, from the last period to the first.
//! Or curtail the search: fix the setups that the LP is sure of, and branch on the rest.

use super::on_relaxation;
use crate::engine::Search;
use crate::engine::linear::Variable;
use crate::engine::simplex::LpEnd;
use crate::production::methods::model::echelon::Form;
use crate::production::methods::relaxation::Relaxation;
use crate::production::{Instance, Plan};

/// A smaller share of a setup is not rounded up.
const NEGLIGIBLE: f64 = 0.02;

pub fn run_curtailed(instance: &Instance, search: &mut Search<Plan>) {
    on_relaxation(instance, Some(Form::Transportation), search, |mut relaxation, search| {
        relaxation.fix_certain_and_search(0.95, search)
    });
}

pub fn run(instance: &Instance, form: Form, search: &mut Search<Plan>) {
    on_relaxation(instance, Some(form), search, |mut relaxation, search| {
        let mut rounded = Vec::new();
        while !search.is_over() {
            if relaxation.lp.solve_in(f64::INFINITY, search) != LpEnd::Optimal {
                let Some(setup) =
                    rounded.pop().filter(|&setup| relaxation.lp.bounds(setup).1 > 0.0)
                else {
                    break;
                };
                relaxation.lp.fix(setup, 0.0);
                rounded.push(setup);
                continue;
            }
            relaxation.certain_setups().into_iter().for_each(|setup| relaxation.lp.fix(setup, 1.0));
            search.budget.spend(30 * relaxation.model.slots.len() as u64);
            let Some(setup) = next_to_round(&relaxation) else { break };
            relaxation.lp.fix(setup, 1.0);
            rounded.push(setup);
        }
        // The tree settles what is left. After a dead end it may also take the roundings back.
        for freed in [Vec::new(), rounded] {
            relaxation.release(&freed);
            if let Some(solution) = relaxation.dive(search) {
                relaxation.offer(&solution, search);
                return;
            }
        }
    });
}

/// The largest fraction in the last period that has one. Ties go to the dearest stock.
fn next_to_round(relaxation: &Relaxation) -> Option<Variable> {
    let (model, plant) = (&relaxation.model, relaxation.model.plant);
    let fractions = (0..model.slots.len())
        .flat_map(|slot| model.gate(slot).map(move |setup| (slot, setup)))
        .filter_map(|(slot, setup)| {
            let share = relaxation.lp.value(setup);
            (share > NEGLIGIBLE && share < 1.0 - 1e-6)
                .then(|| ((slot % plant.periods, share, plant.item_at(slot).holding_cost), setup))
        });
    fractions.reduce(|best, next| if next.0 > best.0 { next } else { best }).map(|(_, setup)| setup)
}
