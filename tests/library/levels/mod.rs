//! Production on several levels, with the rules of real plants.

mod checker;
mod exactness;
mod formats;
mod input;
mod methods;
mod what_if;

use crate::support::*;
use serde_json::{Value, json};

/// A of two B, on one line with 30 time units in each of three periods. A's demand is 0, 4 and 3.
fn two_levels() -> Value {
    let plant =
        one_machine(30.0, &[(3.0, 2.0, 10.0, &[0.0, 4.0, 3.0]), (1.0, 1.0, 20.0, &[0.0; 3])]);
    with(&plant, "/bom", json!([{"parent": "A", "component": "B", "quantity": 2}]))
}

/// Values by JSON pointer.
type Changes<'a> = &'a [(&'a str, Value)];

fn with_all(instance: &Value, changes: Changes) -> Value {
    changes.iter().fold(instance.clone(), |instance, (pointer, value)| {
        with(&instance, pointer, value.clone())
    })
}

/// Each lot is an item, a period and a quantity.
fn plan_of(lots: &[(&str, u32, f64)]) -> Value {
    let lot = |&(item, period, quantity): &(&str, u32, f64)| json!({"item": item, "resource": "line", "period": period, "quantity": quantity});
    json!({"status": "feasible", "lots": lots.iter().map(lot).collect::<Value>()})
}

fn optimum(instance: &Value) -> f64 {
    let plan = solve(&read(instance), "auto", 2_000);
    assert_eq!(plan.status(), lotwise::Status::Optimal, "{}", plan.to_json());
    (plan.cost().unwrap() * 1e6).round() / 1e6
}
