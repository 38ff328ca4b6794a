//! The rules of a single lot or purchase, and what it costs.

use crate::factory::model::{Cost, Factory, Order};
use crate::report::Verdict;
use std::collections::HashSet;

pub(super) fn check(factory: &Factory, orders: &[Order], verdict: &mut Verdict) {
    let (mut seen, mut running) = (HashSet::with_capacity(orders.len()), HashSet::new());
    let (mut making, mut purchases) = (0.0, 0.0);
    for order in orders {
        let Order { item, resource, period, quantity } = *order;
        if !seen.insert((item, resource, period)) {
            let wording = "{actual} or more rows, where {limit} is allowed";
            verdict.reject("one lot", order.place(factory), wording, (2.0, 1.0));
        }
        check_one(factory, order, verdict);
        let Some(resource) = resource else {
            purchases += factory.cost_of_purchase(order);
            continue;
        };
        making += factory.cost(Cost::Making(item, resource), period) * quantity;
        if quantity > 0.0 && factory.items[item].is_unsplit && !running.insert((item, period)) {
            let wording = "the item runs on {actual} or more resources, where {limit} is allowed";
            verdict.reject("split lot", order.place(factory), wording, (2.0, 1.0));
        }
    }
    verdict.costs.push(("Making", making));
    if factory.items.iter().any(|item| item.supplier.is_some()) {
        verdict.costs.push(("Purchases", purchases));
    }
}

fn check_one(factory: &Factory, order: &Order, verdict: &mut Verdict) {
    let (item, quantity) = (&factory.items[order.item], order.quantity);
    let sizes = item.sizes;
    let batches = if sizes.multiple > 0.0 { (quantity / sizes.multiple).round() } else { 0.0 };
    let off_multiple = f64::from(sizes.multiple > 0.0) * (quantity - batches * sizes.multiple);
    let [is_small, is_large, is_broken] =
        [sizes.least - quantity, quantity - sizes.most, off_multiple.abs()]
            .map(|excess| quantity > 0.0 && verdict.is_beyond(excess, quantity));
    let mut reject =
        |rule, wording, figures| verdict.reject(rule, order.place(factory), wording, figures);
    if quantity < 0.0 || !quantity.is_finite() {
        reject("quantity", "the lot is {actual}, and must be {limit} or more", (quantity, 0.0));
    }
    match order.resource {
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
    let periods_left = factory.periods.len() - 1 - order.period;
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
