//! Each rule rejects a plan that breaks only it.

use super::*;

fn broken(instance: &Value, changes: &[(&str, Value)], plan: &Value) -> Vec<&'static str> {
    broken_rules(&with_all(instance, changes), plan)
}

fn costs(instance: &Value, plan: &Value) -> Vec<(String, f64)> {
    let lotwise::internal::Figure::Shares(shares) = view(instance, plan, "cost").figures.remove(0)
    else {
        panic!()
    };
    shares.parts.into_iter().filter(|part| part.1 > 0.0).collect()
}

#[test]
fn good_plans_pass_with_their_cost_by_cause() {
    let named = |parts: &[(&str, f64)]| {
        parts.iter().map(|&(name, cost)| (name.to_owned(), cost)).collect::<Vec<_>>()
    };
    assert_eq!(
        costs(&dairy(), &dairy_plan()),
        named(&[
            ("Setups", 50.0),
            ("Holding at customers", 9.0),
            ("Trips", 10.0),
            ("Driving", 12.0)
        ])
    );
    assert_eq!(
        costs(&bakery(), &bakery_plan()),
        named(&[("Changeovers", 20.0), ("Trips", 10.0), ("Driving", 12.0)])
    );
}

#[test]
fn limits_of_the_plant_the_vehicles_and_the_stores_hold() {
    let store = |column: &str, units: &str| {
        table(&format!("customer item {column}"), &[&format!("east milk {units}")])
    };
    let family = [
        ("/setup_families", table("setup_family resource setup_time", &["white filler 10"])),
        ("/operations/0/setup_family", json!("white")),
    ];
    for (changes, rule) in [
        (&[("/capacity/0/time", json!(20.5))][..], "capacity"),
        (&family, "capacity"),
        (&[("/vehicles/0/load_limit", json!(18))], "load"),
        (&[("/items/0/size", json!(1.1))], "load"),
        (&[("/customer_stock", store("max_stock", "10"))], "stock limit"),
        (&[("/items/0/initial_stock", json!(3)), ("/items/0/max_stock", json!(2))], "stock limit"),
        (&[("/customer_stock", store("initial_backlog", "1"))], "shortage"),
        (&[("/operations", json!([]))], "operation"),
    ] {
        assert_eq!(broken(&dairy(), changes, &dairy_plan()), [rule], "{changes:?}");
    }
}

#[test]
fn quantities_must_be_there_and_be_possible() {
    assert_eq!(
        broken_rules(&dairy(), &with(&dairy_plan(), "/lots/0/quantity", json!(18))),
        ["shortage"]
    );
    let negative = with(
        &with(&dairy_plan(), "/lots/0/quantity", json!(20)),
        "/lots/-",
        json!({"item": "milk", "resource": "filler", "period": "Tue", "quantity": -1}),
    );
    assert_eq!(broken_rules(&dairy(), &negative), ["quantity"]);
    let half = with(&dairy_plan(), "/lots/0/quantity", json!(19.5));
    assert_eq!(broken(&dairy(), &[("/items/0/whole_units", json!("yes"))], &half), ["whole units"]);
}

#[test]
fn a_stock_limit_may_hold_only_after_the_periods_demand() {
    let limited = |most: &str| {
        let stock = table("customer item max_stock", &[&format!("east milk {most}")]);
        with_all(
            &dairy(),
            &[("/customer_stock", stock), ("/settings", json!({"max_stock_holds": "period_end"}))],
        )
    };
    assert!(broken_rules(&limited("5"), &dairy_plan()).is_empty());
    assert_eq!(broken_rules(&limited("4"), &dairy_plan()), ["stock limit"]);
    assert_eq!(["5", "0"].map(|most| optimum(&limited(most))), [81.0, 93.0]);
}

#[test]
fn backlog_is_charged_and_must_be_cleared_unless_that_is_allowed() {
    let (late, short) = (
        with(&dairy(), "/customer_stock", table("customer item backlog_cost", &["east milk 7"])),
        with(&dairy_plan(), "/deliveries/1/quantity", json!(9)),
    );
    assert_eq!(broken_rules(&late, &short), ["shortage"]);
    assert!(
        costs(&with(&late, "/settings", json!({"final_backlog": "allowed"})), &short)
            .contains(&("Backlog".to_owned(), 14.0))
    );
}

