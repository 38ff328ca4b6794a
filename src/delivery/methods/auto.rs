//! The default method: a first plan, a bound, a proof if the instance is small, and the search.

use super::alternation::Alternation;
use super::orders::{self, OrderBook};
use super::papers::branch_and_cut;
use super::routing::Network;
use super::routing_bounds::RoutingBounds;
use super::stock::{self, Needs};
use super::{bound, no_plan, start};
use crate::delivery::{Instance, Plan};
use crate::engine::Search;

/// Shares of the budget, each for a phase of its own.
const FIRST_PLAN_SHARE: f64 = 0.05;
const BOUND_SHARE: f64 = 0.1;
const PROOF_SHARE: f64 = 0.2;
const MOST_VARIABLES_FOR_A_PROOF: usize = 1_500;

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    let (network, routing_bounds) = (Network::new(instance), RoutingBounds::new(instance));
    if !start(&network, &routing_bounds, search) {
        return;
    }
    if instance.settings.is_to_order {
        to_order(&network, &routing_bounds, search)
    } else if instance.is_plain {
        to_stock(&network, &routing_bounds, search)
    } else {
        with_further_rules(&network, &routing_bounds, search)
    }
}

fn to_order(network: &Network, routing_bounds: &RoutingBounds, search: &mut Search<Plan>) {
    let book = OrderBook::new(network);
    if search.best().is_none() {
        search.offer(orders::one_vehicle_each(&book));
    }
    let mut planner = orders::Planner::new(&book, search.after(FIRST_PLAN_SHARE), search);
    if search.should_prove()
        && bound::raise_to_order(&book, routing_bounds, search.after(BOUND_SHARE), search)
    {
        no_plan::prove(book.instance, no_plan::left_out(book.instance, &planner), search);
    }
    planner.improve(1.0, search);
    if search.best().is_none() && !search.incumbent().proved_infeasible {
        search.explain(no_plan::left_out(book.instance, &planner));
    }
}

fn to_stock(network: &Network, routing_bounds: &RoutingBounds, search: &mut Search<Plan>) {
    let (instance, needs) = (network.instance, Needs::new(network));
    let mut planner = stock::Planner::new(&needs, search.after(FIRST_PLAN_SHARE), search);
    let mut is_infeasible = search.should_prove()
        && bound::raise_to_stock(instance, routing_bounds, search.after(BOUND_SHARE), search);
    if !is_infeasible
        && search.should_prove()
        && let Some(model) = branch_and_cut::model(network, MOST_VARIABLES_FOR_A_PROOF)
    {
        planner.cool_briefly(search.after(BOUND_SHARE), search);
        is_infeasible = branch_and_cut::solve(&model, search.after(PROOF_SHARE), search);
    }
    if is_infeasible {
        no_plan::prove(instance, no_plan::broken_rules(instance, &planner.attempt()), search);
    }
    planner.improve(1.0, search);
    if search.best().is_none() && !search.incumbent().proved_infeasible {
        search.explain(no_plan::broken_rules(instance, &planner.attempt()));
    }
}

fn with_further_rules(
    network: &Network,
    routing_bounds: &RoutingBounds,
    search: &mut Search<Plan>,
) {
    let instance = network.instance;
    let mut alternation = Alternation::new(instance, search.after(2.0 * FIRST_PLAN_SHARE), search);
    let is_infeasible = search.should_prove()
        && (bound::raise_to_stock(instance, routing_bounds, search.after(BOUND_SHARE), search)
            || branch_and_cut::model(network, MOST_VARIABLES_FOR_A_PROOF)
                .is_some_and(|it| branch_and_cut::solve(&it, search.after(PROOF_SHARE), search)));
    if is_infeasible {
        no_plan::prove(instance, no_plan::broken_rules(instance, alternation.attempt()), search);
    }
    alternation.improve(search);
    if search.best().is_none() && !search.incumbent().proved_infeasible {
        search.explain(no_plan::broken_rules(instance, alternation.attempt()));
    }
}
