//! The papers' cases, and cases that are small enough to work out by hand.

use super::*;

#[test]
fn two_items_that_wear_the_tool_cost_what_the_variants_say() {
    for keeps_setup in [false, true] {
        let cost = |is_stepwise, overlaps| {
            optimum(&worn_line([80.0, 80.0], 180.0, [is_stepwise, keeps_setup, overlaps]))
        };
        assert_eq!([cost(false, true), cost(false, false)], [130.0, 10_130.0]);
        assert_eq!([cost(true, true), cost(true, false)], [112.0, 6_112.0]);
    }
}

#[test]
fn a_long_run_pays_for_the_setup_that_maintenance_loses() {
    for overlaps in [false, true] {
        let cost = |is_stepwise, keeps_setup| {
            optimum(&worn_line([150.0, 0.0], 200.0, [is_stepwise, keeps_setup, overlaps]))
        };
        assert_eq!([cost(false, true), cost(false, false)], [80.0, 130.0]);
        assert_eq!([cost(true, true), cost(true, false)], [62.0, 112.0]);
    }
}

#[test]
fn a_cheap_setup_for_another_item_does_not_stand_in_for_the_lost_one() {
    let plant = worn_line([150.0, 0.0], 200.0, [false, false, true]);
    assert_eq!(optimum(&with(&plant, "/operations/1/setup_cost", json!(1))), 130.0);
}

#[test]
fn batches_must_end_before_their_parents_start() {
    let plant = four_items([0.0, 2.0]);
    assert_eq!(optimum(&plant), 25.0);
    assert_eq!(optimum(&with(&plant, "/settings/lot_transfer", json!("streaming"))), 22.0);
    let set_up = |item: &str, resource: &str| json!({"resource": resource, "initial_setup": item});
    assert_eq!(
        optimum(&with(
            &plant,
            "/resources",
            json!([set_up("1", "A"), set_up("2", "B"), set_up("3", "C")])
        )),
        5.0
    );
}

#[test]
fn what_one_lot_of_a_component_cannot_feed_two_can() {
    let plant = four_items([2.0, 0.0]);
    assert_eq!(solve(&read(&plant), "auto", 500).status(), Status::Infeasible);
    let plan = solve(&read(&with(&plant, "/settings/repeat_lots", json!("yes"))), "auto", 500);
    assert_eq!(plan.cost().map(rounded), Some(25.0));
}

#[test]
fn lot_for_lot_explodes_the_job_shop_example() {
    let demands = [
        [15.0, 20.0, 20.0, 10.0],
        [50.0, 46.0, 48.0, 51.0],
        [40.0, 45.0, 53.0, 42.0],
        [80.0, 59.0, 66.0, 71.0],
    ];
    let links = [("A", "B", 3), ("A", "C", 1), ("B", "D", 2), ("C", "D", 3)];
    let bom = links.map(|(parent, component, quantity)| json!({"parent": parent, "component": component, "quantity": quantity}));
    let plant = with(
        &one_line(1e3, &demands.each_ref().map(|it| (1.0, 1.0, 1.0, &it[..]))),
        "/bom",
        json!(bom),
    );
    let plan = parse(&solve(&read(&plant), "earliest-due", 10).to_json());
    let lots = |item: &str| -> Vec<f64> {
        let own = plan["lots"].as_array().unwrap().iter().filter(|lot| lot["item"] == item);
        own.map(|lot| lot["quantity"].as_f64().unwrap()).collect()
    };
    assert_eq!(
        ["B", "C", "D"].map(lots),
        [[95.0, 106.0, 108.0, 81.0], [55.0, 65.0, 73.0, 52.0], [435.0, 466.0, 501.0, 389.0]]
    );
}

#[test]
fn a_route_makes_its_item_once_and_takes_its_steps_in_order() {
    let step = |resource: &str, step: u32| json!({"item": "A", "resource": resource, "route_step": step, "unit_time": 1, "unit_cost": 1});
    let time = |resource: &str| json!({"resource": resource, "period": 1, "time": 10});
    let changes = [
        ("/resources/-", json!({"resource": "saw", "idle_cost": 0.5})),
        ("/capacity/-", time("saw")),
        ("/operations", json!([step("line", 20), step("saw", 10)])),
    ];
    let plant = with_all(&one_line(10.0, &[(1.0, 0.0, 0.0, &[5.0])]), &changes);
    assert_eq!(optimum(&plant), 12.5);
    let longer = with_all(
        &plant,
        &[("/demand/0/quantity", json!(6)), ("/settings", json!({"repeat_lots": "no"}))],
    );
    assert_eq!(solve(&read(&longer), "auto", 200).status(), Status::Infeasible);
}

