//! The rules of stock and backlog, and what they cost.

use crate::factory::ledger::Ledger;
use crate::factory::model::{Cost, Factory};
use crate::report::Verdict;

pub(super) fn check(factory: &Factory, ledger: &Ledger, verdict: &mut Verdict) {
    let (mut holding, mut backlog) = (0.0, 0.0);
    let services = factory.goals.are_allowed.then(|| ledger.services(factory));
    for (at, (item, flows)) in factory.items.iter().zip(&ledger.flows).enumerate() {
        let service = services.as_ref().and_then(|services| services.get(at));
        let (mut demand, mut used) = (0.0, flows.used_before);
        if verdict.is_beyond(used - item.initial_stock, used) {
            let place = format!("{} before period {}", item.name, factory.periods[0]);
            verdict.reject(
                "component",
                place,
                "{actual} in stock, {limit} needed for lots",
                (item.initial_stock, used),
            );
        }
        for period in 0..factory.periods.len() {
            let (stock, owed) = ledger.on_hand_and_owed(at, period);
            (demand, used) = (demand + item.demand[period], used + flows.used[period]);
            let (due, safety_stock) = (demand + used, item.safety_stock[period]);
            let (held, late) = match service {
                Some(service) => (service.on_hand[period], service.owed(period)),
                None => (stock.max(safety_stock), owed + (safety_stock - stock).max(0.0)),
            };
            holding += factory.cost(Cost::Holding(at), period) * held;
            backlog += factory.cost(Cost::Backlog(at), period) * late;

            let (size, is_strict) = (due + safety_stock, !factory.may_be_late(item, period));
            let place =
                |word: &str| format!("{} {word} period {}", item.name, factory.periods[period]);
            // Perishable units cannot be taken back from a customer who has had them.
            let short_for_lots = ledger.shelves[at]
                .get(period)
                .map_or(-ledger.stock[at][period] - demand, |shelf| {
                    flows.used[period] - shelf.used.iter().sum::<f64>()
                });
            if used > 0.0 && verdict.is_beyond(short_for_lots, size) {
                verdict.reject(
                    "component",
                    place("by"),
                    "{actual} supplied, {limit} needed for lots",
                    (used - short_for_lots, used),
                );
            } else if service.is_some() {
                continue;
            } else if is_strict && verdict.is_beyond(owed, size) {
                let rule = if item.backlog_cost.is_some() { "final backlog" } else { "demand" };
                verdict.reject(
                    rule,
                    place("by"),
                    "{actual} supplied, {limit} due",
                    (due - owed, due),
                );
            } else if verdict.is_beyond(owed - item.most_late(period), size) {
                verdict.reject(
                    "late share",
                    place("in"),
                    "{actual} late, {limit} allowed",
                    (owed, item.most_late(period)),
                );
            } else if is_strict && verdict.is_beyond(safety_stock - stock, size) {
                let is_closing =
                    period + 1 == factory.periods.len() && item.closing_stock == safety_stock;
                let rule = if is_closing { "closing stock" } else { "safety stock" };
                verdict.reject(
                    rule,
                    place("in"),
                    "{actual} in stock, {limit} required",
                    (stock, safety_stock),
                );
            }
        }
    }
    services.into_iter().for_each(|services| verdict.misses = factory.goals.misses(&services));
    verdict.costs.extend([("Holding stock", holding), ("Backlog", backlog)]);
}
