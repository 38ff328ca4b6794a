//! The rules that production and sequencing share.

mod checker;
mod exactness;
mod faults;
mod input;
mod known_answers;
mod oracle;
mod random;
mod rolling;
mod shop_floor;
mod versions;

use crate::support::*;
use lotwise::Status;
use serde_json::{Value, json};

const KINDS: [&str; 2] = ["production", "sequencing"];

/// A on M is made of one B on N. Each unit takes 1 of the 10 in a period, and costs 1 to keep.
/// Setups cost 10 and are not carried over.
fn two_levels(kind: &str, demand: &[f64]) -> Value {
    let due = |(quantity, period): (&f64, usize)| json!({"item": "A", "period": period, "quantity": quantity});
    json!({
        "kind": kind,
        "version": 2,
        "periods": (1..=demand.len()).map(|period| json!({"period": period})).collect::<Value>(),
        "items": (["A", "B"].map(|it| json!({"item": it, "holding_cost": 1}))),
        "resources": (["M", "N"].map(|it| json!({"resource": it, "setup_carry_over": "no"}))),
        "capacity": (["M", "N"].map(|it| json!({"resource": it, "time": 10}))),
        "operations": ([("A", "M"), ("B", "N")].map(|(item, on)| json!({"item": item, "resource": on, "unit_time": 1, "setup_cost": 10}))),
        "bom": [{"parent": "A", "component": "B", "quantity": 1}],
        "demand": demand.iter().zip(1..).map(due).collect::<Value>(),
    })
}

/// Each run is item, period, start and quantity. It takes 1 for each unit, right after a setup of
/// no length.
fn plan_of(kind: &str, runs: &[(&str, u32, f64, f64)]) -> Value {
    let mut plan = json!({"status": "feasible", "lots": [], "activities": []});
    for &(item, period, start, quantity) in runs {
        let resource = if item == "A" { "M" } else { "N" };
        push(
            &mut plan,
            "lots",
            json!({"item": item, "resource": resource, "period": period, "quantity": quantity}),
        );
        let changeover = json!({"resource": resource, "period": period, "activity": "changeover", "item": item, "start": start, "end": start});
        let run = [
            ("/activity", json!("run")),
            ("/end", json!(start + quantity)),
            ("/quantity", json!(quantity)),
        ];
        let run = with_all(&changeover, &run);
        [changeover, run].into_iter().for_each(|row| push(&mut plan, "activities", row));
    }
    if kind == "production" {
        plan.as_object_mut().unwrap().remove("activities");
    }
    plan
}

/// The plan, which must be proved the best.
#[track_caller]
fn best_plan(instance: &Value) -> Value {
    let plan = solve(&read(instance), "auto", 400);
    assert_eq!(plan.status(), Status::Optimal, "{}", plan.to_json());
    parse(&plan.to_json())
}
