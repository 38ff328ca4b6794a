//! Bounds that hold for every possible tray. docs/trays.md derives them.

mod audit;
mod filling;
mod floor;
mod market;
mod pricing;
mod sharing;

pub(super) use pricing::Pricing;

use super::problem::Problem;
use crate::engine::Search;
use crate::trays::Plan;
use floor::Floor;
use sharing::Sharing;

/// The shares of a copy's cost that are bounded by sharing. The busiest day bounds the rest.
const MIXES: [f64; 5] = [0.0, 0.3, 0.6, 0.85, 1.0];
/// Under a cap on types, each type is charged a fee, and the fees of all allowed types are given
/// back. These are the fees that are tried, as shares of the gap per allowed type.
const TYPE_FEES: [f64; 2] = [0.3, 0.8];

/// Takes no time to speak of.
pub(super) fn raise_to_floor(problem: &Problem, search: &mut Search<Plan>) {
    let floor = Floor::new(problem);
    search.raise_bound(floor.unavoidable + floor.busiest_day(&problem.instance.prices));
    if !problem.instance.pinned.is_empty() {
        search.raise_bound(floor::around_pins(problem));
    }
}

/// For any number of surgeries. Ends early, with a weaker bound, at this share of the budget.
pub(super) fn raise_by_sharing(problem: &Problem, until_share: f64, search: &mut Search<Plan>) {
    let (floor, instance) = (Floor::new(problem), problem.instance);
    let bound = with_type_fee(problem, &floor, 0.0, until_share, search);
    search.raise_bound(bound);
    let given = instance.pinned.len() + problem.unpinned_todays().count();
    let by_changes = problem.changes_left().map(|left| given + left as usize);
    let Some(most_types) = instance.limits.tray_types.into_iter().chain(by_changes).min() else {
        return;
    };
    let gap = search.incumbent().cost() - bound;
    for share in TYPE_FEES.into_iter().filter(|_| gap.is_finite() && most_types > 0) {
        let fee = share * gap / most_types as f64;
        let bound = with_type_fee(problem, &floor, fee, until_share, search);
        search.raise_bound(bound - fee * most_types as f64);
    }
}

fn with_type_fee(
    problem: &Problem,
    floor: &Floor,
    fee: f64,
    until_share: f64,
    search: &mut Search<Plan>,
) -> f64 {
    let mut prices = problem.instance.prices;
    prices.tray_type += fee;
    let mut bounds = MIXES.map(|mix| floor.unavoidable + (1.0 - mix) * floor.busiest_day(&prices));
    let mut sharing = Sharing::new(problem, floor, prices);
    let mut order = problem.scheduled.clone();
    order.sort_by_key(|&at| std::cmp::Reverse(problem.instance.surgeries[at].daily_peak));
    for surgery in order {
        if search.budget.share_used() > until_share || search.is_over() {
            break;
        }
        for (bound, least) in
            bounds.iter_mut().zip(sharing.least_share(surgery, &mut search.budget))
        {
            *bound += least;
        }
    }
    bounds.into_iter().fold(0.0, f64::max)
}
