//! One day under search: the routes with their departures, and the lines.

use super::OrderBook;
use super::lines::{Due, Lines};
use crate::delivery::Plan;
use crate::delivery::methods::anneal::RuinAndRecreate;
use crate::delivery::methods::routing::{Departures, Tours, Windows};
use crate::delivery::plan::Call;
use crate::engine::{Journal, Random, tidy};

/// In usual costs.
const UNROUTED_PRICE: f64 = 200.0;
/// What any fault counts at least, in usual times of an order.
const LEAST_FAULT: f64 = 0.15;

/// Which decisions the search changes.
#[derive(Clone)]
pub enum Scope {
    All,
    /// As if each customer had a vehicle of its own.
    Lines,
    /// Within what the lines' times allow.
    Routes(Windows),
}

#[derive(Clone)]
pub struct Day<'a> {
    pub book: &'a OrderBook<'a>,
    pub scope: Scope,
    pub tours: Tours<'a>,
    /// By place.
    pub vehicles: Journal<Option<usize>>,
    pub lines: Lines<'a>,
    /// For the time of a usual order that finds no place.
    fault_price: f64,
}

impl<'a> Day<'a> {
    /// With no run and no route.
    pub fn new(book: &'a OrderBook<'a>) -> Self {
        let mut day = Self {
            book,
            scope: Scope::All,
            tours: Tours::new(book.network),
            vehicles: Journal::new(vec![None; book.instance.places.len()]),
            lines: Lines::new(book),
            fault_price: 5.0 * book.usual_cost,
        };
        book.served.iter().for_each(|&customer| day.depart(&[customer], f64::INFINITY));
        day
    }

    /// As near to a plan as the rules allow.
    pub fn of(book: &'a OrderBook<'a>, plan: &Plan) -> Self {
        let (mut day, instance) = (Self::new(book), book.instance);
        for trip in &plan.trips {
            for call in trip.stops.iter().map(|&customer| trip.call(customer)) {
                let stops = day.tours.stops(0, call.vehicle);
                let route = stops.iter().copied().chain([call.customer]);
                if book.served.contains(&call.customer)
                    && day.vehicles[call.customer].is_none()
                    && book.network.allows(call)
                    && day.tours.room(0, call.vehicle) >= book.loads[call.customer] * (1.0 - 1e-9)
                    && route
                        .clone()
                        .filter_map(|customer| book.network.position(trip.call(customer)))
                        .is_sorted()
                    && book.windows.departures(instance, route).is_some()
                {
                    day.add_stop(call, stops.len());
                }
            }
            let stops = day.tours.stops(0, trip.vehicle).to_vec();
            day.depart(&stops, trip.departure);
        }
        for activity in &plan.activities {
            let (Some((Some(customer), units)), Some(operation)) =
                (activity.made(), instance.operation_of(activity.item, activity.resource))
            else {
                continue;
            };
            if let Some(order) =
                book.orders_of[customer].clone().find(|&at| book.orders[at].item == activity.item)
            {
                let lacking = day.lines.open[order].1;
                let units = if instance.settings.splits_orders {
                    instance.items[activity.item].at_most(units.min(lacking))
                } else {
                    lacking
                };
                day.append(order, operation, units);
            }
        }
        day.finish_loading();
        day
    }

    /// While no order has left the open ones.
    pub fn append(&mut self, order: usize, operation: usize, units: f64) {
        if units > 0.0 {
            self.lines.put(
                order,
                operation,
                self.lines.runs[self.book.instance.operations[operation].resource].len(),
                units,
            );
            self.lines.open[order].1 -= units;
        }
    }

    pub fn finish_loading(&mut self) {
        self.lines.open.retain(|&(_, units)| units > 1e-7);
        self.lines.take_out_late();
        self.keep();
    }

    pub fn add_stop(&mut self, call: Call, position: usize) {
        self.tours.insert(call, position, self.book.loads[call.customer]);
        *self.vehicles.edit(call.customer) = Some(call.vehicle);
    }

    pub fn windows(&self) -> &Windows {
        if let Scope::Routes(windows) = &self.scope { windows } else { &self.book.windows }
    }

    /// None is after the lines stop, since later would only age the goods.
    pub fn departures(&self, stops: &[usize]) -> Departures {
        let end = self.book.day_end;
        let Departures { prompt, latest } = self
            .windows()
            .departures(self.book.instance, stops.iter().copied())
            .unwrap_or(Departures { prompt: 0.0, latest: 0.0 });
        Departures { prompt: prompt.min(end), latest: latest.min(end) }
    }

