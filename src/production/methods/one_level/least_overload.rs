//! Settles whether any plan exists, by making hard capacities soft and minimising the overload.

use super::item_blocks::ItemBlocks;
use crate::engine::Search;
use crate::engine::decomposition::Solver;
use crate::kind::Kind;
use crate::production::methods::shortfall;
use crate::production::{Instance, Plan};
use crate::report::format::amount;

/// Once infeasibility is proved, this much more work goes into finding the smallest overload.
const STEPS_TO_EXPLAIN: u64 = 200_000_000;

/// Ends with a plan in the search, a proof that there is none, or the budget used up to `until`.
pub fn settle(instance: &Instance, until: f64, search: &mut Search<Plan>) {
    let soft = with_overload_as_only_cost(instance);
    // The checker forgives a millionth of each capacity, so a smaller overload proves nothing.
    let hard = instance.resources.iter().filter(|resource| resource.overtime_cost.is_none());
    let forgiven: f64 = hard.flat_map(|r| &r.capacity).map(|time| 1e-6 * time.max(1.0)).sum();
    let nearest = search.aside(&|plan| soft.check(plan), |aside| {
        let Some(mut solver) = Solver::start(ItemBlocks::new(&soft), aside) else { return };
        solver.dive(aside);
        let is_open = |aside: &Search<Plan>| aside.incumbent().cost() > 1e-7;
        solver.improve(aside, |aside| {
            is_open(aside)
                && aside.incumbent().bound <= forgiven
                && aside.budget.share_used() < until
        });
        if aside.incumbent().bound > forgiven {
            let last_step = aside.budget.steps() + STEPS_TO_EXPLAIN;
            solver.improve(aside, |aside| aside.budget.steps() < last_step);
        }
    });

    let overloads = nearest.best.as_ref().map(|(plan, _)| instance.check(plan).violations);
    let overloads = overloads.into_iter().flatten();
    let mut reasons: Vec<String> = overloads
        .map(|overload| format!("The nearest plan found overloads {}.", overload.describe()))
        .collect();
    if nearest.bound > forgiven {
        let short = amount(nearest.bound);
        let proof = format!(
            "However the lots are arranged, setups and runs need at least {short} {unit} more \
             than are available. Add capacity or overtime, or move demand later.",
            unit = instance.time_unit
        );
        reasons.insert(0, proof);
        reasons.extend(shortfall::other_causes(instance));
        search.prove_infeasible(reasons);
    } else if nearest.best.and_then(|(plan, _)| search.offer(plan)).is_none() && !reasons.is_empty()
    {
        reasons.insert(0, "No plan within capacity was found, though one may exist.".to_owned());
        search.explain(reasons);
    }
}

fn with_overload_as_only_cost(instance: &Instance) -> Instance {
    let mut soft = instance.clone();
    for resource in &mut soft.resources {
        resource.overtime_cost = Some(if resource.overtime_cost.is_none() { 1.0 } else { 0.0 });
        resource.most_overtime = f64::INFINITY;
    }
    for item in &mut soft.items {
        (item.holding_cost, item.backlog_cost) = (0.0, item.backlog_cost.map(|_| 0.0));
        item.operations.iter_mut().for_each(|op| (op.setup_cost, op.unit_cost) = (0.0, 0.0));
    }
    soft
}
