//! The deliveries and stops of a plan against the pins and the frozen periods.

use super::{of_call, of_delivery};
use crate::delivery::{Instance, Plan};
use crate::report::Verdict;

pub(super) fn check(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let pins = &instance.pins;
    let frozen = plan.deliveries.keys().filter(|key| pins.frozen[key.0.period]);
    for key in pins.deliveries.keys().chain(frozen.filter(|it| !pins.deliveries.contains_key(it))) {
        let [units, pin] =
            [&plan.deliveries, &pins.deliveries].map(|all| all.get(key).copied().unwrap_or(0.0));
        if verdict.differs(units, pin) {
            let wording = "the plan has {actual} units, and the pin {limit}";
            verdict.reject("pin", of_delivery(instance, key.0, key.1), wording, (units, pin));
        }
    }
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
