//! The rule that a lot is no fresher than its components allow.

use crate::factory::ledger::Ledger;
use crate::factory::model::{Ageing, Factory, Withdrawal};
use crate::report::Verdict;
use std::collections::BTreeMap;

const RULE: &str = "inherited life";

pub(super) fn check(
    factory: &Factory,
    withdrawals: &[Withdrawal],
    ledger: &Ledger,
    verdict: &mut Verdict,
) {
    let place = |item: usize, period: usize| {
        format!("{} in period {}", factory.items[item].name, factory.periods[period])
    };
    for it in withdrawals.iter().filter(|it| it.made != 0.0) {
        let oldest = factory.items[it.item].ageing.as_ref().and_then(Ageing::oldest_made);
        if it.made < 0.0 || oldest.is_none_or(|oldest| it.age > oldest) {
            let wording = "{actual} made at a stated age, which these lots cannot be";
            verdict.reject(RULE, place(it.item, it.period), wording, (it.made, 0.0));
        }
    }
    // By component and period, and then by the oldest age that will do.
    let mut needs = BTreeMap::<(usize, usize), BTreeMap<usize, f64>>::new();
    for (at, (item, flows)) in factory.items.iter().zip(&ledger.flows).enumerate() {
        for (period, (parts, &made)) in flows.aged.iter().zip(&flows.made).enumerate() {
            let stated: f64 = parts.iter().map(|part| part.1).sum();
            if verdict.is_beyond((stated - made).abs(), made) {
                let wording = "the ages of {actual} are stated, and its lots bring {limit}";
                verdict.reject(RULE, place(at, period), wording, (stated, made));
            }
            for it in item.ageing.iter().flat_map(|ageing| &ageing.heritage) {
                let Some(taken) = period.checked_sub(item.lead_time + it.link.periods_ahead) else {
                    continue;
                };
                for &(age, units) in parts {
                    *needs
                        .entry((it.link.item, taken))
                        .or_default()
                        .entry(age + it.slack)
                        .or_default() += it.link.quantity * units / item.good_share;
                }
            }
        }
    }
    for ((component, period), by_age) in needs {
        let (shelf, mut needed) = (&ledger.shelves[component][period], 0.0);
        // At the last age, any shortage is one of units, and not of freshness.
        for (&oldest, units) in by_age.range(..shelf.used.len() - 1) {
            needed += units;
            let (fresh, older) = shelf.used.split_at(oldest + 1);
            let fresh: f64 = fresh.iter().sum();
            if verdict.is_beyond((needed - fresh).min(older.iter().sum()), shelf.needed) {
                let place = format!("{}, up to the age of {oldest}", place(component, period));
                let wording = "{actual} used, {limit} needed for lots that are to keep so long";
                verdict.reject(RULE, place, wording, (fresh, needed));
            }
        }
    }
}
