//! The default method: branch and price with neighbourhood search over loads and orders, then a
//! search for whole units.

use super::device_blocks::DeviceBlocks;
use super::model::WashModel;
use super::{first_come, mip};
use crate::engine::Search;
use crate::engine::decomposition::Solver;
use crate::reprocessing::{Instance, Plan};

/// Up to this size the exact model has a chance, and only it can prove whole units optimal.
const SMALL_MODEL: u64 = 1_500;
const FIRST_EXACT_STEPS: u64 = 200_000_000;
/// The share of the budget after which only whole units are searched.
pub(super) const POLISH_FROM: f64 = 0.88;

pub(super) fn run(instance: &Instance, search: &mut Search<Plan>) {
    let Some(mut solver) = start(instance, search) else { return };
    solver.dive(search);
    let is_small = WashModel::size(instance) <= SMALL_MODEL;
    if is_small {
        mip::solve_exactly(instance, FIRST_EXACT_STEPS, search);
    }
    solver.improve(search, |search| search.budget.share_used() < POLISH_FROM);
    if is_small {
        solver.blocks().polish(search);
        mip::solve_exactly(instance, u64::MAX, search);
    }
    while !search.is_over() && solver.blocks().polish(search) {}
}

/// A first plan, then prices and a bound. `None` if there is nothing more to be done.
pub(super) fn start<'a>(
    instance: &'a Instance,
    search: &mut Search<Plan>,
) -> Option<Solver<DeviceBlocks<'a>>> {
    first_come::start(instance, search)
        .then(|| Solver::start(DeviceBlocks::new(instance)?, search))?
}
