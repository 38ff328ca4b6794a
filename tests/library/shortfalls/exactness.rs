//! Tiny random plants, against trying every plan and every way to hand out its units.

use super::*;
use fastrand::Rng;
use lotwise::Status;
use std::collections::HashMap;

/// Units short times periods for the priorities 1 and 2 and for safety stock, and then the cost.
type Rank = [i32; 4];

#[derive(Debug)]
struct Item {
    holding_cost: i32,
    setup_time: i32,
    setup_cost: i32,
    stock: i32,
    safety_stock: i32,
    /// By period and priority.
    demand: Vec<[i32; 2]>,
}

fn plus(one: Rank, other: Rank) -> Rank {
    std::array::from_fn(|at| one[at] + other[at])
}

impl Item {
    fn random(periods: usize, has_priorities: bool, random: &mut Rng) -> Self {
        let mut draw = |most: i32| random.i32(0..=most);
        Self {
            holding_cost: 1 + draw(2),
            setup_time: draw(2),
            setup_cost: 1 + draw(8),
            stock: draw(1) * draw(2),
            safety_stock: draw(1) * draw(2),
            demand: (0..periods).map(|_| [draw(2 * i32::from(has_priorities)), draw(3)]).collect(),
        }
    }

    /// The best that the lots from this period on allow.
    fn rank(&self, lots: &[i32], stock: i32, open: [i32; 2]) -> Rank {
        let Some((&lot, later)) = lots.split_first() else { return [0; 4] };
        let due = self.demand[self.demand.len() - lots.len()];
        let (open, stock) = ([open[0] + due[0], open[1] + due[1]], stock + lot);
        let ways = (0..=open[0].min(stock))
            .flat_map(|first| (0..=open[1].min(stock - first)).map(move |second| (first, second)));
        let rank = |(first, second): (i32, i32)| {
            let (open, left) = ([open[0] - first, open[1] - second], stock - first - second);
            let cost = self.holding_cost * left + self.setup_cost * lot.signum();
            plus(
                [open[0], open[1], (self.safety_stock - left).max(0), cost],
                self.rank(later, left, open),
            )
        };
        ways.map(rank).min().unwrap()
    }
}

/// For two items on one machine.
fn best_rank(items: &[Item; 2], capacity: i32) -> Rank {
    let all_lots = |item: &Item| {
        let longer = |all: Vec<Vec<i32>>, _| {
            let with_one = |lots: Vec<i32>| {
                (0..=capacity - item.setup_time).map(move |lot| [&lots[..], &[lot]].concat())
            };
            all.into_iter().flat_map(with_one).collect::<Vec<_>>()
        };
        let ranked = |lots: Vec<i32>| {
            let times: Vec<i32> =
                lots.iter().map(|lot| lot + item.setup_time * lot.signum()).collect();
            (times, item.rank(&lots, item.stock, [0; 2]))
        };
        item.demand
            .iter()
            .fold(vec![Vec::new()], longer)
            .into_iter()
            .map(ranked)
            .collect::<HashMap<_, _>>()
    };
    let [one, other] = items.each_ref().map(all_lots);
    let pairs = one.iter().flat_map(|one| other.iter().map(move |other| (one, other)));
    let fitting =
        pairs.filter(|(one, other)| one.0.iter().zip(other.0).all(|(a, b)| a + b <= capacity));
    fitting.map(|(one, other)| plus(*one.1, *other.1)).min().unwrap()
}

fn instance(kind: &str, items: &[Item; 2], capacity: i32) -> Value {
    let none = vec![0.0; items[0].demand.len()];
    let costs = items
        .each_ref()
        .map(|it| (it.holding_cost.into(), it.setup_time.into(), it.setup_cost.into(), &none[..]));
    let mut plant = with(&tight(kind, capacity.into(), &costs), "/demand", json!([]));
    for (at, (item, name)) in items.iter().zip(["A", "B"]).enumerate() {
        plant["items"][at]["initial_stock"] = json!(item.stock);
        plant["items"][at]["safety_stock"] = json!(item.safety_stock);
        for (due, period) in item.demand.iter().zip(1..) {
            for (&quantity, priority) in due.iter().zip(1..).filter(|it| *it.0 > 0) {
                push(
                    &mut plant,
                    "demand",
                    json!({"item": name, "period": period, "quantity": quantity, "priority": priority}),
                );
            }
        }
    }
    plant
}

/// The late units, those below safety stock, and the cost.
fn totals(plan: &Value) -> [f64; 3] {
    let short = |rule: &str| {
        let rows = plan["shortfalls"].as_array().unwrap().iter().filter(|row| row["rule"] == rule);
        rows.map(|row| row["quantity"].as_f64().unwrap()).sum()
    };
    [short("demand"), short("safety stock"), plan["cost"].as_f64().unwrap()]
}

fn agrees_with_trying_all(kind: &str) {
    let mut missing = 0;
    for seed in cases(120) {
        let random = &mut Rng::with_seed(seed);
        let (periods, capacity) = (random.usize(2..=3), random.i32(3..=6));
        let items = [(); 2].map(|()| Item::random(periods, seed % 2 == 0, random));
        let (best, plant) = (best_rank(&items, capacity), instance(kind, &items, capacity));
        let expected = [best[0] + best[1], best[2], best[3]].map(f64::from);
        missing += u64::from(best[..3] != [0; 3]);
        // A search that is cut short may miss more, but must claim nothing false.
        for work in [1, 400] {
            let plan = solve(&read(&plant), "auto", work);
            let (found, context) = (
                totals(&parse(&plan.to_json())),
                format!("seed {seed}: {expected:?}\n{plant}\n{}", plan.to_json()),
            );
            let is_same = |at: usize| (found[at] - expected[at]).abs() < 1e-3;
            assert!(plan.status() == Status::Optimal || work == 1, "{context}");
            assert!(plan.status() != Status::Optimal || (0..3).all(is_same), "{context}");
            assert!(plan.lower_bound().unwrap_or(0.0) <= expected[2] + 1e-3, "{context}");
        }
    }
    assert!(missing > cases(120).end / 2, "only {missing} miss anything");
}

#[test]
fn production_misses_least_and_then_costs_least() {
    agrees_with_trying_all("production");
}

#[test]
fn sequencing_misses_least_and_then_costs_least() {
    agrees_with_trying_all("sequencing");
}
