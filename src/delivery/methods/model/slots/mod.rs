//! The model of making to order, a general lot-sizing and scheduling problem (GLSP) with a VRP with
//! time windows. Each line has slots of free length, and each slot one item. x[o,s] is what slot s
//! makes of order o:
//!
//! ```text
//! min  the cost of making, changeovers, overtime and purchases + that of the routes in `legs`
//! sum over s of x[o,s] = units[o]
//! start[s] + unit_time x[s] + changeover_time <= start[s+1]
//! if s serves o: end[s] <= departure[o], and unloads[o] <= start[s] + shelf_life
//! if a leg leads from i to j: unloads[i] + service_time + travel_time <= unloads[j]
//! ```
//!
//! Its slots are limited, so it proves no bound.

use crate::engine::tidy;
mod lines;
mod purchases;

use super::legs::Legs;
use crate::delivery::Plan;
use crate::delivery::methods::orders::OrderBook;
use crate::delivery::plan::{Activity, Task};
use crate::engine::linear::{LinearModel, Terms, Variable, scaled};

/// What a slot may do.
#[derive(Clone, Default)]
pub struct Freedom {
    pub orders: Vec<usize>,
    /// It keeps to this operation, and serves all its orders.
    pub fixed: Option<usize>,
}

struct LinePosition {
    line: usize,
    start: Variable,
    /// Each setup that it may have, with its surplus.
    setups: Vec<(Option<usize>, Variable, Option<Variable>)>,
    /// Orders with their units.
    runs: Vec<(usize, Variable)>,
}

pub struct Slots<'a> {
    book: &'a OrderBook<'a>,
    pub model: LinearModel,
    slots: Vec<LinePosition>,
    legs: Vec<Legs>,
    /// By place: when its vehicle leaves, and when it unloads.
    times: Vec<Option<[Variable; 2]>>,
    /// After which no route is on the road.
    end: f64,
}

impl<'a> Slots<'a> {
    /// With as many slots as its paper gives: one for each item and customer, shared out evenly.
    /// `None` if it would have more than so many variables.
    pub fn whole(book: &'a OrderBook<'a>, most_variables: usize) -> Option<Self> {
        let instance = book.instance;
        let count =
            (instance.items.len() * book.served.len()).div_ceil(instance.resources.len().max(1));
        let by_slot = 2 * book.orders.len() + instance.items.len().pow(2);
        if (count * instance.resources.len()).saturating_mul(by_slot)
            + 2 * book.network.classes.len() * instance.places.len().pow(2)
            > most_variables
        {
            return None;
        }
        let free = Freedom { orders: (0..book.orders.len()).collect(), fixed: None };
        Some(Self::new(book, &vec![vec![free; count]; instance.resources.len()], &|_, _| true))
    }

    /// `lines` has the slots of each.
    pub fn new(
        book: &'a OrderBook<'a>,
        lines: &[Vec<Freedom>],
        may_drive: &dyn Fn(usize, usize) -> bool,
    ) -> Self {
        let (instance, mut model) = (book.instance, LinearModel::default());
        model.is_restricted = true;
        let longest_way = |&to: &usize| {
            instance.places[to].service_time
                + (0..instance.places.len())
                    .map(|from| instance.roads.time(from, to))
                    .fold(0.0, f64::max)
        };
        let end = instance.places.iter().map(|it| it.opens).fold(book.day_end, f64::max)
            + book.served.iter().map(longest_way).sum::<f64>();
        let mut times = vec![None; instance.places.len()];
        for &customer in &book.served {
            let place = &instance.places[customer];
            let [departure, unloads] = ["departure", "unloads"]
                .map(|it| model.add_continuous(it, 0.0, place.closes.min(end)));
            model.set_bounds(unloads, place.opens, place.closes.min(end));
            times[customer] = Some([departure, unloads]);
        }
        let mut slots = Self { book, model, slots: Vec::new(), legs: Vec::new(), times, end };
        lines.iter().enumerate().for_each(|(line, freedoms)| slots.add_line(line, freedoms));
        let mut made = vec![Terms::new(); book.orders.len()];
        slots
            .slots
            .iter()
            .flat_map(|slot| &slot.runs)
            .for_each(|&(order, units)| made[order].push((units, 1.0)));
        made.into_iter()
            .zip(&book.orders)
            .for_each(|(terms, order)| slots.model.equal("order", terms, order.units));
        slots.add_purchases();
        slots.add_routes(may_drive);
        slots
    }

