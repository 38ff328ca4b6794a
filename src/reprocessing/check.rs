//! The checker: every rule of a reprocessing plan, and its cost.

use super::instance::Packing;
use super::ledger::{Ledger, valid_age};
use super::{Instance, Plan};
use crate::report::{Verdict, exceeds_in_whole_units};
use std::collections::BTreeMap;

pub(super) fn check(instance: &Instance, plan: &Plan) -> Verdict {
    let ledger = Ledger::new(instance, plan);
    let mut verdict = Verdict {
        costs: costs(instance, &ledger),
        time_unit: Some(instance.time_unit),
        ..Verdict::default()
    };
    check_quantities(instance, plan, &mut verdict);
    check_choices(instance, plan, &mut verdict);
    check_stocks(instance, &ledger, &mut verdict);
    check_limits(instance, &ledger, &mut verdict);
    check_pins(instance, plan, &ledger, &mut verdict);
    verdict
}

fn check_pins(instance: &Instance, plan: &Plan, ledger: &Ledger, verdict: &mut Verdict) {
    let pins = &instance.pins;
    if pins.is_empty() {
        return;
    }
    let mut compare =
        |what: &dyn Fn() -> String, period: usize, planned: f64, pinned: Option<i64>| {
            if let Some(pinned) = pinned.map(|units| units as f64).filter(|&units| units != planned)
            {
                verdict.reject(
                    "pin",
                    place(instance, &what(), period),
                    "{actual} planned, {limit} pinned",
                    (planned, pinned),
                );
            }
        };
    for period in 0..instance.periods.len() {
        for (at, device) in instance.devices.iter().enumerate() {
            compare(
                &|| format!("the order of {}", device.name),
                period,
                ledger.shifts[at][period].bought,
                pins.order(period, at),
            );
        }
        for (at, programme) in instance.programmes.iter().enumerate() {
            compare(
                &|| format!("the loads of {}", programme.name),
                period,
                ledger.loads[at][period],
                pins.load_count(period, at),
            );
        }
    }
    let mut washes: BTreeMap<_, f64> = pins.washes.keys().map(|&key| (key, 0.0)).collect();
    for wash in &plan.washes {
        *washes.entry((wash.period, wash.device, wash.programme, wash.packing)).or_default() +=
            wash.quantity;
    }
    for ((period, device, programme, packing), planned) in washes {
        let what = || {
            format!(
                "the {} wash of {} on {}",
                packing.name(),
                instance.devices[device].name,
                instance.programmes[programme].name
            )
        };
        compare(&what, period, planned, pins.wash(period, device, programme, packing));
    }
}

fn costs(instance: &Instance, ledger: &Ledger) -> Vec<(&'static str, f64)> {
    let (mut purchases, mut orders, mut packing) = (0.0, 0.0, [0.0; 2]);
    for (device, shifts) in instance.devices.iter().zip(&ledger.shifts) {
        for shift in shifts {
            purchases += device.unit_price * shift.bought;
            orders += if shift.bought > 0.0 { device.order_cost } else { 0.0 };
            for way in Packing::BOTH {
                packing[way as usize] += device.pack_cost(way) * shift.washed[way as usize];
            }
        }
    }
    let loads = instance.programmes.iter().zip(&ledger.loads);
    let loads = loads
        .fold(0.0, |sum, (programme, counts)| sum + programme.cost * counts.iter().sum::<f64>());
    vec![
        ("New devices", purchases),
        ("Ordering", orders),
        ("Washer loads", loads),
        ("Protected packing", packing[Packing::Protected as usize]),
        ("Unprotected packing", packing[Packing::Unprotected as usize]),
    ]
}

fn place(instance: &Instance, name: &str, period: usize) -> String {
    format!("{name} in period {}", instance.periods[period])
}

fn check_quantities(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let device = |at: usize| &instance.devices[at].name;
    let programme = |at: usize| &instance.programmes[at].name;
    let orders =
        plan.orders.iter().map(|row| ("order", device(row.device), row.period, row.quantity));
    let loads =
        plan.loads.iter().map(|row| ("loads", programme(row.programme), row.period, row.count));
    let washes =
        plan.washes.iter().map(|row| ("wash", device(row.device), row.period, row.quantity));
    let issues =
        plan.issues.iter().map(|row| ("issue", device(row.device), row.period, row.quantity));
    for (sort, name, period, quantity) in orders.chain(loads).chain(washes).chain(issues) {
        if quantity < 0.0 || quantity.fract() != 0.0 {
            let place = format!("the {sort} of {}", place(instance, name, period));
            let wording = "{actual} is not a whole number of {limit} or more";
            verdict.reject("quantity", place, wording, (quantity, 0.0));
        }
    }
}

