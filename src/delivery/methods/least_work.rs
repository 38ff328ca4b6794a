//! The first bound: what must be made at the cheapest rate, the stock that cannot be avoided, and
//! one visit each.

use super::orders::{Order, purchases};
use super::routing_bounds::RoutingBounds;
use crate::delivery::Instance;
use crate::factory::model::Cost;
use crate::factory::relaxation::netting::Needs;

pub fn bound(instance: &Instance, routing_bounds: &RoutingBounds) -> f64 {
    of_the_plant(instance) + of_the_customers(instance, routing_bounds)
}

/// What a customer must get in all.
fn firm_need(instance: &Instance, customer: usize, item: usize) -> f64 {
    let store = &instance.places[customer].stores[item];
    let level = store.demand.iter().fold(store.initial_stock, |level, due| level - due);
    let is_firm = instance.backlog_cost(store, instance.periods.len() - 1).is_none();
    if is_firm { (-level).max(0.0) } else { 0.0 }
}

/// Their opening stocks until they are used, and the routes to them.
pub fn of_the_customers(instance: &Instance, routing_bounds: &RoutingBounds) -> f64 {
    let (mut loads, mut cost) = (vec![0.0; instance.places.len()], 0.0);
    for customer in instance.customers() {
        for (at, store) in instance.places[customer].stores.iter().enumerate() {
            let mut level = store.initial_stock;
            for due in &store.demand {
                level -= due;
                cost += store.holding_cost * level.max(0.0);
            }
            loads[customer] += instance.items[at].size * firm_need(instance, customer, at);
        }
    }
    cost + routing_bounds.routing_cost(instance, &loads)
}

fn of_the_plant(instance: &Instance) -> f64 {
    let is_to_order = instance.settings.is_to_order;
    let lack = |at: usize| {
        let need = |customer: usize| match firm_need(instance, customer, at) {
            units if is_to_order => Order::new(instance, customer, at, units).units,
            units => units,
        };
        let units =
            instance.customers().map(need).sum::<f64>() - instance.factory.items[at].initial_stock;
        (units > 1e-9).then_some((at, units))
    };
    let mut made: Vec<(usize, f64)> = (0..instance.items.len()).filter_map(lack).collect();
    if !is_to_order && !instance.is_plain {
        return with_components(instance, &made);
    }
    made.retain(|it| !instance.items[it.0].operations.is_empty());
    let bought = purchases(instance, made.iter().copied());
    let buying = bought.iter().map(|it| instance.factory.cost_of_purchase(&it.order()));
    with_one_setup_each(instance, &made) + buying.sum::<f64>() + least_overtime(instance, &made)
}

/// `made` has items with their units beyond the opening stock, here and below.
fn with_one_setup_each(instance: &Instance, made: &[(usize, f64)]) -> f64 {
    let cost = |&(item, units): &(usize, f64)| {
        let cheapest = |cost: &dyn Fn(usize) -> f64| {
            instance.items[item].operations.iter().map(|&at| cost(at)).fold(f64::INFINITY, f64::min)
        };
        units * cheapest(&|at| instance.operations[at].unit_cost)
            + cheapest(&|at| cheapest_setup(instance, at))
    };
    made.iter().map(cost).sum()
}

fn cheapest_setup(instance: &Instance, operation: usize) -> f64 {
    let resource = &instance.resources[instance.operations[operation].resource];
    let others = resource.operations.iter().filter(|&&at| at != operation).map(|&at| Some(at));
    others
        .chain([resource.initial_setup])
        .map(|from| instance.changeover(from, operation).cost)
        .fold(f64::INFINITY, f64::min)
}

/// Each unit at its lowest rate.
fn with_components(instance: &Instance, made: &[(usize, f64)]) -> f64 {
    let (mut plant, periods) = (instance.factory.clone(), instance.periods.len());
    for &(at, units) in made {
        plant.items[at].demand[periods - 1] = units + plant.items[at].initial_stock;
    }
    let cost = |(at, needs): (usize, Needs)| {
        let item = &plant.items[at];
        let ways = item.operations.iter().map(|it| Cost::Making(at, it.resource));
        let ways = ways.chain(item.supplier.as_ref().map(|_| Cost::Price(at)));
        let rates = ways.flat_map(|way| (0..periods).map(move |period| (way, period)));
        let least = rates.map(|(way, period)| plant.cost(way, period)).reduce(f64::min);
        needs.by[periods - 1] * least.unwrap_or(0.0)
    };
    plant.certain_needs().into_iter().enumerate().map(cost).sum()
}

/// To order, the cost of the work that no line has time for.
fn least_overtime(instance: &Instance, made: &[(usize, f64)]) -> f64 {
    let work = made.iter().map(|&(item, units)| {
        let times =
            instance.items[item].operations.iter().map(|&at| instance.operations[at].unit_time);
        units * times.fold(f64::INFINITY, f64::min)
    });
    let lines = || instance.factory.resources.iter();
    let excess = work.sum::<f64>() - lines().map(|it| it.capacity[0]).sum::<f64>();
    lines().filter_map(|it| it.overtime_cost).reduce(f64::min).unwrap_or(0.0) * excess.max(0.0)
}
