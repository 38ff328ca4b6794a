//! The production routing problem (PRP), the exact model of making to stock: the lots and stocks of
//! `supply`, and in each period the routes of `legs`. A shipment q to customer i needs its stop z:
//!
//! ```text
//! sum over items of size q[i] <= load_limit z[i]
//! sum over i of size q[i] <= load_limit trips
//! at most one stop at a customer in a period, unless deliveries may be split
//! ```

use super::legs::Legs;
use super::stock_count;
use super::supply::{Shipment, Supply, deliveries};
use crate::delivery::Plan;
use crate::delivery::methods::routing::Network;
use crate::engine::linear::{LinearModel, Variable, scaled};
use crate::engine::simplex::{Cut, Lp};

/// In periods, as for [`Supply::close`].
const REACH: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// Loads flow along the legs, which like vehicles share unless deliveries may be split.
    Flows,
    /// Each vehicle has its own legs, and circles are left to [`Rounds::cuts`].
    Cuts,
}

pub struct Rounds<'a> {
    supply: Supply<'a>,
    /// Each with its shipments, by place.
    legs: Vec<(Legs, Vec<Shipment>)>,
}

impl<'a> Rounds<'a> {
    /// `None` if it would have more than so many variables.
    pub fn new(network: &Network<'a>, form: Form, most_variables: usize) -> Option<Self> {
        let (instance, periods, places) =
            (network.instance, network.instance.periods.len(), network.instance.places.len());
        let shares_legs = form == Form::Flows && !instance.settings.splits_deliveries;
        let groups: Vec<Vec<usize>> = if shares_legs {
            network.classes.clone()
        } else {
            network.classes.concat().into_iter().map(|it| vec![it]).collect()
        };
        let by_place = places * if form == Form::Flows { 2 } else { 1 } + instance.items.len();
        let plant = if instance.is_plain { 0 } else { stock_count(instance) };
        let routes = (groups.len() * periods).saturating_mul(places.saturating_mul(by_place));
        if routes.saturating_add(plant) > most_variables {
            return None;
        }
        let (mut supply, mut all) = (Supply::new(instance), Vec::<(Legs, _)>::new());
        let mut stops = vec![Vec::new(); places * periods];
        for (period, group) in
            (0..periods).flat_map(|period| groups.iter().map(move |group| (period, group)))
        {
            let legs = Legs::new(
                &mut supply.model,
                network,
                (period, group.clone()),
                &network.customers,
                &|_, _| true,
            );
            let (room, mut shipments) =
                (instance.vehicles[group[0]].load_limit, vec![Vec::new(); places]);
            for (customer, stop) in
                legs.stops.iter().enumerate().filter_map(|(at, stop)| Some((at, (*stop)?)))
            {
                shipments[customer] =
                    supply.ship((period, customer), Some(group[0]), room, Some(stop));
                stops[customer * periods + period].push(stop);
                supply.model.at_most(
                    "needs_trip",
                    scaled(legs.departures(), -1.0).chain([(stop, 1.0)]),
                    0.0,
                );
            }
            let loads: Vec<_> = shipments.iter().map(|it| supply.load(it)).collect();
            legs.limit(&mut supply.model, &loads);
            if form == Form::Flows {
                legs.carry(&mut supply.model, loads);
            }
            if let Some((before, _)) = all.last().filter(|_| network.ranks[group[0]].1 > 0) {
                supply.model.at_most(
                    "in_turn",
                    scaled(legs.departures(), 1.0).chain(scaled(before.departures(), -1.0)),
                    0.0,
                );
            }
            all.push((legs, shipments));
        }
        for own in stops.iter().filter(|it| it.len() > 1 && !instance.settings.splits_deliveries) {
            supply.model.at_most("one_stop", scaled(own.iter().copied(), 1.0), 1.0);
        }
        supply.close(Some(&stops), REACH);
        Some(Self { supply, legs: all })
    }

    pub fn model(&self) -> &LinearModel {
        &self.supply.model
    }

    pub fn into_model(self) -> LinearModel {
        self.supply.model
    }

    pub fn stocks(&self) -> &[Variable] {
        &self.supply.stocks
    }

    pub fn cuts(&self, lp: &Lp) -> Vec<Cut> {
        self.legs.iter().flat_map(|(legs, _)| legs.circle_cuts(lp)).collect()
    }

    pub fn plan(&self, values: &[f64]) -> Plan {
        let mut plan = self.supply.plan(values);
        for (legs, shipments) in &self.legs {
            for trip in legs.trips(values) {
                plan.deliveries.extend(trip.stops.iter().flat_map(|&customer| {
                    deliveries(trip.call(customer), &shipments[customer], values)
                }));
                plan.trips.push(trip);
            }
        }
        plan.trips.sort_by_key(|trip| (trip.period, trip.vehicle));
        plan
    }
}
