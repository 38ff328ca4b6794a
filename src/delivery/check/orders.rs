//! The rules of making to order: the work of the lines, and the times of the trips.

use super::{check_units, of_call, of_lot};
use crate::delivery::ledger::{Ledger, arrivals, goods, work};
use crate::delivery::plan::{Activity, Task};
use crate::delivery::{Instance, Plan};
use crate::report::Verdict;

pub(super) fn check(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let lines = plan.activities.chunk_by(|a, b| a.resource == b.resource);
    let changeovers = lines.fold(0.0, |cost, line| cost + check_line(instance, line, verdict));
    verdict.costs.push(("Changeovers", changeovers));
    let resources = &instance.factory.resources;
    let overtime = resources
        .iter()
        .zip(work(instance, plan))
        .filter_map(|(it, (_, done))| Some(it.overtime_cost? * (done - it.capacity[0]).max(0.0)));
    verdict.costs.extend(overtime.reduce(|sum, cost| sum + cost).map(|cost| ("Overtime", cost)));
    let of_runs = plan.lots_of_runs();
    for &lot in plan.lots.keys().chain(of_runs.keys().filter(|lot| !plan.lots.contains_key(lot))) {
        let [stated, run] =
            [&plan.lots, &of_runs].map(|lots| lots.get(&lot).copied().unwrap_or(0.0));
        if verdict.differs(stated, run) {
            verdict.reject(
                "lot",
                of_lot(instance, lot),
                "the lot has {actual} units, and its runs {limit}",
                (stated, run),
            );
        }
    }
    check_orders(instance, plan, verdict);
    check_times(instance, plan, verdict);
}

/// Returns the cost of its changeovers.
fn check_line(instance: &Instance, line: &[Activity], verdict: &mut Verdict) -> f64 {
    let resource = &instance.resources[line[0].resource];
    let own = &instance.factory.resources[line[0].resource];
    let end = own.capacity[0] + own.most_overtime;
    let (mut setup, mut free_from, mut cost) = (resource.initial_setup, 0.0, 0.0);
    for (at, activity) in line.iter().enumerate() {
        let place = || {
            format!(
                "{} on {}, at {}",
                instance.item_words(activity.item),
                instance.resource_words(activity.resource),
                instance.time_words(activity.start)
            )
        };
        if verdict.exceeds(free_from, activity.start) {
            verdict.reject(
                "overlap",
                place(),
                "it starts at {actual}, and the resource is free from {limit}",
                (activity.start, free_from),
            );
        }
        if verdict.exceeds(activity.end, end) {
            let wording = "it ends at {actual}, and the resource's time at {limit}";
            let rule = if own.overtime_cost.is_some() { "overtime" } else { "capacity" };
            verdict.reject(rule, place(), wording, (activity.end, end));
        }
        free_from = activity.end;
        let Some(operation) = instance.operation_of(activity.item, activity.resource) else {
            verdict.reject(
                "operation",
                place(),
                "it needs {actual} operation, and the resource has {limit}",
                (1.0, 0.0),
            );
            continue;
        };
        let takes = match activity.task {
            Task::Run { quantity, .. } => {
                check_units(instance, activity.item, quantity, place, verdict);
                if setup != Some(operation) {
                    verdict.reject(
                        "setup",
                        place(),
                        "{actual} units are made without a setup, which allows {limit}",
                        (quantity, 0.0),
                    );
                }
                instance.operations[operation].unit_time * quantity
            }
            Task::Changeover => {
                let (changeover, least) = (
                    instance.changeover(setup.replace(operation), operation),
                    instance.items[activity.item].min_run,
                );
                let made = line[at + 1..]
                    .iter()
                    .map_while(Activity::made)
                    .fold(0.0, |sum, run| sum + run.1);
                if verdict.exceeds(least, made) {
                    verdict.reject(
                        "minimum lot",
                        place(),
                        "{actual} units follow the changeover, and {limit} must",
                        (made, least),
                    );
                }
                cost += changeover.cost;
                changeover.time
            }
        };
        if verdict.differs(activity.end, activity.start + takes) {
            verdict.reject(
                "duration",
                place(),
                "it lasts {actual}, and takes {limit}",
                (activity.end - activity.start, takes),
            );
        }
    }
    cost
}

fn check_orders(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let mut runs = vec![vec![(0.0, 0.0); instance.items.len()]; instance.places.len()];
    for activity in &plan.activities {
        if let Some((Some(customer), units)) = activity.made() {
            let (made, count) = &mut runs[customer][activity.item];
            (*made, *count) = (*made + units, *count + 1.0);
        }
    }
    let ledger = Ledger::new(instance, plan);
    for (customer, runs) in runs.into_iter().enumerate() {
        for (item, (made, count)) in runs.into_iter().enumerate() {
            let place =
                || format!("{} for {}", instance.item_words(item), instance.place_words(customer));
            let (ordered, delivered) = (
                instance.places[customer].stores[item].demand[0],
                ledger.received(customer, item)[0],
            );
            // Only the good share of a run counts, and no part of a whole unit is started.
            let good_share = instance.factory.items[item].good_share;
            let started = match instance.items[item].is_whole && good_share < 1.0 {
                true => (ordered / good_share - 1e-9).ceil(),
                false => ordered / good_share,
            };
            if verdict.differs(made, started) {
                verdict.reject(
                    "order",
                    place(),
                    "{actual} units are made, and the order takes {limit}",
                    (made, started),
                );
            }
            if customer != instance.plant && verdict.differs(delivered, ordered) {
                verdict.reject(
                    "order",
                    place(),
                    "{actual} units are delivered, and {limit} ordered",
                    (delivered, ordered),
                );
            }
            if count > 1.0 && !instance.settings.splits_orders {
                verdict.reject(
                    "split order",
                    place(),
                    "it is made in {actual} runs, and may be in {limit}",
                    (count, 1.0),
                );
            }
        }
    }
}

fn check_times(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let goods = goods(instance, plan);
    for trip in &plan.trips {
        for arrival in &arrivals(instance, trip)[..trip.stops.len()] {
            let (goods, closes) = (goods[arrival.place], instance.places[arrival.place].closes);
            let place = || of_call(instance, trip.call(arrival.place));
            if verdict.exceeds(goods.ready, trip.departure) {
                verdict.reject(
                    "departure",
                    place(),
                    "it leaves the plant at {actual}, and the goods are ready at {limit}",
                    (trip.departure, goods.ready),
                );
            }
            if verdict.exceeds(arrival.unloads, closes) {
                verdict.reject(
                    "window",
                    place(),
                    "it arrives at {actual}, and the customer closes at {limit}",
                    (arrival.unloads, closes),
                );
            }
            if let Some((expiry, item)) =
                goods.expires.filter(|it| verdict.exceeds(arrival.unloads, it.0))
            {
                let place = format!("{}, {}", instance.item_words(item), place());
                verdict.reject(
                    "freshness",
                    place,
                    "it is delivered at {actual}, and expires at {limit}",
                    (arrival.unloads, expiry),
                );
            }
        }
    }
}
