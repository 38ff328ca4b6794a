//! The two searches of Belo-Filho, Amorim and Almada-Lobo. Both free a part of the best plan, and
//! solve the model of slots for it.

use crate::delivery::methods::anneal::offer;
use crate::delivery::methods::model::slots::{Freedom, Slots};
use crate::delivery::methods::orders::{OrderBook, Planner, one_vehicle_each};
use crate::delivery::methods::routing::Network;
use crate::delivery::methods::routing_bounds::RoutingBounds;
use crate::delivery::methods::{applies, bound, look_ahead, no_plan};
use crate::delivery::plan::Activity;
use crate::delivery::{Instance, Plan};
use crate::engine::simplex::{BranchAndBound, Lp};
use crate::engine::{Random, Search};
use std::collections::HashSet;

const MOST_NODES: usize = 50_000;
/// Of the budget: for one part that is drawn, and for the bound.
const SHARE_PER_PART: f64 = 0.005;
const BOUND_SHARE: f64 = 0.05;
/// Of freed orders by freed slots.
const MOST_CHOICES: usize = 10_000;
const SLIDING_CUSTOMERS: usize = 3;
/// Of the budget, for sliding once over all customers.
const PASS_SHARE: f64 = 0.25;
const PARTS_PER_REWEIGHING: usize = 20;
const LEAST_WEIGHT: f64 = 0.05;

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    /// Customers that close one after the other, with or without their routes.
    Customers {
        routes: bool,
    },
    /// So many items of such customers.
    Items(usize),
    SomeSlotsOfALine,
    AdjacentSlots,
    TimeSpan,
    Routes,
}

/// Each with its first size.
const OPERATORS: [(Operator, usize); 8] = [
    (Operator::Customers { routes: true }, 2),
    (Operator::Customers { routes: false }, 2),
    (Operator::Items(2), 3),
    (Operator::Items(3), 3),
    (Operator::SomeSlotsOfALine, 5),
    (Operator::AdjacentSlots, 2),
    (Operator::TimeSpan, 2),
    (Operator::Routes, 1),
];

/// What is freed.
struct Part {
    /// By the plan's activities.
    runs: Vec<bool>,
    rerouted: HashSet<usize>,
}

pub fn sliding(instance: &Instance, search: &mut Search<Plan>) {
    with_first_plan(instance, search, |book, search| {
        for width in 1..=SLIDING_CUSTOMERS.min(book.served.len()) {
            let (mut cost, share) = (f64::INFINITY, PASS_SHARE / book.served.len() as f64);
            while search.incumbent().cost()
                < std::mem::replace(&mut cost, search.incumbent().cost())
            {
                for customers in book.served.windows(width) {
                    let Some(plan) = search.best().cloned().filter(|_| !search.is_over()) else {
                        return;
                    };
                    repair(
                        book,
                        &plan,
                        &of_customers(&plan, customers, |_| true, true),
                        share,
                        search,
                    );
                }
            }
        }
    });
}

pub fn adaptive(instance: &Instance, search: &mut Search<Plan>) {
    with_first_plan(instance, search, |book, search| {
        let (mut weights, mut scores, mut sizes) =
            ([1.0; OPERATORS.len()], [0.0; OPERATORS.len()], OPERATORS.map(|it| it.1));
        let mut share = SHARE_PER_PART;
        for count in 1.. {
            let Some(plan) =
                search.best().cloned().filter(|_| !search.is_over() && !book.orders.is_empty())
            else {
                return;
            };
            let (at, cost) = (search.random.weighted(&weights), search.incumbent().cost());
            let is_solved = repair(
                book,
                &plan,
                &draw(book, &plan, OPERATORS[at].0, sizes[at], &mut search.random),
                share,
                search,
            );
            // Where even the smallest parts are not solved, each gets longer.
            if !is_solved && sizes[at] == OPERATORS[at].1 {
                share = (1.2 * share).min(10.0 * SHARE_PER_PART);
            }
            scores[at] += f64::from(u8::from(search.incumbent().cost() < cost));
            sizes[at] = if is_solved {
                (sizes[at] + 1).min(book.orders.len() + 5)
            } else {
                (sizes[at] - 1).max(OPERATORS[at].1)
            };
            if count % PARTS_PER_REWEIGHING == 0 {
                weights = std::array::from_fn(|at| {
                    (0.8 * weights[at] + 0.2 * std::mem::take(&mut scores[at])).max(LEAST_WEIGHT)
                });
            }
        }
    });
}

fn with_first_plan(
    instance: &Instance,
    search: &mut Search<Plan>,
    improve: impl FnOnce(&OrderBook, &mut Search<Plan>),
) {
    let (network, routing_bounds) = (Network::new(instance), RoutingBounds::new(instance));
    if !applies(instance, true, search) || !look_ahead(&network, &routing_bounds, search) {
        return;
    }
    let book = OrderBook::new(&network);
    if offer(one_vehicle_each(&book), search).is_none() && search.best().is_none() {
        let planner = Planner::new(&book, 0.2, search);
        search.explain(no_plan::left_out(instance, &planner));
    }
    bound::raise_to_order(&book, &routing_bounds, search.after(BOUND_SHARE), search);
    improve(&book, search);
}

