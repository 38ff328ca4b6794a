//! The rules of making to stock: the stock at each customer, and the room at the plant.

use crate::delivery::ledger::Ledger;
use crate::delivery::{Instance, Plan};
use crate::report::Verdict;

const NO_ROOM: &str = "the stock is {actual}, and there is room for {limit}";

pub(super) fn check(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let (ledger, mut costs) = (Ledger::new(instance, plan), [0.0; 2]);
    for item in 0..instance.items.len() {
        for (period, &stock) in ledger.stock(instance.plant, item).iter().enumerate() {
            let room = instance.plant_room(item, period);
            if verdict.exceeds(stock, room) {
                let place = words(instance, (instance.plant, item), period);
                verdict.reject("stock limit", place, NO_ROOM, (stock, room));
            }
        }
    }
    for customer in instance.customers() {
        for item in 0..instance.items.len() {
            check_store(instance, &ledger, (customer, item), &mut costs, verdict);
        }
    }
    verdict.costs.extend([("Holding at customers", costs[0]), ("Backlog", costs[1])]);
}

/// Adds to the costs of holding and of backlog.
fn check_store(
    instance: &Instance,
    ledger: &Ledger,
    (customer, item): (usize, usize),
    [holding, backlog]: &mut [f64; 2],
    verdict: &mut Verdict,
) {
    let store = &instance.places[customer].stores[item];
    let mut turnover = store.initial_stock.abs();
    let periods = ledger.stock(customer, item).iter().zip(ledger.received(customer, item));
    for (period, (&stock, &received)) in periods.enumerate() {
        let place = || words(instance, (customer, item), period);
        turnover += received;
        *holding += store.holding_cost * stock.max(0.0);
        match instance.backlog_cost(store, period) {
            Some(cost) => *backlog += cost * (-stock).max(0.0),
            None if verdict.is_beyond(-stock, turnover) => {
                let wording = "the stock is {actual}, and may not be below {limit}";
                verdict.reject("shortage", place(), wording, (stock, 0.0));
            }
            None => {}
        }
        let delivered = stock + store.demand[period];
        let highest = if store.is_limited_at_end { stock } else { delivered };
        if received > 0.0 && verdict.exceeds(highest, store.most) {
            verdict.reject("stock limit", place(), NO_ROOM, (highest, store.most));
        }
        if let Some(&usable) = store.usable.get(period).filter(|_| received > 0.0)
            && verdict.is_beyond(delivered - usable, turnover)
        {
            let wording = "the stock is {actual}, and {limit} is used while it keeps";
            verdict.reject("customer life", place(), wording, (delivered, usable));
        }
    }
}

fn words(instance: &Instance, (place, item): (usize, usize), period: usize) -> String {
    let (item, place) = (instance.item_words(item), instance.place_words(place));
    format!("{item} at {place}, {}", instance.period_words(period))
}
