//! A plan against the pins and the frozen periods.

use super::{of_call, of_delivery, of_lot};
use crate::delivery::{Instance, Plan};
use crate::report::Verdict;
use std::collections::BTreeMap;

pub(super) fn check(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let pins = &instance.pins;
    compare(
        &plan.lots,
        &pins.lots,
        |lot| pins.frozen[lot.period],
        |&lot| of_lot(instance, lot),
        verdict,
    );
    compare(
        &plan.deliveries,
        &pins.deliveries,
        |it| pins.frozen[it.0.period],
        |&(call, item)| of_delivery(instance, call, item),
        verdict,
    );
    for (&call, _) in
        pins.stops.iter().filter(|&(&call, &pin)| pin > 0.0 && plan.position(call).is_none())
    {
        verdict.reject(
            "pin",
            of_call(instance, call),
            "the plan has {actual} stops, and the pin asks for {limit}",
            (0.0, 1.0),
        );
    }
    for trip in &plan.trips {
        let mut reached = 0.0;
        for call in trip.stops.iter().map(|&customer| trip.call(customer)) {
            let Some(&pin) = pins.stops.get(&call).or(pins.frozen[call.period].then_some(&0.0))
            else {
                continue;
            };
            if pin == 0.0 {
                verdict.reject(
                    "pin",
                    of_call(instance, call),
                    "the plan has {actual} stop, and the pins allow {limit}",
                    (1.0, 0.0),
                );
            } else if pin < reached {
                verdict.reject(
                    "pin",
                    of_call(instance, call),
                    "position {actual} comes after {limit}",
                    (pin, reached),
                );
            }
            reached = pin.max(reached);
        }
    }
}

fn compare<K: Ord>(
    planned: &BTreeMap<K, f64>,
    pinned: &BTreeMap<K, f64>,
    is_frozen: impl Fn(&K) -> bool,
    words: impl Fn(&K) -> String,
    verdict: &mut Verdict,
) {
    for key in pinned
        .keys()
        .chain(planned.keys().filter(|key| is_frozen(key) && !pinned.contains_key(key)))
    {
        let [units, pin] = [planned, pinned].map(|all| all.get(key).copied().unwrap_or(0.0));
        if verdict.differs(units, pin) {
            verdict.reject(
                "pin",
                words(key),
                "the plan has {actual} units, and the pin {limit}",
                (units, pin),
            );
        }
    }
}
