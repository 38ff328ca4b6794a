//! The best quantities and setups for routes that are given.

use super::stock_count;
use super::supply::{Supply, deliveries};
use crate::delivery::methods::anneal::offer;
use crate::delivery::{Instance, Plan};
use crate::engine::Search;
use crate::engine::simplex::{BranchAndBound, Lp};

const MOST_STOCKS: usize = 20_000;
const MOST_NODES: usize = 300;

/// Offers what it finds by this share of the budget, if that beats the best plan, and returns it
/// with its cost.
pub fn refit(
    instance: &Instance,
    plan: &Plan,
    until: f64,
    search: &mut Search<Plan>,
) -> Option<(Plan, f64)> {
    if stock_count(instance) > MOST_STOCKS || search.is_past(until) {
        return None;
    }
    let (mut supply, mut shipments) = (Supply::new(instance), Vec::new());
    for trip in &plan.trips {
        let (vehicle, mut load) = (&instance.vehicles[trip.vehicle], Vec::new());
        for &customer in &trip.stops {
            let shipment =
                supply.ship((trip.period, customer), Some(trip.vehicle), vehicle.load_limit, None);
            load.extend(supply.load(&shipment));
            shipments.push((trip.call(customer), shipment));
        }
        supply.model.at_most("load", load, vehicle.load_limit);
        let legs = trip.legs(instance.plant).map(|(from, to)| instance.roads.distance(from, to));
        supply.model.fixed_cost += vehicle.trip_cost + vehicle.distance_cost * legs.sum::<f64>();
    }
    supply.close(None, 0);
    let (mut lp, integers) = (Lp::new(&supply.model, &supply.stocks), supply.model.integers());
    lp.solve_until(search.incumbent().cost(), until, search);
    let tree = BranchAndBound {
        integers: &integers,
        cutoff: search.incumbent().cost(),
        most_nodes: MOST_NODES,
        until,
        insists: false,
    };
    let values = tree.explore(&mut lp, search).best?.values;
    let deliveries = shipments
        .iter()
        .flat_map(|(call, shipment)| deliveries(*call, shipment, &values))
        .collect();
    let refitted = Plan { trips: plan.trips.clone(), deliveries, ..supply.plan(&values) };
    offer(refitted.clone(), search).map(|cost| (refitted, cost))
}
