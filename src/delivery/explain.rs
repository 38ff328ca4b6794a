//! What a lot or a delivery serves, and what decides its size and its time.

use super::edits::cheapest_place;
use super::ledger::{arrivals, goods, load, work};
use super::plan::{Call, Lot};
use super::schema::{DELIVERY, LOT, PURCHASE};
use super::views::{roughly, window_words};
use super::{Instance, Plan};
use crate::kind::{Explanation, Kind, Pick, peg};
use crate::report::exceeds;
use crate::report::format::{amount, money};

pub(super) fn explain(instance: &Instance, plan: &Plan, pick: &Pick) -> Option<Explanation> {
    let is_to_order = instance.settings.is_to_order;
    if pick.word == PURCHASE.word || (pick.word == LOT.word && !is_to_order) {
        return instance.shipping(plan).explain(&plan.at_plant(), pick);
    }
    match *pick.positions {
        [item, resource, period] if pick.word == LOT.word => {
            of_runs(instance, plan, Lot { period, resource, item })
        }
        [customer, ..] if customer == instance.plant => None,
        [customer, item, vehicle, period] if pick.word == DELIVERY.word => {
            of_delivery(instance, plan, Call { period, vehicle, customer }, item)
        }
        [customer, vehicle, period] => Some(Explanation {
            serves: Vec::new(),
            reasons: of_stop(instance, plan, Call { period, vehicle, customer }),
        }),
        _ => None,
    }
}

fn of_runs(instance: &Instance, plan: &Plan, lot: Lot) -> Option<Explanation> {
    instance.operation_of(lot.item, lot.resource)?;
    let free = instance.resources[lot.resource].capacity[0] - work(instance, plan)[lot.resource].0;
    let reason = match exceeds(free, 0.0) {
        true => format!(
            "The resource has {} {} free in this period.",
            roughly(free),
            instance.factory.time_unit
        ),
        false => "The resource has no time free in this period.".to_owned(),
    };
    let runs =
        plan.activities.iter().filter(|it| (it.resource, it.item) == (lot.resource, lot.item));
    let serves = runs.filter_map(|it| {
        let (customer, units) = it.made()?;
        let name = customer.map_or("Surplus".to_owned(), |at| instance.place_words(at));
        Some((format!("{name}, from {}", instance.time_words(it.start)), units))
    });
    Some(Explanation { serves: serves.collect(), reasons: vec![reason] })
}

/// `None` unless the vehicle stops there, or no vehicle does and this one could most cheaply.
fn of_delivery(instance: &Instance, plan: &Plan, call: Call, item: usize) -> Option<Explanation> {
    let (store, units) = (
        &instance.places[call.customer].stores[item],
        plan.deliveries.get(&(call, item)).copied().unwrap_or(0.0),
    );
    if units == 0.0 && instance.delivery_pin(call, item).is_none() {
        let calls = || (0..instance.vehicles.len()).map(|vehicle| Call { vehicle, ..call });
        let is_used = store.initial_stock < 0.0 || store.demand.iter().any(|&due| due > 0.0);
        let cost = |call: Call| cheapest_place(instance, plan, call).1;
        let is_nearest = || {
            calls().all(|it| plan.position(it).is_none())
                && calls().min_by(|&a, &b| cost(a).total_cmp(&cost(b))) == Some(call)
        };
        if !is_used || !(plan.position(call).is_some() || is_nearest()) {
            return None;
        }
    }
    let before: f64 = plan
        .deliveries
        .range(..(call, item))
        .filter(|(key, _)| (key.0.customer, key.1) == (call.customer, item))
        .map(|(_, units)| units)
        .sum();
    let mut reasons = of_stop(instance, plan, call);
    let after =
        store.initial_stock + before + units - store.demand[..call.period].iter().sum::<f64>();
    if units > 0.0 && !exceeds(store.room(call.period), after) {
        reasons.push(match store.usable.get(call.period).is_some_and(|&it| !exceeds(it, after)) {
            true => "The customer could use no more of it while it keeps.".to_owned(),
            false => format!("It fills the customer's room of {}.", amount(store.most)),
        });
    }
    let mut demand = store.demand.clone();
    demand[0] += (-store.initial_stock).max(0.0);
    Some(Explanation {
        serves: serves(instance, (store.initial_stock.max(0.0) + before, units), &demand),
        reasons,
    })
}

fn of_stop(instance: &Instance, plan: &Plan, call: Call) -> Vec<String> {
    let cost = money(cheapest_place(instance, plan, call).1);
    let Some((trip, position)) = plan.trip(call.period, call.vehicle).zip(plan.position(call))
    else {
        return vec![format!(
            "The vehicle does not stop there. That would add {cost} to its route."
        )];
    };
    let room = instance.vehicles[call.vehicle].load_limit - load(instance, plan, trip);
    let mut reasons = vec![
        format!(
            "It is stop {} of {}, and adds {cost} to the route.",
            position + 1,
            trip.stops.len()
        ),
        if exceeds(room, 0.0) {
            format!("The vehicle has room for a load of {} more.", roughly(room))
        } else {
            "The vehicle is full.".to_owned()
        },
    ];
    if instance.settings.is_to_order {
        let (unloads, goods) =
            (arrivals(instance, trip)[position].unloads, goods(instance, plan)[call.customer]);
        let [ready, leaves, time] =
            [goods.ready, trip.departure, unloads].map(|time| instance.time_words(time));
        reasons.push(format!("The goods are ready at {ready}, leave at {leaves} and are delivered at {time}. The window is {}.", window_words(instance, call.customer)));
        reasons.extend(goods.expires.map(|(expiry, item)| {
            format!(
                "{} expires first, at {}.",
                instance.item_words(item),
                instance.time_words(expiry)
            )
        }));
    }
    reasons
}

/// First in, first out, for units that queue behind others.
fn serves(
    instance: &Instance,
    (before, units): (f64, f64),
    outflows: &[f64],
) -> Vec<(String, f64)> {
    let (taken, left) = peg(before, units, outflows.iter().copied());
    let named = taken
        .into_iter()
        .map(|(period, units)| (format!("Demand in {}", instance.period_words(period)), units));
    named.chain((left > 0.0).then(|| ("Stock at the end".to_owned(), left))).collect()
}
