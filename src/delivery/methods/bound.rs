//! The bounds from relaxations, which hold for every plan.

use super::model::relaxed::Relaxed;
use super::model::stock_count;
use super::orders::{OrderBook, least_time_for};
use super::routing_bounds::RoutingBounds;
use super::{lagrangean_bound, least_work};
use crate::delivery::{Instance, Plan};
use crate::engine::Search;
use crate::engine::linear::{LinearModel, Variable};
use crate::engine::simplex::{BranchAndBound, Lp, LpEnd};
use crate::factory::relaxation::lagrangean::Multipliers;
use std::collections::BTreeMap;

/// Of places by items by periods: up to where the relaxation is built, and its stronger form.
const MOST_STOCKS: usize = 20_000;
const MOST_STOCKS_IF_STRONG: usize = 1_200;
/// Of the time for bounds, where the relaxation follows.
const LAGRANGEAN_SHARE: f64 = 0.25;
const MOST_ROUTES_TRIED: usize = 100_000;
const MOST_PLACES_COMPARED: usize = 200;
const MOST_ROUTES: usize = 20_000;

/// The Lagrangean bound, and then the relaxation with a tree on its setups. True if that has no
/// solution.
pub fn raise_to_stock(
    instance: &Instance,
    routing_bounds: &RoutingBounds,
    until: f64,
    search: &mut Search<Plan>,
) -> bool {
    let stocks = stock_count(instance);
    // Its problem has none of the further rules, some of which make a plan cheaper.
    if instance.is_plain {
        let share = if stocks > MOST_STOCKS { 1.0 } else { LAGRANGEAN_SHARE };
        let customers = least_work::of_the_customers(instance, routing_bounds);
        Multipliers::new(lagrangean_bound::problem(instance, customers))
            .settle(search.partway(share, until), search);
    }
    if stocks > MOST_STOCKS || search.is_past(until) {
        return false;
    }
    let relaxed =
        Relaxed::new(instance, routing_bounds, if stocks > MOST_STOCKS_IF_STRONG { 1 } else { 3 });
    let mut lp = Lp::new(&relaxed.model, &relaxed.stocks);
    // Such a model has every plan only while its lot multiples are relaxed.
    let setups = if relaxed.model.is_restricted { &[] } else { &relaxed.setups[..] };
    explore(&mut lp, setups, 0.0, until, search)
}

/// Raises the bound to the optimum of a relaxation plus a cost that it leaves out, or as far as it
/// gets. True if it has no solution.
fn explore(
    lp: &mut Lp,
    integers: &[Variable],
    other_cost: f64,
    until: f64,
    search: &mut Search<Plan>,
) -> bool {
    let end = lp.solve_until(f64::INFINITY, until, search);
    if end != LpEnd::Infeasible {
        search.raise_bound(lp.proved_bound() + other_cost);
    }
    if end != LpEnd::Optimal {
        return end == LpEnd::Infeasible;
    }
    let cutoff = search.incumbent().cost() - other_cost;
    let explored = BranchAndBound { integers, cutoff, most_nodes: 5_000, until, insists: false }
        .explore(lp, search);
    let optimum = explored.best.map_or(cutoff, |best| best.cost);
    if explored.is_complete {
        search.raise_bound(optimum * (1.0 - BranchAndBound::LEAST_GAIN) + other_cost);
    }
    explored.is_complete && optimum.is_infinite()
}

/// The cheapest routes that cover all customers, each as if the lines worked for it alone, and a
/// changeover for each item. True if no routes do.
pub fn raise_to_order(
    book: &OrderBook,
    routing_bounds: &RoutingBounds,
    until: f64,
    search: &mut Search<Plan>,
) -> bool {
    let instance = book.instance;
    // The list would lack the routes that pass a place without orders.
    if book.served.len() + 1 < instance.places.len() && has_short_cuts(book) {
        return false;
    }
    let mut lister =
        Lister { book, routes: BTreeMap::new(), tried: 0, max_load: routing_bounds.largest_load };
    let is_complete = lister.extend(&mut Vec::new(), 0.0);
    search.budget.spend(100 * lister.tried as u64);
    if !is_complete {
        return false;
    }
    let (mut model, mut covers) = (LinearModel::default(), vec![Vec::new(); instance.places.len()]);
    for (at, class) in book.network.classes.iter().enumerate() {
        let (vehicle, mut trips) = (&instance.vehicles[class[0]], Vec::new());
        for (stops, &length) in lister.routes.iter().filter(|(stops, _)| {
            stops.iter().map(|&it| book.loads[it]).sum::<f64>() <= vehicle.load_limit * (1.0 + 1e-6)
        }) {
            let route = model.add_integer(
                format!("route{}", model.variable_count()),
                vehicle.trip_cost + vehicle.distance_cost * length,
                1.0,
            );
            stops.iter().for_each(|&customer| covers[customer].push((route, 1.0)));
            trips.push((route, 1.0));
        }
        model.at_most(format!("vehicles{at}"), trips, class.len() as f64);
    }
    if model.variable_count() > MOST_ROUTES {
        return false;
    }
    for &customer in &book.served {
        model.equal(format!("cover{customer}"), std::mem::take(&mut covers[customer]), 1.0);
    }
    let making = least_work::bound(instance, routing_bounds)
        - routing_bounds.routing_cost(instance, &book.loads);
    explore(&mut Lp::new(&model, &[]), &model.integers(), making, until, search)
}

fn has_short_cuts(book: &OrderBook) -> bool {
    let (roads, places) = (&book.instance.roads, book.instance.places.len());
    let mut idle = book.instance.customers().filter(|it| !book.served.contains(it));
    places > MOST_PLACES_COMPARED
        || idle.any(|via| {
            (0..places * places).map(|at| (at / places, at % places)).any(|(from, to)| {
                roads.detour(from, via, to) < -1e-9
                    || roads.time(from, via) + roads.time(via, to) < roads.time(from, to) - 1e-9
            })
        })
}

struct Lister<'a> {
    book: &'a OrderBook<'a>,
    /// Sets of customers, each with its shortest route.
    routes: BTreeMap<Vec<usize>, f64>,
    tried: usize,
    max_load: f64,
}

impl Lister<'_> {
    /// Lists all routes that begin with these stops. False if there are too many.
    fn extend(&mut self, stops: &mut Vec<usize>, length: f64) -> bool {
        let (book, instance) = (self.book, self.book.instance);
        let last = stops.last().copied().unwrap_or(instance.plant);
        for &customer in &book.served {
            self.tried += 1;
            if stops.contains(&customer)
                || stops.iter().chain([&customer]).map(|&it| book.loads[it]).sum::<f64>()
                    > self.max_load * (1.0 + 1e-6)
            {
                continue;
            }
            stops.push(customer);
            let ready = least_time_for(
                instance,
                stops.iter().flat_map(|&it| &book.orders[book.orders_of[it].clone()]),
            );
            if book
                .windows
                .departures(instance, stops.iter().copied())
                .is_some_and(|it| ready <= it.latest + 1e-9)
            {
                let (length, mut set) =
                    (length + instance.roads.distance(last, customer), stops.clone());
                set.sort_unstable();
                let shortest = self.routes.entry(set).or_insert(f64::INFINITY);
                *shortest =
                    shortest.min(length + instance.roads.distance(customer, instance.plant));
                if self.tried > MOST_ROUTES_TRIED || !self.extend(stops, length) {
                    return false;
                }
            }
            stops.pop();
        }
        true
    }
}
