//! The rules of a resource: its time, its overtime and the setups that it carries over.

use super::Place;
use crate::production::instance::Cost;
use crate::production::ledger::Ledger;
use crate::production::{Instance, Plan};
use crate::report::Verdict;
use std::collections::HashSet;

pub(super) fn check(instance: &Instance, plan: &Plan, ledger: &Ledger, verdict: &mut Verdict) {
    let mut overtime = 0.0;
    for (at, (resource, loads)) in instance.resources.iter().zip(&ledger.loads).enumerate() {
        for (period, (load, &capacity)) in loads.iter().zip(&resource.capacity).enumerate() {
            overtime +=
                instance.cost(Cost::Overtime(at), period) * load.overrun(resource, period).0;
            let most = capacity + resource.most_overtime;
            if verdict.exceeds(load.total(), most) {
                let place =
                    format!("resource {} in period {}", resource.name, instance.periods[period]);
                let (rule, wording) = match resource.overtime_cost {
                    None => ("capacity", "{actual} time units needed, {limit} available"),
                    Some(_) => {
                        ("overtime", "{actual} time units needed, {limit} available with overtime")
                    }
                };
                verdict.reject(rule, place, wording, (load.total(), most));
            }
        }
    }
    verdict.costs.push((
        if instance.has_setup_spread() { "Expected overtime" } else { "Overtime" },
        overtime,
    ));

    let mut seen = HashSet::new();
    for &carried in &plan.carried {
        let wording = if !instance.resources[carried.resource].carries_setups {
            "a setup is carried over on a resource that keeps none"
        } else if !seen.insert((carried.resource, carried.period)) {
            "a second setup is carried into one period"
        } else if !ledger.setups.can_carry(instance, carried) {
            "the setup is carried over, but cannot have been the last one before"
        } else {
            continue;
        };
        let place =
            Place { period: carried.period, item: carried.item, resource: Some(carried.resource) };
        verdict.reject("carry-over", place.name(instance), wording, (1.0, 0.0));
    }
}
