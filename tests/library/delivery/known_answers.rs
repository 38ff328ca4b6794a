//! The papers' test values, and cases that are worked out by hand.

use super::*;
use lotwise::internal::catalogue::generate;

/// The example of Belo-Filho, Amorim and Almada-Lobo.
pub fn four_customers() -> Value {
    let operations = lists(2, 3).filter(|it| it[1] < 2).map(|it| json!({"item": it[0] + 1, "resource": it[1] + 1, "unit_time": 1, "setup_time": 10, "setup_cost": 250}));
    let orders = ["C1 2", "C1 3", "C2 1", "C2 3", "C3 1", "C3 2", "C4 1", "C4 2", "C4 3"]
        .map(|it| format!("{it} day 50"));
    let ways = [
        "plant C1 20",
        "plant C2 40",
        "plant C3 20",
        "plant C4 20",
        "C1 C2 20",
        "C1 C3 20",
        "C1 C4 40",
        "C2 C3 34.6",
        "C2 C4 60",
        "C3 C4 34.6",
    ];
    json!({
        "kind": "delivery",
        "settings": {"make_to": "order"},
        "periods": [{"period": "day"}],
        "items": table("item min_lot shelf_life", &["1 5 200", "2 5 400", "3 5 150"]),
        "resources": table("resource initial_setup", &["1 1", "2 1"]),
        "capacity": table("resource period time", &["1 day 400", "2 day 400"]),
        "operations": operations.collect::<Value>(),
        "places": table("place opens closes", &["plant", "C1 150 200", "C2 200 250", "C3 250 300", "C4 250 300"]),
        "distances": table("from_place to_place distance", &ways),
        "vehicles": table("vehicle load_limit trip_cost", &["1 250 250", "2 250 250", "3 250 250", "4 250 250"]),
        "demand": table("customer item period quantity", &orders.each_ref().map(String::as_str)),
    })
}

#[test]
fn the_example_of_four_customers_has_its_papers_costs() {
    let lasting = with(&four_customers(), "/items", table("item min_lot", &["1 5", "2 5", "3 5"]));
    let unsplit = |instance: &Value| with(instance, "/settings/split_orders", json!("no"));
    let costs = [four_customers(), lasting.clone(), unsplit(&four_customers()), unsplit(&lasting)]
        .map(|it| cost_with(&it, "auto", 500));
    assert_eq!(costs, [1654.6, 1154.6, 1660.0, 1410.0]);
}

#[test]
fn the_papers_searches_start_from_its_first_plan_and_improve_it() {
    assert_eq!(cost_with(&four_customers(), "alns", 0), 2450.0);
    for method in ["alns", "fix-and-optimize"] {
        assert!(
            (1654.6..2000.0).contains(&cost_with(&four_customers(), method, 3_000)),
            "{method}"
        );
    }
}

#[test]
fn the_thesis_fleet_has_its_sizes() {
    let instance = parse(
        &generate("stocked-customers", 1, &[("customers", "10"), ("items", "1")])
            .unwrap()
            .to_json(),
    );
    let limits: Vec<_> = instance["vehicles"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["load_limit"].clone())
        .collect();
    assert_eq!(limits, [1600, 1600, 2400]);
    assert!(
        instance["capacity"][0]["time"] == 0
            && instance["items"][0]["initial_stock"].as_f64() > Some(500.0)
    );
}

#[test]
fn two_families_share_the_plants_time_as_in_production() {
    for (time, cost) in [(30, 200.0), (40, 160.0), (50, 120.0)] {
        let instance = with_all(
            &dairy(),
            &[
                ("/items", table("item holding_cost", &["a 1", "b 1"])),
                ("/capacity", table("resource time", &[&format!("filler {time}")])),
                (
                    "/setup_families",
                    table(
                        "setup_family resource setup_time setup_cost",
                        &["A filler 5 50", "B filler 5 50"],
                    ),
                ),
                (
                    "/operations",
                    table(
                        "item resource unit_time setup_family",
                        &["a filler 1 A", "b filler 1 B"],
                    ),
                ),
                ("/vehicles", table("vehicle load_limit distance_cost", &["van 99 0"])),
                (
                    "/demand",
                    table(
                        "customer item period quantity",
                        &["east a Mon 10", "east a Tue 10", "east b Mon 10", "east b Tue 10"],
                    ),
                ),
            ],
        );
        assert_eq!(optimum(&instance), cost);
    }
}

