//! The route of each vehicle in each period, with changes that can be taken back.

use super::Network;
use crate::delivery::plan::{Call, Trip};
use crate::engine::{Journal, Random};
use std::ops::Range;

const LONGEST_STRING: usize = 10;
/// One place in about so many is passed over, so that the same ruin is mended in other ways.
const PLACES_PER_BLINK: usize = 100;

#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub cost: f64,
    pub overload: f64,
    pub overloaded_tours: i32,
}

/// The cheapest place for a customer on one route.
#[derive(Clone, Copy)]
pub struct Opening {
    pub vehicle: usize,
    pub position: usize,
    pub cost: f64,
    /// Never negative.
    pub room: f64,
}

#[derive(Clone)]
pub struct Tours<'a> {
    network: &'a Network<'a>,
    /// By period and vehicle.
    stops: Journal<Vec<usize>>,
    loads: Journal<f64>,
    /// By period and class: beyond so many of its vehicles, none has been used.
    reach: Vec<usize>,
    pub totals: Totals,
    kept_totals: Totals,
    until_blink: usize,
    pub steps: u64,
}

impl<'a> Tours<'a> {
    pub fn new(network: &'a Network<'a>) -> Self {
        let periods = network.instance.periods.len();
        let count = periods * network.instance.vehicles.len();
        Self {
            network,
            stops: Journal::new(vec![Vec::new(); count]),
            loads: Journal::new(vec![0.0; count]),
            reach: vec![0; periods * network.classes.len()],
            totals: Totals::default(),
            kept_totals: Totals::default(),
            until_blink: PLACES_PER_BLINK,
            steps: 0,
        }
    }

    #[inline]
    fn at(&self, period: usize, vehicle: usize) -> usize {
        period * self.network.instance.vehicles.len() + vehicle
    }

    pub fn stops(&self, period: usize, vehicle: usize) -> &[usize] {
        &self.stops[self.at(period, vehicle)]
    }

    /// Negative if it is overloaded.
    #[inline]
    pub fn room(&self, period: usize, vehicle: usize) -> f64 {
        let limit = self.network.instance.vehicles[vehicle].load_limit;
        Some(limit - self.loads[self.at(period, vehicle)])
            .filter(|room| room.abs() > 1e-9 * limit)
            .unwrap_or(0.0)
    }

