//! Small cases whose right value is known.

use super::*;

#[track_caller]
fn assert_optimum(instance: &Value, cost: f64) {
    let instance = read(instance);
    let plan = solve(&instance, "auto", 300);
    assert!(
        plan.status() == Status::Optimal && is_close(plan.cost().unwrap(), cost),
        "{}",
        plan.to_json()
    );
    for method in instance.methods() {
        let plan = solve(&instance, method, 100);
        assert!(plan.status() != Status::Infeasible, "{method}");
        assert!(plan.lower_bound().unwrap() <= cost + 1e-6, "{method}");
        assert!(plan.cost().is_none_or(|own| own >= cost - 1e-6), "{method}");
    }
}

fn made(plan: &Plan, item: &str) -> f64 {
    let plan = parse(&plan.to_json());
    let lots = plan["lots"].as_array().unwrap().iter().filter(|lot| lot["item"] == item);
    lots.map(|lot| lot["quantity"].as_f64().unwrap()).sum()
}

#[test]
fn no_checker_forgives_ninety_units_in_a_hundred_million() {
    for (kind, rule) in
        [("production", "demand"), ("sequencing", "shortage"), ("delivery", "shortage")]
    {
        let [instance, plan] =
            ["", "-plan"].map(|it| case(&format!("checker-forgives-orders/{kind}{it}")));
        assert_eq!(broken_rules(&instance, &plan), [rule], "{kind}");
        // What rounding explains is forgiven alike.
        let rounded = with(&instance, "/demand/1/quantity", json!(0.0005));
        assert_eq!(broken_rules(&rounded, &plan), [""; 0], "{kind}");
    }
    let plan = solve(&read(&case("checker-forgives-orders/solve")), "auto", 300);
    assert_eq!(made(&plan, "I2"), 6_000_002.0);
}

#[test]
fn safety_stock_that_is_not_there_takes_no_room() {
    let name = |file: &str| case(&format!("warehouse-counts-absent-safety-stock/{file}"));
    for (instance, witness, cost) in
        [("instance", "witness", 25.0), ("false-optimal", "false-optimal.witness", 214.5)]
    {
        assert_eq!(broken_rules(&name(instance), &name(witness)), [""; 0]);
        assert_optimum(&name(instance), cost);
    }
}

#[test]
fn units_that_a_parent_takes_did_not_go_to_a_customer_before() {
    let plant = case("component-used-twice/instance");
    assert_optimum(&plant, 150.0);
    // The 10 that are kept in t1 are its safety stock of 4 too. In t2 that is short as well, and
    // in t3 there is just the time to make it.
    let safer = [("/items/0/safety_stock", json!(4)), ("/capacity/3/time", json!(14))];
    assert_optimum(&with_all(&plant, &safer), 100.0 + (70.0 + 20.0) + 20.0);
}

#[test]
fn a_closed_period_is_a_pause() {
    let line = case("setup-survives-closed-period/instance");
    assert_optimum(&line, 100.0);
    assert_optimum(&with(&line, "/resources/0/idle_loses_setup", json!("no")), 50.0);
}

#[test]
fn a_plan_holds_no_dust_and_nothing_that_is_not_needed() {
    let plan = parse(&solve(&read(&case("dust-lot/plant")), "auto", 300).to_json());
    assert!(values(&plan, "lots: item period quantity").contains("I1 P2 1;"), "{plan}");
    assert!(!values(&plan, "purchases: item period").contains("I1 P2"), "{plan}");

    let plan = solve(&read(&case("double-lot/plant")), "auto", 300);
    assert_eq!(made(&plan, "I1"), 5_000_002.0);
    assert!(plan.lower_bound().is_some());
}

#[test]
fn check_says_that_it_did_not_verify_a_bound() {
    let (instance, plan) = (csv_case("check-bound"), case("check-bound/claimed"));
    let said = |plan: &Value| {
        let check = lotwise::check(&instance, &lotwise::InputFile::new("plan", plan.to_string()));
        check.unwrap().unverified().unwrap_or_default().to_owned()
    };
    assert!(said(&plan).starts_with("It states that it is optimal, which was not verified"));
    let feasible = with(&plan, "/status", json!("feasible"));
    assert!(said(&feasible).starts_with("It states a lower bound of 100"));
    assert_eq!(said(&with(&feasible, "/lower_bound", Value::Null)), "");
}
