//! A plan that must be rejected for each rule, and what the new costs come to.

use super::*;

fn lot_for_lot() -> Value {
    plan_of(&[("A", 2, 4.0), ("A", 3, 3.0), ("B", 2, 8.0), ("B", 3, 6.0)])
}

fn carrying(plan: &Value, setups: &[(&str, u32)]) -> Value {
    let row =
        |&(item, period): &(&str, u32)| json!({"item": item, "resource": "line", "period": period});
    with(plan, "/carried_setups", setups.iter().map(row).collect())
}

#[test]
fn each_change_of_the_data_breaks_its_own_rule() {
    assert_eq!(cost(&two_levels(), &lot_for_lot()), 60.0);
    let crew = [
        ("/resources/-", json!({"resource": "crew"})),
        ("/extra_resources", json!([{"item": "B", "also_holds": "crew", "unit_time": 1}])),
    ];
    let family = [
        ("/setup_families", json!([{"setup_family": "F", "resource": "line", "setup_time": 16}])),
        ("/operations/0/setup_family", json!("F")),
    ];
    let capped = [
        ("/capacity/1/time", json!(10)),
        ("/resources/0", json!({"resource": "line", "overtime_cost": 1, "max_overtime": 4})),
    ];
    let cases: [(Changes, &[&str]); 14] = [
        (&[("/bom/0/quantity", json!(2.1))], &["component"]),
        (&[("/bom/0/periods_ahead", json!(1))], &["component"]),
        (&[("/items/1/lead_time", json!(1))], &["component", "lead time"]),
        (&[("/items/1/scrap", json!(0.1))], &["component"]),
        (&[("/items/0/scrap", json!(0.1))], &["demand"]),
        (&[("/demand/4/quantity", json!(1))], &["demand"]),
        (&[("/items/1/closing_stock", json!(1))], &["closing stock"]),
        (&[("/items/0/min_lot", json!(4))], &["minimum lot"]),
        (&[("/items/1/max_lot", json!(7))], &["maximum lot"]),
        (&[("/items/0/lot_multiple", json!(2))], &["lot multiple"]),
        (&crew, &["capacity"]),
        (&family, &["capacity"]),
        (&capped, &["overtime"]),
        (
            &[
                ("/items/1/backlog_cost", json!(1)),
                ("/bom/0/quantity", json!(2.1)),
                ("/settings", json!({"final_backlog": "allowed"})),
            ],
            &["component"],
        ),
    ];
    for (changes, rules) in cases {
        assert_eq!(
            broken_rules(&with_all(&two_levels(), changes), &lot_for_lot()),
            rules,
            "{changes:?}"
        );
    }
}

#[test]
fn whole_units_refuse_a_fraction() {
    let plan = with(&lot_for_lot(), "/lots/3/quantity", json!(6.5));
    assert_eq!(cost(&two_levels(), &plan), 60.5);
    assert_eq!(
        broken_rules(&with(&two_levels(), "/items/1/whole_units", json!("yes")), &plan),
        ["lot multiple"]
    );
}

#[test]
fn components_needed_before_the_first_period_come_from_the_opening_stock() {
    let ahead = with_all(
        &two_levels(),
        &[("/bom/0/periods_ahead", json!(1)), ("/items/1/initial_stock", json!(13))],
    );
    let plan = plan_of(&[("A", 1, 7.0), ("B", 1, 1.0)]);
    assert_eq!(broken_rules(&ahead, &plan), ["component"]);
    assert_eq!(
        cost(&with(&ahead, "/items/1/initial_stock", json!(14)), &plan),
        30.0 + 3.0 * 10.0 + 3.0
    );
}

#[test]
fn only_an_item_with_a_price_is_bought_and_then_takes_no_components() {
    let plan =
        with(&plan_of(&[]), "/purchases", json!([{"item": "A", "period": 2, "quantity": 7}]));
    assert_eq!(broken_rules(&two_levels(), &plan), ["supplier"]);
    let buyable = with_all(
        &two_levels(),
        &[("/items/0/purchase_price", json!(5)), ("/items/0/order_cost", json!(4))],
    );
    assert_eq!(cost(&buyable, &plan), 35.0 + 4.0 + 9.0);
    assert_eq!(
        broken_rules(
            &buyable,
            &with(&plan, "/purchases/-", json!({"item": "A", "period": 2, "quantity": 1}))
        ),
        ["one lot"]
    );
    let pinned = with(
        &buyable,
        "/pins",
        json!([{"decision": "purchase", "item": "A", "period": 2, "quantity": 8}]),
    );
    assert_eq!(broken_rules(&pinned, &plan), ["pin"]);
}