#[test]
fn stops_must_match_the_deliveries_and_be_made_once() {
    let stop = |row: &str| {
        with(
            &dairy_plan(),
            "/stops/-",
            table("customer vehicle period position", &[row])[0].clone(),
        )
    };
    assert_eq!(
        broken(&dairy(), &[("/vehicles/0/load_limit", json!(30))], &stop("north van Mon 3")),
        ["stop"]
    );
    assert_eq!(broken_rules(&dairy(), &stop("dairy van Mon 1.5")), ["stop"]);
    assert_eq!(broken_rules(&dairy(), &stop("north bike Mon 1")), ["split delivery"]);
    assert!(
        broken(
            &dairy(),
            &[("/settings", json!({"split_deliveries": "yes"}))],
            &stop("north bike Mon 1")
        )
        .is_empty()
    );
    assert_eq!(
        broken_rules(&dairy(), &with(&dairy_plan(), "/stops/0/period", json!("Tue"))),
        ["no stop"]
    );
}

#[test]
fn fixed_routes_are_driven_by_their_own_vehicle_in_order_and_every_period() {
    let broken = |skips: &str, rows: &[&str]| {
        broken(
            &dairy(),
            &[
                ("/settings", json!({"skip_stops": skips})),
                ("/fixed_routes", table("vehicle customer position", rows)),
            ],
            &dairy_plan(),
        )
    };
    assert!(broken("yes", &["van north 1", "van east 2"]).is_empty());
    for (skips, rows) in [
        ("no", &["van north 1", "van east 2"][..]),
        ("yes", &["van north 2", "van east 1"]),
        ("yes", &["van north 1"]),
        ("yes", &["bike east 1"]),
    ] {
        assert_eq!(broken(skips, rows), ["fixed route"], "{rows:?}");
    }
}

#[test]
fn pins_and_freezes_hold() {
    for rows in [
        &["lot - milk filler - Mon 20"][..],
        &["lot - milk filler - Tue 1"],
        &["delivery east milk - van Mon 0"],
        &["stop east - - van Mon 0"],
        &["stop east - - van Tue 1"],
        &["stop east - - van Mon 1", "stop north - - van Mon 2"],
        &["freeze - - - - Mon"],
    ] {
        assert_eq!(broken(&dairy(), &[("/pins", pins(rows))], &dairy_plan()), ["pin"], "{rows:?}");
    }
    assert!(
        broken(
            &dairy(),
            &[("/pins", pins(&["stop east - - van Mon 9", "freeze - - - - Tue"]))],
            &dairy_plan()
        )
        .is_empty()
    );
}

#[test]
fn times_of_the_trips_hold() {
    let leaving = |time: f64| with(&bakery_plan(), "/departures/0/departure", json!(time));
    assert_eq!(broken_rules(&bakery(), &leaving(16.0)), ["departure"]);
    assert_eq!(broken_rules(&bakery(), &leaving(18.5)), ["freshness"]);
    assert_eq!(broken(&bakery(), &[("/places/2/closes", json!(25.5))], &bakery_plan()), ["window"]);
    // Waiting for a window ages the goods, and holds up the stops after it.
    assert_eq!(broken(&bakery(), &[("/places/1/opens", json!(22))], &bakery_plan()), ["freshness"]);
}

#[test]
fn the_work_of_a_line_holds() {
    let replacing = |at: usize, rows: &[&str]| {
        with_activities(&bakery_plan(), &[&BAKING[..at], rows, &BAKING[at + 1..]].concat())
    };
    for (at, rows, rule) in [
        (1, &["changeover rolls - 5 7"][..], "overlap"),
        (1, &["changeover rolls - 12 13"], "duration"),
        (1, &[], "setup"),
        (0, &["run loaves east 0 6 6"], "order"),
    ] {
        assert_eq!(broken_rules(&bakery(), &replacing(at, rows)), [rule], "{rows:?}");
    }
    let in_parts = replacing(0, &["run loaves north 0 2 2", "run loaves north 3 7 4"]);
    assert!(broken_rules(&bakery(), &in_parts).is_empty());
    assert_eq!(
        broken(&bakery(), &[("/settings/split_orders", json!("no"))], &in_parts),
        ["split order"]
    );
    assert_eq!(broken(&bakery(), &[("/capacity/0/time", json!(16))], &bakery_plan()), ["capacity"]);
    assert_eq!(
        broken(&bakery(), &[("/items/1/min_lot", json!(5))], &bakery_plan()),
        ["minimum lot"]
    );
    assert_eq!(
        broken_rules(&bakery(), &with(&bakery_plan(), "/lots/0/quantity", json!(7))),
        ["lot"]
    );
    assert_eq!(
        broken_rules(&bakery(), &with(&bakery_plan(), "/deliveries/0/quantity", json!(5))),
        ["order"]
    );
}
