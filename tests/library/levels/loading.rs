//! Stages of facilities, lots that are never split, and capped lateness.

use super::*;
use lotwise::Status;

/// A needs 0, 30 and 10. Two facilities have 20 time units each.
fn two_facilities() -> Value {
    let mut plant = one_machine(20.0, &[(1.0, 0.0, 0.0, &[0.0, 30.0, 10.0])]);
    push(&mut plant, "resources", json!({"resource": "other"}));
    push(&mut plant, "operations", json!({"item": "A", "resource": "other", "unit_time": 1}));
    (1..=3).for_each(|period| {
        push(&mut plant, "capacity", json!({"resource": "other", "period": period, "time": 20}))
    });
    with(&plant, "/items/0/split_lots", json!("no"))
}

fn split_plan() -> Value {
    with(
        &plan_of(&[("A", 2, 20.0), ("A", 3, 10.0)]),
        "/lots/-",
        json!({"item": "A", "resource": "other", "period": 2, "quantity": 10}),
    )
}

#[test]
fn a_lot_that_is_never_split_is_made_early_instead() {
    let splittable = with(&two_facilities(), "/items/0/split_lots", Value::Null);
    assert_eq!([optimum(&splittable), optimum(&two_facilities())], [0.0, 10.0]);
    assert_eq!(
        [broken_rules(&splittable, &split_plan()), broken_rules(&two_facilities(), &split_plan())],
        [vec![], vec!["split lot"]]
    );
}

#[test]
fn only_a_share_of_a_periods_demand_may_be_late() {
    let late = with_all(
        &two_facilities(),
        &[("/items/0/backlog_cost", json!(0.5)), ("/items/0/max_late_share", json!(0.2))],
    );
    // Six units are late, and four are early.
    assert_eq!(optimum(&late), 7.0);
    let with_early =
        |units: f64| plan_of(&[("A", 1, units), ("A", 2, 20.0), ("A", 3, 20.0 - units)]);
    assert_eq!(
        [broken_rules(&late, &with_early(4.0)), broken_rules(&late, &with_early(3.9))],
        [vec![], vec!["late share"]]
    );
    assert!(only_error(&[("/items/0/max_late_share", json!(0.1))]).contains("never late"));
}

#[test]
fn pins_and_demand_that_would_need_a_split_are_explained() {
    let pins = split_plan()["lots"]
        .as_array()
        .unwrap()
        .iter()
        .map(|lot| with(lot, "/decision", json!("lot")))
        .collect();
    for (change, words) in [
        (("/pins", pins), "2 or more resources"),
        (("/demand/1/quantity", json!(41)), "split_lots"),
    ] {
        let plan = solve(&read(&with_all(&two_facilities(), &[change])), "auto", 500);
        assert_eq!(plan.status(), Status::Infeasible);
        assert!(plan.reasons().concat().contains(words), "{:?}", plan.reasons());
    }
}

#[test]
fn the_generator_has_the_papers_numbers_of_setups() {
    let large = [("items", "20"), ("stages", "4"), ("facilities", "5"), ("eligible", "5")];
    for (options, setups) in [(&[("eligible", "3")][..], 270), (&large, 2_400)] {
        let tables = parse(&generated("loading", options).to_json());
        assert_eq!(
            ["operations", "periods"]
                .map(|table| tables[table].as_array().unwrap().len())
                .iter()
                .product::<usize>(),
            setups
        );
    }
}

#[test]
fn the_loading_is_shown_by_stage() {
    let stages = ["line", "other"].map(|resource| json!({"stage": "Firing", "resource": resource}));
    let plant = with_all(
        &two_facilities(),
        &[("/items/0/split_lots", json!("yes")), ("/stages", json!(stages))],
    );
    assert_eq!(rows(&view(&plant, &split_plan(), "stages", 0)), ["|100%|50%", "|50%|"]);
}

#[test]
fn where_orders_may_stay_open_even_the_shortest_run_has_a_plan() {
    let changes = [
        ("/items/0/backlog_cost", json!(9)),
        ("/items/0/lot_multiple", json!(4)),
        ("/items/1/max_lot", json!(5)),
        ("/items/1/shelf_life", json!(2)),
        ("/settings", json!({"final_backlog": "allowed"})),
    ];
    assert!(solve(&read(&with_all(&two_levels(), &changes)), "auto", 1).cost().is_some());
}
