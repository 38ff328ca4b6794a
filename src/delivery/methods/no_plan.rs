//! Why there is no plan: what can be proved at a glance, or else what the closest attempt lacked.

use super::orders::{self, Order, OrderBook};
use super::routing_bounds::{RoutingBounds, shortest};
use crate::delivery::{Instance, Plan, check};
use crate::engine::Search;
use crate::report::exceeds;
use crate::report::format::amount;
use crate::tables::{self, MOST_LISTED};
use std::collections::HashMap;

const MOST_REASONS: usize = 12;

fn some_of(mut reasons: Vec<String>) -> Vec<String> {
    if reasons.len() > MOST_REASONS {
        let more = reasons.drain(MOST_REASONS - 1..).count();
        reasons.push(format!("There are {more} more reasons like these."));
    }
    reasons
}

fn order_words(instance: &Instance, order: Order) -> String {
    format!(
        "{} of {} for {}",
        amount(order.units),
        instance.item_words(order.item),
        instance.place_words(order.customer)
    )
}

/// Each is a proof.
pub fn obstacles_to_order(book: &OrderBook, routing_bounds: &RoutingBounds) -> Vec<String> {
    let (instance, mut reasons) = (book.instance, Vec::new());
    let drives = shortest(instance, |from, to| {
        instance.places[from].service_time + instance.roads.time(from, to)
    });
    for &customer in &book.served {
        let (place, name, drive) =
            (&instance.places[customer], instance.place_words(customer), drives[customer]);
        let (orders, before) = (&book.orders[book.orders_of[customer].clone()], reasons.len());
        reasons.extend(orders.iter().filter_map(|&order| obstacle_to(instance, order, drive)));
        if exceeds(book.loads[customer], routing_bounds.largest_load) {
            let [load, room] = [book.loads[customer], routing_bounds.largest_load].map(amount);
            reasons.push(format!(
                "The orders of {name} are a load of {load}, and the largest vehicle takes {room}."
            ));
        } else if reasons.len() == before
            && exceeds(book.windows.ready[customer] + drive, place.closes)
        {
            let [making, driving] = [book.windows.ready[customer], drive].map(amount);
            let [arrives, closes] = [book.windows.ready[customer] + drive, place.closes]
                .map(|it| instance.time_words(it));
            reasons.push(format!("The orders of {name} cannot arrive in time: making them takes at least {making} and the drive {driving}, so they come at {arrives}, and it closes at {closes}."));
        }
    }
    let (load, fleet) =
        (book.loads.iter().sum(), instance.vehicles.iter().map(|it| it.load_limit).sum());
    if exceeds(load, fleet) {
        reasons.push(format!(
            "The orders are a load of {}, and all vehicles together take {}.",
            amount(load),
            amount(fleet)
        ));
    }
    if reasons.is_empty() {
        reasons.extend(crowded_lines(book, &drives));
    }
    some_of(reasons)
}

/// With all its overtime, which may be endless.
fn line_end(instance: &Instance, line: usize) -> f64 {
    let resource = &instance.factory.resources[line];
    resource.capacity[0] + resource.most_overtime
}

fn obstacle_to(instance: &Instance, order: Order, drive: f64) -> Option<String> {
    let (item, words, making) =
        (&instance.items[order.item], order_words(instance, order), order.least_time(instance));
    let lines = item.operations.iter().map(|&at| instance.operations[at].resource);
    let last_end = lines.map(|line| line_end(instance, line)).fold(0.0, f64::max);
    let opens = instance.places[order.customer].opens;
    if item.operations.is_empty() {
        Some(format!("The order of {words} cannot be made: no resource has an operation for it."))
    } else if item.is_whole && exceeds(order.ordered, item.at_most(order.ordered)) {
        Some(format!("The order of {words} cannot be made: the item comes in whole units only."))
    } else if exceeds(making + drive, item.shelf_life) {
        let [making, drive, life] = [making, drive, item.shelf_life].map(amount);
        Some(format!(
            "The order of {words} cannot arrive fresh: making it takes at least {making} and the drive {drive}, and it keeps for {life}."
        ))
    } else if exceeds(making, last_end) {
        Some(format!(
            "The order of {words} cannot be made: it takes at least {}, and its resources have {}.",
            amount(making),
            amount(last_end)
        ))
    } else if exceeds(opens, last_end - making + item.shelf_life) {
        let [start, expiry, opens] =
            [last_end - making, last_end - making + item.shelf_life, opens]
                .map(|it| instance.time_words(it));
        Some(format!(
            "The order of {words} cannot arrive fresh: its making must start by {start}, so it expires by {expiry}, and the customer opens at {opens}."
        ))
    } else {
        None
    }
}

