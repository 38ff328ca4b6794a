//! The methods. `orders` and `stock` search under the two sets of production rules, and share
//! `routing` and the annealing. `stock` knows only a plain plant, and `alternation` joins it with
//! production's search for any other.

mod alternation;
mod anneal;
mod auto;
mod bound;
mod lagrangean_bound;
mod least_work;
mod model;
mod no_plan;
mod orders;
mod papers;
mod routing;
mod routing_bounds;
mod stock;

use super::{Instance, Plan, check};
use crate::engine::Search;
use crate::engine::linear::LinearModel;
use crate::kind::{Method, method, search_alone};
use alternation::Alternation;
use model::rounds::{Form, Rounds};
use model::slots::Slots;
use orders::OrderBook;
use papers::{branch_and_cut, fixed_routes, neighbourhoods};
use routing::Network;
use routing_bounds::RoutingBounds;

/// Units of work. The rule is worked out before each run, so it must be quick.
const RULE_WORK: u64 = 60;

pub(super) const METHODS: &[Method<Instance>] = &[
    method("auto", "our own", "Any instance. The default, and the best we have", auto::run),
    method(
        "production-first",
        "the usual practice",
        "The plant is planned first, and the routes after it. Savings are quoted against it",
        run_rule,
    ),
    method(
        "alns",
        "Belo-Filho, Amorim and Almada-Lobo (2015)",
        "Making to order: parts of the plan, chosen by their success, are solved anew",
        neighbourhoods::adaptive,
    ),
    method(
        "fix-and-optimize",
        "Belo-Filho, Amorim and Almada-Lobo (2015)",
        "Making to order: up to three customers at a time are solved anew",
        neighbourhoods::sliding,
    ),
    method(
        "branch-and-cut",
        "Bayley (2018)",
        "Making to stock: the exact model, for small instances",
        branch_and_cut::run,
    ),
    method(
        "fixed-routes",
        "Bayley (2018)",
        "Making to stock: each vehicle drives the same route in every period",
        fixed_routes::run,
    ),
];

/// `None` if it breaks a rule.
pub(super) fn production_first(instance: &Instance) -> Option<Plan> {
    let run =
        |search: &mut Search<Plan>| match (Network::new(instance), instance.settings.is_to_order) {
            (network, true) => orders::production_first(&OrderBook::new(&network), search),
            (network, false) if instance.is_plain => stock::production_first(&network, search),
            (_, false) => alternation::production_first(instance, search),
        };
    instance.by_the_rule.get_or_init(|| search_alone(instance, RULE_WORK, run)).clone()
}

fn run_rule(instance: &Instance, search: &mut Search<Plan>) {
    if start(&Network::new(instance), &RoutingBounds::new(instance), search)
        && search.best().is_none()
    {
        search.explain(vec!["With the plant planned first, the vehicles cannot deliver it all. Try auto, which plans the two together.".to_owned()]);
    }
}

/// Gives a first bound, or proves that there is no plan. False if that settles it.
fn look_ahead(
    network: &Network,
    routing_bounds: &RoutingBounds,
    search: &mut Search<Plan>,
) -> bool {
    let instance = network.instance;
    let obstacles = match instance.settings.is_to_order {
        true => no_plan::obstacles_to_order(&OrderBook::new(network), routing_bounds),
        false => no_plan::obstacles_to_stock(instance, routing_bounds),
    };
    if !obstacles.is_empty() {
        search.prove_infeasible(obstacles);
    }
    search.raise_bound(least_work::bound(instance, routing_bounds));
    // All later proofs come from models, which need a limit on each lot.
    if !instance.factory.allows_proofs() {
        search.forgo_proofs();
    }
    !search.incumbent().is_settled()
}

/// The same, and offers the simple rule's plan.
fn start(network: &Network, routing_bounds: &RoutingBounds, search: &mut Search<Plan>) -> bool {
    if look_ahead(network, routing_bounds, search) {
        production_first(network.instance).into_iter().for_each(|plan| _ = search.offer(plan));
    }
    !search.incumbent().is_settled()
}

/// To stock: a first plan and a short search on from it, each by its share of the budget.
fn plan_briefly(network: &Network, first: f64, until: f64, search: &mut Search<Plan>) {
    if network.instance.is_plain {
        stock::Planner::new(&stock::Needs::new(network), first, search).cool_briefly(until, search);
    } else {
        Alternation::new(network.instance, until, search);
    }
}

/// False, with the reason, if a method is for the other set of production rules.
fn applies(instance: &Instance, is_to_order: bool, search: &mut Search<Plan>) -> bool {
    let [own, other] = if is_to_order { ["order", "stock"] } else { ["stock", "order"] };
    if instance.settings.is_to_order != is_to_order {
        search.explain(vec![format!(
            "This method is for making to {own}, and the instance makes to {other}. Try auto."
        )]);
    }
    instance.settings.is_to_order == is_to_order
}

/// The paper's first plan for making to order, if it breaks no rule.
pub(super) fn one_vehicle_each(instance: &Instance) -> Option<Plan> {
    Some(orders::one_vehicle_each(&OrderBook::new(&Network::new(instance))))
        .filter(|plan| check::check(instance, plan).passes())
}

pub(super) fn linear_model(instance: &Instance) -> Option<LinearModel> {
    let network = Network::new(instance);
    match instance.settings.is_to_order {
        true => Slots::whole(&OrderBook::new(&network), LinearModel::MOST_VARIABLES)
            .map(|slots| slots.model),
        false => {
            Rounds::new(&network, Form::Flows, LinearModel::MOST_VARIABLES).map(Rounds::into_model)
        }
    }
}
