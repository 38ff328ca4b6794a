//! Tiny instances whose optimum is known.

use crate::support::*;
use lotwise::Status;
use serde_json::json;

const OPTIMA: [(&str, f64); 15] = [
    ("wash-unprotected", 60.0),
    ("wash-protected", 70.0),
    ("wash-and-buy", 412.0),
    ("wash-no-washer", 500.0),
    ("wash-exact-floor", 2929.0),
    ("trays-shared", 1042.0),
    ("trays-size-limit", 1988.0),
    ("trays-cheap", 92.0),
    ("lots-idle-periods", 70.0),
    ("lots-no-demand", 0.0),
    ("lots-opening-stock", 70.0),
    ("lots-backlog", 40.0),
    ("lots-overtime", 33.0),
    ("lots-parallel", 270.0),
    ("lots-shared-component", 45.0),
];

#[test]
fn exact_methods_prove_each_optimum() {
    for (name, optimum) in OPTIMA {
        for method in ["auto", "mip"] {
            let plan = solve(&read(&fixture(name)), method, 500);
            assert_eq!(
                (plan.status(), plan.cost()),
                (Status::Optimal, Some(optimum)),
                "{name} {method}"
            );
        }
    }
}

#[test]
fn every_method_brackets_each_optimum() {
    for (name, optimum) in OPTIMA {
        let instance = read(&fixture(name));
        for method in instance.methods() {
            let plan = solve(&instance, method, 100);
            assert!(plan.cost().is_some() || method == "lot-for-lot", "{name} {method}");
            assert!(plan.cost().is_none_or(|cost| cost >= optimum), "{name} {method}");
            assert!(plan.lower_bound().unwrap() <= optimum + 1e-9, "{name} {method}");
        }
    }
}

#[test]
fn setup_times_alone_force_early_production() {
    let instance =
        one_machine(100.0, &[(1.0, 10.0, 0.0, &[20.0, 50.0]), (2.0, 10.0, 0.0, &[20.0, 50.0])]);
    assert_eq!(solve(&read(&instance), "auto", 100).cost(), Some(20.0));
}

#[test]
fn setup_costs_merge_lots_as_far_as_capacity_allows() {
    let instance =
        one_machine(100.0, &[(1.0, 0.0, 100.0, &[30.0; 3]), (1.0, 0.0, 30.0, &[20.0; 3])]);
    assert_eq!(solve(&read(&instance), "auto", 100).cost(), Some(310.0));
}

#[test]
fn the_bound_without_capacity_uses_the_best_machine_for_each_lot() {
    assert_eq!(
        solve(&read(&fixture("lots-parallel")), "lot-for-lot", 100).lower_bound(),
        Some(240.0)
    );
}

#[test]
fn no_method_charges_a_setup_in_a_period_that_needs_nothing() {
    let instance = read(&one_machine(100.0, &[(9.0, 1.0, 7.0, &[0.0, 0.0, 5.0, 0.0])]));
    for method in instance.methods() {
        assert_eq!(solve(&instance, method, 100).cost(), Some(7.0), "{method}");
    }
}

#[test]
fn opening_stock_that_covers_decimal_demand_needs_no_lot() {
    let instance = with(
        &one_machine(10.0, &[(0.0, 1.0, 7.0, &[0.1, 0.2])]),
        "/items/0/initial_stock",
        json!(0.3),
    );
    let plan = solve(&read(&instance), "auto", 100);
    assert_eq!((plan.status(), plan.cost()), (Status::Optimal, Some(0.0)));
}

#[test]
fn first_come_washes_on_the_fastest_programme_and_lets_stock_expire() {
    let mut instance = fixture("wash-protected");
    push(&mut instance, "programmes", json!({"programme": "flash", "cost": 80, "time": 20}));
    push(&mut instance, "compatibility", json!({"device": "forceps", "programme": "flash"}));
    // One fast load, ten units packed unprotected that expire, and ten bought.
    assert_eq!(
        solve(&read(&instance), "first-come", 100).cost(),
        Some(80.0 + 10.0 + 250.0 + 250.0)
    );
}

#[test]
fn a_stock_that_just_covers_its_demand_needs_no_setup_in_the_bound() {
    let mut instance = one_machine(
        22.0,
        &[(1.0, 1.0, 16.0, &[2.32, 0.0, 0.0]), (1.0, 2.0, 2.0, &[0.0, 0.0, 3.0])],
    );
    // In binary, the two rows add up to a little more than the stock.
    push(&mut instance, "demand", json!({"item": "A", "period": 1, "quantity": 5.15}));
    instance["items"][0]["initial_stock"] = json!(7.47);
    instance["resources"][0]["setup_carry_over"] = json!("yes");
    let plan = solve(&read(&instance), "auto", 100);
    assert_eq!((plan.cost(), plan.status()), (Some(2.0), Status::Optimal));
}