/// The first time by which more must have left than the lines can make.
fn crowded_lines(book: &OrderBook, drives: &[f64]) -> Option<String> {
    let instance = book.instance;
    let ends = || (0..instance.resources.len()).map(|line| line_end(instance, line));
    let day_end = ends().fold(0.0, f64::max);
    let leaves =
        |customer: usize| (instance.places[customer].closes - drives[customer]).min(day_end);
    let (mut customers, mut work) = (book.served.clone(), 0.0);
    customers.sort_by(|&a, &b| leaves(a).total_cmp(&leaves(b)));
    customers.iter().enumerate().find_map(|(at, &customer)| {
        work += book.orders[book.orders_of[customer].clone()].iter().map(|it| it.units * it.least_unit_time(instance)).sum::<f64>();
        let time: f64 = ends().map(|end| end.min(leaves(customer))).sum();
        exceeds(work, time).then(|| {
            let (name, by) = (instance.place_words(customer), instance.time_words(leaves(customer)));
            let others = if at == 0 { String::new() } else { format!(" and of the {at} before it") };
            format!("The orders of {name}{others} cannot all arrive in time: they must be made by {by}, which takes {}, and the lines have {}.", amount(work), amount(time))
        })
    })
}

/// All that customers lack in the first periods, while those are frozen.
fn short_while_frozen(instance: &Instance) -> Option<String> {
    let frozen = instance.pins.frozen.iter().take_while(|&&is_frozen| is_frozen).count();
    let mut pinned = HashMap::<_, f64>::new();
    for (&(call, item), units) in &instance.pins.deliveries {
        *pinned.entry((call.customer, item, call.period)).or_default() += units;
    }
    let shortage = |customer: usize, item: usize| {
        let store = &instance.places[customer].stores[item];
        let (mut supplied, mut due, mut worst) = (store.initial_stock, 0.0, None);
        for period in 0..frozen {
            supplied += pinned.get(&(customer, item, period)).unwrap_or(&0.0);
            due += store.demand[period];
            if instance.backlog_cost(store, period).is_none() && exceeds(due, supplied) {
                worst = Some((due - supplied).max(worst.unwrap_or(0.0)));
            }
        }
        let (item, customer) = (instance.item_words(item), instance.place_words(customer));
        Some(format!("{item} at {customer} ({})", amount(worst?)))
    };
    let stores =
        instance.customers().flat_map(|at| (0..instance.items.len()).map(move |item| (at, item)));
    let short: Vec<String> =
        stores.take_while(|_| frozen > 0).filter_map(|(at, item)| shortage(at, item)).collect();
    (!short.is_empty()).then(|| {
        format!("The frozen deliveries are short of {}.", tables::some_of(short, MOST_LISTED))
    })
}

/// Each is a proof.
pub fn obstacles_to_stock(instance: &Instance, routing_bounds: &RoutingBounds) -> Vec<String> {
    let (periods, mut reasons) = (instance.periods.len(), Vec::new());
    if let Some(reason) = short_while_frozen(instance) {
        return vec![reason];
    }
    let fleet: f64 = instance.vehicles.iter().map(|it| it.load_limit).sum();
    let room =
        if instance.settings.splits_deliveries { fleet } else { routing_bounds.largest_load };
    let mut all_due = vec![vec![0.0; instance.items.len()]; periods];
    let load = |due: &[f64]| {
        due.iter().zip(&instance.items).map(|(units, item)| units * item.size).sum::<f64>()
    };
    for customer in instance.customers() {
        let (name, mut own) =
            (instance.place_words(customer), vec![vec![0.0; instance.items.len()]; periods]);
        for (item, store) in instance.places[customer].stores.iter().enumerate() {
            let mut due = -store.initial_stock;
            for (period, &units) in store.demand.iter().enumerate() {
                due += units;
                if due > 0.0 && instance.backlog_cost(store, period).is_none() {
                    own[period][item] = due;
                    all_due[period][item] += due;
                    if exceeds(units, store.room(period)) {
                        let (item, period) =
                            (instance.item_words(item), instance.period_words(period));
                        reasons.push(format!(
                            "{name} uses {} of {item} in {period}, and has room for {}.",
                            amount(units),
                            amount(store.most)
                        ));
                    }
                }
            }
        }
        if let Some(period) =
            (0..periods).find(|&it| exceeds(load(&own[it]), room * (it + 1) as f64))
        {
            let [needed, most] = [load(&own[period]), room * (period + 1) as f64].map(amount);
            reasons.push(format!(
                "{name} needs a load of {needed} by {}, and the vehicles can bring it {most}.",
                instance.period_words(period)
            ));
        }
    }
    if let Some(period) =
        (0..periods).find(|&it| exceeds(load(&all_due[it]), fleet * (it + 1) as f64))
    {
        let [needed, most] = [load(&all_due[period]), fleet * (period + 1) as f64].map(amount);
        reasons.push(format!(
            "The customers need a load of {needed} by {}, and all vehicles together take {most}.",
            instance.period_words(period)
        ));
    }
    reasons.extend(short_plant(instance, &all_due));
    some_of(reasons)
}

