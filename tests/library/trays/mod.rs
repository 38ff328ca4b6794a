//! Surgical trays.

mod brute_force;
mod checker;
mod commands;
mod exactness;
mod input;
mod steps;
mod views;

use crate::support::*;
use lotwise::internal::what_if::Planned;
use serde_json::{Value, json};

/// Rows from their columns, such as "tray copies", and a list of lists of values.
fn table(columns: &str, rows: Value) -> Value {
    let row = |values: &Value| {
        let names = columns.split(' ').map(str::to_owned);
        Value::Object(names.zip(values.as_array().unwrap().iter().cloned()).collect())
    };
    rows.as_array().unwrap().iter().map(row).collect()
}

/// Hernia needs a scalpel and a clamp, twice on Monday. Biopsy needs a scalpel and a retractor,
/// twice on Tuesday.
fn two_surgeries() -> Value {
    fixture("trays-shared")
}

/// Its best plan: two copies of one tray with all three instruments.
fn shared_plan() -> Value {
    json!({
        "trays": table("tray copies", json!([["all", 2]])),
        "contents": table("tray instrument quantity", json!([["all", "scalpel", 1], ["all", "clamp", 1], ["all", "retractor", 1]])),
        "assignments": table("surgery tray quantity", json!([["hernia", "all", 1], ["biopsy", "all", 1]])),
    })
}

/// Each surgery has a set of its own, and the hernia set holds a retractor for nothing.
fn with_todays_trays(instance: &Value) -> Value {
    let contents = json!([
        ["hernia set", "scalpel", 1],
        ["hernia set", "clamp", 1],
        ["hernia set", "retractor", 1],
        ["biopsy set", "scalpel", 1],
        ["biopsy set", "retractor", 1],
    ]);
    let assignments = json!([["hernia", "hernia set", 1], ["biopsy", "biopsy set", 1]]);
    let instance = with(instance, "/current_contents", table("tray instrument quantity", contents));
    with(&instance, "/current_assignments", table("surgery tray quantity", assignments))
}

fn set(instance: &Value, setting: &str, value: impl Into<Value>) -> Value {
    with(instance, &format!("/settings/{setting}"), value.into())
}

fn planned(instance: &Value, plan: &Value) -> Planned {
    Planned::from_json(&read(instance), &plan.to_string()).unwrap()
}

fn rows<'a>(instance: &'a Value, table: &str) -> &'a [Value] {
    instance[table].as_array().map_or(&[], Vec::as_slice)
}
