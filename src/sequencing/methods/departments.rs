//! Plans each department of a plant on its own. A move then costs only its own department's time,
//! and each has a model small enough for a bound.

use super::Planner;
use crate::engine::{Budget, Incumbent, Search};
use crate::kind::Kind;
use crate::sequencing::instance::Department;
use crate::sequencing::{Instance, Plan};

/// The shares of the budget at which every department has had a turn. Short rounds come first, so
/// that a long run can be stopped early.
const ROUNDS: [f64; 4] = [0.001, 0.01, 0.1, 0.98];
const LEAST_STEPS_FOR_A_TURN: f64 = 100.0 * Budget::STEPS_PER_UNIT as f64;
/// Each checks the whole plant's plan.
const MOST_OFFERS_IN_A_ROUND: usize = 12;

struct Progress {
    department: Department,
    incumbent: Incumbent<Plan>,
    hint: Option<Plan>,
}

pub fn run(departments: Vec<Department>, planner: Planner, search: &mut Search<Plan>) {
    let begun = |department: Department| Progress {
        hint: search.best().map(|plan| department.part_of(plan)),
        department,
        incumbent: Incumbent::default(),
    };
    let mut all: Vec<Progress> = departments.into_iter().map(begun).collect();
    // The time that a proof saves on a small one goes to the larger ones.
    all.sort_by_key(Progress::size);
    share_out_hint(&mut all, search);
    for own in &mut all {
        own.take_turn(1.0, search, &|instance, search| {
            search.settle_for_any_plan();
            if search.best().is_none() {
                planner(instance, search);
            }
        });
        if own.incumbent.best.is_none() {
            let reasons = std::mem::take(&mut own.incumbent.reasons);
            return match own.incumbent.proved_infeasible {
                true => search.prove_infeasible(reasons),
                false => search.explain(reasons),
            };
        }
    }
    offer_joined(&all, search);
    let least_steps = LEAST_STEPS_FOR_A_TURN * all.len() as f64;
    for (round, until) in ROUNDS.into_iter().enumerate() {
        if round + 1 == ROUNDS.len() || search.budget.has_room_for((least_steps / until) as u64) {
            give_turns(&mut all, until, planner, search);
        }
    }
}

fn give_turns(all: &mut [Progress], until: f64, planner: Planner, search: &mut Search<Plan>) {
    let turns_per_offer = all.len().div_ceil(MOST_OFFERS_IN_A_ROUND);
    for at in 0..all.len() {
        if search.is_past(until) {
            break;
        }
        share_out_hint(all, search);
        if !all[at].incumbent.is_settled() {
            let waiting = all[at..].iter().filter(|it| !it.incumbent.is_settled());
            let part = all[at].size() as f64 / waiting.map(Progress::size).sum::<usize>() as f64;
            all[at].take_turn(search.partway(part, until), search, &planner);
        }
        if (at + 1).is_multiple_of(turns_per_offer) && at + 1 < all.len() {
            offer_joined(all, search);
        }
    }
    offer_joined(all, search);
}

fn share_out_hint(all: &mut [Progress], search: &mut Search<Plan>) {
    if let Some(plan) = search.take_hint() {
        all.iter_mut().for_each(|own| own.hint = Some(own.department.part_of(&plan)));
    }
}

fn offer_joined(all: &[Progress], search: &mut Search<Plan>) {
    let parts: Vec<(&Department, &Plan)> = all
        .iter()
        .filter_map(|it| Some((&it.department, &it.incumbent.best.as_ref()?.0)))
        .collect();
    let plan = Department::joined(&parts);
    search.budget.spend(400 * plan.activities.len() as u64);
    search.offer(plan);
    search.raise_bound(all.iter().filter_map(|it| it.incumbent.valid_bound()).sum());
}

impl Progress {
    fn size(&self) -> usize {
        self.department.instance.operations.len()
    }

    fn take_turn(
        &mut self,
        until: f64,
        search: &mut Search<Plan>,
        planner: &dyn Fn(&Instance, &mut Search<Plan>),
    ) {
        let instance = &self.department.instance;
        self.incumbent = search.aside_until(until, &|plan| instance.check(plan), |own| {
            self.incumbent.best.iter().for_each(|(plan, _)| own.start_from(plan.clone()));
            // A hint that no longer passes still has the order that the user knows.
            if let Some(hint) = self.hint.take()
                && own.offer(hint.clone()).is_none_or(|cost| cost <= own.incumbent().cost())
            {
                own.start_from(hint);
            }
            own.raise_bound(self.incumbent.bound);
            planner(instance, own);
            self.hint = own.take_hint();
        });
    }
}
