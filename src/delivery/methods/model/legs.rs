//! The vehicle routing problem (VRP) of some like vehicles in one period. x[i,j] says whether a leg
//! is driven, and z[i] whether a customer is visited:
//!
//! ```text
//! min  sum of distance_cost distance[i,j] x[i,j] + trip_cost x[plant,j]
//! sum over j of x[i,j] = sum over j of x[j,i] = z[i]
//! sum over j of x[plant,j] <= vehicles
//! ```
//!
//! Subtours are ruled out by a flow of loads along the legs, or by cuts.

use crate::delivery::methods::routing::Network;
use crate::delivery::plan::{Call, Trip};
use crate::engine::linear::{LinearModel, Terms, Variable, scaled};
use crate::engine::simplex::{Cut, Lp};
use std::collections::HashSet;

const LEAST_VIOLATION: f64 = 0.02;

pub struct Legs {
    pub period: usize,
    pub vehicles: Vec<usize>,
    /// By place.
    pub stops: Vec<Option<Variable>>,
    /// From, to, and whether it is driven.
    pub legs: Vec<(usize, usize, Variable)>,
    plant: usize,
    load_limit: f64,
}

impl Legs {
    /// A vehicle that has pins or a fixed route must be alone.
    pub fn new(
        model: &mut LinearModel,
        network: &Network,
        (period, vehicles): (usize, Vec<usize>),
        customers: &[usize],
        may_drive: &dyn Fn(usize, usize) -> bool,
    ) -> Self {
        let (instance, plant, first) = (network.instance, network.instance.plant, vehicles[0]);
        let (vehicle, call) = (&instance.vehicles[first], |customer: usize| Call {
            period,
            vehicle: first,
            customer,
        });
        let mut places: Vec<usize> =
            customers.iter().copied().filter(|&it| network.allows(call(it))).collect();
        let mut stops = vec![None; instance.places.len()];
        for &customer in &places {
            let stop = *stops[customer].insert(model.add_integer("stop", 0.0, 1.0));
            if network.is_required(call(customer)) {
                model.fix(stop, 1.0);
            }
        }
        places.push(plant);
        let (mut legs, mut ends) =
            (Vec::new(), vec![[Terms::new(), Terms::new()]; instance.places.len()]);
        for (&from, &to) in places.iter().flat_map(|from| places.iter().map(move |to| (from, to))) {
            let positions = [from, to].map(|it| {
                network.position(call(it)).filter(|_| network.is_bound[first] && it != plant)
            });
            if from != to
                && may_drive(from, to)
                && positions[0].zip(positions[1]).is_none_or(|(one, other)| one <= other)
            {
                let cost = vehicle.distance_cost * instance.roads.distance(from, to)
                    + if from == plant { vehicle.trip_cost } else { 0.0 };
                let leg = model.add_integer("leg", cost, 1.0);
                ends[from][0].push((leg, 1.0));
                ends[to][1].push((leg, 1.0));
                legs.push((from, to, leg));
            }
        }
        for (place, ends) in ends.into_iter().enumerate() {
            match (stops[place], ends) {
                (Some(stop), ends) => ends.into_iter().for_each(|terms| {
                    model.equal("degree", terms.into_iter().chain([(stop, -1.0)]), 0.0)
                }),
                (None, [leaving, _]) => model.at_most("vehicles", leaving, vehicles.len() as f64),
            }
        }
        let legs = Self { period, vehicles, stops, legs, plant, load_limit: vehicle.load_limit };
        if network.is_bound[first] {
            legs.add_order(model, network, &places);
        }
        legs
    }

    /// Numbers the stops. That keeps their pinned order, and ties even empty ones to the plant.
    fn add_order(&self, model: &mut LinearModel, network: &Network, places: &[usize]) {
        let (count, mut numbers) = (places.len() as f64, vec![None; self.stops.len()]);
        places
            .iter()
            .filter(|&&it| it != self.plant)
            .for_each(|&it| numbers[it] = Some(model.add_continuous("number", 0.0, count - 2.0)));
        for &(from, to, leg) in &self.legs {
            if let Some((one, other)) = numbers[from].zip(numbers[to]) {
                model.at_most("in_turn", [(one, 1.0), (other, -1.0), (leg, count)], count - 1.0);
            }
        }
        let ranked = |&customer: &usize| {
            Some((
                network.position(Call {
                    period: self.period,
                    vehicle: self.vehicles[0],
                    customer,
                })?,
                numbers[customer]?,
                self.stops[customer]?,
            ))
        };
        let ranked: Vec<_> = places.iter().filter_map(ranked).collect();
        for (one, other) in ranked
            .iter()
            .flat_map(|one| ranked.iter().map(move |other| (one, other)))
            .filter(|(one, other)| one.0 < other.0)
        {
            model.at_most(
                "in_order",
                [(one.1, 1.0), (other.1, -1.0), (one.2, count), (other.2, count)],
                2.0 * count - 1.0,
            );
        }
    }

