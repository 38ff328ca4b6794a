//! A finished plan for making to stock, without the units that nothing needs.

use super::ledger::Ledger;
use super::{Instance, Plan, edits};
use crate::factory::surplus::trim;
use std::collections::HashMap;

/// `None` if it has none. The checker still has to judge it.
pub(super) fn without_surplus(instance: &Instance, plan: &Plan) -> Option<Plan> {
    if instance.settings.is_to_order {
        return None;
    }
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
    let ledger = Ledger::new(instance, &tidied);
    for (lot, units) in tidied.lots.iter_mut().rev().filter(|(lot, _)| !pins.lots.contains_key(lot))
    {
        let own = spare
            .entry((instance.plant, lot.item))
            .or_insert_with(|| ledger.stock(instance.plant, lot.item).to_vec());
        trim(units, &mut own[lot.period..], |need| instance.items[lot.item].at_least(need));
    }
    if (&tidied.lots, &tidied.deliveries) == (&plan.lots, &plan.deliveries) {
        return None;
    }
    tidied.lots.retain(|_, units| *units > 0.0);
    tidied.deliveries.retain(|_, units| *units > 0.0);
    Some(edits::follow(instance, tidied))
}
