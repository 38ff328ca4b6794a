//! The rules of a single lot or purchase, and what it costs.

use super::{Place, quantities};
use crate::production::instance::Cost;
use crate::production::ledger::Ledger;
use crate::production::{Instance, Plan};
use crate::report::Verdict;
use std::collections::HashSet;

pub(super) fn check(instance: &Instance, plan: &Plan, ledger: &Ledger, verdict: &mut Verdict) {
    let mut seen = HashSet::with_capacity(plan.lots.len());
    for (place, quantity) in quantities(plan) {
        if !seen.insert(place) {
            verdict.reject(
                "one lot",
                place.name(instance),
                "{actual} or more rows, where {limit} is allowed",
                (2.0, 1.0),
            );
        }
        check_one(instance, place, quantity, verdict);
    }

    let mut running = HashSet::new();
    for lot in
        plan.lots.iter().filter(|lot| lot.quantity > 0.0 && instance.items[lot.item].is_unsplit)
    {
        if !running.insert((lot.item, lot.period)) {
            let place = Place { period: lot.period, item: lot.item, resource: Some(lot.resource) };
            verdict.reject(
                "split lot",
                place.name(instance),
                "the item runs on {actual} or more resources, where {limit} is allowed",
                (2.0, 1.0),
            );
        }
    }

    let (mut setups, mut making) = (0.0, 0.0);
    for lot in &plan.lots {
        if !ledger.setups.is_carried(lot) {
            setups += instance.cost(Cost::Setup(lot.item, lot.resource), lot.period);
        }
        making += instance.cost(Cost::Making(lot.item, lot.resource), lot.period) * lot.quantity;
    }
    for &(family, _) in &ledger.setups.of_families {
        setups += instance.families[family].setup_cost;
    }
    verdict.costs.extend([("Setups", setups), ("Making", making)]);
    if instance.items.iter().any(|item| item.supplier.is_some()) {
        let costs = plan.purchases.iter().map(|it| {
            instance.cost(Cost::Order(it.item), it.period)
                + instance.cost(Cost::Price(it.item), it.period) * it.quantity
        });
        verdict.costs.push(("Purchases", costs.fold(0.0, |sum, cost| sum + cost)));
    }
}

fn check_one(instance: &Instance, place: Place, quantity: f64, verdict: &mut Verdict) {
    let item = &instance.items[place.item];
    let sizes = item.sizes;
    let batches = if sizes.multiple > 0.0 { (quantity / sizes.multiple).round() } else { 0.0 };
    let off_multiple = f64::from(sizes.multiple > 0.0) * (quantity - batches * sizes.multiple);
    let [is_small, is_large, is_broken] =
        [sizes.least - quantity, quantity - sizes.most, off_multiple.abs()]
            .map(|excess| quantity > 0.0 && verdict.is_beyond(excess, quantity));
    let mut reject =
        |rule, wording, figures| verdict.reject(rule, place.name(instance), wording, figures);
    if quantity < 0.0 || !quantity.is_finite() {
        reject("quantity", "the lot is {actual}, and must be {limit} or more", (quantity, 0.0));
    }
    match place.resource {
        Some(resource) if item.operation_on(resource).is_none() => {
            reject("operation", "{actual} made where the item has no operation", (quantity, 0.0));
        }
        None if item.supplier.is_none() => reject(
            "supplier",
            "{actual} bought of an item that has no purchase price",
            (quantity, 0.0),
        ),
        _ => {}
    }
    if quantity <= 0.0 {
        return;
    }
    let periods_left = instance.periods.len() - 1 - place.period;
    if item.lead_time > periods_left {
        reject(
            "lead time",
            "it takes {actual} or more periods to arrive, and {limit} are left",
            (item.lead_time as f64, periods_left as f64),
        );
    }
    if is_small {
        reject(
            "minimum lot",
            "the lot is {actual}, and must be {limit} or more",
            (quantity, sizes.least),
        );
    }
    if is_large {
        reject(
            "maximum lot",
            "the lot is {actual}, and may be {limit} at most",
            (quantity, sizes.most),
        );
    }
    if is_broken {
        reject(
            "lot multiple",
            "the lot is {actual}, and must be a multiple of {limit}",
            (quantity, sizes.multiple),
        );
    }
}
