//! A relaxation of making to stock: it knows stops and loads, and only the least that routes
//! through them can cost.

use super::supply::Supply;
use crate::delivery::Instance;
use crate::delivery::methods::routing_bounds::RoutingBounds;
use crate::engine::linear::{LinearModel, Variable, scaled};

pub struct Relaxed {
    pub model: LinearModel,
    pub setups: Vec<Variable>,
    pub stocks: Vec<Variable>,
}

impl Relaxed {
    /// `reach` is in periods, as for [`Supply::close`].
    pub fn new(instance: &Instance, routing_bounds: &RoutingBounds, reach: usize) -> Self {
        let (mut supply, periods) = (Supply::new(instance), instance.periods.len());
        let mut stops = vec![Vec::new(); instance.places.len() * periods];
        let fleet: f64 = instance.vehicles.iter().map(|it| it.load_limit).sum();
        let capacity =
            if instance.settings.splits_deliveries { fleet } else { routing_bounds.largest_load };
        let (count, farthest) = (
            instance.vehicles.len() as f64,
            routing_bounds.round_trips.iter().copied().fold(0.0, f64::max),
        );
        for period in 0..periods {
            let trips = supply.model.add_continuous("trips", routing_bounds.trip_cost, count);
            let longest = count * (farthest + routing_bounds.stop_lengths[instance.plant])
                + routing_bounds.stop_lengths.iter().sum::<f64>();
            let length =
                supply.model.add_continuous("length", routing_bounds.distance_cost, longest);
            let mut by_stops =
                vec![(length, -1.0), (trips, routing_bounds.stop_lengths[instance.plant])];
            let (mut by_loads, mut load) = (vec![(length, -1.0)], Vec::new());
            for customer in instance.customers() {
                let stop = supply.model.add_continuous("stop", 0.0, 1.0);
                let shipment = supply.ship(
                    (period, customer),
                    None,
                    capacity,
                    Some(stop).filter(|_| reach > 1),
                );
                let own = supply.load(&shipment);
                by_stops.push((stop, routing_bounds.stop_lengths[customer]));
                by_loads.extend(own.iter().map(|&(units, size)| {
                    (
                        units,
                        size * routing_bounds.round_trips[customer] / routing_bounds.largest_load,
                    )
                }));
                if own.len() > 1 || reach <= 1 {
                    supply.model.at_most(
                        "stop_load",
                        own.iter().copied().chain([(stop, -capacity)]),
                        0.0,
                    );
                }
                supply.model.at_most("needs_trip", [(stop, 1.0), (trips, -1.0)], 0.0);
                load.extend(own);
                stops[customer * periods + period].push(stop);
            }
            supply.model.at_most("fleet", load.clone(), fleet);
            supply.model.at_most(
                "trips",
                load.into_iter().chain(scaled([trips], -routing_bounds.largest_load)),
                0.0,
            );
            supply.model.at_most("by_stops", by_stops, 0.0);
            supply.model.at_most("by_loads", by_loads, 0.0);
        }
        supply.close(Some(&stops), reach);
        Self { model: supply.model, setups: supply.setups, stocks: supply.stocks }
    }
}
