//! A plan that breaks each rule.

use super::*;

fn broken_by(changes: &[(&str, Value)], rows: &[&str]) -> Vec<&'static str> {
    broken_rules(&with_all(&two_items(), changes), &plan_of(rows))
}

fn replacing(at: usize, row: &'static str) -> [&'static str; 5] {
    let mut rows = GOOD;
    rows[at] = row;
    rows
}

#[test]
fn a_good_plan_passes_and_costs_each_cause() {
    let changes = [("/resources/0/idle_cost", json!(0.5)), ("/operations/1/unit_cost", json!(3))];
    let plan = plan_of(&[&GOOD[..3], &["line 1 9 16 B 7", "line 2 5 9 B 4"]].concat());
    let check = lotwise::check(
        &read(&with_all(&two_items(), &changes)),
        &lotwise::InputFile::new("plan", plan.to_string()),
    )
    .unwrap();
    assert_eq!((check.passed(), check.cost()), (true, 30.0 + 4.0 + 33.0 + 10.0));
}

#[test]
fn time_is_used_once_and_within_the_capacity() {
    assert_eq!(broken_by(&[], &replacing(3, "line 1 8 13 B 5")), ["overlap"]);
    assert_eq!(broken_by(&[], &replacing(0, "line 1 -1 1 >A")), ["overlap"]);
    assert_eq!(broken_by(&[], &replacing(3, "line 1 16 21 B 5")), ["capacity"]);
    assert_eq!(broken_by(&[], &replacing(3, "line 1 9 13 B 5")), ["duration"]);
    assert_eq!(broken_by(&[], &replacing(2, "line 1 6 8 A>B")), ["duration"]);
}

#[test]
fn a_run_needs_its_setup_which_a_period_or_a_pause_may_lose() {
    assert_eq!(broken_by(&[], &[GOOD[0], GOOD[1], GOOD[3], GOOD[4]]), ["setup"]);
    assert_eq!(broken_by(&[("/resources/0/setup_carry_over", json!("no"))], &GOOD), ["setup"]);
    let loses = [("/resources/0/idle_loses_setup", json!("yes"))];
    assert_eq!(broken_by(&loses, &GOOD), ["setup"]);
    let late =
        ["line 1 6 8 >A", "line 1 8 12 A 4", "line 1 12 15 A>B", "line 1 15 20 B 5", GOOD[4]];
    assert!(broken_by(&loses, &late).is_empty());
    assert_eq!(broken_by(&loses, &[&late[..4], &["line 2 1 7 B 6"]].concat()), ["setup"]);
}

#[test]
fn a_changeover_leads_from_the_present_setup_to_another() {
    assert_eq!(broken_by(&[], &replacing(2, "line 1 6 9 >B")), ["changeover"]);
    assert_eq!(broken_by(&[], &[&GOOD[..], &["line 2 6 9 B>B"]].concat()), ["changeover"]);
}

#[test]
fn quantities_are_positive_whole_where_asked_and_made_where_possible() {
    assert_eq!(broken_by(&[], &[&GOOD[..], &["line 2 6 6 B 0"]].concat()), ["quantity"]);
    assert_eq!(
        broken_by(&[("/items/1/whole_units", json!("yes"))], &replacing(4, "line 2 0 6.5 B 6.5")),
        ["whole units"]
    );
    let item = [("/items/-", json!({"item": "C", "holding_cost": 1}))];
    for row in ["line 2 6 7 C 1", "line 2 6 7 B>C", "line 2 6 7 service 1"] {
        assert_eq!(broken_by(&item, &[&GOOD[..], &[row]].concat()), ["operation"], "{row}");
    }
}

#[test]
fn lots_keep_their_least_size_and_their_counts() {
    assert_eq!(broken_by(&[("/operations/0/min_lot", json!(5))], &GOOD), ["minimum lot"]);
    assert_eq!(broken_by(&[("/items/1/min_lot", json!(6))], &GOOD), ["minimum lot"]);
    assert_eq!(
        broken_by(&[("/settings", json!({"max_lots_per_period": 1}))], &GOOD),
        ["lots per period"]
    );
    assert_eq!(
        broken_by(&[("/settings", json!({"max_changeovers_per_period": 1}))], &GOOD),
        ["changeovers per period"]
    );
    let once = [("/settings", json!({"repeat_lots": "no"}))];
    let back = [&GOOD[..], &["line 2 6 8 B>A", "line 2 8 11 A>B"]].concat();
    assert!(broken_by(&once, &back).is_empty());
    assert_eq!(broken_by(&once, &[&back[..], &["line 2 11 12 B 1"]].concat()), ["repeated lot"]);
}

