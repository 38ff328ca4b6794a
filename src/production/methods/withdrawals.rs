//! Which units to use and which to throw away, once the lots and purchases are known.

use super::pattern::Costing;
use super::plant::Plant;
use crate::kind::Kind;
use crate::kind::search_alone;
use crate::production::{Instance, Plan};

const MOST_WORK: u64 = 500;

/// With the cheapest withdrawals. If none pass the checker, the oldest units are used first.
pub fn with_best_withdrawals(instance: &Instance, plan: Plan) -> Plan {
    if !instance.has_ageing() {
        return Plan { withdrawals: Vec::new(), ..plan };
    }
    let (pinned, mut solved) = (with_only(instance, &plan), Vec::new());
    let plant = Plant::new(&pinned);
    search_alone(&pinned, MOST_WORK, |search| {
        solved = Costing::new(&plant, &plan, 1.0, search)
            .map_or_else(Vec::new, |costing| costing.plan().withdrawals);
    });
    let candidates = [plan.withdrawals.clone(), solved, Vec::new()]
        .map(|withdrawals| Plan { withdrawals, ..plan.clone() });
    let costs = candidates.each_ref().map(|plan| {
        let verdict = instance.check(plan);
        if verdict.passes() { verdict.cost() } else { f64::INFINITY }
    });
    let best = (0..costs.len()).rev().min_by(|&a, &b| costs[a].total_cmp(&costs[b]));
    candidates[best.unwrap_or(0)].clone()
}

/// Whatever is gone before it is needed is made or bought anew, just in time.
pub fn with_waste_replaced(instance: &Instance, plan: &Plan) -> Plan {
    let plant = Plant::new(instance);
    let mut quantities = plant.quantities_in(plan);
    instance.parents_first.iter().for_each(|&at| plant.replace_waste(at, &mut quantities));
    plant.plan_of(&quantities)
}

fn with_only(instance: &Instance, plan: &Plan) -> Instance {
    let mut pinned = instance.clone();
    pinned.frozen.fill(true);
    for item in &mut pinned.items {
        item.pins.clear();
        item.supplier.iter_mut().for_each(|supplier| supplier.pins.clear());
    }
    for order in plan.orders().filter(|order| order.quantity > 0.0) {
        let item = &mut pinned.items[order.item];
        match order.resource {
            Some(resource) => item.pins.insert((order.period, resource), order.quantity),
            None => item
                .supplier
                .as_mut()
                .and_then(|supplier| supplier.pins.insert(order.period, order.quantity)),
        };
    }
    pinned
}
