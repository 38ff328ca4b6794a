//! Rolling forward neither loses a plan nor invents stock.

use super::*;
use lotwise::InputFile;
use lotwise::internal::Subject;
use lotwise::internal::catalogue::example;
use lotwise::internal::what_if::roll::roll;

fn assert_rest_passes(instance: &Instance, plan: &Plan) {
    let (planned, data) = (planned(instance, plan), instance.to_json());
    for elapsed in 1..parse(&data)["periods"].as_array().unwrap().len() {
        let rolled = roll(&planned, elapsed, &[]).unwrap_or_else(|error| panic!("{error}: {data}"));
        let check = lotwise::check(&rolled.instance, &InputFile::new("rest", rolled.rest_of_plan));
        let broken = check.unwrap().violations().to_vec();
        assert!(
            broken.is_empty(),
            "after {elapsed}: {broken:?}\n{}\n{}",
            parse(&data),
            parse(&plan.to_json())
        );
    }
}

#[test]
fn what_was_set_aside_for_a_lot_is_still_there() {
    let instance = csv_case("roll-ahead");
    let plan = Planned::from_json(&instance, &case("roll-ahead/plan").to_string()).unwrap();
    let rolled = roll(&plan, 1, &[]).unwrap().instance;
    assert_eq!(solve(&rolled, "auto", 100).cost(), Some(200.0));

    let instance = read(&case("component-used-twice/instance"));
    assert_rest_passes(&instance, &solve(&instance, "auto", 100));
}

#[test]
fn the_rest_of_any_plan_passes_after_a_roll_as_planned() {
    for mut data in cases(60).flat_map(random_instances) {
        let has_goals = ["production", "sequencing"].contains(&data["kind"].as_str().unwrap());
        for allows_shortfalls in [false, true].into_iter().filter(|&it| has_goals || !it) {
            if allows_shortfalls {
                data["settings"]["shortfalls"] = json!("allowed");
            }
            let instance = read(&data);
            let plan = solve(&instance, "auto", 20);
            if plan.cost().is_some() {
                assert_rest_passes(&instance, &plan);
            }
        }
    }
}

/// After one period without any demand.
fn after_a_quiet_start(instance: &Instance, keys: &[&str]) -> Instance {
    let data = parse(&instance.to_json());
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let first = data["demand"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|row| row["period"] == data["periods"][0]["period"]);
    let none = |row: &Value| {
        (keys.iter().fold(Subject::new("demand"), |it, key| it.with(key, &text(&row[key]))), 0.0)
    };
    let planned = planned(instance, &solve(instance, "auto", 100));
    roll(&planned, 1, &first.map(none).collect::<Vec<_>>()).unwrap().instance
}

#[test]
fn a_store_that_a_quiet_period_overfills_drains() {
    let line = one_machine(50.0, &[(1.0, 0.0, 1.0, &[30.0, 5.0, 5.0, 30.0])]);
    let changes =
        [("/kind", json!("sequencing")), ("/settings", json!({"warehouse_capacity": 10}))];
    let ward = parse(&example("hospital-week").unwrap().to_json());
    let small = ["protected", "unprotected"].map(|it| format!("/settings/{it}_capacity"));
    let ward =
        small.iter().fold(with(&ward, "/stock", json!([])), |ward, it| with(&ward, it, json!(1)));
    for (data, keys) in
        [(with_all(&line, &changes), ["item", "period"]), (ward, ["device", "period"])]
    {
        let rolled = after_a_quiet_start(&read(&data), &keys);
        assert!(rolled.notes().iter().any(|note| note.contains("overfills a store")));
        assert!(solve(&rolled, "auto", 100).cost().is_some());

        let strict =
            with(&parse(&rolled.to_json()), "/settings/overfull_start", json!("forbidden"));
        let reasons = solve(&read(&strict), "auto", 100).reasons().to_vec();
        assert!(reasons[0].contains("the opening stock, which overfills a store"), "{reasons:?}");
    }
}

#[test]
fn nothing_may_be_added_to_an_overfull_store() {
    let line = one_machine(50.0, &[(0.0, 0.0, 100.0, &[5.0, 30.0])]);
    let changes = [
        ("/kind", json!("sequencing")),
        ("/settings", json!({"warehouse_capacity": 10, "overfull_start": "allowed"})),
        ("/items/0/initial_stock", json!(25)),
    ];
    let line = with_all(&line, &changes);
    assert_facts(
        &parse(&solve(&read(&line), "auto", 100).to_json()),
        &["lots: period quantity = 2 10"],
    );
    let early = solve(
        &read(&with_all(&line, &[("/settings", json!({})), ("/capacity/1/time", json!(0))])),
        "auto",
        100,
    );
    let early =
        with(&with(&parse(&early.to_json()), "/status", json!("feasible")), "/cost", Value::Null);
    assert_eq!(broken_rules(&line, &early), ["warehouse"]);
}

#[test]
fn a_plant_that_starts_above_its_stock_limit_may_ship_it_in_its_own_time() {
    let dairy = fixture("rounds-two-shops");
    let full = with_all(
        &dairy,
        &[("/items/0/initial_stock", json!(5_000)), ("/items/0/max_stock", json!(10))],
    );
    assert!(solve(&read(&full), "auto", 100).cost().is_none());
    let allowed = with(&full, "/settings", json!({"overfull_start": "allowed"}));
    assert!(solve(&read(&allowed), "auto", 100).cost().is_some());
}

#[test]
fn a_lot_that_is_reported_on_another_resource_is_not_counted_twice() {
    let mut plant = one_machine(50.0, &[(1.0, 0.0, 100.0, &[10.0, 10.0])]);
    for resource in ["spare", "oven"] {
        push(&mut plant, "resources", json!({"resource": resource}));
    }
    push(&mut plant, "operations", json!({"item": "A", "resource": "spare", "unit_time": 1}));
    let instance = read(&plant);
    let planned = planned(&instance, &solve(&instance, "auto", 100));
    let lot =
        |on: &str| Subject::new("lot").with("item", "A").with("resource", on).with("period", "1");
    let refusal = |on: &str| roll(&planned, 1, &[(lot(on), 18.0)]).err().unwrap().to_string();
    assert!(refusal("oven").contains("no operation"), "{}", refusal("oven"));
    assert!(refusal("spare").contains("Report that one too"), "{}", refusal("spare"));
    let moved = roll(&planned, 1, &[(lot("spare"), 18.0), (lot("line"), 0.0)]).unwrap();
    assert_facts(&parse(&moved.instance.to_json()), &["items: initial_stock = 8"]);
}

#[test]
fn a_period_that_is_added_without_capacity_is_named_and_can_be_opened() {
    let mut plant = one_machine(10.0, &[(1.0, 0.0, 1.0, &[10.0, 10.0])]);
    assert_eq!(read(&plant).notes(), [""; 0]);
    push(&mut plant, "periods", json!({"period": "3"}));
    push(&mut plant, "demand", json!({"item": "A", "period": "3", "quantity": 10}));
    let instance = read(&plant);
    assert!(instance.notes()[0].contains("no row after period 2, so nothing can be made in 3"));
    let reasons = solve(&instance, "auto", 100).reasons().to_vec();
    assert!(
        reasons.iter().any(|it| it.contains("Add 10 time units on line in period 3.")),
        "{reasons:?}"
    );
}
