//! One plan that must be rejected for each rule of production.

use crate::support::*;
use serde_json::{Value, json};

fn instance() -> Value {
    let mut instance = one_machine(30.0, &[(1.0, 5.0, 50.0, &[10.0, 30.0])]);
    push(&mut instance, "resources", json!({"resource": "other"}));
    instance
}

fn plan(lots: &[(&str, u32, f64)]) -> Value {
    let row = |(resource, period, quantity): &(&str, u32, f64)| json!({"item": "A", "resource": resource, "period": period, "quantity": quantity});
    json!({"kind": "production", "lots": lots.iter().map(row).collect::<Value>()})
}

fn valid() -> Value {
    plan(&[("line", 1, 15.0), ("line", 2, 25.0)])
}

#[test]
fn accepts_a_plan_exactly_at_its_limits() {
    let claims = with(&with(&valid(), "/cost", json!(105)), "/lower_bound", json!(105));
    assert!(broken_rules(&instance(), &with(&claims, "/status", json!("optimal"))).is_empty());
}

#[test]
fn rejects_an_overload_that_only_the_setup_causes() {
    assert_eq!(
        broken_rules(&instance(), &plan(&[("line", 1, 14.99), ("line", 2, 25.01)])),
        ["capacity"]
    );
}

#[test]
fn rejects_late_demand_unless_backlog_is_allowed() {
    let instance = with(&instance(), "/capacity/1/time", json!(99));
    let late = plan(&[("line", 1, 9.0), ("line", 2, 31.0)]);
    assert_eq!(broken_rules(&instance, &late), ["demand"]);
    let allowed = with(&instance, "/items/0/backlog_cost", json!(3));
    assert!(broken_rules(&allowed, &with(&late, "/cost", json!(103))).is_empty());
}

#[test]
fn rejects_a_small_shortage_beside_a_large_demand() {
    let instance = one_machine(1e10, &[(1.0, 0.0, 50.0, &[1e9, 1.0])]);
    assert_eq!(broken_rules(&instance, &plan(&[("line", 1, 1e9)])), ["demand"]);
}

#[test]
fn rejects_backlog_left_at_the_end() {
    let instance = with(&instance(), "/items/0/backlog_cost", json!(3));
    assert_eq!(
        broken_rules(&instance, &plan(&[("line", 1, 15.0), ("line", 2, 24.0)])),
        ["final backlog"]
    );
}

#[test]
fn rejects_a_resource_without_an_operation() {
    assert_eq!(
        broken_rules(&instance(), &plan(&[("line", 1, 15.0), ("other", 2, 25.0)])),
        ["operation"]
    );
}

#[test]
fn rejects_two_rows_for_one_lot() {
    let split = plan(&[("line", 1, 5.0), ("line", 1, 10.0), ("line", 2, 25.0)]);
    assert_eq!(broken_rules(&instance(), &split), ["one lot"]);
}

#[test]
fn rejects_a_negative_lot() {
    let instance = with(&instance(), "/items/0/initial_stock", json!(50));
    assert_eq!(broken_rules(&instance, &plan(&[("line", 1, -10.0)])), ["quantity"]);
}

#[test]
fn rejects_false_claims() {
    for (fact, value, rule) in [
        ("/cost", json!(104), "stated cost"),
        ("/lower_bound", json!(106), "stated bound"),
        ("/status", json!("optimal"), "stated status"),
    ] {
        assert_eq!(broken_rules(&instance(), &with(&valid(), fact, value)), [rule]);
    }
}

#[test]
fn charges_overtime_and_the_setup_of_an_empty_lot() {
    let instance = with(&instance(), "/resources/0/overtime_cost", json!(2));
    let costed =
        with(&plan(&[("line", 1, 40.0), ("line", 2, 0.0)]), "/cost", json!(100 + 30 + 2 * 15));
    assert!(broken_rules(&instance, &costed).is_empty());
}
