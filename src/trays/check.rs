//! The checker: every rule of a trays plan, and its cost.

use super::{Instance, Plan, Tray};
use crate::report::{Verdict, exceeds_in_whole_units};
use std::collections::{BTreeSet, HashMap};

pub(super) fn check(instance: &Instance, plan: &Plan) -> Verdict {
    let mut verdict = Verdict::default();
    check_quantities(instance, plan, &mut verdict);
    check_needs(instance, plan, &mut verdict);
    for tray in &plan.trays {
        check_copies(instance, tray, &mut verdict);
        check_size(instance, tray, &mut verdict);
    }
    check_caps(instance, plan, &mut verdict);
    check_pins(instance, plan, &mut verdict);
    cost_trays(instance, plan, &mut verdict);
    check_peel_packs(instance, plan, &mut verdict);
    verdict
}

/// Beyond this, sums lose their last digits.
const LARGEST_QUANTITY: f64 = 1e9;

fn check_quantities(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let mut require_whole = |quantity: f64, place: &dyn Fn() -> String| {
        if !((0.0..=LARGEST_QUANTITY).contains(&quantity) && quantity.fract() == 0.0) {
            let wording = "{actual} is no whole number from 0 to {limit}";
            verdict.reject("quantity", place(), wording, (quantity, LARGEST_QUANTITY));
        }
    };
    let (instruments, surgeries) = (&instance.instruments, &instance.surgeries);
    for Tray { name, copies, contents, assignments } in &plan.trays {
        require_whole(*copies, &|| format!("the copies of {name}"));
        for (&at, &held) in contents {
            require_whole(held, &|| format!("{} in {name}", instruments[at].name));
        }
        for (&at, &opened) in assignments {
            require_whole(opened, &|| format!("{name} for {}", surgeries[at].name));
        }
    }
    for (&(surgery, at), &packs) in &plan.peel_packs {
        let (instrument, surgery) = (&instruments[at].name, &surgeries[surgery].name);
        require_whole(packs, &|| format!("peel packs of {instrument} for {surgery}"));
    }
}

fn check_needs(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let by_surgery = instance.surgeries.iter().zip(plan.trays_by_surgery(instance));
    for (at, (surgery, trays)) in by_surgery.enumerate() {
        for need in &surgery.needs {
            let mut at_hand = plan.peel_packs.get(&(at, need.instrument)).copied().unwrap_or(0.0);
            for &(tray, opened) in &trays {
                at_hand += opened * plan.trays[tray].contents.get(&need.instrument).unwrap_or(&0.0);
            }
            let needed = f64::from(need.quantity);
            if at_hand < needed {
                let instrument = &instance.instruments[need.instrument].name;
                let place = format!("{instrument} for {}", surgery.name);
                verdict.reject(
                    "need",
                    place,
                    "{actual} at hand, {limit} needed",
                    (at_hand, needed),
                );
            }
        }
    }
}

/// Counts for itself, since the methods set the copies from [`Instance::in_use_by_day`].
fn check_copies(instance: &Instance, tray: &Tray, verdict: &mut Verdict) {
    let mut opened = vec![0.0_f64; instance.days.len()];
    for (&surgery, per_operation) in &tray.assignments {
        for &(day, operations) in &instance.surgeries[surgery].by_day {
            opened[day] += per_operation * f64::from(operations);
        }
    }
    let days = instance.days.iter().zip(opened);
    if let Some((day, in_use)) = days.rev().max_by(|a, b| a.1.total_cmp(&b.1))
        && in_use > tray.copies.max(0.0)
    {
        let day = crate::report::format::labelled("day", day);
        let place = format!("{} on {day}", tray.name);
        verdict.reject("copies", place, "{actual} opened, {limit} owned", (in_use, tray.copies));
    }
}

fn check_size(instance: &Instance, tray: &Tray, verdict: &mut Verdict) {
    let limits = &instance.limits;
    let volume = instance.sum_over(tray, |instrument| instrument.volume);
    let sizes = [
        (
            "instruments",
            tray.instrument_count(),
            Some(limits.instruments),
            "{actual} held, {limit} allowed",
        ),
        ("weight", instance.weight(tray), limits.weight, "{actual} kg, {limit} allowed"),
        ("volume", volume, limits.volume, "{actual} held, {limit} allowed"),
    ];
    for (rule, size, limit, wording) in sizes {
        if let Some(limit) =
            limit.filter(|&limit| tray.is_owned() && exceeds_in_whole_units(size, limit))
        {
            verdict.reject(rule, tray.name.clone(), wording, (size, limit));
        }
    }
}