fn of_customers(
    plan: &Plan,
    customers: &[usize],
    is_freed: impl Fn(usize) -> bool,
    routes: bool,
) -> Part {
    let is_theirs = |it: &Activity| {
        it.made().is_some_and(|(customer, _)| {
            customer.is_some_and(|own| customers.contains(&own)) && is_freed(it.item)
        })
    };
    Part {
        runs: plan.activities.iter().map(is_theirs).collect(),
        rerouted: customers.iter().copied().filter(|_| routes).collect(),
    }
}

fn draw(
    book: &OrderBook,
    plan: &Plan,
    operator: Operator,
    size: usize,
    random: &mut Random,
) -> Part {
    let count = size.min(book.served.len());
    let customers = &book.served[random.below(book.served.len() - count + 1)..][..count];
    let mut runs: Vec<usize> =
        (0..plan.activities.len()).filter(|&at| plan.activities[at].made().is_some()).collect();
    let pivot = plan.activities[runs[random.below(runs.len())]];
    match operator {
        Operator::Customers { routes } => return of_customers(plan, customers, |_| true, routes),
        Operator::Items(count) => {
            let mut items: Vec<usize> = (0..book.instance.items.len()).collect();
            random.shuffle(&mut items);
            items.truncate(count);
            return of_customers(plan, customers, |item| items.contains(&item), false);
        }
        Operator::Routes => return of_customers(plan, &book.served, |_| false, true),
        Operator::SomeSlotsOfALine => {
            runs.retain(|&at| plan.activities[at].resource == pivot.resource);
            random.shuffle(&mut runs);
            runs.truncate(size);
        }
        Operator::AdjacentSlots => {
            let (share, lines) = (
                random.share(),
                runs.chunk_by(|&a, &b| plan.activities[a].resource == plan.activities[b].resource),
            );
            runs = lines
                .flat_map(|line| {
                    line.iter()
                        .skip((share * (line.len().saturating_sub(size) + 1) as f64) as usize)
                        .take(size)
                })
                .copied()
                .collect();
        }
        Operator::TimeSpan => runs.retain(|&at| {
            (0.0..size as f64 * book.usual_time)
                .contains(&(plan.activities[at].start - pivot.start))
        }),
    }
    Part {
        runs: (0..plan.activities.len()).map(|at| runs.contains(&at)).collect(),
        rerouted: HashSet::new(),
    }
}

/// Offers any better plan. True if the part was solved to the end.
fn repair(
    book: &OrderBook,
    plan: &Plan,
    part: &Part,
    share: f64,
    search: &mut Search<Plan>,
) -> bool {
    let instance = book.instance;
    let order_of = |it: &Activity| {
        book.orders_of[it.made()?.0?].clone().find(|&order| book.orders[order].item == it.item)
    };
    let mut freed: Vec<usize> = plan
        .activities
        .iter()
        .zip(&part.runs)
        .filter(|(_, is_freed)| **is_freed)
        .filter_map(|(it, _)| order_of(it))
        .collect();
    search.budget.spend(1_000);
    if freed.len().pow(2) > MOST_CHOICES {
        return false;
    }
    freed.sort_unstable();
    freed.dedup();
    let (free, mut lines) = (
        Freedom { orders: freed.clone(), fixed: None },
        vec![Vec::<Freedom>::new(); instance.resources.len()],
    );
    let items: HashSet<usize> = freed.iter().map(|&order| book.orders[order].item).collect();
    for (activity, &is_freed) in
        plan.activities.iter().zip(&part.runs).filter(|(it, _)| it.made().is_some())
    {
        let fixed = Freedom {
            orders: order_of(activity).into_iter().collect(),
            fixed: instance.operation_of(activity.item, activity.resource),
        };
        let line = &mut lines[activity.resource];
        // A freed order may join any lot of its item, in a slot that the paper's plans leave empty.
        let joins = !is_freed
            && items.contains(&activity.item)
            && line.last().is_none_or(|last| last.fixed != fixed.fixed);
        line.push(if is_freed { free.clone() } else { fixed });
        line.extend(joins.then(|| Freedom {
            orders:
                freed.iter().copied().filter(|&it| book.orders[it].item == activity.item).collect(),
            fixed: None,
        }));
    }
    lines.iter_mut().for_each(|line| line.push(free.clone()));
    let mut legs = HashSet::new();
    for mut trip in plan.trips.iter().cloned() {
        trip.stops.retain(|customer| !part.rerouted.contains(customer));
        legs.extend(trip.legs(instance.plant));
    }
    let slots = Slots::new(book, &lines, &|from, to| {
        legs.contains(&(from, to)) || part.rerouted.contains(&from) || part.rerouted.contains(&to)
    });
    let (integers, until) = (slots.model.integers(), search.after(share));
    let tree = BranchAndBound {
        integers: &integers,
        cutoff: search.incumbent().cost(),
        most_nodes: MOST_NODES,
        until,
        insists: false,
    };
    let explored = tree.explore(&mut Lp::new(&slots.model, &[]), search);
    explored.best.into_iter().for_each(|best| _ = offer(slots.plan(&best.values), search));
    explored.is_complete
}
