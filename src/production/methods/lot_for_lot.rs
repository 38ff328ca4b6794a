//! The simple rule: make each period's demand in that period.

use super::item_blocks::ItemBlocks;
use super::needs::{Needs, free_time};
use super::shortfall::items_without_operation;
use crate::engine::Search;
use crate::engine::decomposition::bound_without_limits;
use crate::kind::Kind;
use crate::production::instance::Operation;
use crate::production::{Instance, Lot, Plan};

pub(super) fn run(instance: &Instance, search: &mut Search<Plan>) {
    let plan = plan(instance);
    let overloads = instance.check(&plan).violations;
    if search.offer(plan).is_none() {
        let mut reasons = items_without_operation(instance);
        let overloads = overloads.iter().filter(|violation| violation.rule == "capacity");
        reasons.extend(
            overloads.map(|overload| format!("Lot-for-lot overloads {}.", overload.describe())),
        );
        if reasons.is_empty() {
            reasons.push("Lot-for-lot cannot meet the demand around the pins.".to_owned());
        }
        search.explain(reasons);
    }
    bound_without_limits(&mut ItemBlocks::new(instance), search);
}

/// Each lot goes whole to the cheapest resource with room for it, or else to the one it overloads
/// least. Items with few alternatives choose first.
pub(in crate::production) fn plan(instance: &Instance) -> Plan {
    let mut room = free_time(instance);
    let mut order: Vec<usize> = (0..instance.items.len()).collect();
    order.sort_by_key(|&item| instance.items[item].operations.len());
    let mut lots = Vec::new();
    for item in order {
        let needs = Needs::of(&instance.items[item]).by_period.into_iter().enumerate();
        let mut quantity = 0.0;
        for (period, need) in needs {
            // What pins keep from being made waits for the next period.
            quantity += need;
            let time =
                |operation: &Operation| operation.setup_time + operation.unit_time * quantity;
            let overload_and_cost = |operation: &Operation| {
                let beyond = (time(operation) - room[operation.resource][period].max(0.0)).max(0.0);
                let cost = operation.setup_cost + operation.unit_cost * quantity;
                match instance.resources[operation.resource].overtime_cost {
                    Some(overtime_cost) => (0.0, cost + overtime_cost * beyond),
                    None => (if beyond > 1e-9 { beyond } else { 0.0 }, cost),
                }
            };
            let is_free = |operation: &&Operation| {
                instance.pin(&instance.items[item], operation.resource, period).is_none()
            };
            let ranked = instance.items[item]
                .operations
                .iter()
                .filter(is_free)
                .map(|op| (overload_and_cost(op), op));
            let best = ranked.reduce(|best, next| if next.0 < best.0 { next } else { best });
            if let Some((_, operation)) = best.filter(|_| quantity > 0.0) {
                room[operation.resource][period] -= time(operation);
                lots.push(Lot { item, resource: operation.resource, period, quantity });
                quantity = 0.0;
            }
        }
    }
    Plan::tidy(instance, lots)
}
