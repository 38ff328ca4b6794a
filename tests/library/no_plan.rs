//! Without a plan, the reasons say what cannot be met, when, and by how much.

use crate::support::*;
use lotwise::Status;
use serde_json::{Value, json};

fn assert_reasons(instance: &Value, method: &str, status: Status, parts: &[&str]) {
    let plan = solve(&read(instance), method, 2_000);
    let reasons = plan.reasons().join("\n");
    assert_eq!(plan.status(), status, "{method}: {reasons}");
    assert!(parts.iter().all(|part| reasons.contains(part)), "{method}: {reasons}");
}

#[test]
fn too_little_time_in_all() {
    for method in ["auto", "mip"] {
        let parts = ["period 2", "item valve", "at least 47", "resource line", "40 are available"];
        assert_reasons(&fixture("lots-infeasible"), method, Status::Infeasible, &parts);
    }
}

#[test]
fn setups_leave_too_little_time_for_one_item() {
    let instance = one_machine(20.0, &[(1.0, 5.0, 0.0, &[0.0, 0.0, 50.0])]);
    assert_reasons(
        &instance,
        "auto",
        Status::Infeasible,
        &["period 3", "needs 50 units", "enough for 45"],
    );
}

#[test]
fn lots_that_fit_in_sum_but_in_no_arrangement() {
    // Three lots of 13 in two periods of 20: splitting one takes another setup of 6.
    let item = (1.0, 6.0, 0.0, &[0.0, 7.0][..]);
    for method in ["auto", "mip"] {
        let parts = ["at least 5 time units more", "resource line in period", "20 available"];
        assert_reasons(&one_machine(20.0, &[item; 3]), method, Status::Infeasible, &parts);
    }
}

#[test]
fn an_item_without_an_operation() {
    let instance = with(&fixture("lots-backlog"), "/operations", json!([]));
    assert_reasons(
        &instance,
        "auto",
        Status::Infeasible,
        &["valve has no operation", "period 2", "40 units"],
    );
}

#[test]
fn lot_for_lot_lists_its_overloads_and_proves_nothing() {
    let parts = ["resource line in period 1: 30 time units needed, 20 available"];
    assert_reasons(&fixture("lots-backlog"), "lot-for-lot", Status::NoPlan, &parts);
    let summary =
        lotwise::internal::Summary::of(&solve(&read(&fixture("lots-backlog")), "auto", 100))
            .clone();
    assert_eq!(summary.baseline_cost, None);
}

#[test]
fn opening_stock_that_overfills_a_store() {
    let stock = json!({"device": "forceps", "state": "protected", "quantity": 14});
    let instance = with(&fixture("wash-protected"), "/stock/-", stock);
    for method in read(&instance).methods() {
        let parts = ["period Mon", "at least 14 in the protected store", "10 is available"];
        assert_reasons(&instance, method, Status::Infeasible, &parts);
    }
}

#[test]
fn a_plan_without_rows_still_has_its_tables_and_its_reasons() {
    let plan = parse(&solve(&read(&fixture("lots-infeasible")), "auto", 100).to_json());
    assert_eq!((&plan["status"], &plan["lots"]), (&json!("infeasible"), &json!([])));
    assert_eq!(
        (plan.get("cost"), plan.get("lower_bound")),
        (Some(&Value::Null), Some(&Value::Null))
    );
    assert!(plan["reasons"][0].is_string());
}
