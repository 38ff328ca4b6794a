//! Delivery: lots or runs, and the routes that take them to the customers.

mod checker;
mod format;
mod input;
mod known_answers;
mod methods;
mod plant_rules;
mod plants;
mod to_order;
mod to_stock;
mod what_if;

use crate::support::*;
use lotwise::Status;
use serde_json::{Value, json};
pub use to_stock::random_depot;

/// Milk for two shops on two days. The best plan costs 81.
fn dairy() -> Value {
    fixture("rounds-two-shops")
}

/// Loaves for one shop and rolls for the other. The best plan costs 42.
fn bakery() -> Value {
    fixture("rounds-fresh-rolls")
}

/// Each row has its cells between spaces, and a dash for none.
fn table(columns: &str, rows: &[&str]) -> Value {
    let cell = |word: &str| word.parse::<f64>().map_or(json!(word), |number| json!(number));
    let row = |row: &&str| {
        let cells = columns.split(' ').zip(row.split(' ')).filter(|(_, word)| *word != "-");
        cells.map(|(column, word)| (column.to_owned(), cell(word))).collect::<Value>()
    };
    rows.iter().map(row).collect()
}

fn pins(rows: &[&str]) -> Value {
    table("decision customer item resource vehicle period quantity", rows)
}

fn plan_of(lots: &[&str], stops: &[&str], deliveries: &[&str]) -> Value {
    json!({
        "status": "feasible",
        "lots": table("item resource period quantity", lots),
        "stops": table("customer vehicle period position", stops),
        "deliveries": table("customer item vehicle period quantity", deliveries),
    })
}

fn dairy_plan() -> Value {
    plan_of(
        &["milk filler Mon 19"],
        &["north van Mon 1", "east van Mon 2"],
        &["north milk van Mon 8", "east milk van Mon 11"],
    )
}

fn with_activities(plan: &Value, rows: &[&str]) -> Value {
    let rows: Vec<String> = rows.iter().map(|row| format!("oven Mon {row}")).collect();
    let rows: Vec<&str> = rows.iter().map(String::as_str).collect();
    with(
        plan,
        "/activities",
        table("resource period activity item customer start end quantity", &rows),
    )
}

const BAKING: [&str; 3] =
    ["run loaves north 0 6 6", "changeover rolls - 11 13", "run rolls east 13 17 4"];

fn bakery_plan() -> Value {
    let plan = plan_of(
        &["loaves oven Mon 6", "rolls oven Mon 4"],
        &["north van Mon 1", "east van Mon 2"],
        &["north loaves van Mon 6", "east rolls van Mon 4"],
    );
    with(
        &with_activities(&plan, &BAKING),
        "/departures",
        table("vehicle period departure", &["van Mon 17"]),
    )
}

fn cost_with(instance: &Value, method: &str, work: u64) -> f64 {
    let plan = solve(&read(instance), method, work);
    (plan.cost().unwrap_or_else(|| panic!("{method}: {:?}", plan.reasons())) * 1e4).round() / 1e4
}

fn optimum(instance: &Value) -> f64 {
    let plan = solve(&read(instance), "auto", 200);
    assert_eq!(plan.status(), Status::Optimal, "{}", plan.to_json());
    (plan.cost().unwrap() * 1e4).round() / 1e4
}

/// The reasons of an instance that is proved to have no plan.
fn why_infeasible(instance: &Value) -> String {
    let plan = solve(&read(instance), "auto", 100);
    assert_eq!(plan.status(), Status::Infeasible, "{:?}", plan.reasons());
    plan.reasons().join("\n")
}

fn permutations(entries: &[usize]) -> Vec<Vec<usize>> {
    if entries.is_empty() {
        return vec![Vec::new()];
    }
    let starting_with = |at: usize| {
        let rest = [&entries[..at], &entries[at + 1..]].concat();
        permutations(&rest).into_iter().map(move |rest| [&[entries[at]], &rest[..]].concat())
    };
    (0..entries.len()).flat_map(starting_with).collect()
}

/// Every list of so many numbers below `limit`.
fn lists(length: usize, limit: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..limit.pow(length as u32))
        .map(move |code| (0..length as u32).map(|at| code / limit.pow(at) % limit).collect())
}

/// Ways that differ by direction, and that no detour shortens. Place 0 is the plant.
fn random_roads(places: usize, random: &mut fastrand::Rng) -> (Vec<Vec<i64>>, Value) {
    let points: Vec<[i64; 2]> = (0..places).map(|_| [random.i64(0..6), random.i64(0..6)]).collect();
    let way = |from: [i64; 2], to: [i64; 2]| {
        (from[0] - to[0]).abs() + (to[1] - from[1]).max(0) * 2 + i64::from(from != to)
    };
    let ways: Vec<Vec<i64>> =
        points.iter().map(|&from| points.iter().map(|&to| way(from, to)).collect()).collect();
    let rows = lists(2, places)
        .map(|it| json!({"from_place": it[0], "to_place": it[1], "distance": ways[it[0]][it[1]]}))
        .collect();
    (ways, rows)
}

fn route_length(ways: &[Vec<i64>], stops: &[usize]) -> i64 {
    [&[0], stops, &[0]].concat().windows(2).map(|leg| ways[leg[0]][leg[1]]).sum()
}
