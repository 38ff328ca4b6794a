//! The rules of the vehicles and their stops.

use super::{of_call, of_delivery};
use crate::delivery::ledger::{length, load};
use crate::delivery::plan::{Call, Trip};
use crate::delivery::{Instance, Plan};
use crate::report::Verdict;

pub(super) fn check(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let (mut trips, mut driving) = (0.0, 0.0);
    let mut last_trips: Vec<Option<&Trip>> = vec![None; instance.places.len()];
    for trip in &plan.trips {
        let (vehicle, load) = (&instance.vehicles[trip.vehicle], load(instance, plan, trip));
        trips += vehicle.trip_cost;
        driving += vehicle.distance_cost * length(instance, trip);
        if verdict.exceeds(load, vehicle.load_limit) {
            let place = format!(
                "{}, {}",
                instance.vehicle_words(trip.vehicle),
                instance.period_words(trip.period)
            );
            verdict.reject(
                "load",
                place,
                "it carries {actual}, and has room for {limit}",
                (load, vehicle.load_limit),
            );
        }
        for &customer in &trip.stops {
            let place = || of_call(instance, trip.call(customer));
            match last_trips[customer].replace(trip).filter(|last| last.period == trip.period) {
                _ if customer == instance.plant => verdict.reject(
                    "stop",
                    place(),
                    "a trip has {limit} stops at the plant, not {actual}",
                    (1.0, 0.0),
                ),
                Some(last) if last.vehicle == trip.vehicle => verdict.reject(
                    "stop",
                    place(),
                    "it stops there {actual} times, and may {limit}",
                    (2.0, 1.0),
                ),
                Some(_) if !instance.settings.splits_deliveries => verdict.reject(
                    "split delivery",
                    place(),
                    "{actual} vehicles stop there, and {limit} may",
                    (2.0, 1.0),
                ),
                _ => {}
            }
        }
        check_fixed_route(instance, trip, verdict);
    }
    verdict.costs.extend([("Trips", trips), ("Driving", driving)]);
    for (&(call, item), &units) in plan.deliveries.iter().filter(|(_, units)| **units != 0.0) {
        if plan.position(call).is_none() {
            verdict.reject(
                "no stop",
                of_delivery(instance, call, item),
                "{actual} units are unloaded in {limit} stops",
                (units, 0.0),
            );
        }
    }
    for customer in instance.customers().filter(|_| !instance.settings.skips_stops) {
        let Some((vehicle, _)) = instance.places[customer].fixed_route else { continue };
        let calls = (0..instance.periods.len()).map(|period| Call { period, vehicle, customer });
        for call in calls.filter(|&call| plan.position(call).is_none()) {
            verdict.reject(
                "fixed route",
                of_call(instance, call),
                "the plan has {actual} stops, and the route {limit}",
                (0.0, 1.0),
            );
        }
    }
}

fn check_fixed_route(instance: &Instance, trip: &Trip, verdict: &mut Verdict) {
    let (mut reached, has_route) = (0.0, instance.vehicles[trip.vehicle].has_fixed_route);
    for &customer in &trip.stops {
        let place = || of_call(instance, trip.call(customer));
        match instance.places[customer].fixed_route {
            None if !has_route => {}
            Some((vehicle, None)) if vehicle == trip.vehicle => {}
            Some((vehicle, Some(position))) if vehicle == trip.vehicle => {
                if position < reached {
                    verdict.reject(
                        "fixed route",
                        place(),
                        "position {actual} comes after {limit}",
                        (position, reached),
                    );
                }
                reached = position;
            }
            _ => verdict.reject(
                "fixed route",
                place(),
                "the plan has {actual} stop, and the routes allow {limit}",
                (1.0, 0.0),
            ),
        }
    }
}