/// The names of the trays that are new or altered, and of those in use today that are retired.
pub(super) fn changed_trays<'a>(instance: &'a Instance, plan: &'a Plan) -> BTreeSet<&'a str> {
    let owned = |trays: &'a [Tray]| -> HashMap<&'a str, &'a Tray> {
        trays.iter().filter(|tray| tray.is_owned()).map(|tray| (&*tray.name, tray)).collect()
    };
    let (before, after) = (owned(instance.todays_trays()), owned(&plan.trays));
    let is_as_today =
        |tray: &Tray| instance.todays(&tray.name).is_some_and(|old| old.contents == tray.contents);
    let is_retired = |old: &Tray| instance.openings(old) > 0.0 && !after.contains_key(&*old.name);
    let altered = after.iter().filter(|(_, tray)| !is_as_today(tray));
    let retired = before.iter().filter(|(_, old)| is_retired(old));
    altered.chain(retired).map(|(&name, _)| name).collect()
}

fn check_caps(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let mut require_at_most = |rule, count: usize, most: usize, wording| {
        if count > most {
            verdict.reject(rule, "the plan".to_owned(), wording, (count as f64, most as f64));
        }
    };
    if let Some(most) = instance.limits.tray_types {
        let types = plan.trays.iter().filter(|tray| tray.is_owned()).count();
        require_at_most("tray types", types, most, "{actual} types, {limit} allowed");
    }
    if let Some(most) = instance.limits.changed_trays {
        let changed = changed_trays(instance, plan).len();
        require_at_most("changed trays", changed, most, "{actual} changed, {limit} allowed");
    }
}

fn check_pins(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let absent = Tray::default();
    for pinned in &instance.pinned {
        let name = &pinned.name;
        let tray = plan.trays.iter().find(|tray| tray.name == *name).unwrap_or(&absent);
        let mut reject = |place: String, figures: (f64, f64)| {
            verdict.reject("pin", place, "{actual} planned, {limit} pinned", figures);
        };
        if tray.copies < pinned.copies {
            reject(format!("the copies of {name}"), (tray.copies, pinned.copies));
        }
        let instruments: BTreeSet<_> = tray.contents.keys().chain(pinned.contents.keys()).collect();
        for at in instruments.into_iter().filter(|_| tray.is_owned()) {
            let [held, kept] = [tray, pinned].map(|it| it.contents.get(at).copied().unwrap_or(0.0));
            if held != kept {
                reject(format!("{} in {name}", instance.instruments[*at].name), (held, kept));
            }
        }
        for (at, &kept) in &pinned.assignments {
            let opened = tray.assignments.get(at).copied().unwrap_or(0.0);
            if opened < kept {
                reject(format!("{name} for {}", instance.surgeries[*at].name), (opened, kept));
            }
        }
    }
}

fn cost_trays(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let (mut types, mut copies, mut owning, mut openings, mut sterilizing) =
        (0.0, 0.0, 0.0, 0.0, 0.0);
    for tray in &plan.trays {
        let opened = instance.openings(tray);
        types += f64::from(tray.is_owned());
        copies += tray.copies;
        owning += tray.copies * instance.sum_over(tray, |instrument| instrument.owning_cost);
        openings += opened;
        sterilizing += opened * instance.sum_over(tray, |instrument| instrument.sterilizing_cost);
    }
    let prices = &instance.prices;
    verdict.costs.extend([
        ("Owning trays", copies * prices.copy),
        ("Owning instruments", owning),
        ("Tray types", types * prices.tray_type),
        ("Handling trays", openings * prices.handling),
        ("Sterilizing trays", openings * prices.sterilizing),
        ("Sterilizing instruments", sterilizing),
    ]);
}

/// Enough are owned for a surgery's busiest day, and each is paid for only when it is opened.
fn check_peel_packs(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let mut cost = 0.0;
    for (&(surgery, at), &packs) in &plan.peel_packs {
        let (surgery, instrument) = (&instance.surgeries[surgery], &instance.instruments[at]);
        let Some(price) = instrument.peel_pack_cost else {
            let place = format!("{} for {}", instrument.name, surgery.name);
            let wording = "{actual} wrapped alone, but it has no peel_pack_cost";
            verdict.reject("peel pack", place, wording, (packs, 0.0));
            continue;
        };
        let opened = surgery.operations * surgery.use_share(at);
        cost += packs * (price * opened + instrument.owning_cost * f64::from(surgery.daily_peak));
    }
    verdict.costs.push(("Peel packs", cost));
}
