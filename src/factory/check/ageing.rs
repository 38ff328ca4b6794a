//! The rules of withdrawals by age, and what age and waste cost.

use crate::factory::ledger::Ledger;
use crate::factory::model::{Cost, Factory, Withdrawal};
use crate::report::Verdict;
use std::collections::BTreeMap;

const RULE: &str = "withdrawal";

pub(super) fn check(
    factory: &Factory,
    withdrawals: &[Withdrawal],
    ledger: &Ledger,
    verdict: &mut Verdict,
) {
    check_withdrawals(factory, withdrawals, ledger, verdict);
    let (mut older_stock, mut disposal) = (0.0, 0.0);
    for (at, (item, shelves)) in factory.items.iter().zip(&ledger.shelves).enumerate() {
        for (period, shelf) in shelves.iter().enumerate() {
            let ages = item.ageing.iter().flat_map(|ageing| &ageing.ages);
            older_stock +=
                ages.zip(&shelf.used).map(|(age, units)| age.extra_cost * units).sum::<f64>();
            disposal += factory.cost(Cost::Disposal(at), period) * shelf.waste();
        }
    }
    if factory.has_ageing() {
        verdict.costs.extend([("Using older stock", older_stock), ("Disposal", disposal)]);
    }
}

fn check_withdrawals(
    factory: &Factory,
    withdrawals: &[Withdrawal],
    ledger: &Ledger,
    verdict: &mut Verdict,
) {
    let place = |item: usize, period: usize| {
        format!("{} in period {}", factory.items[item].name, factory.periods[period])
    };
    // By item, period and age: what leaves, and what is there.
    let mut by_age = BTreeMap::new();
    for it in withdrawals {
        let mut reject = |wording, figure| {
            verdict.reject(RULE, place(it.item, it.period), wording, (figure, 0.0))
        };
        let Some(ageing) = &factory.items[it.item].ageing else {
            reject(
                "{actual} taken by age, of an item whose age never matters",
                it.used + it.discarded,
            );
            continue;
        };
        if it.used.min(it.discarded) < 0.0 {
            reject("{actual} taken, and it must be {limit} or more", it.used.min(it.discarded));
        }
        if it.discarded > 0.0 && ageing.disposal_cost.is_none() {
            reject("{actual} thrown away, of an item that has no disposal cost", it.discarded);
        }
        let age = ageing.place_of(it.age);
        let available = age.map_or(0.0, |age| ledger.shelves[it.item][it.period].available[age]);
        by_age.entry((it.item, it.period, age.unwrap_or(it.age))).or_insert((0.0, available)).0 +=
            it.used + it.discarded;
    }
    let turnover: Vec<f64> = factory
        .items
        .iter()
        .zip(&ledger.flows)
        .map(|(item, flows)| item.demand.iter().chain(&flows.used).chain(&flows.arrived).sum())
        .collect();
    for ((item, period, age), (taken, available)) in by_age {
        if verdict.is_beyond(taken - available, turnover[item]) {
            let place = format!("{}, at the age of {age}", place(item, period));
            verdict.reject(RULE, place, "{actual} taken, {limit} in stock", (taken, available));
        }
    }
    for (item, shelves) in ledger.shelves.iter().enumerate() {
        for (period, shelf) in shelves.iter().enumerate() {
            let used: f64 = shelf.used.iter().sum();
            if verdict.is_beyond(used - shelf.needed, turnover[item]) {
                verdict.reject(
                    RULE,
                    place(item, period),
                    "{actual} used, {limit} needed",
                    (used, shelf.needed),
                );
            }
        }
    }
}
