//! Stock at the end of each period, and what is bought.

use super::of_good;
use crate::report::Verdict;
use crate::report::format::labelled;
use crate::sequencing::ledger::Ledger;
use crate::sequencing::{Instance, Plan};

pub(super) fn check(instance: &Instance, plan: &Plan, ledger: &Ledger, verdict: &mut Verdict) {
    let (mut holding, mut backlog, mut stored) = (0.0, 0.0, vec![0.0; instance.periods.len()]);
    let services =
        if instance.goals.are_allowed { instance.services_in(ledger) } else { Vec::new() };
    for (at, good) in instance.goods.iter().enumerate() {
        let (mut needed, mut unneeded, mut was_short) = (0.0, good.initial_stock, false);
        for (period, &stock) in ledger.stock[at].iter().enumerate() {
            let safety_stock = good.safety_stock[period];
            needed += good.demand[period] + ledger.used[at][period];
            unneeded += good.receipts[period] - good.demand[period];
            let (held, late) = match services.get(at) {
                Some(service) => (service.on_hand[period], service.owed(period)),
                None => (stock.max(safety_stock), (safety_stock - stock).max(0.0)),
            };
            stored[period] += services.get(at).map_or(stock.max(0.0), |it| it.on_hand[period]);
            holding += good.holding_cost * held;
            backlog += good.backlog_cost.unwrap_or(0.0) * late;
            let size = needed + safety_stock;
            let may_be_late = at < services.len() || instance.may_be_late(good, period);
            let is_short = !may_be_late && verdict.is_beyond(safety_stock - stock, size);
            if is_short && !was_short {
                let place = of_good(instance, at, period);
                if verdict.is_beyond(-stock, size) {
                    let wording = "{actual} are needed by then, and {limit} are there";
                    verdict.reject("shortage", place, wording, (needed, needed + stock));
                } else {
                    verdict.reject(
                        "safety stock",
                        place,
                        "{actual} are left, and the least is {limit}",
                        (stock, safety_stock),
                    );
                }
            }
            was_short = is_short;
            let most = unneeded.max(safety_stock);
            if period + 1 == stored.len()
                && !instance.settings.allows_final_surplus
                && verdict.is_beyond(stock - most, size)
            {
                let wording = "{actual} are left at the end, and the most is {limit}";
                verdict.reject(
                    "final surplus",
                    of_good(instance, at, period),
                    wording,
                    (stock, most),
                );
            }
        }
    }
    if instance.goals.are_allowed {
        verdict.misses = instance.goals.misses(&services);
    }
    for ((period, stored), &room) in
        instance.periods.iter().zip(stored).zip(&instance.warehouse.by_period)
    {
        if verdict.exceeds(stored, room) {
            let wording = "{actual} are stored, and {limit} fit";
            verdict.reject("warehouse", labelled("period", period), wording, (stored, room));
        }
    }
    let purchases = purchases(instance, plan, verdict);
    verdict.costs.extend([("Holding", holding), ("Backlog", backlog), ("Purchases", purchases)]);
}

fn purchases(instance: &Instance, plan: &Plan, verdict: &mut Verdict) -> f64 {
    let mut cost = 0.0;
    for purchase in &plan.purchases {
        let (good, quantity) = (&instance.goods[purchase.item], purchase.quantity);
        let place = || of_good(instance, purchase.item, purchase.period);
        if quantity < 0.0 {
            verdict.reject(
                "quantity",
                place(),
                "{actual} are bought, and the least is {limit}",
                (quantity, 0.0),
            );
        } else if good.purchase_price.is_none() && quantity > 0.0 {
            let wording = "{actual} are bought, and without a price {limit} can be";
            verdict.reject("purchase", place(), wording, (quantity, 0.0));
        } else if good.is_whole && verdict.is_fraction(quantity) {
            let wording = "{actual} are bought, and the nearest whole number is {limit}";
            verdict.reject("whole units", place(), wording, (quantity, quantity.round()));
        } else if quantity > 0.0 && verdict.exceeds(good.min_purchase, quantity) {
            let wording = "{actual} are bought, and the least is {limit}";
            verdict.reject("minimum lot", place(), wording, (quantity, good.min_purchase));
        }
        cost += good.purchase_price.unwrap_or(0.0) * quantity;
    }
    cost
}