fn check_choices(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    for wash in &plan.washes {
        let device = &instance.devices[wash.device];
        if !device.programmes.contains(&wash.programme) {
            let name = format!("{} on {}", device.name, instance.programmes[wash.programme].name);
            let wording = "{actual} washed on a programme that the device does not tolerate";
            verdict.reject(
                "compatibility",
                place(instance, &name, wash.period),
                wording,
                (wash.quantity, 0.0),
            );
        }
    }
    for issue in &plan.issues {
        let wording = match (issue.packing, issue.age) {
            (Packing::Protected, Some(_)) => "protected units have no age, but {actual} is given",
            (Packing::Unprotected, None) => "unprotected units need an age from 0 to {limit}",
            (Packing::Unprotected, _) if valid_age(instance, issue).is_none() => {
                "issued at age {actual}, which is not a whole number from 0 to {limit}"
            }
            _ => continue,
        };
        let place = place(instance, &instance.devices[issue.device].name, issue.period);
        verdict.reject(
            "shelf life",
            place,
            wording,
            (issue.age.unwrap_or(0.0), instance.shelf_life as f64),
        );
    }
}

fn check_stocks(instance: &Instance, ledger: &Ledger, verdict: &mut Verdict) {
    for (device, shifts) in instance.devices.iter().zip(&ledger.shifts) {
        for (period, shift) in shifts.iter().enumerate() {
            let here = || place(instance, &device.name, period);
            let (issued, due) = (shift.issued.iter().sum::<f64>(), device.demand[period] as f64);
            if issued != due {
                verdict.reject("demand", here(), "{actual} issued, {limit} due", (issued, due));
            }
            if shift.used < 0.0 {
                let washed = shift.washed.iter().sum::<f64>();
                let wording = "{actual} washed, {limit} used units available";
                verdict.reject("used stock", here(), wording, (washed, washed + shift.used));
            }
            if shift.protected < 0.0 {
                let issued = shift.issued[Packing::Protected as usize];
                let wording = "{actual} issued, {limit} available";
                verdict.reject(
                    "protected stock",
                    here(),
                    wording,
                    (issued, issued + shift.protected),
                );
            } else if shift.protected < device.safety_stock as f64 {
                let wording = "{actual} protected units in stock, {limit} required";
                verdict.reject(
                    "safety stock",
                    here(),
                    wording,
                    (shift.protected, device.safety_stock as f64),
                );
            }
            for &(age, units) in shift.unprotected.iter().filter(|(_, units)| *units < 0.0) {
                let wording = "the stock falls to {actual}, and must stay at {limit} or more";
                verdict.reject(
                    "unprotected stock",
                    format!("{}, age {age}", here()),
                    wording,
                    (units, 0.0),
                );
            }
        }
    }
}

fn check_limits(instance: &Instance, ledger: &Ledger, verdict: &mut Verdict) {
    let stored = Packing::BOTH.map(|packing| ledger.stored(instance, packing));
    for (period, &washer_time) in instance.washer_time.iter().enumerate() {
        let mut limit = |rule, name: &str, wording, (actual, limit): (f64, f64)| {
            if exceeds_in_whole_units(actual, limit) {
                verdict.reject(rule, place(instance, name, period), wording, (actual, limit));
            }
        };
        for (at, programme) in instance.programmes.iter().enumerate() {
            let figures =
                (ledger.washed[at][period], instance.load_volume * ledger.loads[at][period]);
            limit(
                "load volume",
                &programme.name,
                "a volume of {actual} in loads that hold {limit}",
                figures,
            );
        }
        let figures = (ledger.washer_time(instance, period), washer_time);
        limit(
            "washer time",
            "the washers",
            "{actual} time units needed, {limit} available",
            figures,
        );
        for (packing, rule) in
            Packing::BOTH.into_iter().zip(["protected store", "unprotected store"])
        {
            let figures = (stored[packing as usize][period], instance.store_room(packing, period));
            limit(rule, "the stock", "a volume of {actual} needed, {limit} available", figures);
        }
    }
}
