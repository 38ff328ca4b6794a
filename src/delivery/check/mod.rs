//! The checker. It replays a plan against the instance, and shares no logic with any method.

mod orders;
mod pins;
mod plant;
mod routes;
mod stock;

use super::plan::{Call, Lot};
use super::{Instance, Plan};
use crate::report::Verdict;

pub(super) fn check(instance: &Instance, plan: &Plan) -> Verdict {
    let mut verdict = Verdict::default();
    plant::check(instance, plan, &mut verdict);
    for (&(call, item), &units) in &plan.deliveries {
        check_units(instance, item, units, || of_delivery(instance, call, item), &mut verdict);
    }
    if instance.settings.is_to_order {
        orders::check(instance, plan, &mut verdict);
    } else {
        stock::check(instance, plan, &mut verdict);
    }
    routes::check(instance, plan, &mut verdict);
    pins::check(instance, plan, &mut verdict);
    let has_pins = instance.factory.pinned_orders().next().is_some();
    verdict.with_pins(has_pins || !instance.pins.deliveries.is_empty())
}

fn check_units(
    instance: &Instance,
    item: usize,
    units: f64,
    place: impl Fn() -> String,
    verdict: &mut Verdict,
) {
    if units < 0.0 || !units.is_finite() {
        verdict.reject("quantity", place(), "{actual} units are below {limit}", (units, 0.0));
    } else if instance.items[item].is_whole && verdict.is_fraction(units) {
        verdict.reject(
            "whole units",
            place(),
            "{actual} units are not a whole number, such as {limit}",
            (units, units.round()),
        );
    }
}

fn of_lot(instance: &Instance, lot: Lot) -> String {
    let (item, resource) = (instance.item_words(lot.item), instance.resource_words(lot.resource));
    format!("{item} on {resource}, {}", instance.period_words(lot.period))
}

fn of_call(instance: &Instance, call: Call) -> String {
    let (vehicle, customer) =
        (instance.vehicle_words(call.vehicle), instance.place_words(call.customer));
    format!("{vehicle} at {customer}, {}", instance.period_words(call.period))
}

fn of_delivery(instance: &Instance, call: Call, item: usize) -> String {
    format!("{}, {}", instance.item_words(item), of_call(instance, call))
}
