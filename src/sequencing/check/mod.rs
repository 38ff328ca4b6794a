//! The checker. It replays a plan against the instance, and shares no logic with any method.

mod components;
mod lots;
mod machine;
mod stock;

use super::ledger::Ledger;
use super::{Instance, Plan};
use crate::report::Verdict;
use crate::report::format::labelled;

pub(super) fn check(instance: &Instance, plan: &Plan) -> Verdict {
    let (mut verdict, ledger) = (Verdict::default(), Ledger::new(instance, plan));
    machine::check(instance, plan, &mut verdict);
    components::check(instance, plan, &ledger, &mut verdict);
    stock::check(instance, plan, &ledger, &mut verdict);
    lots::check(instance, plan, &ledger, &mut verdict);
    // Pins may be the rounded figures of another plan, which no method can mend.
    verdict.uses_tolerance &= !instance.has_pins();
    verdict
}

fn of_good(instance: &Instance, good: usize, period: usize) -> String {
    format!(
        "{}, {}",
        labelled("item", &instance.goods[good].name),
        labelled("period", &instance.periods[period])
    )
}

fn of_resource(instance: &Instance, resource: usize, period: usize) -> String {
    let (resource, period) = (&instance.resources[resource].name, &instance.periods[period]);
    format!("{}, {}", labelled("resource", resource), labelled("period", period))
}

fn of_lot(instance: &Instance, item: usize, resource: usize, period: usize) -> String {
    format!(
        "{} on {}",
        labelled("item", &instance.goods[item].name),
        of_resource(instance, resource, period)
    )
}
