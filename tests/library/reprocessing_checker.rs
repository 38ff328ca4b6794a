//! One plan that must be rejected for each rule of reprocessing.

use crate::support::*;
use serde_json::{Value, json};

/// Washes ten units on Monday and issues them on Wednesday, with every limit exactly met.
fn valid(packing: &str) -> Value {
    let mut issue =
        json!({"device": "forceps", "period": "Wed", "packing": packing, "quantity": 10});
    if packing == "unprotected" {
        issue["age"] = json!(2);
    }
    json!({
        "kind": "reprocessing",
        "orders": [],
        "loads": [{"programme": "steam", "period": "Mon", "count": 1}],
        "washes": [{"device": "forceps", "period": "Mon", "programme": "steam", "packing": packing, "quantity": 10}],
        "issues": [issue],
    })
}

fn after_changing_instance(packing: &str, pointer: &str, value: Value) -> Vec<&'static str> {
    broken_rules(&with(&fixture("wash-unprotected"), pointer, value), &valid(packing))
}

fn after_changing_plan(packing: &str, pointer: &str, value: Value) -> Vec<&'static str> {
    broken_rules(&fixture("wash-unprotected"), &with(&valid(packing), pointer, value))
}

#[test]
fn accepts_plans_exactly_at_their_limits() {
    assert!(after_changing_plan("unprotected", "/cost", json!(60)).is_empty());
    assert!(after_changing_plan("protected", "/cost", json!(70)).is_empty());
}

#[test]
fn rejects_each_limit_when_it_is_just_too_small() {
    for (packing, pointer, value, rule) in [
        ("protected", "/settings/load_volume", 9.99, "load volume"),
        ("protected", "/periods/0/washer_time", 59.0, "washer time"),
        ("protected", "/settings/protected_capacity", 9.0, "protected store"),
        ("unprotected", "/settings/unprotected_capacity", 9.0, "unprotected store"),
        ("unprotected", "/settings/shelf_life", 1.0, "shelf life"),
        ("protected", "/stock/0/quantity", 9.0, "used stock"),
    ] {
        assert_eq!(after_changing_instance(packing, pointer, json!(value)), [rule]);
    }
}

#[test]
fn rejects_issuing_too_few_or_too_many() {
    for demand in [9, 11] {
        assert_eq!(
            after_changing_instance("protected", "/demand/0/quantity", json!(demand)),
            ["demand"]
        );
    }
}

#[test]
fn rejects_a_programme_that_the_device_does_not_tolerate() {
    assert_eq!(
        after_changing_instance("protected", "/compatibility", json!([])),
        ["compatibility"]
    );
}

#[test]
fn rejects_issuing_what_is_not_in_stock() {
    assert_eq!(
        after_changing_plan("protected", "/washes/0/quantity", json!(9)),
        ["protected stock"]
    );
    assert_eq!(
        after_changing_plan("unprotected", "/issues/0/age", json!(1)),
        ["unprotected stock"]
    );
}

#[test]
fn rejects_ages_that_cannot_be() {
    for age in [json!(null), json!(-1), json!(1.5)] {
        assert_eq!(after_changing_plan("unprotected", "/issues/0/age", age), ["shelf life"]);
    }
    assert_eq!(after_changing_plan("protected", "/issues/0/age", json!(0)), ["shelf life"]);
}

#[test]
fn rejects_fractional_and_negative_quantities() {
    let order = json!({"device": "forceps", "period": "Wed", "quantity": 0.5});
    assert_eq!(after_changing_plan("protected", "/orders/-", order), ["quantity"]);
    let refund = json!({"programme": "steam", "period": "Mon", "count": -1});
    assert!(after_changing_plan("protected", "/loads/-", refund).contains(&"quantity"));
}

#[test]
fn expired_units_can_be_washed_again_only_once_they_have_expired() {
    let stock = json!([{"device": "forceps", "state": "unprotected", "age": 2, "quantity": 10}]);
    assert!(after_changing_instance("protected", "/stock", stock.clone()).is_empty());
    assert_eq!(
        after_changing_instance("protected", "/stock", with(&stock, "/0/age", json!(1))),
        ["used stock"]
    );
}
