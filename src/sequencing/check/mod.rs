//! The checker. It replays a plan against the instance, and shares no logic with any method.

mod components;
mod lots;
mod machine;
mod store;
mod tools;

use super::loading::held_times;
use super::{Instance, Plan, moved};
use crate::factory;
use crate::factory::ledger::Ledger;
use crate::report::format::labelled;
use crate::report::{Verdict, Violation};

pub(super) fn check(instance: &Instance, plan: &Plan) -> Verdict {
    let releases = plan.releases(instance);
    let ledger = Ledger::new(instance, &releases);
    let mut verdict = Verdict { time_unit: Some(instance.time_unit), ..Verdict::default() };
    let on_hand = on_hand(instance, &ledger);
    machine::check(instance, plan, &held_times(instance, plan, &ledger), &mut verdict);
    tools::check(instance, plan, &mut verdict);
    components::check(instance, plan, (&ledger, &on_hand), &mut verdict);
    factory::check::check(instance, &releases, &ledger, &mut verdict);
    store::check(instance, (&ledger, &on_hand), &mut verdict);
    lots::check(instance, plan, &mut verdict);
    verdict.violations.iter_mut().for_each(|it| it.rule = own_name(it));
    if !instance.planned.is_empty() {
        verdict.misses.insert(0, moved::distance(instance, &releases.orders));
    }
    verdict.with_pins(instance.has_pins() || !instance.planned.is_empty())
}

/// By item, at the end of each period.
fn on_hand(instance: &Instance, ledger: &Ledger) -> Vec<Vec<f64>> {
    let mut all: Vec<Vec<f64>> = match instance.goals.are_allowed {
        true => ledger.services(instance).into_iter().map(|it| it.on_hand).collect(),
        false => Vec::new(),
    };
    let periods = || 0..instance.periods.len();
    let of_item = |at| periods().map(|period| ledger.on_hand_and_owed(at, period).0).collect();
    all.extend((all.len()..instance.items.len()).map(of_item));
    all
}

/// The name that sequencing has for a rule of the plant.
fn own_name(violation: &Violation) -> &'static str {
    match violation.rule {
        "demand" | "final backlog" | "component" => "shortage",
        "closing stock" => "safety stock",
        "supplier" => "purchase",
        "lot multiple" if violation.limit == 1.0 => "whole units",
        rule => rule,
    }
}

fn of_good(instance: &Instance, good: usize, period: usize) -> String {
    format!(
        "{}, {}",
        labelled("item", &instance.items[good].name),
        labelled("period", &instance.periods[period])
    )
}

fn of_resource(instance: &Instance, resource: usize, period: usize) -> String {
    let (resource, period) = (&instance.machines[resource].name, &instance.periods[period]);
    format!("{}, {}", labelled("resource", resource), labelled("period", period))
}

fn of_lot(instance: &Instance, item: usize, resource: usize, period: usize) -> String {
    format!(
        "{} on {}",
        labelled("item", &instance.items[item].name),
        of_resource(instance, resource, period)
    )
}
