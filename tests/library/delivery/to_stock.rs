//! Making to stock against trying every plan in whole units, period by period.

use super::*;
use std::collections::HashMap;

const MOST_LOAD: usize = 4;

#[derive(Clone, Copy)]
struct Store {
    opening: i64,
    most: i64,
    holding: i64,
    backlog: Option<i64>,
}

/// Place 0 is the plant. Stores and demands are by place and item.
struct Case {
    items: usize,
    stores: Vec<Store>,
    /// By period first.
    demand: Vec<Vec<i64>>,
    capacity: Vec<i64>,
    /// By item: setup time, setup cost and unit cost. Then the family's time and cost.
    setups: Vec<[i64; 3]>,
    family: [i64; 2],
    /// Limit, trip cost and distance cost.
    vehicles: Vec<[i64; 3]>,
    ways: Vec<Vec<i64>>,
    splits: bool,
    may_end_late: bool,
}

fn draw(seed: u64) -> (Case, Value) {
    let random = &mut fastrand::Rng::with_seed(seed);
    let (items, places) = [(1, 3), (1, 4), (2, 2), (1, 3)][seed as usize % 4];
    let (ways, distances) = random_roads(places, random);
    let (periods, is_late) = (random.usize(2..4), random.u8(..3) == 0);
    let store = |at: usize| Store {
        opening: random.i64(-2..3).max(0),
        most: if random.bool() { 99 } else { random.i64(2..5) },
        holding: random.i64(0..4),
        backlog: Some(random.i64(1..9)).filter(|_| is_late && at >= items),
    };
    let stores: Vec<Store> = (0..places * items).map(store).collect();
    let case = Case {
        demand: (0..periods)
            .map(|_| {
                (0..stores.len()).map(|at| if at < items { 0 } else { random.i64(0..3) }).collect()
            })
            .collect(),
        capacity: (0..periods).map(|_| random.i64(4..12)).collect(),
        setups: (0..items)
            .map(|_| [random.i64(0..2), random.i64(0..25), random.i64(0..3)])
            .collect(),
        family: [random.i64(0..2), random.i64(0..15)],
        vehicles: (0..2)
            .map(|_| [random.i64(2..=MOST_LOAD as i64), 5 * random.i64(0..2), random.i64(1..3)])
            .collect(),
        splits: random.bool(),
        may_end_late: random.bool(),
        items,
        stores,
        ways,
    };
    let word = |is: bool, words: [&'static str; 2]| words[usize::from(is)];
    let stock = |at: usize| {
        let it = case.stores[at];
        let row = json!({"item": at % items, "initial_stock": it.opening, "max_stock": it.most, "holding_cost": it.holding});
        let row = if at < items {
            with(&row, "/whole_units", json!("yes"))
        } else {
            with(&row, "/customer", json!(at / items))
        };
        it.backlog.map_or(row.clone(), |cost| with(&row, "/backlog_cost", json!(cost)))
    };
    let due = |(period, at): (usize, usize)| json!({"customer": at / items, "item": at % items, "period": period, "quantity": case.demand[period][at]});
    let instance = json!({
        "kind": "delivery",
        "settings": {"split_deliveries": word(case.splits, ["no", "yes"]), "final_backlog": word(case.may_end_late, ["cleared", "allowed"])},
        "periods": (0..periods).map(|it| json!({"period": it})).collect::<Value>(),
        "items": (0..items).map(stock).collect::<Value>(),
        "resources": [{"resource": "line"}],
        "capacity": (0..periods).map(|it| json!({"resource": "line", "period": it, "time": case.capacity[it]})).collect::<Value>(),
        "setup_families": [{"setup_family": "all", "resource": "line", "setup_time": case.family[0], "setup_cost": case.family[1]}],
        "operations": case.setups.iter().zip(0..).map(|(it, item)| json!({"item": item, "resource": "line", "unit_time": 1, "setup_time": it[0], "setup_cost": it[1], "unit_cost": it[2], "setup_family": "all"})).collect::<Value>(),
        "places": (0..places).map(|it| json!({"place": it})).collect::<Value>(),
        "distances": distances,
        "vehicles": case.vehicles.iter().zip(0..).map(|(it, name)| json!({"vehicle": name, "load_limit": it[0], "trip_cost": it[1], "distance_cost": it[2]})).collect::<Value>(),
        "customer_stock": (items..places * items).map(stock).collect::<Value>(),
        "demand": (0..periods).flat_map(|period| (items..places * items).map(move |at| (period, at))).map(due).collect::<Value>(),
    });
    (case, instance)
}

pub fn random_depot(seed: u64) -> Value {
    draw(seed).1
}

fn keep_least(costs: &mut HashMap<Vec<i64>, i64>, key: Vec<i64>, cost: i64) {
    let least = costs.entry(key).or_insert(cost);
    *least = cost.min(*least);
}

impl Case {
    /// What the customers can get in one period, each with the cost of its cheapest routes.
    fn dispatches(&self) -> HashMap<Vec<i64>, i64> {
        let count = self.stores.len() - self.items;
        let mut all = HashMap::from([(vec![0; count], 0)]);
        for &[limit, trip_cost, distance_cost] in &self.vehicles {
            for (before, cost) in all.clone() {
                for load in lists(count, MOST_LOAD + 1)
                    .filter(|it| (1..=limit as usize).contains(&it.iter().sum()))
                {
                    let stops: Vec<usize> = (0..count / self.items)
                        .filter(|it| {
                            load[it * self.items..][..self.items].iter().any(|&units| units > 0)
                        })
                        .map(|it| it + 1)
                        .collect();
                    if self.splits
                        || stops.iter().all(|it| {
                            before[(it - 1) * self.items..][..self.items]
                                .iter()
                                .all(|&units| units == 0)
                        })
                    {
                        let length = permutations(&stops)
                            .iter()
                            .map(|it| route_length(&self.ways, it))
                            .min()
                            .unwrap();
                        keep_least(
                            &mut all,
                            before
                                .iter()
                                .zip(load)
                                .map(|(one, other)| one + other as i64)
                                .collect(),
                            cost + trip_cost + distance_cost * length,
                        );
                    }
                }
            }
        }
        all
    }

    fn cheapest(&self) -> Option<i64> {
        let (mut states, dispatches) = (
            HashMap::from([(self.stores.iter().map(|it| it.opening).collect::<Vec<_>>(), 0)]),
            self.dispatches(),
        );
        for (period, demand) in self.demand.iter().enumerate() {
            let mut stocked = states.clone();
            for lots in lists(self.items, self.capacity[period] as usize + 1).skip(1) {
                let made = || {
                    lots.iter()
                        .zip(&self.setups)
                        .filter(|(units, _)| **units > 0)
                        .map(|(&units, it)| (units as i64, it))
                };
                let cost =
                    self.family[1] + made().map(|(units, it)| it[1] + it[2] * units).sum::<i64>();
                for (levels, before) in states.iter().filter(|_| {
                    self.family[0] + made().map(|(units, it)| it[0] + units).sum::<i64>()
                        <= self.capacity[period]
                }) {
                    keep_least(
                        &mut stocked,
                        levels
                            .iter()
                            .zip(0..)
                            .map(|(level, at)| level + lots.get(at).map_or(0, |&it| it as i64))
                            .collect(),
                        before + cost,
                    );
                }
            }
            states.clear();
            let may_be_late = self.may_end_late || period + 1 < self.demand.len();
            for ((levels, before), (sent, driving)) in
                stocked.iter().flat_map(|state| dispatches.iter().map(move |it| (state, it)))
            {
                let (mut after, mut cost) = (Vec::new(), Some(before + driving));
                for (at, store) in self.stores.iter().enumerate() {
                    let change = if at < self.items {
                        -sent.iter().skip(at).step_by(self.items).sum::<i64>()
                    } else {
                        sent[at - self.items]
                    };
                    let level = levels[at] + change - demand[at];
                    let rate = if level >= 0 {
                        Some(store.holding)
                    } else {
                        store.backlog.filter(|_| may_be_late).map(|it| -it)
                    };
                    let fits =
                        levels[at] + change <= store.most || (at >= self.items && change == 0);
                    cost = cost.zip(rate).filter(|_| fits).map(|(cost, rate)| cost + rate * level);
                    if cost.is_none() {
                        break;
                    }
                    after.push(level);
                }
                cost.into_iter().for_each(|cost| keep_least(&mut states, after.clone(), cost));
            }
        }
        states.into_values().min()
    }
}

#[test]
fn auto_and_branch_and_cut_prove_the_cheapest_of_all_plans() {
    let mut solved = 0;
    for seed in cases(60) {
        let (case, instance) = draw(seed);
        let cheapest = case.cheapest().map(|cost| cost as f64);
        solved += usize::from(cheapest.is_some());
        for method in ["auto", "branch-and-cut"] {
            let plan = solve(&read(&instance), method, 2_000);
            let status = if cheapest.is_some() { Status::Optimal } else { Status::Infeasible };
            assert_eq!(
                (plan.cost(), plan.status()),
                (cheapest, status),
                "{method}, seed {seed}: {instance}"
            );
        }
        for method in ["production-first", "fixed-routes"] {
            let plan = solve(&read(&instance), method, 10);
            let bound = if plan.status() == Status::Infeasible {
                f64::INFINITY
            } else {
                plan.lower_bound().unwrap()
            };
            assert!(
                cheapest.is_none_or(|cost| bound <= cost + 1e-6),
                "{method}, seed {seed}: {instance}"
            );
        }
    }
    assert!(solved > 30, "{solved}");
}
