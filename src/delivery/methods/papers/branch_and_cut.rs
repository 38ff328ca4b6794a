//! Bayley's branch and cut: the exact model, with the rows against circles added as they break.

use crate::delivery::methods::anneal::offer;
use crate::delivery::methods::model::rounds::{Form, Rounds};
use crate::delivery::methods::routing::Network;
use crate::delivery::methods::routing_bounds::RoutingBounds;
use crate::delivery::methods::{applies, no_plan, plan_briefly, start};
use crate::delivery::{Instance, Plan};
use crate::engine::Search;
use crate::engine::simplex::{BranchAndBound, Lp, LpEnd};

/// A larger model takes longer to set up than a time limit may be overrun.
const MOST_VARIABLES: usize = 60_000;
/// Of the budget, for each of the two steps to a first plan.
const START_SHARE: f64 = 0.1;
const MOST_ROUNDS: usize = 40;

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    let network = Network::new(instance);
    if !applies(instance, false, search) || !start(&network, &RoutingBounds::new(instance), search)
    {
        return;
    }
    // The tree can run long before its first plan, and prunes nothing until then.
    if search.best().is_none() {
        plan_briefly(&network, search.after(START_SHARE), search.after(2.0 * START_SHARE), search);
    }
    match model(&network, MOST_VARIABLES) {
        Some(model) if solve(&model, 1.0, search) => no_plan::prove(instance, Vec::new(), search),
        Some(_) => {}
        None => search
            .explain(vec!["The exact model is too large for this method. Try auto.".to_owned()]),
    }
}

pub fn model<'a>(network: &Network<'a>, most_variables: usize) -> Option<Rounds<'a>> {
    Rounds::new(network, Form::Cuts, most_variables)
}

/// Until this share of the budget. True if there is no plan at all.
pub fn solve(rounds: &Rounds, until: f64, search: &mut Search<Plan>) -> bool {
    let (mut lp, rows) = (Lp::new(rounds.model(), rounds.stocks()), rounds.model().row_count());
    for round in 0..=MOST_ROUNDS {
        let end = lp.solve_until(f64::INFINITY, until, search);
        if end == LpEnd::Infeasible {
            return true;
        }
        search.raise_bound(lp.proved_bound());
        if end != LpEnd::Optimal || search.is_past(until) {
            return false;
        }
        let cuts = if round < MOST_ROUNDS { rounds.cuts(&lp) } else { Vec::new() };
        lp.drop_slack_cuts(rows);
        if cuts.is_empty() {
            break;
        }
        lp.add_cuts(&cuts);
    }
    let (integers, cutoff) = (rounds.model().integers(), search.incumbent().cost());
    let tree = BranchAndBound::exhaustive(&integers, cutoff, until);
    let explored = tree.explore_cutting(&mut lp, search, &|lp| rounds.cuts(lp));
    let least = explored.best.map_or(cutoff, |best| {
        offer(rounds.plan(&best.values), search);
        best.cost
    });
    let is_proof = explored.is_complete && !rounds.model().is_restricted;
    if is_proof {
        search.raise_bound(least * (1.0 - BranchAndBound::LEAST_GAIN));
    }
    is_proof && least.is_infinite()
}