#[test]
fn stock_meets_demand_and_keeps_its_limits() {
    assert_eq!(broken_by(&[], &replacing(4, "line 2 0 5 B 5")), ["shortage"]);
    assert_eq!(
        broken_by(&[("/items/1/backlog_cost", json!(1))], &replacing(4, "line 2 0 5 B 5")),
        ["shortage"]
    );
    assert_eq!(broken_by(&[("/items/0/safety_stock", json!(1))], &GOOD), ["safety stock"]);
    let more = replacing(4, "line 2 0 8 B 8");
    assert_eq!(broken_by(&[("/settings", json!({"warehouse_capacity": 1}))], &more), ["warehouse"]);
    assert_eq!(
        broken_by(&[("/settings", json!({"final_surplus": "forbidden"}))], &more),
        ["final surplus"]
    );
    let bought = |quantity: f64| {
        with(
            &plan_of(&GOOD),
            "/purchases",
            json!([{"item": "A", "period": 1, "quantity": quantity}]),
        )
    };
    assert_eq!(broken_rules(&two_items(), &bought(1.0)), ["purchase"]);
    assert_eq!(broken_rules(&two_items(), &bought(-1.0)), ["purchase", "quantity", "shortage"]);
}

#[test]
fn wear_stays_within_its_limit_and_maintenance_keeps_its_rules() {
    let broken = |variant, rows: &[&str]| {
        broken_rules(
            &worn_line([80.0, 80.0], 200.0, variant),
            &plan_of(&[&["line 1 0 10 >A", "line 1 10 90 A 80"], rows].concat()),
        )
    };
    let together = ["line 1 90 100 service 1", "line 1 90 100 A>B", "line 1 100 180 B 80"];
    assert!(broken([false, true, true], &together).is_empty());
    assert_eq!(broken([false, true, true], &together[1..]), ["wear"]);
    assert_eq!(broken([false, true, false], &together), ["overlap"]);
    assert_eq!(broken([false, false, true], &together), ["changeover"]);
    assert_eq!(broken([false, false, true], &[together[1], together[0], together[2]]), ["setup"]);
    assert_eq!(
        broken([true, true, true], &["line 1 90 94 service 2", together[1], together[2]]),
        ["wear"]
    );
    assert_eq!(
        broken([true, true, true], &["line 1 90 97 service 3.5", together[1], together[2]]),
        ["quantity"]
    );
    assert_eq!(
        broken(
            [false, true, true],
            &[together[1], "line 1 100 180 B 80", "line 1 170 180 service 1"]
        ),
        ["overlap", "wear"]
    );
}

#[test]
fn components_are_there_when_a_run_takes_them() {
    let plant = with(&four_items([0.0, 0.0]), "/settings/repeat_lots", json!("yes"));
    let streamed = with(&plant, "/settings/lot_transfer", json!("streaming"));
    let plan = |last: &[&str]| {
        plan_of(&[&["C 1 0 0 >3", "C 1 0 0.3 3 3", "C 1 0.3 0.3 3>4", "A 1 0 0 >1"], last].concat())
    };
    let whole = "C 1 0.3 0.6 4 3";
    assert!(broken_rules(&plant, &plan(&[whole, "A 1 0.6 0.9 1 3"])).is_empty());
    assert_eq!(broken_rules(&plant, &plan(&[whole, "A 1 0.59 0.89 1 3"])), ["components"]);
    assert!(broken_rules(&streamed, &plan(&[whole, "A 1 0.3 0.6 1 3"])).is_empty());
    assert_eq!(broken_rules(&streamed, &plan(&[whole, "A 1 0.29 0.59 1 3"])), ["components"]);
    assert_eq!(
        broken_rules(&plant, &plan(&["C 1 0.3 0.4 4 1", "C 1 0.4 0.6 4 2", "A 1 0.6 0.9 1 3"])),
        ["split run"]
    );
}

#[test]
fn lots_and_positions_agree_with_the_runs_and_the_pins() {
    let position = |item: &str, column: &str, position: u32| json!({"item": item, "resource": "line", "period": 1, column: position});
    assert_eq!(
        broken_rules(&two_items(), &with(&plan_of(&GOOD), "/lots/0/quantity", json!(5))),
        ["lot"]
    );
    assert_eq!(
        broken_rules(
            &two_items(),
            &with(&plan_of(&GOOD), "/positions", json!([position("A", "position", 2)]))
        ),
        ["lot"]
    );
    let pin = |decision: &str, item: &str, quantity: u32| {
        with(&position(item, "quantity", quantity), "/decision", json!(decision))
    };
    for pins in [
        json!([pin("lot", "A", 5)]),
        json!([pin("position", "A", 2), pin("position", "B", 1)]),
        json!([{"decision": "freeze", "period": 2}]),
    ] {
        assert_eq!(broken_by(&[("/pins", pins)], &GOOD), ["pin"]);
    }
    assert!(
        broken_by(
            &[(
                "/pins",
                json!([pin("lot", "A", 4), pin("position", "A", 2), pin("position", "B", 7)])
            )],
            &GOOD
        )
        .is_empty()
    );
}
