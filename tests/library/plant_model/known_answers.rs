//! One rule at a time, with an answer that can be worked out by hand.

use super::*;

/// The lots and the cost, which are the same whether the plant is timed or not.
#[track_caller]
fn assert_best(demand: &[f64], changes: &[(&str, Value)], lots: &str, cost: f64) {
    for kind in KINDS {
        let plan = best_plan(&with_all(&two_levels(kind, demand), changes));
        assert_eq!(values(&plan, "lots: item period quantity"), lots, "{kind}");
        assert!(is_close(plan["cost"].as_f64().unwrap(), cost), "{kind}: {plan}");
    }
}

#[test]
fn a_lead_time_and_scrap_bring_larger_lots_forward() {
    let changes = [("/items/0/scrap", json!(0.2)), ("/items/1/lead_time", json!(1))];
    assert_best(&[0.0, 4.0], &changes, "B 1 5; A 2 5", 20.0);
}

#[test]
fn a_component_that_is_needed_ahead_leaves_stock_early() {
    assert_best(&[0.0, 8.0], &[("/bom/0/periods_ahead", json!(1))], "B 1 8; A 2 8", 20.0);
}

#[test]
fn lots_keep_their_sizes() {
    let changes = [
        ("/items/0/lot_multiple", json!(1.5)),
        ("/items/1/min_lot", json!(5)),
        ("/items/1/holding_cost", json!(0.5)),
    ];
    assert_best(&[2.0], &changes, "A 1 3; B 1 5", 22.0);
}

#[test]
fn a_cost_may_differ_by_period() {
    let dear = json!([{"cost": "unit_cost", "item": "B", "period": 2, "amount": 3}]);
    let changes = [("/period_costs", dear), ("/items/0/holding_cost", json!(2))];
    assert_best(&[0.0, 4.0], &changes, "B 1 4; A 2 4", 24.0);
}

#[test]
fn a_lot_is_made_for_its_by_product() {
    let changes = [
        ("/items/-", json!({"item": "W", "holding_cost": 0})),
        ("/bom/-", json!({"parent": "B", "component": "W", "quantity": -0.5})),
        ("/demand/-", json!({"item": "W", "period": 1, "quantity": 3})),
        ("/items/0/holding_cost", json!(2)),
    ];
    assert_best(&[2.0], &changes, "A 1 2; B 1 6", 24.0);
}

/// B keeps for two periods and can be made only in the first, and A only in the second.
fn of_old_stock(kind: &str, added_life: u32) -> Value {
    let capacity = json!([{"resource": "N", "period": 1, "time": 10}, {"resource": "M", "period": 2, "time": 10}]);
    let changes = [
        ("/capacity", capacity),
        ("/items/1/shelf_life", json!(2)),
        ("/items/0/added_life", json!(added_life)),
    ];
    with_all(&two_levels(kind, &[0.0, 0.0, 4.0]), &changes)
}

#[test]
fn a_lot_expires_with_its_components_unless_it_adds_to_their_life() {
    for kind in KINDS {
        assert_eq!(
            solve(&read(&of_old_stock(kind, 0)), "auto", 400).status(),
            Status::Infeasible,
            "{kind}"
        );
        assert_facts(&best_plan(&of_old_stock(kind, 1)), &["cost = 28"]);
    }
}

#[test]
fn overtime_lasts_until_the_work_ends() {
    let plant = |kind| with(&two_levels(kind, &[8.0]), "/resources/0/overtime_cost", json!(2));
    assert_facts(&best_plan(&plant("production")), &["cost = 20"]);
    // A waits for B until 8, and ends at 16.
    let single_lots = with(&plant("sequencing"), "/settings", json!({"repeat_lots": "no"}));
    assert_facts(&best_plan(&single_lots), &["cost = 32"]);
}

/// A and B are both sold, and neither is made of the other.
fn side_by_side(changes: &[(&str, Value)]) -> Value {
    let own =
        [("/bom", json!([])), ("/demand/-", json!({"item": "B", "period": 1, "quantity": 4}))];
    with_all(&with_all(&two_levels("sequencing", &[4.0]), &own), changes)
}

fn runs_overlap(plant: &Value) -> bool {
    let plan = best_plan(plant);
    let runs: Vec<_> = plan["activities"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it["activity"] == "run")
        .collect();
    runs.iter().all(|run| runs.iter().all(|other| run["start"].as_f64() < other["end"].as_f64()))
}

#[test]
fn runs_with_one_tool_or_one_person_take_turns_and_those_with_a_crew_need_not() {
    assert!(!runs_overlap(&side_by_side(&[
        ("/operations/0/tool", json!("T")),
        ("/operations/1/tool", json!("T"))
    ])));
    let with_crew = |time: u32| {
        side_by_side(&[
            ("/resources/-", json!({"resource": "crew"})),
            ("/capacity/-", json!({"resource": "crew", "time": time})),
            (
                "/extra_resources",
                json!(
                    ["A", "B"].map(|it| json!({"item": it, "also_holds": "crew", "unit_time": 1}))
                ),
            ),
        ])
    };
    assert!(!runs_overlap(&with_crew(10)));
    assert!(runs_overlap(&with_crew(20)));
}

#[test]
fn attributes_add_to_a_setup_and_a_listed_pair_replaces_it() {
    let plant = side_by_side(&[
        ("/operations/1/resource", json!("M")),
        ("/resources/0", json!({"resource": "M", "initial_setup": "A"})),
        ("/items/0/colour", json!("black")),
        ("/items/1/colour", json!("white")),
        ("/items/0/allergen", json!("nuts")),
        ("/items/1/allergen", json!("none")),
        (
            "/attribute_changeovers",
            json!([
                {"from_value": "black", "to_value": "white", "setup_cost": 1},
                {"from_value": "nuts", "to_value": "none", "setup_cost": 2},
                {"from_value": "nuts", "to_value": "none", "setup_cost": 4, "resource": "M"},
            ]),
        ),
    ]);
    assert_facts(&best_plan(&plant), &["cost = 15"]);
    let listed = json!([{"from_item": "A", "to_item": "B", "setup_cost": 7}]);
    assert_facts(&best_plan(&with(&plant, "/changeovers", listed)), &["cost = 7"]);
}