    fn tie_to_vehicle(&mut self, order: usize, serves: Variable, [start, end]: [Variable; 2]) {
        let order = self.book.orders[order];
        let Some([departure, unloads]) = self.times[order.customer] else { return };
        let latest = self.model.upper(end);
        self.model.at_most("ready", [(end, 1.0), (departure, -1.0), (serves, latest)], latest);
        let shelf_life = self.book.instance.items[order.item].shelf_life;
        let slack = self.model.upper(unloads) - shelf_life;
        if slack > 0.0 {
            self.model.at_most(
                "fresh",
                [(unloads, 1.0), (start, -1.0), (serves, slack)],
                shelf_life + slack,
            );
        }
    }

    fn add_routes(&mut self, may_drive: &dyn Fn(usize, usize) -> bool) {
        let (book, instance, model) = (self.book, self.book.instance, &mut self.model);
        let way = |from: usize, to: usize| {
            instance.places[from].service_time + instance.roads.time(from, to)
        };
        let is_in_time = |from: usize, to: usize| {
            may_drive(from, to)
                && instance.places[from].opens + way(from, to) <= instance.places[to].closes + 1e-9
        };
        for class in &book.network.classes {
            let legs =
                Legs::new(model, book.network, (0, class.clone()), &book.served, &is_in_time);
            let loads: Vec<Terms> = legs
                .stops
                .iter()
                .zip(&book.loads)
                .map(|(stop, &load)| scaled(*stop, load).collect())
                .collect();
            legs.limit(model, &loads);
            legs.carry(model, loads);
            for &(from, to, leg) in &legs.legs {
                let Some([departure, unloads]) = self.times[to] else { continue };
                let [left, before] = self.times[from].unwrap_or([departure; 2]);
                let slack =
                    (model.upper(before) + way(from, to) - instance.places[to].opens).max(0.0);
                model.at_most(
                    "drive",
                    [(before, 1.0), (unloads, -1.0), (leg, slack)],
                    slack - way(from, to),
                );
                // The first stop's departure is the route's, and may not be before any other's.
                if from != instance.plant {
                    let slack = model.upper(departure).min(self.end);
                    model.at_most(
                        "together",
                        [(departure, 1.0), (left, -1.0), (leg, slack)],
                        slack,
                    );
                }
            }
            self.legs.push(legs);
        }
        for &customer in &book.served {
            model.equal(
                "one_stop",
                scaled(self.legs.iter().filter_map(|it| it.stops[customer]), 1.0),
                1.0,
            );
        }
    }

    pub fn plan(&self, values: &[f64]) -> Plan {
        let (book, instance, mut plan) = (self.book, self.book.instance, Plan::default());
        let mut setups: Vec<Option<usize>> =
            instance.resources.iter().map(|it| it.initial_setup).collect();
        for slot in &self.slots {
            let Some(&(Some(at), _, surplus)) =
                slot.setups.iter().find(|it| it.1.value(values) > 0.5)
            else {
                continue;
            };
            let (operation, mut clock) = (&instance.operations[at], slot.start.value(values));
            let mut add = |start: f64, end: f64, task: Task| {
                plan.activities.push(Activity {
                    resource: slot.line,
                    item: operation.item,
                    start: tidy(start).max(0.0),
                    end: tidy(end),
                    task,
                })
            };
            if setups[slot.line] != Some(at) {
                add(
                    clock - instance.changeover(setups[slot.line].replace(at), at).time,
                    clock,
                    Task::Changeover,
                );
            }
            let runs = slot
                .runs
                .iter()
                .map(|&(order, units)| (Some(book.orders[order].customer), units))
                .chain(surplus.map(|units| (None, units)));
            for (customer, quantity) in runs
                .map(|(customer, units)| (customer, tidy(units.value(values))))
                .filter(|it| it.1 > 1e-7)
            {
                add(
                    clock,
                    clock + operation.unit_time * quantity,
                    Task::Run { customer, quantity },
                );
                clock += operation.unit_time * quantity;
            }
        }
        plan.trips = self.legs.iter().flat_map(|legs| legs.trips(values)).collect();
        plan.trips.sort_by_key(|trip| trip.vehicle);
        for trip in &mut plan.trips {
            trip.departure = self.times[trip.stops[0]]
                .map_or(0.0, |[departure, _]| tidy(departure.value(values)));
        }
        book.complete(plan)
    }
}