    /// As near to this time as the windows allow.
    pub fn depart(&mut self, stops: &[usize], time: f64) {
        let Departures { prompt, latest } = self.departures(stops);
        let departure = time.max(prompt).min(latest);
        for (customer, driven, waited) in
            Windows::progress(self.book.instance, stops.iter().copied())
        {
            *self.lines.dues.edit(customer) =
                Due { departure, unloads: waited.max(departure + driven) };
        }
        self.lines.steps += 20 + 15 * stops.len() as u64;
    }

    pub fn unrouted(&self) -> impl Iterator<Item = usize> + use<'_> {
        let is_routed = matches!(self.scope, Scope::Lines);
        self.book
            .served
            .iter()
            .copied()
            .filter(move |&customer| !is_routed && self.vehicles[customer].is_none())
    }

    /// Leaving an order out must not save its making.
    fn unmade_cost(&self) -> f64 {
        let instance = self.book.instance;
        let unit_cost = |order: usize| {
            instance.items[self.book.orders[order].item]
                .operations
                .last()
                .map_or(0.0, |&at| instance.operations[at].unit_cost)
        };
        self.lines.open.iter().map(|&(order, units)| units * unit_cost(order)).sum()
    }

    /// In usual times of an order.
    fn fault(&self) -> f64 {
        let (book, lines) = (self.book, &self.lines);
        let lacking = lines.open.iter().map(|&(order, units)| {
            (units * book.orders[order].least_unit_time(book.instance)).min(1e12)
        });
        let late = lines.tallies.all().iter().map(|it| it.fault).filter(|&time| time > 0.0);
        lacking.chain(late).fold(0.0, |sum, time| sum + LEAST_FAULT + time / book.usual_time)
    }
}

impl RuinAndRecreate for Day<'_> {
    fn change(&mut self, random: &mut Random) {
        self.ruin_and_recreate(random);
    }

    fn keep(&mut self) {
        self.tours.keep();
        self.vehicles.keep();
        self.lines.keep();
    }

    fn undo(&mut self) {
        self.tours.undo();
        self.vehicles.undo();
        self.lines.undo();
    }

    fn cost(&self) -> f64 {
        let unrouted = self.unrouted().map(|it| {
            UNROUTED_PRICE * self.book.usual_cost + 2.0 * self.book.network.dearest_trip(it)
        });
        let lines = self.lines.tallies.all().iter().map(|it| it.cost);
        self.tours.totals.cost
            + lines.chain(unrouted).sum::<f64>()
            + self.fault_price * self.fault()
            + self.unmade_cost()
    }

    fn is_feasible(&self) -> bool {
        self.fault() == 0.0
            && self.unrouted().next().is_none()
            && self.tours.totals.overloaded_tours == 0
    }

    fn reprice(&mut self, factor: f64) {
        self.fault_price = (factor * self.fault_price)
            .clamp(1.5 * self.book.usual_cost, 100.0 * self.book.usual_cost);
    }

    fn scale(&self) -> f64 {
        if matches!(self.scope, Scope::Routes(_)) {
            self.book.network.leg_cost
        } else {
            self.book.usual_cost
        }
    }

    fn fault_scale(&self) -> f64 {
        0.1 * self.fault_price
    }

    fn plan(&self) -> Plan {
        let (book, mut lines, mut trips) =
            (self.book, self.lines.in_fewer_runs(), self.tours.trips());
        let ready = lines.ready_times();
        for trip in &mut trips {
            let departures = self.windows().departures(book.instance, trip.stops.iter().copied());
            let prompt = departures.map_or(0.0, |it| it.prompt);
            trip.departure =
                tidy(trip.stops.iter().map(|&customer| ready[customer]).fold(prompt, f64::max));
            trip.stops
                .iter()
                .for_each(|&customer| lines.dues.edit(customer).departure = trip.departure);
        }
        if book.windows.keeps.iter().any(|it| it.is_finite()) {
            lines.centre();
        }
        book.complete(Plan { trips, activities: lines.activities(), ..Plan::default() })
    }

    fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.lines.steps)
            + std::mem::take(&mut self.tours.steps)
            + 60
            + self.book.served.len() as u64
    }
}
