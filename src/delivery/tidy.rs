//! A finished plan for making to stock, without the units that nothing needs.

use super::ledger::Ledger;
use super::{Instance, Plan, edits};
use crate::factory::surplus::trim;
use crate::kind::Kind;
use std::collections::HashMap;

/// The tidiest first. The checker still has to judge each.
pub(super) fn tidier(instance: &Instance, plan: &Plan) -> Vec<Plan> {
    if instance.settings.is_to_order {
        return Vec::new();
    }
    let trimmed = without_surplus_deliveries(instance, plan);
    let base = trimmed.as_ref().unwrap_or(plan);
    let plants = instance.shipping(base).tidier(&base.at_plant());
    let tidier: Vec<Plan> = plants.into_iter().map(|it| base.clone().with_plant(it)).collect();
    tidier.into_iter().chain(trimmed).collect()
}

/// `None` if it has none.
fn without_surplus_deliveries(instance: &Instance, plan: &Plan) -> Option<Plan> {
    let (mut tidied, pins) = (plan.clone(), &instance.pins);
    let (ledger, mut spare) = (Ledger::new(instance, plan), HashMap::new());
    for (key @ &(call, item), units) in tidied.deliveries.iter_mut().rev() {
        let own = spare
            .entry((call.customer, item))
            .or_insert_with(|| ledger.stock(call.customer, item).to_vec());
        if !pins.deliveries.contains_key(key) {
            trim(units, &mut own[call.period..], |need| instance.items[item].at_least(need));
        }
    }
    if tidied.deliveries == plan.deliveries {
        return None;
    }
    tidied.deliveries.retain(|_, units| *units > 0.0);
    Some(edits::follow(instance, tidied))
}
