//! The rules of the plant, for the checker of each kind. Like those, they share no logic with a
//! method.

mod ageing;
mod heritage;
mod orders;
mod pins;
mod stock;

use super::ledger::Ledger;
use super::model::{Cost, Factory, Releases};
use crate::report::Verdict;

/// Everything but the setups and the time, on which the kinds differ.
pub fn check(factory: &Factory, releases: &Releases, ledger: &Ledger, verdict: &mut Verdict) {
    orders::check(factory, &releases.orders, verdict);
    stock::check(factory, ledger, verdict);
    ageing::check(factory, &releases.withdrawals, ledger, verdict);
    heritage::check(factory, &releases.withdrawals, ledger, verdict);
    pins::check(factory, &releases.orders, verdict);
}

/// Holds the time that a resource needs in a period against its capacity. Returns what the
/// overtime costs.
pub fn check_time(
    factory: &Factory,
    (at, period): (usize, usize),
    (needed, overtime): (f64, f64),
    verdict: &mut Verdict,
) -> f64 {
    let resource = &factory.resources[at];
    let most = resource.capacity[period] + resource.most_overtime;
    if verdict.exceeds(needed, most) {
        let place = format!("resource {} in period {}", resource.name, factory.periods[period]);
        let (rule, wording) = match resource.overtime_cost {
            None => ("capacity", "{actual} time units needed, {limit} available"),
            Some(_) => ("overtime", "{actual} time units needed, {limit} available with overtime"),
        };
        verdict.reject(rule, place, wording, (needed, most));
    }
    if overtime > 0.0 { factory.cost(Cost::Overtime(at), period) * overtime } else { 0.0 }
}
