//! The default method: quick plans first, then branch and price with neighbourhood search.

use super::item_blocks::ItemBlocks;
use super::{backward_fill, least_overload, lot_for_lot, replan, shortfall};
use crate::engine::Search;
use crate::engine::decomposition::Solver;
use crate::production::{Instance, Plan};

/// How long to look for a cheap plan before asking whether there is any.
const STEPS_BEFORE_DOUBT: u64 = 300_000_000;

pub(super) fn run(instance: &Instance, search: &mut Search<Plan>) {
    if !start(instance, search) {
        return;
    }
    replan::improve(instance, search);
    let Some(mut solver) = Solver::start(ItemBlocks::new(instance), search) else { return };
    solver.dive(search);

    let last_step = search.budget.steps() + STEPS_BEFORE_DOUBT;
    solver.improve(search, |search| {
        let budget = &search.budget;
        search.best().is_none() && budget.steps() < last_step && budget.share_used() < 0.4
    });
    if search.best().is_none() {
        least_overload::settle(instance, 0.8, search);
    }
    if let Some(plan) = search.best().cloned() {
        solver.adopt(&plan, search);
    }
    solver.improve(search, |_| true);
}

/// Offers the quick plans. False if a quick proof shows that there are none.
pub(super) fn start(instance: &Instance, search: &mut Search<Plan>) -> bool {
    let reasons = shortfall::reasons(instance);
    if !reasons.is_empty() {
        search.prove_infeasible(reasons);
        return false;
    }
    search.offer(lot_for_lot::plan(instance));
    backward_fill::offer_plans(instance, search);
    true
}