    /// Periods and vehicles, since the last keep or undo.
    pub fn touched(&self) -> impl Iterator<Item = (usize, usize)> + use<'_> {
        let vehicles = self.network.instance.vehicles.len();
        self.loads.touched().iter().map(move |at| (at / vehicles, at % vehicles))
    }

    pub fn add_load(&mut self, period: usize, vehicle: usize, load: f64) {
        let before = self.room(period, vehicle).min(0.0);
        *self.loads.edit(self.at(period, vehicle)) += load;
        let after = self.room(period, vehicle).min(0.0);
        let totals = &mut self.totals;
        totals.overloaded_tours += i32::from(after < 0.0) - i32::from(before < 0.0);
        totals.overload =
            if totals.overloaded_tours == 0 { 0.0 } else { totals.overload + before - after };
    }

    /// What a stop costs at this place among the others.
    fn cost_of(&self, call: Call, others: &[usize], position: usize) -> f64 {
        let instance = self.network.instance;
        let place = |at: usize| others.get(at).copied().unwrap_or(instance.plant);
        let detour =
            instance.roads.detour(place(position.wrapping_sub(1)), call.customer, place(position));
        let vehicle = &instance.vehicles[call.vehicle];
        vehicle.distance_cost * detour + if others.is_empty() { vehicle.trip_cost } else { 0.0 }
    }

    pub fn insert(&mut self, call: Call, position: usize, load: f64) {
        let (at, (class, rank)) =
            (self.at(call.period, call.vehicle), self.network.ranks[call.vehicle]);
        self.totals.cost += self.cost_of(call, &self.stops[at], position);
        self.stops.edit(at).insert(position, call.customer);
        self.add_load(call.period, call.vehicle, load);
        let reach = &mut self.reach[call.period * self.network.classes.len() + class];
        *reach = (rank + 1).max(*reach);
        self.steps += 15;
    }

    pub fn remove(&mut self, call: Call, load: f64) {
        let at = self.at(call.period, call.vehicle);
        let Some(position) = self.stops[at].iter().position(|&stop| stop == call.customer) else {
            return;
        };
        self.stops.edit(at).remove(position);
        self.totals.cost -= self.cost_of(call, &self.stops[at], position);
        self.add_load(call.period, call.vehicle, -load);
        self.steps += 15;
    }

    /// The places on a route that keep any pinned order.
    fn positions(&self, call: Call, stops: &[usize]) -> Range<usize> {
        let own =
            self.network.is_bound[call.vehicle].then(|| self.network.position(call)).flatten();
        let Some(own) = own else { return 0..stops.len() + 1 };
        let position = |&customer: &usize| self.network.position(Call { customer, ..call });
        let first = stops
            .iter()
            .rposition(|it| position(it).is_some_and(|other| other < own))
            .map_or(0, |at| at + 1);
        let last = stops
            .iter()
            .position(|it| position(it).is_some_and(|other| other > own))
            .unwrap_or(stops.len());
        first..last.max(first) + 1
    }

    /// `fits` judges a place among the route's stops.
    #[inline]
    pub fn opening(
        &mut self,
        call: Call,
        random: &mut Random,
        fits: impl Fn(&[usize], usize) -> bool,
    ) -> Option<Opening> {
        let (instance, stops) =
            (self.network.instance, &self.stops[self.at(call.period, call.vehicle)]);
        let positions = self.positions(call, stops);
        let place = |at: usize| stops.get(at).copied().unwrap_or(instance.plant);
        let blink =
            if positions.len() > 1 { positions.start + self.until_blink } else { usize::MAX };
        let (mut best, mut least, mut before) =
            (None, f64::INFINITY, place(positions.start.wrapping_sub(1)));
        for position in positions.clone() {
            let after = place(position);
            let detour =
                instance.roads.detour(std::mem::replace(&mut before, after), call.customer, after);
            if detour < least && position != blink && fits(stops, position) {
                (best, least) = (Some(position), detour);
            }
        }
        self.until_blink = self
            .until_blink
            .checked_sub(positions.len())
            .unwrap_or_else(|| random.below(2 * PLACES_PER_BLINK));
        self.steps += 6 + positions.len() as u64;
        let (position, room) = (best?, self.room(call.period, call.vehicle).max(0.0));
        Some(Opening {
            vehicle: call.vehicle,
            position,
            cost: self.cost_of(call, stops, position),
            room,
        })
    }

    /// Adds one for each route that may take the customer, and for one idle vehicle of each class.
    pub fn openings(
        &mut self,
        (period, customer): (usize, usize),
        random: &mut Random,
        fits: impl Fn(&[usize], usize) -> bool,
        found: &mut Vec<Opening>,
    ) {
        let network = self.network;
        for (at, class) in network.classes.iter().enumerate() {
            if !network.allows(Call { period, vehicle: class[0], customer }) {
                continue;
            }
            let mut has_idle = false;
            for &vehicle in class.iter().take(self.reach[period * network.classes.len() + at] + 1) {
                if !(self.stops(period, vehicle).is_empty()
                    && std::mem::replace(&mut has_idle, true))
                {
                    found.extend(self.opening(Call { period, vehicle, customer }, random, &fits));
                }
            }
        }
    }

    /// Adds about `usual` customers that lie in strings on the routes near the seed.
    pub fn strings(
        &self,
        (period, seed): (usize, usize),
        usual: usize,
        vehicle_of: impl Fn(usize) -> Option<usize>,
        random: &mut Random,
        found: &mut Vec<usize>,
    ) {
        let wanted = found.len() + 1 + random.below(2 * usual);
        let mut ruined = [usize::MAX; 6];
        let mut count = 0;
        for &customer in &self.network.neighbours[seed] {
            let Some(vehicle) = vehicle_of(customer).filter(|it| !ruined.contains(it)) else {
                continue;
            };
            let stops = self.stops(period, vehicle);
            let Some(at) = stops.iter().position(|&stop| stop == customer) else { continue };
            let length =
                1 + random.below(stops.len().min(LONGEST_STRING).min(wanted - found.len()));
            // Half of the strings leave a stretch in their middle, which lets two routes cross.
            let spared = if length > 1 && random.chance(0.5) {
                random.below(stops.len() - length + 1)
            } else {
                0
            };
            let first =
                at.saturating_sub(random.below(length + spared)).min(stops.len() - length - spared);
            let gap = first + 1 + random.below(length.max(2) - 1);
            for position in
                (first..first + length + spared).filter(|it| !(gap..gap + spared).contains(it))
            {
                found.extend((!found.contains(&stops[position])).then_some(stops[position]));
            }
            (ruined[count], count) = (vehicle, count + 1);
            if found.len() >= wanted || count == ruined.len() {
                break;
            }
        }
    }

    /// Exchanges the routes of two vehicles. False if either is bound, or if they are alike.
    pub fn swap(&mut self, period: usize, vehicles: [usize; 2]) -> bool {
        let [one, other] = vehicles.map(|it| self.network.ranks[it].0);
        if one == other || vehicles.iter().any(|&it| self.network.is_bound[it]) {
            return false;
        }
        let routes = vehicles.map(|vehicle| {
            let (stops, load) =
                (self.stops(period, vehicle).to_vec(), self.loads[self.at(period, vehicle)]);
            stops.iter().for_each(|&customer| self.remove(Call { period, vehicle, customer }, 0.0));
            self.add_load(period, vehicle, -load);
            (stops, load)
        });
        for (vehicle, (stops, load)) in vehicles.into_iter().rev().zip(routes) {
            stops.into_iter().enumerate().for_each(|(at, customer)| {
                self.insert(Call { period, vehicle, customer }, at, 0.0)
            });
            self.add_load(period, vehicle, load);
        }
        true
    }

    pub fn keep(&mut self) {
        self.stops.keep();
        self.loads.keep();
        self.kept_totals = self.totals;
    }

    pub fn undo(&mut self) {
        self.stops.undo();
        self.loads.undo();
        self.totals = self.kept_totals;
    }

    /// Each leaves at time 0.
    pub fn trips(&self) -> Vec<Trip> {
        let vehicles = self.network.instance.vehicles.len();
        let used = self.stops.all().iter().enumerate().filter(|(_, stops)| !stops.is_empty());
        used.map(|(at, stops)| Trip {
            period: at / vehicles,
            vehicle: at % vehicles,
            stops: stops.clone(),
            departure: 0.0,
        })
        .collect()
    }
}