#[test]
fn a_detour_by_a_third_item_is_taken_unless_it_has_a_minimum_lot() {
    let mut plant = one_line(
        20.0,
        &[(1.0, 0.0, 50.0, &[1.0]), (1.0, 0.0, 50.0, &[1.0]), (9.0, 0.0, 50.0, &[0.0])],
    );
    let change = |from: &str, to: &str| json!({"from_item": from, "to_item": to, "setup_cost": 1});
    (plant["changeovers"], plant["resources"][0]["initial_setup"]) =
        (json!([change("A", "C"), change("C", "B")]), json!("A"));
    assert_eq!(
        [0, 2, 6].map(|least| optimum(&with(&plant, "/items/2/min_lot", json!(least)))),
        [2.0, 20.0, 50.0]
    );
}

#[test]
fn backlog_may_be_open_at_both_ends_and_the_warehouse_limits_stock() {
    let late = [
        ("/items/0/backlog_cost", json!(1)),
        ("/items/0/initial_backlog", json!(8)),
        ("/settings", json!({"final_backlog": "allowed"})),
    ];
    assert_eq!(optimum(&with_all(&one_line(5.0, &[(1.0, 0.0, 0.0, &[2.0, 2.0])]), &late)), 7.0);
    let plant = with(
        &one_line(9.0, &[(1.0, 0.0, 10.0, &[2.0, 3.0])]),
        "/resources/0/setup_carry_over",
        json!("no"),
    );
    assert_eq!(
        [3, 2].map(|room| optimum(&with(&plant, "/settings", json!({"warehouse_capacity": room})))),
        [13.0, 20.0]
    );
}

#[test]
fn no_plan_comes_with_a_reason_to_act_on() {
    let reason = |plant: &Value| {
        let plan = solve(&read(plant), "auto", 200);
        assert_eq!(plan.status(), Status::Infeasible);
        plan.reasons()[0].clone()
    };
    assert!(
        reason(&with(&two_items(), "/demand/0/quantity", json!(17)))
            .contains("need 22 of time on line, and 20 is available")
    );
    assert!(
        reason(&with(&two_items(), "/demand/0/quantity", json!(12)))
            .contains("are missing in period 1")
    );
    assert!(
        reason(&with(&two_items(), "/operations", json!([two_items()["operations"][0]])))
            .contains("5 of B are needed in period 1, and nothing makes it")
    );
}

#[test]
fn a_purchase_has_its_minimum_as_in_production() {
    let files = folder("plant-model/moq-ignored-in-sequencing", ".csv");
    let plant = parse(&lotwise::read(&files).unwrap().to_json());
    let plan = parse(&solve(&read(&plant), "auto", 100).to_json());
    assert_facts(&plan, &["kind = sequencing", "status = optimal", "purchases: quantity = 1000"]);
    let fewer = with(&plan, "/purchases/0/quantity", json!(100));
    assert_eq!(broken_rules(&plant, &fewer), ["minimum lot"]);
}

/// Without setup times, the two kinds have the same plans.
#[test]
fn minimum_purchases_cost_the_same_in_both_kinds() {
    for seed in cases(40) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let demand: Vec<f64> = (0..4).map(|_| f64::from(random.u8(..9))).collect();
        let holding = [(); 2].map(|()| f64::from(random.u8(1..6)));
        let items = [(holding[0], 0.0, 0.0, &demand[..]), (holding[1], 0.0, 0.0, &[0.0; 4])];
        let mut plant = one_machine(f64::from(random.u8(8..30)), &items);
        plant["operations"].as_array_mut().unwrap().pop();
        plant["bom"] = json!([{"parent": "A", "component": "B", "quantity": 2}]);
        plant["items"][1]["purchase_price"] = json!(random.u8(1..4));
        plant["items"][1]["min_lot"] = json!(random.u8(5..40));
        let [lots, runs] = ["production", "sequencing"]
            .map(|kind| solve(&read(&with(&plant, "/kind", json!(kind))), "auto", 400));
        let least = lots.cost().unwrap();
        assert!(is_close(runs.cost().unwrap(), least), "{:?} for {least}: {plant}", runs.cost());
    }
}
