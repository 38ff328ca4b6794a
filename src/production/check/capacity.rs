//! The rules of a resource: its time, its overtime and the setups that it carries over.

use crate::factory::check::check_time;
use crate::factory::model::Order;
use crate::production::loading::Loading;
use crate::production::{Instance, Plan};
use crate::report::Verdict;
use std::collections::HashSet;

pub(super) fn check(instance: &Instance, plan: &Plan, loading: &Loading, verdict: &mut Verdict) {
    let mut overtime = 0.0;
    for (at, (resource, loads)) in instance.resources.iter().zip(&loading.loads).enumerate() {
        for (period, load) in loads.iter().enumerate() {
            let times = (load.total(), load.overrun(resource, period).0);
            overtime += check_time(instance, (at, period), times, verdict);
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
        } else if !loading.setups.can_carry(instance, carried) {
            "the setup is carried over, but cannot have been the last one before"
        } else {
            continue;
        };
        let (item, resource, period) = (carried.item, Some(carried.resource), carried.period);
        let place = Order { item, resource, period, quantity: 0.0 }.place(instance);
        verdict.reject("carry-over", place, wording, (1.0, 0.0));
    }
}
