//! Sequencing: timed runs, changeovers and maintenance.

mod brute_force;
mod checker;
mod departments;
mod exactness;
mod formats;
mod input;
mod known_answers;
mod methods;
mod timing;
mod what_if;

use crate::support::*;
pub use exactness::{random_line, random_shop};
use lotwise::Status;
use lotwise::internal::Figure;
use serde_json::{Value, json};

/// Items from A on one line, each with holding cost, setup time, setup cost and demand.
fn one_line(capacity: f64, items: &[(f64, f64, f64, &[f64])]) -> Value {
    with(&one_machine(capacity, items), "/kind", json!("sequencing"))
}

/// A and B, with 20 time units in each of two periods.
fn two_items() -> Value {
    one_line(20.0, &[(1.0, 2.0, 10.0, &[4.0, 0.0]), (2.0, 3.0, 20.0, &[5.0, 6.0])])
}

/// Each row is resource, period, start, end and what: `A 4` for a run, `A>B` or `>B` for a
/// changeover, and `service 1` for maintenance. The lots are added up from the runs.
fn plan_of(rows: &[&str]) -> Value {
    let mut plan = json!({"status": "feasible", "activities": [], "lots": []});
    for row in rows {
        let words: Vec<&str> = row.split(' ').collect();
        let number = |at: usize| words[at].parse::<f64>().unwrap();
        let mut activity =
            json!({"resource": words[0], "period": words[1], "start": number(2), "end": number(3)});
        if let Some((from, to)) = words[4].split_once('>') {
            (activity["activity"], activity["item"]) = (json!("changeover"), json!(to));
            if !from.is_empty() {
                activity["from_item"] = json!(from);
            }
        } else if words[4] == "service" {
            (activity["activity"], activity["quantity"]) = (json!("maintenance"), json!(number(5)));
        } else {
            (activity["activity"], activity["item"], activity["quantity"]) =
                (json!("run"), json!(words[4]), json!(number(5)));
            push(
                &mut plan,
                "lots",
                json!({"item": words[4], "resource": words[0], "period": words[1], "quantity": number(5)}),
            );
        }
        push(&mut plan, "activities", activity);
    }
    plan
}

/// For [`two_items`]. It costs 30.
const GOOD: [&str; 5] =
    ["line 1 0 2 >A", "line 1 2 6 A 4", "line 1 6 9 A>B", "line 1 9 14 B 5", "line 2 0 6 B 6"];

fn rounded(cost: f64) -> f64 {
    (cost * 1e4).round() / 1e4
}

fn optimum(instance: &Value) -> f64 {
    let plan = solve(&read(instance), "auto", 500);
    assert_eq!(plan.status(), Status::Optimal, "{}", plan.to_json());
    rounded(plan.cost().unwrap())
}

/// The example of Almeder, Klabjan and Almada-Lobo.
fn four_items(second_demand: [f64; 2]) -> Value {
    let operation = |item: u32, resource: &str| json!({"item": item, "resource": resource, "unit_time": 0.1, "setup_cost": 5});
    let due = |item: u32, period: u32, quantity: f64| json!({"item": item, "period": period, "quantity": quantity});
    let link = |parent: u32, component: u32| json!({"parent": parent, "component": component, "quantity": 1});
    json!({
        "kind": "sequencing",
        "periods": [{"period": 1}, {"period": 2}],
        "items": ([3, 2, 2, 1].iter().zip(1..).map(|(cost, item)| json!({"item": item, "holding_cost": cost})).collect::<Value>()),
        "resources": (["A", "B", "C"].map(|it| json!({"resource": it, "setup_carry_over": "no"}))),
        "capacity": (["A", "B", "C"].iter().flat_map(|it| [1, 2].map(|period| json!({"resource": it, "period": period, "time": 1}))).collect::<Value>()),
        "operations": [operation(1, "A"), operation(2, "B"), operation(3, "C"), operation(4, "C")],
        "bom": [link(1, 3), link(1, 4), link(2, 4)],
        "demand": [due(1, 1, 3.0), due(2, 1, second_demand[0]), due(2, 2, second_demand[1])],
        "settings": {"repeat_lots": "no"},
    })
}

/// The cases of Wolter and Helber's model that its card works out.
fn worn_line(
    demands: [f64; 2],
    capacity: f64,
    [is_stepwise, keeps_setup, overlaps]: [bool; 3],
) -> Value {
    let mut plant =
        one_line(capacity, &[(1.0, 10.0, 50.0, &demands[..1]), (1.0, 10.0, 50.0, &demands[1..])]);
    for at in 0..2 {
        (plant["operations"][at]["wear"], plant["items"][at]["purchase_price"]) =
            (json!(1), json!(1000));
    }
    let word = |is: bool| if is { "yes" } else { "no" };
    let (time, cost, restores) = if is_stepwise { (2, 4, 20) } else { (10, 30, 100) };
    plant["maintenance"] = json!([{
        "resource": "line", "wear_limit": 100, "time": time, "cost": cost, "restores": restores,
        "keeps_setup": word(keeps_setup), "during_changeover": word(overlaps),
    }]);
    plant
}