    pub fn departures(&self) -> impl Iterator<Item = Variable> + use<'_> {
        self.legs.iter().filter(|leg| leg.0 == self.plant).map(|leg| leg.2)
    }

    /// The loads, by place, must fit on the vehicles that go out.
    pub fn limit(&self, model: &mut LinearModel, loads: &[Terms]) {
        model.at_most(
            "load",
            loads.concat().into_iter().chain(scaled(self.departures(), -self.load_limit)),
            0.0,
        );
    }

    /// The loads, by place, flow along the legs. So every route with a load passes the plant.
    pub fn carry(&self, model: &mut LinearModel, mut loads: Vec<Terms>) {
        for &(from, to, leg) in self.legs.iter().filter(|leg| leg.1 != self.plant) {
            let on_board = model.add_continuous("on_board", 0.0, self.load_limit);
            model.at_most("on_board", [(on_board, 1.0), (leg, -self.load_limit)], 0.0);
            loads[from].push((on_board, 1.0));
            loads[to].push((on_board, -1.0));
        }
        loads
            .into_iter()
            .zip(&self.stops)
            .filter(|(_, stop)| stop.is_some())
            .for_each(|(terms, _)| model.equal("unload", terms, 0.0));
    }

    /// Against circles that miss the plant: the legs within a set of customers are fewer than its
    /// stops, by any one of those. Each set grows from one customer, along the legs driven most.
    pub fn circle_cuts(&self, lp: &Lp) -> Vec<Cut> {
        let driven: Vec<_> = self
            .legs
            .iter()
            .filter(|it| it.0 != self.plant && it.1 != self.plant)
            .map(|&(from, to, leg)| (from, to, lp.value(leg)))
            .filter(|it| it.2 > 1e-6)
            .collect();
        let (visited, mut found) =
            (|place: usize| self.stops[place].map_or(0.0, |stop| lp.value(stop)), Vec::new());
        let mut is_covered = HashSet::new();
        for seed in (0..self.stops.len()).filter(|&place| visited(place) > LEAST_VIOLATION) {
            let (mut set, mut ties, mut excess) = (vec![seed], vec![0.0; self.stops.len()], 0.0);
            while !is_covered.contains(&seed) {
                let last = set[set.len() - 1];
                driven
                    .iter()
                    .filter(|it| it.0 == last || it.1 == last)
                    .for_each(|it| ties[it.0 + it.1 - last] += it.2);
                let outside = (0..ties.len()).filter(|it| ties[*it] > 0.0 && !set.contains(it));
                let Some(next) = outside
                    .max_by(|&a, &b| (ties[a] - visited(a)).total_cmp(&(ties[b] - visited(b))))
                else {
                    break;
                };
                set.push(next);
                excess += ties[next] - visited(next);
                if excess > LEAST_VIOLATION {
                    let within = self
                        .legs
                        .iter()
                        .filter(|it| set.contains(&it.0) && set.contains(&it.1))
                        .map(|it| it.2);
                    found.push(Cut {
                        terms: scaled(within, 1.0)
                            .chain(scaled(set[1..].iter().filter_map(|&it| self.stops[it]), -1.0))
                            .collect(),
                        limit: 0.0,
                    });
                    is_covered.extend(set.iter().copied());
                }
            }
        }
        found
    }

    pub fn trips(&self, values: &[f64]) -> Vec<Trip> {
        let driven = || self.legs.iter().filter(|leg| leg.2.value(values) > 0.5);
        let next = |&from: &usize| {
            driven().find(|leg| leg.0 == from).map(|leg| leg.1).filter(|&to| to != self.plant)
        };
        let firsts = driven().filter(|leg| leg.0 == self.plant).map(|leg| leg.1);
        let trip = |(first, &vehicle)| Trip {
            period: self.period,
            vehicle,
            stops: std::iter::successors(Some(first), next).take(self.stops.len()).collect(),
            departure: 0.0,
        };
        firsts.zip(&self.vehicles).map(trip).collect()
    }
}
