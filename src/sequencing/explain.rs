//! What a lot or a purchase serves, and what decides its size and its time.

use super::ledger::{Ledger, Load};
use super::plan::Task;
use super::schema::PURCHASE;
use super::views::time_words;
use super::{Instance, Plan};
use crate::kind::{Explanation, Pick, peg};
use crate::report::exceeds;
use crate::report::format::{amount, labelled, money};

pub(super) fn explain(instance: &Instance, plan: &Plan, pick: &Pick) -> Option<Explanation> {
    let ledger = Ledger::new(instance, plan);
    match *pick.positions {
        [item, period] if pick.word == PURCHASE.word => {
            let (price, units) =
                (instance.goods[item].purchase_price?, ledger.bought[item][period]);
            let reasons = (units > 0.0).then(|| format!("It costs {}.", money(price * units)));
            Some(Explanation {
                serves: serves(instance, &ledger, item, period, (0.0, units)),
                reasons: reasons.into_iter().collect(),
            })
        }
        [item, resource, period] => {
            Some(of_lot(instance, plan, &ledger, instance.operation_of(item, resource)?, period))
        }
        _ => None,
    }
}

fn of_lot(
    instance: &Instance,
    plan: &Plan,
    ledger: &Ledger,
    at: usize,
    period: usize,
) -> Explanation {
    let operation = &instance.operations[at];
    let (shift, mut reasons, mut units) = (plan.shift(operation.resource, period), Vec::new(), 0.0);
    let mut has_changed = false;
    for activity in shift {
        match activity.task {
            Task::Changeover { from, to } if to == operation.item => {
                let changeover = instance.changeover(
                    from.and_then(|it| instance.operation_of(it, operation.resource)),
                    at,
                );
                let from = from
                    .map_or("no setup".to_owned(), |it| labelled("item", &instance.goods[it].name));
                reasons.push(format!(
                    "The changeover from {from} takes {} and costs {}.",
                    amount(changeover.time),
                    money(changeover.cost)
                ));
                has_changed = true;
            }
            Task::Run { item, quantity } if item == operation.item => {
                let [start, end] =
                    [activity.start, activity.end].map(|time| time_words(instance, period, time));
                reasons.extend(
                    (!has_changed && units == 0.0)
                        .then(|| "The resource is already set up for it.".to_owned()),
                );
                reasons.push(format!("It runs from {start} to {end}."));
                units += quantity;
            }
            _ => {}
        }
    }
    if has_changed && units > 0.0 && !exceeds(units, operation.min_lot) {
        reasons.push("It is the smallest lot that a changeover allows.".to_owned());
    }
    let free = instance.resources[operation.resource].capacity[period] - Load::of(shift).total();
    reasons.push(match exceeds(free, 0.0) {
        true => {
            format!("The resource has {} {} free in this period.", amount(free), instance.time_unit)
        }
        false => "The resource has no time free in this period.".to_owned(),
    });
    reasons.extend(instance.lot_pin(at, period).map(|_| "It is pinned.".to_owned()));
    let others = instance.goods[operation.good]
        .operations
        .iter()
        .map(|&it| instance.operations[it].resource);
    let earlier = others
        .filter(|&it| it < operation.resource)
        .flat_map(|it| plan.shift(it, period))
        .filter_map(|it| it.lot());
    let ahead = ledger.bought[operation.good][period]
        + earlier.filter(|it| it.0.item == operation.item).map(|it| it.1).sum::<f64>();
    Explanation {
        serves: serves(instance, ledger, operation.good, period, (ahead, units)),
        reasons,
    }
}

/// First in, first out, for units that queue behind some of their own period.
fn serves(
    instance: &Instance,
    ledger: &Ledger,
    at: usize,
    period: usize,
    (ahead, units): (f64, f64),
) -> Vec<(String, f64)> {
    let good = &instance.goods[at];
    let earlier: f64 =
        (0..period).map(|it| ledger.made[at][it] + ledger.bought[at][it] + good.receipts[it]).sum();
    let outflows = ledger.used[at].iter().zip(&good.demand).flat_map(|(&used, &due)| [used, due]);
    let (taken, left) =
        peg(good.initial_stock + earlier + good.receipts[period] + ahead, units, outflows);
    let named = taken.into_iter().map(|(at, units)| {
        (
            format!(
                "{} in {}",
                ["Later runs", "Demand"][at % 2],
                labelled("period", &instance.periods[at / 2])
            ),
            units,
        )
    });
    named.chain((left > 0.0).then(|| ("Stock at the end".to_owned(), left))).collect()
}
