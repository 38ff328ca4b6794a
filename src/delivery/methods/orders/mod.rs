//! The search for making to order: runs, routes and departures together.

mod book;
mod day;
mod joining;
mod lines;
mod moves;
mod overtime;
mod placing;

pub use book::{Order, OrderBook, least_time_for, purchases};

use super::anneal::{RuinAndRecreate, cool, offer};
use super::routing::Windows;
use crate::delivery::Plan;
use crate::delivery::plan::Call;
use crate::engine::local_search::CoolingSchedule;
use crate::engine::{Random, Search};
use day::{Day, Scope};

const SPAN: (f64, f64) = (0.25, 0.04);
const FIRST_MOVES_PER_ORDER: f64 = 30.0;
/// A longer cooling gains less than a new one.
const MOST_MOVES_PER_ORDER: f64 = 10_000.0;
const RULE_MOVES_PER_ORDER: f64 = 10.0;

fn order_count(book: &OrderBook) -> f64 {
    book.orders.len().max(10) as f64
}

/// Whole orders go to the lines in turn, in the order in which their customers close.
fn dealt<'a>(book: &'a OrderBook<'a>) -> Day<'a> {
    let (mut day, instance) = (Day::new(book), book.instance);
    let (lines, mut turn) = (instance.resources.len(), 0);
    for order in book.served.iter().flat_map(|&customer| book.orders_of[customer].clone()) {
        let Order { item, units, .. } = book.orders[order];
        if let Some(operation) =
            (turn..turn + lines).find_map(|line| instance.operation_of(item, line % lines))
        {
            day.append(order, operation, units);
            turn = instance.operations[operation].resource + 1;
        }
    }
    day.finish_loading();
    day
}

/// The first plan of Belo-Filho and others: the orders are dealt out, and each customer has a
/// vehicle of its own that comes as it closes. It may break a rule.
pub fn one_vehicle_each(book: &OrderBook) -> Plan {
    let mut day = dealt(book);
    for &customer in &book.served {
        let mut calls =
            (0..book.instance.vehicles.len()).map(|vehicle| Call { period: 0, vehicle, customer });
        let suits = |&call: &Call| {
            day.tours.stops(0, call.vehicle).is_empty()
                && book.network.allows(call)
                && day.tours.room(0, call.vehicle) >= book.loads[customer]
        };
        calls.find(suits).into_iter().for_each(|call| day.add_stop(call, 0));
    }
    day.plan()
}

/// Each customer's vehicle leaves when the lines would be done with it, if they worked evenly.
fn evenly_timed<'a>(book: &'a OrderBook<'a>, random: &mut Random) -> Day<'a> {
    let (mut day, mut done) = (Day::new(book), 0.0);
    let total: f64 = book.windows.ready.iter().sum();
    for &customer in &book.served {
        done += book.windows.ready[customer];
        if book.windows.keeps[customer].is_finite() {
            day.depart(&[customer], book.day_end * done / total);
        }
    }
    day.lines.take_out_late();
    day.place_open_orders(usize::MAX, random);
    day.keep();
    day
}

/// The better of two ways to fill the lines, without routes.
fn first_lines<'a>(book: &'a OrderBook<'a>, random: &mut Random) -> Day<'a> {
    let [mut one, mut other] = [dealt(book), evenly_timed(book, random)];
    (one.scope, other.scope) = (Scope::Lines, Scope::Lines);
    if (!one.is_feasible(), one.cost()) < (!other.is_feasible(), other.cost()) {
        one
    } else {
        other
    }
}

/// Plans the lines as if each customer had a vehicle of its own, and then the routes for the times
/// at which the goods are ready.
pub fn production_first(book: &OrderBook, search: &mut Search<Plan>) {
    let (mut day, max_moves) =
        (first_lines(book, &mut search.random), RULE_MOVES_PER_ORDER * order_count(book));
    cool(&mut day, CoolingSchedule { span: (0.1, 0.02), max_moves, until: 0.7 }, search);
    let places = book.instance.places.len();
    let mut windows = Windows {
        ready: vec![0.0; places],
        keeps: vec![f64::INFINITY; places],
        closes: book.windows.closes.clone(),
    };
    for activity in day.lines.activities() {
        if let Some((Some(customer), _)) = activity.made() {
            let expiry = activity.start + book.instance.items[activity.item].shelf_life;
            windows.ready[customer] = windows.ready[customer].max(activity.end);
            windows.closes[customer] = windows.closes[customer].min(expiry + 1e-7);
        }
    }
    day.scope = Scope::Routes(windows);
    book.served.iter().for_each(|&customer| day.route(customer, 0.0, &mut search.random));
    day.keep();
    offer(day.plan(), search);
    cool(&mut day, CoolingSchedule { span: (0.3, 0.02), max_moves, until: 1.0 }, search);
}

pub struct Planner<'a> {
    day: Day<'a>,
}

impl<'a> Planner<'a> {
    /// From any plan that is known, and with a first short cooling by this share of the budget.
    pub fn new(book: &'a OrderBook<'a>, until: f64, search: &mut Search<Plan>) -> Self {
        let mut day = match search.take_hint().or_else(|| search.best().cloned()) {
            Some(plan) => Day::of(book, &plan),
            None => first_lines(book, &mut search.random),
        };
        day.scope = Scope::All;
        for customer in day.unrouted().collect::<Vec<_>>() {
            day.route(customer, 0.0, &mut search.random);
            let stops = day.vehicles[customer]
                .map_or(Vec::new(), |vehicle| day.tours.stops(0, vehicle).to_vec());
            day.depart(&stops, day.lines.dues[customer].departure);
        }
        day.lines.take_out_late();
        day.place_open_orders(usize::MAX, &mut search.random);
        day.keep();
        let max_moves = FIRST_MOVES_PER_ORDER * order_count(book);
        cool(&mut day, CoolingSchedule { span: SPAN, max_moves, until }, search);
        Self { day }
    }

    pub fn improve(&mut self, until: f64, search: &mut Search<Plan>) {
        let book = self.day.book;
        while !search.is_past(until) {
            if let Some(plan) = search.take_hint() {
                self.day = Day::of(book, &plan);
            }
            cool(
                &mut self.day,
                CoolingSchedule {
                    span: SPAN,
                    max_moves: MOST_MOVES_PER_ORDER * order_count(book),
                    until,
                },
                search,
            );
        }
    }

    /// The orders that its closest attempt could not make, and the customers that it could not
    /// route.
    pub fn left_out(&self) -> (Vec<Order>, Vec<usize>) {
        let orders = self
            .day
            .lines
            .open
            .iter()
            .map(|&(order, units)| Order { units, ..self.day.book.orders[order] });
        (orders.collect(), self.day.unrouted().collect())
    }

    pub fn attempt(&self) -> Plan {
        self.day.plan()
    }
}