#[test]
fn stock_limits_backlog_splitting_and_fixed_routes_each_change_the_optimum() {
    let optimum_with = |changes: &[(&str, Value)]| optimum(&with_all(&dairy(), changes));
    assert_eq!(optimum_with(&[]), 81.0);
    // The bike takes Tuesday's milk to the east.
    assert_eq!(
        optimum_with(&[("/customer_stock", table("customer item max_stock", &["east milk 6"]))]),
        93.0
    );
    assert_eq!(
        optimum_with(&[(
            "/customer_stock",
            table("customer item backlog_cost", &["east milk 0.5", "north milk 0.5"])
        )]),
        77.0
    );
    assert_eq!(
        optimum_with(&[("/fixed_routes", table("vehicle customer", &["van north", "van east"]))]),
        103.0
    );
    let bikes = ("/vehicles", table("vehicle load_limit", &["one 5", "two 5"]));
    assert!(
        why_infeasible(&with_all(&dairy(), std::slice::from_ref(&bikes)))
            .contains("east needs a load of 6 by Mon, and the vehicles can bring it 5")
    );
    assert_eq!(optimum_with(&[bikes, ("/settings", json!({"split_deliveries": "yes"}))]), 93.0);
}

#[test]
fn a_short_shelf_life_takes_a_second_vehicle_and_a_minimum_lot_a_surplus() {
    assert_eq!(optimum(&bakery()), 42.0);
    let far_apart =
        with_all(&bakery(), &[("/places/1/closes", json!(20)), ("/places/2/opens", json!(30))]);
    assert_eq!(optimum(&far_apart), 48.0);
    let plan = solve(&read(&with(&bakery(), "/items/1/min_lot", json!(7))), "auto", 50);
    assert_eq!(
        (plan.cost(), &parse(&plan.to_json())["lots"][1]["quantity"]),
        (Some(42.0), &json!(7))
    );
}

#[test]
fn an_order_that_cannot_arrive_in_time_or_fresh_is_named_with_the_reason() {
    for (changes, reason) in [
        (
            &[("/items/1/shelf_life", json!(7))][..],
            "The order of 4 of rolls for east cannot arrive fresh: making it takes at least 4 and the drive 4, and it keeps for 7.",
        ),
        (
            &[("/places/1/opens", json!(0)), ("/places/1/closes", json!(8))],
            "The orders of north cannot arrive in time: making them takes at least 6 and the drive 3, so they come at 9, and it closes at 8.",
        ),
        (&[("/capacity/0/time", json!(13))], "so it expires by 23, and the customer opens at 25."),
        (
            &[("/demand/0/quantity", json!(21))],
            "The orders of north are a load of 21, and the largest vehicle takes 20.",
        ),
        (
            &[(
                "/places",
                table("place x y closes", &["bakery 0 0", "north 0 3 10", "east 4 0 12"]),
            )],
            "they must be made by 8, which takes 10, and the lines have 8.",
        ),
    ] {
        let reasons = why_infeasible(&with_all(&bakery(), changes));
        assert!(reasons.contains(reason), "{reasons}");
    }
    // Only the changeover is too much here, which no bound sees.
    let tight = solve(
        &read(&with(
            &bakery(),
            "/places",
            table("place x y closes", &["bakery 0 0", "north 0 3 14", "east 4 0 15"]),
        )),
        "auto",
        30,
    );
    assert_eq!(tight.status(), Status::NoPlan);
    assert!(
        tight.reasons()[0].starts_with("The closest attempt lacks 1 of "),
        "{:?}",
        tight.reasons()
    );
}

#[test]
fn a_plant_that_cannot_serve_its_customers_says_why() {
    for (changes, reason) in [
        (&[("/capacity/0/time", json!(9))][..], "by Mon takes at least 10, and the plant has 9."),
        (
            &[("/operations", json!([]))],
            "The customers need 10 of milk by Mon. The plant has 0, and no operation makes it.",
        ),
        (
            &[("/customer_stock", table("customer item max_stock", &["east milk 5"]))],
            "east uses 6 of milk in Mon, and has room for 5.",
        ),
        (
            &[("/vehicles", table("vehicle load_limit", &["van 8"]))],
            "a load of 10 by Mon, and all vehicles together take 8.",
        ),
        (
            &[("/pins", pins(&["stop east - - van Mon 0"]))],
            "No plan keeps the pins and all limits at once.\nThe closest attempt breaks a rule.",
        ),
    ] {
        let reasons = why_infeasible(&with_all(&dairy(), changes));
        assert!(reasons.contains(reason), "{reasons}");
    }
}