/// `due` is by period and item, and counts from the first period. It passes over the items that
/// come from elsewhere too. Scrap, lead times and components would only take more time.
fn short_plant(instance: &Instance, due: &[Vec<f64>]) -> Option<String> {
    let (factory, mut time) = (&instance.factory, 0.0);
    let is_only_made = |item: usize| {
        let own = &factory.items[item];
        own.supplier.is_none() && own.sources.is_empty() && own.receipts.iter().all(|&it| it == 0.0)
    };
    for (period, due) in due.iter().enumerate() {
        time +=
            factory.resources.iter().map(|it| it.capacity[period] + it.most_overtime).sum::<f64>();
        let (mut work, by) = (0.0, instance.period_words(period));
        for (at, (&due, item)) in due.iter().zip(&factory.items).enumerate() {
            if !is_only_made(at) || !exceeds(due, item.initial_stock) {
                continue;
            }
            let Some(unit_time) = item.operations.iter().map(|it| it.unit_time).reduce(f64::min)
            else {
                let ([due, stock], name) =
                    ([due, item.initial_stock].map(amount), instance.item_words(at));
                return Some(format!(
                    "The customers need {due} of {name} by {by}. The plant has {stock}, and no operation makes it."
                ));
            };
            work += (due - item.initial_stock) * unit_time;
        }
        if exceeds(work, time) {
            let [work, time] = [work, time].map(amount);
            return Some(format!(
                "Making what the customers need by {by} takes at least {work}, and the plant has {time}."
            ));
        }
    }
    None
}

/// What an attempt breaks, in the checker's words.
pub fn broken_rules(instance: &Instance, attempt: &Plan) -> Vec<String> {
    let violations = check::check(instance, attempt).violations;
    some_of(
        violations
            .iter()
            .map(|it| format!("The closest attempt breaks a rule. {}.", it.describe()))
            .collect(),
    )
}

/// Names the orders that the search could not get to their customers.
pub fn left_out(instance: &Instance, planner: &orders::Planner) -> Vec<String> {
    let (orders, customers) = planner.left_out();
    let unmade = orders.into_iter().map(|order| {
        let why = match instance.items[order.item].shelf_life.is_finite() {
            true => "both late enough for them to arrive fresh and early enough for their vehicle",
            false => "before their vehicle must leave",
        };
        format!(
            "The closest attempt lacks {}: no line is free {why}.",
            order_words(instance, order)
        )
    });
    let unrouted = customers.into_iter().map(|customer| {
        format!("The closest attempt has no stop at {}: no vehicle with room gets there in time and with fresh goods.", instance.place_words(customer))
    });
    Some(some_of(unmade.chain(unrouted).collect()))
        .filter(|it| !it.is_empty())
        .unwrap_or_else(|| broken_rules(instance, &planner.attempt()))
}

/// After a model or a relaxation has turned out to have no solution.
pub fn prove(instance: &Instance, closest: Vec<String>, search: &mut Search<Plan>) {
    let has_pins = instance.factory.has_pins()
        || instance.pins.deliveries.len() + instance.pins.stops.len() > 0;
    let limits = if has_pins { "the pins and all limits" } else { "all limits" };
    search.prove_infeasible(
        [format!("No plan keeps {limits} at once.")].into_iter().chain(closest).collect(),
    );
}
