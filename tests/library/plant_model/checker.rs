//! A plan that each rule of the plant must reject.

use super::*;

/// It is valid for a demand of 4 in the first period.
const GOOD: [(&str, u32, f64, f64); 2] = [("B", 1, 0.0, 4.0), ("A", 1, 4.0, 4.0)];

fn broken(kind: &str, changes: &[(&str, Value)]) -> Vec<&'static str> {
    let plant = two_levels(kind, &[4.0, 0.0]);
    assert_eq!(broken_rules(&plant, &plan_of(kind, &GOOD)), [""; 0]);
    broken_rules(&with_all(&plant, changes), &plan_of(kind, &GOOD))
}

#[test]
fn both_kinds_reject_what_breaks_a_rule_of_the_plant() {
    let crew = [
        ("/resources/-", json!({"resource": "crew"})),
        ("/capacity/-", json!({"resource": "crew", "time": 3})),
        (
            "/extra_resources",
            json!([{"item": "A", "also_holds": "crew", "unit_time": 0.5, "setup_time": 1.5}]),
        ),
    ];
    let overtime = [
        ("/capacity/1/time", json!(2)),
        ("/resources/1/overtime_cost", json!(1)),
        ("/resources/1/max_overtime", json!(1)),
    ];
    let one = |pointer: &'static str, value: f64| vec![(pointer, json!(value))];
    for (changes, production, sequencing) in [
        (one("/items/0/min_lot", 5.0), "minimum lot", "minimum lot"),
        (one("/items/0/max_lot", 3.0), "maximum lot", "maximum lot"),
        (one("/items/0/lot_multiple", 3.0), "lot multiple", "lot multiple"),
        (one("/items/0/scrap", 0.1), "demand", "shortage"),
        (one("/items/0/lead_time", 1.0), "demand", "shortage"),
        (one("/items/0/lead_time", 2.0), "demand,lead time", "lead time,shortage"),
        (one("/items/1/lead_time", 1.0), "component", "components,shortage"),
        (one("/bom/0/fixed_quantity", 1.0), "component", "components,shortage"),
        (one("/bom/0/periods_ahead", 1.0), "component", "shortage"),
        (crew.to_vec(), "capacity", "capacity"),
        (overtime.to_vec(), "overtime", "overtime"),
    ] {
        assert_eq!(
            KINDS.map(|kind| broken(kind, &changes).join(",")),
            [production, sequencing],
            "{changes:?}"
        );
    }
}

#[test]
fn what_has_expired_serves_no_demand() {
    for (kind, rule) in KINDS.into_iter().zip(["demand", "shortage"]) {
        let plant = with(&two_levels(kind, &[0.0, 4.0]), "/items/0/shelf_life", json!(1));
        assert_eq!(broken_rules(&plant, &plan_of(kind, &GOOD)), [rule]);
    }
}

#[test]
fn a_lot_is_no_fresher_than_its_components() {
    for (kind, short) in KINDS.into_iter().zip(["demand", "shortage"]) {
        let lives = [("/items/1/shelf_life", json!(2)), ("/items/0/added_life", json!(0))];
        let plant = with_all(&two_levels(kind, &[0.0, 0.0, 4.0]), &lives);
        let plan = plan_of(kind, &[("B", 1, 0.0, 4.0), ("A", 2, 0.0, 4.0)]);
        assert_eq!(broken_rules(&plant, &plan), [short]);
        let stated = json!([{"item": "A", "period": 2, "age": 0, "made": 4}]);
        assert_eq!(broken_rules(&plant, &with(&plan, "/withdrawals", stated)), ["inherited life"]);
    }
}

#[test]
fn a_by_product_is_ready_only_when_its_run_ends() {
    let changes = [
        ("/items/-", json!({"item": "W", "holding_cost": 0})),
        (
            "/bom",
            json!([{"parent": "B", "component": "W", "quantity": -1}, {"parent": "A", "component": "W", "quantity": 1}]),
        ),
    ];
    assert_eq!(broken("sequencing", &changes), [""; 0]);
    let early = plan_of("sequencing", &[("B", 1, 0.0, 4.0), ("A", 1, 3.0, 4.0)]);
    assert_eq!(
        broken_rules(&with_all(&two_levels("sequencing", &[4.0]), &changes), &early),
        ["components"]
    );
}

#[test]
fn a_tool_is_in_one_run_at_a_time() {
    let changes = [
        ("/bom", json!([])),
        ("/operations/0/tool", json!("T")),
        ("/operations/1/tool", json!("T")),
    ];
    assert_eq!(broken("sequencing", &changes), [""; 0]);
    let early = plan_of("sequencing", &[("B", 1, 0.0, 4.0), ("A", 1, 3.0, 4.0)]);
    assert_eq!(
        broken_rules(&with_all(&two_levels("sequencing", &[4.0]), &changes), &early),
        ["tool"]
    );
}

#[test]
fn a_changeover_into_a_family_takes_its_time() {
    let changes = [
        ("/setup_families", json!([{"setup_family": "F", "resource": "M", "setup_time": 1}])),
        ("/operations/0/setup_family", json!("F")),
    ];
    assert_eq!(broken("sequencing", &changes), ["duration"]);
}
