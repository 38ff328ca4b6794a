//! Plants whose items share nothing but capacity. There, each item is a small problem of its own,
//! and branch and price gives plans and bounds that no general method matches.

mod backward_fill;
mod item_blocks;
pub mod least_overload;
mod levels;
pub mod model;
mod needs;
mod replan;
mod windows;

use crate::engine::Search;
use crate::engine::decomposition::{Solver, bound_without_limits};
use crate::factory::model::{Item, LotSizes, Resource};
use crate::kind::Kind;
use crate::production::{Instance, Plan};
use item_blocks::ItemBlocks;

pub use backward_fill::offer_plans;

/// How long to look for a cheap plan before asking whether there is any.
const STEPS_BEFORE_DOUBT: u64 = 300_000_000;
/// Beyond this many resources times periods, the master is slow. It then gets this share of the
/// budget, mostly for the bound, and windows of periods get the rest.
const MOST_LIMITS_AT_ONCE: usize = 600;
const WHOLE_SHARE: f64 = 0.35;

pub fn applies(instance: &Instance) -> bool {
    let is_plain = |item: &Item| {
        (item.components.is_empty() && item.by_products.is_empty())
            && item.supplier.is_none()
            && (item.ageing.is_none() && item.most_late_share.is_none() && !item.is_unsplit)
            && (item.lead_time, item.good_share, item.sizes) == (0, 1.0, LotSizes::ANY)
            && item.receipts.iter().all(|&units| units == 0.0)
            && item.operations.iter().all(|op| op.family.is_none() && op.extra_holds.is_empty())
    };
    let is_simple = |resource: &Resource| {
        !resource.carries_setups
            && (resource.overtime_cost.is_none() || resource.most_overtime.is_infinite())
    };
    instance.items.iter().all(is_plain)
        && instance.resources.iter().all(is_simple)
        && instance.period_costs.is_empty()
        && !instance.has_setup_spread()
        && !instance.allows_final_backlog
}

/// The cost of the items if capacity had no limit.
pub fn raise_first_bound(instance: &Instance, search: &mut Search<Plan>) {
    bound_without_limits(&mut ItemBlocks::new(instance), search);
}

/// With the whole budget.
pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    if instance.resources.len() * instance.periods.len() <= MOST_LIMITS_AT_ONCE {
        return solve(instance, f64::INFINITY, u64::MAX, search);
    }
    offer_plans(instance, search);
    let Some(known) = search.best().cloned().filter(|_| !search.is_over()) else {
        return solve(instance, f64::INFINITY, u64::MAX, search);
    };
    let hint = search.take_hint();
    let whole = search.relay(search.after(WHOLE_SHARE), &|plan| instance.check(plan), |part| {
        part.offer(known);
        hint.into_iter().for_each(|plan| part.start_from(plan));
        solve(instance, f64::INFINITY, u64::MAX, part);
    });
    search.raise_bound(whole.bound);
    windows::improve(instance, search);
}

/// Quick plans first, then branch and price with neighbourhood search, until this share of the
/// budget or this many steps are used.
pub fn solve(instance: &Instance, until: f64, most_steps: u64, search: &mut Search<Plan>) {
    let end = search.budget.steps().saturating_add(most_steps);
    offer_plans(instance, search);
    replan::improve(instance, search);
    let Some(mut solver) = Solver::start(ItemBlocks::new(instance), search) else { return };
    solver.dive(search);

    let last_step = search.budget.steps() + STEPS_BEFORE_DOUBT;
    solver.improve(search, |search| {
        let budget = &search.budget;
        search.best().is_none()
            && budget.steps() < last_step
            && budget.share_used() < 0.4 * until.min(1.0)
    });
    if search.best().is_none() {
        least_overload::settle(instance, 0.8 * until.min(1.0), search);
    }
    if let Some(plan) = search.best().cloned() {
        solver.adopt(&plan, search);
    }
    solver.improve(search, |search| {
        search.budget.share_used() < until && search.budget.steps() < end
    });
}
