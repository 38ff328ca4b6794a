//! What follows from the deliveries and lots of a plan that were changed by hand.

use super::ledger::goods;
use super::plan::{Call, Trip};
use super::{Instance, Plan};
use crate::kind::Kind;

/// A delivery without a stop gets one where it adds least, and a stop that is left without any
/// goes, unless a pin or a fixed route asks for it.
pub(super) fn follow(instance: &Instance, mut plan: Plan) -> Plan {
    let is_stopless = |call: &Call| plan.position(*call).is_none();
    let mut added: Vec<Call> =
        plan.deliveries.keys().map(|&(call, _)| call).filter(is_stopless).collect();
    added.dedup();
    let goods = goods(instance, &plan);
    for call in added {
        let (position, _) = cheapest_place(instance, &plan, call);
        let at = plan.find_trip(call.period, call.vehicle).unwrap_or_else(|at| {
            plan.trips.insert(
                at,
                Trip {
                    period: call.period,
                    vehicle: call.vehicle,
                    stops: Vec::new(),
                    departure: 0.0,
                },
            );
            at
        });
        plan.trips[at].stops.insert(position, call.customer);
        plan.trips[at].departure = plan.trips[at].departure.max(goods[call.customer].ready);
    }
    let mut trips = std::mem::take(&mut plan.trips);
    for Trip { period, vehicle, stops, .. } in &mut trips {
        stops.retain(|&customer| {
            let call = Call { period: *period, vehicle: *vehicle, customer };
            let is_fixed =
                instance.places[customer].fixed_route.is_some() && !instance.settings.skips_stops;
            is_fixed
                || instance.pins.stops.contains_key(&call)
                || plan.unloaded(call).next().is_some()
        });
    }
    trips.retain(|trip| !trip.stops.is_empty());
    Plan { trips, ..plan }
}

/// The carried setups and the withdrawals follow the lots and the deliveries.
pub(super) fn follow_at_plant(instance: &Instance, plan: Plan) -> Plan {
    let plant = instance.shipping(&plan).follow_edits(plan.at_plant());
    plan.with_plant(plant)
}

/// The position on its vehicle's route where a stop adds least, and what it adds there. For a stop
/// that the plan makes, that is its own.
pub(super) fn cheapest_place(instance: &Instance, plan: &Plan, call: Call) -> (usize, f64) {
    let stops = plan.trip(call.period, call.vehicle).into_iter().flat_map(|trip| &trip.stops);
    let others = Trip {
        period: call.period,
        vehicle: call.vehicle,
        stops: stops.copied().filter(|&it| it != call.customer).collect(),
        departure: 0.0,
    };
    let (vehicle, own) = (&instance.vehicles[call.vehicle], plan.position(call));
    let detours = others
        .legs(instance.plant)
        .map(|(from, to)| instance.roads.detour(from, call.customer, to))
        .enumerate();
    let (position, detour) = detours
        .filter(|it| own.is_none_or(|own| own == it.0))
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .unwrap_or_default();
    (
        position,
        vehicle.distance_cost * detour
            + if others.stops.is_empty() { vehicle.trip_cost } else { 0.0 },
    )
}