#[test]
fn a_backlog_remains_at_the_end_only_by_the_setting() {
    let (late, plan) = (with(&two_levels(), "/items/0/backlog_cost", json!(2)), plan_of(&[]));
    assert_eq!(broken_rules(&late, &plan), ["final backlog"]);
    assert_eq!(
        cost(&with(&late, "/settings", json!({"final_backlog": "allowed"})), &plan),
        2.0 * (4.0 + 7.0)
    );
}

#[test]
fn a_setup_is_carried_only_if_it_can_have_been_the_last() {
    let keeps = with(&two_levels(), "/resources/0/setup_carry_over", json!("yes"));
    let opens_with_b = with(&keeps, "/resources/0/initial_setup", json!("B"));
    assert_eq!(cost(&keeps, &carrying(&lot_for_lot(), &[("B", 3)])), 40.0);
    assert_eq!(
        cost(&opens_with_b, &carrying(&lot_for_lot(), &[("B", 1), ("B", 2), ("A", 3)])),
        30.0
    );
    let refused: [(&Value, &[(&str, u32)]); 5] = [
        (&two_levels(), &[("B", 3)]),
        (&keeps, &[("A", 3), ("B", 3)]),
        (&keeps, &[("B", 2)]),
        (&keeps, &[("B", 1)]),
        (&opens_with_b, &[("B", 1), ("B", 2), ("B", 3)]),
    ];
    for (instance, setups) in refused {
        assert_eq!(
            broken_rules(instance, &carrying(&lot_for_lot(), setups)),
            ["carry-over"],
            "{setups:?}"
        );
    }
}

#[test]
fn a_family_is_set_up_once_a_period_unless_its_setup_is_carried() {
    let family = with_all(
        &two_levels(),
        &[
            (
                "/setup_families",
                json!([{"setup_family": "F", "resource": "line", "setup_cost": 100}]),
            ),
            ("/operations/0/setup_family", json!("F")),
            ("/operations/1/setup_family", json!("F")),
            ("/resources/0/setup_carry_over", json!("yes")),
        ],
    );
    assert_eq!(cost(&family, &lot_for_lot()), 260.0);
    assert_eq!(cost(&family, &carrying(&lot_for_lot(), &[("B", 3)])), 140.0);
}

#[test]
fn a_period_cost_replaces_the_usual_one_in_its_period_only() {
    let costs = json!([
        {"cost": "setup_cost", "item": "B", "resource": "line", "period": 3, "amount": 7},
        {"cost": "setup_cost", "item": "B", "period": 3, "amount": 50},
        {"cost": "unit_cost", "item": "A", "period": 2, "amount": 0.5},
        {"cost": "holding_cost", "item": "B", "period": 1, "amount": 9},
        {"cost": "overtime_cost", "resource": "line", "period": 2, "amount": 4},
    ]);
    let changes = [
        ("/period_costs", costs),
        ("/items/1/initial_stock", json!(1)),
        ("/resources/0/overtime_cost", json!(1)),
        ("/capacity/1/time", json!(14)),
    ];
    assert_eq!(cost(&with_all(&two_levels(), &changes), &lot_for_lot()), 47.0 + 2.0 + 11.0 + 4.0);
}

/// The worked example of Tempelmeier and Derstroff, whose costs are not published.
#[test]
fn the_papers_plan_with_open_orders_and_a_lead_time_leaves_the_papers_stocks() {
    let demand: [&[f64]; 2] = [
        &[111., 110., 103., 118., 104., 106., 101., 111.],
        &[166., 152., 148., 156., 125., 116., 139., 153.],
    ];
    let mut plant = one_machine(
        1_000.0,
        &[(1.0, 0.0, 0.0, demand[0]), (1e3, 0.0, 0.0, demand[1]), (1e6, 0.0, 0.0, &[0.0; 8])],
    );
    plant["items"][2]["lead_time"] = json!(2);
    plant["bom"] = json!([{"parent": "A", "component": "C", "quantity": 1}, {"parent": "B", "component": "C", "quantity": 1}]);
    plant["receipts"] = json!([{"item": "C", "period": 1, "quantity": 292}, {"item": "C", "period": 2, "quantity": 350}]);
    let made = [
        ("A", [111., 156., 175., 0., 104., 143., 175., 0.]),
        ("B", [166., 172., 175., 175., 175., 0., 139., 153.]),
        ("C", [488., 0., 422., 0., 467., 0., 0., 0.]),
    ];
    let lots: Vec<_> = made
        .iter()
        .flat_map(|&(item, lots)| (1..).zip(lots).map(move |(period, lot)| (item, period, lot)))
        .collect();
    let stocks =
        [46 + 118 + 37 + 111, 20 + 47 + 66 + 116, 15 + 37 + 175 + 143 + 153].map(f64::from);
    assert_eq!(cost(&plant, &plan_of(&lots)), stocks[0] + 1e3 * stocks[1] + 1e6 * stocks[2]);
}
