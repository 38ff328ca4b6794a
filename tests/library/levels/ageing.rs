//! Stock that expires, gets dearer and slower to use, or shrinks.

use super::*;
use lotwise::Status;
use lotwise::internal::Subject;
use lotwise::internal::what_if::{Planned, edit, inspect, roll, stress};

/// The test case of Acevedo-Ojeda, Contreras and Chen's model: A is made of B, bought in 25s.
fn batches(shelf_life: u32) -> Value {
    let material = json!({
        "item": "B", "holding_cost": 1, "purchase_price": 0.4, "order_cost": 20, "lot_multiple": 25, "max_lot": 100,
        "shelf_life": shelf_life, "disposal_cost": 2,
    });
    let link = json!([{"parent": "A", "component": "B", "quantity": 1}]);
    with_all(
        &one_machine(10.0, &[(3.0, 0.0, 5.0, &[10.0; 3])]),
        &[("/items/-", material), ("/bom", link)],
    )
}

fn buying(purchases: &[(u32, f64)]) -> Value {
    let row = |&(period, quantity): &(u32, f64)| json!({"item": "B", "period": period, "quantity": quantity});
    with(
        &plan_of(&[("A", 1, 10.0), ("A", 2, 10.0), ("A", 3, 10.0)]),
        "/purchases",
        purchases.iter().map(row).collect(),
    )
}

fn withdrawing(period: u32, age: u32, used: f64, discarded: f64) -> Value {
    let row =
        json!({"item": "B", "period": period, "age": age, "used": used, "discarded": discarded});
    with(&buying(&[(1, 25.0), (3, 25.0)]), "/withdrawals", json!([row]))
}

fn ageing(row: Value) -> Value {
    with(&batches(2), "/ageing", json!([with(&row, "/item", json!("B"))]))
}

#[test]
fn the_optima_of_the_card_hold() {
    assert_eq!([1, 2, 3].map(|life| optimum(&batches(life))), [195.0, 125.0, 125.0]);
    let harmless = json!({"age": 1, "extra_cost": 0, "extra_time": 0, "resource": "line"});
    assert_eq!(optimum(&ageing(harmless)), 125.0);
}

#[test]
fn age_and_waste_cost_what_the_tables_say() {
    let oldest_first = buying(&[(1, 25.0), (3, 25.0)]);
    // The five spare units are kept for a period, unless the plan throws them away.
    assert_eq!(
        [&oldest_first, &withdrawing(1, 0, 10.0, 5.0)].map(|plan| cost(&batches(2), plan)),
        [130.0, 125.0]
    );
    assert_eq!(cost(&ageing(json!({"age": 1, "extra_cost": 0.5})), &oldest_first), 135.0);
    // A fifth of the 15 that are left is lost before they are charged for.
    assert_eq!(cost(&ageing(json!({"age": 0, "loss": 0.2})), &oldest_first), 127.0);
    // Without a disposal cost, what is left at the end stays in stock.
    assert_eq!(
        cost(&with(&batches(2), "/items/1/disposal_cost", Value::Null), &oldest_first),
        105.0
    );
}

#[test]
fn each_way_to_misuse_perishable_stock_is_rejected() {
    let (plant, fine) = (batches(2), buying(&[(1, 25.0), (3, 25.0)]));
    let of_a_lasting_item =
        with(&fine, "/withdrawals", json!([{"item": "A", "period": 1, "age": 0, "used": 1}]));
    let cases: [(Value, Value, &[&str]); 11] = [
        (plant.clone(), buying(&[(1, 50.0)]), &["component"]),
        (ageing(json!({"age": 0, "loss": 0.4})), fine.clone(), &["component"]),
        (
            ageing(json!({"age": 1, "extra_time": 0.1, "resource": "line"})),
            fine.clone(),
            &["capacity"],
        ),
        (with(&plant, "/items/1/safety_stock", json!(1)), fine, &["safety stock"]),
        (plant.clone(), withdrawing(1, 0, 9.0, 0.0), &["component"]),
        (plant.clone(), withdrawing(1, 0, 11.0, 0.0), &["withdrawal"]),
        (plant.clone(), withdrawing(3, 0, 10.0, 16.0), &["withdrawal"]),
        (plant.clone(), withdrawing(3, 0, 10.0, -1.0), &["withdrawal"]),
        (plant.clone(), withdrawing(3, 2, 10.0, 0.0), &["component", "withdrawal"]),
        (
            with(&plant, "/items/1/disposal_cost", Value::Null),
            withdrawing(1, 0, 10.0, 5.0),
            &["withdrawal"],
        ),
        (plant, of_a_lasting_item, &["withdrawal"]),
    ];
    for (at, (plant, plan, rules)) in cases.iter().enumerate() {
        assert_eq!(broken_rules(plant, plan), *rules, "case {at}");
    }
}

#[test]
fn an_end_item_with_a_shelf_life_is_made_more_often() {
    let plant = one_machine(99.0, &[(1.0, 0.0, 100.0, &[5.0; 4])]);
    let with_life = |life: u32| with(&plant, "/items/0/shelf_life", json!(life));
    assert_eq!([1, 2, 4].map(|life| optimum(&with_life(life))), [400.0, 210.0, 130.0]);
    assert_eq!(broken_rules(&with_life(3), &plan_of(&[("A", 1, 20.0)])), ["demand"]);
    let old = with(
        &with_life(2),
        "/receipts",
        json!([{"item": "A", "period": 1, "quantity": 10, "age": 1}]),
    );
    assert_eq!(optimum(&old), 205.0);
}

#[test]
fn plain_mrp_buys_anew_what_has_expired() {
    let plan = parse(&solve(&read(&batches(1)), "lot-for-lot", 9).to_json());
    assert_eq!((&plan["cost"], plan["purchases"].as_array().unwrap().len()), (&json!(195), 3));
}

#[test]
fn a_shelf_life_that_rules_out_every_plan_is_named() {
    let plant = with_all(
        &one_machine(10.0, &[(1.0, 0.0, 0.0, &[0.0, 0.0, 25.0])]),
        &[("/items/0/shelf_life", json!(2))],
    );
    let plan = solve(&read(&plant), "auto", 500);
    assert_eq!(plan.status(), Status::Infeasible);
    assert!(
        plan.reasons().iter().any(|reason| reason.contains("shelf_life")),
        "{:?}",
        plan.reasons()
    );
}

#[test]
fn contradictory_ages_are_refused_with_the_cause() {
    let (life, row) = (("/items/1/shelf_life", json!(2)), |row: Value| {
        ("/ageing", json!([with(&row, "/item", json!("B"))]))
    });
    let cases: [(Changes, &str); 8] = [
        (&[("/items/1/shelf_life", json!(0))], "no unit could ever be used"),
        (
            &[("/items/1/shelf_life", json!(1)), ("/items/1/safety_stock", json!(1))],
            "cannot be combined with a safety",
        ),
        (&[("/items/1/disposal_cost", json!(1))], "never ages"),
        (&[life.clone(), row(json!({"age": 2}))], "has expired"),
        (
            &[life, ("/receipts", json!([{"item": "B", "period": 1, "quantity": 1, "age": 2}]))],
            "has expired",
        ),
        (&[row(json!({"age": 5_000}))], "age in periods"),
        (&[row(json!({"age": 1, "extra_time": 1}))], "no resource"),
        (&[row(json!({"age": 1})), ("/ageing/-", json!({"item": "B", "age": 1}))], "the same age"),
    ];
    for (changes, cause) in cases {
        assert!(only_error(changes).contains(cause), "{}", only_error(changes));
    }
}

#[test]
fn the_views_show_purchases_ages_waste_and_the_blind_plan() {
    let (plant, plan) = (batches(2), withdrawing(1, 0, 10.0, 5.0));
    assert_eq!(
        rows(&view(&plant, &plan, "purchases", 0)),
        ["1|B|1 × 25|25|30", "3|B|1 × 25|25|30"]
    );
    let ages = view(&plant, &plan, "ages", 0);
    let [Figure::Bars(stock), Figure::Bars(waste)] = &ages.figures[..] else { panic!("{ages:?}") };
    assert_eq!(
        [&stock.series[0].values, &waste.series[0].values],
        [&[10.0, 0.0, 0.0], &[5.0, 0.0, 15.0]]
    );
    assert!(waste.title.contains("waste of 20, which is 40.0%"), "{}", waste.title);
    assert_eq!(rows(&view(&plant, &plan, "mrp-record", 1))[4], "5||15");

    // Blind to ageing, the second batch is bought in period 3. With a life of 1, period 2 has nothing.
    let blind = view(&batches(1), &buying(&[(1, 25.0), (2, 25.0), (3, 25.0)]), "blind", 0);
    assert!(
        blind.note.contains("could not be carried out")
            && rows(&blind)[0].contains("B by period 2"),
        "{blind:?}"
    );
    assert!(blind.note.contains("replaced just in time, it costs 195"), "{}", blind.note);
    assert!(
        view(&plant, &plan, "blind", 0)
            .note
            .contains("true cost is 125, so this plan saves nothing")
    );
}

#[test]
fn what_if_questions_know_of_expiry() {
    let planned =
        Planned::from_json(&read(&batches(2)), &withdrawing(1, 0, 10.0, 5.0).to_string()).unwrap();
    let rolled = parse(&roll::roll(&planned, 1, &[]).unwrap().instance.to_json());
    assert_eq!(rolled["receipts"], json!([{"item": "B", "period": "2", "quantity": 10, "age": 1}]));

    let purchase = |period: &str| Subject::new("purchase").with("item", "B").with("period", period);
    let moved = edit::edited(&planned, &[(purchase("3"), 0.0), (purchase("2"), 25.0)]).unwrap();
    // Each spare unit is thrown away at once, though the old withdrawals no longer fit.
    assert_eq!(moved.cost(), Some(125.0));
    let explained = format!("{:?}", inspect::inspect(&planned, &purchase("1")).unwrap());
    assert!(
        explained.contains("Waste") && explained.contains("expire at the end of period 2"),
        "{explained}"
    );

    // A surplus that has expired cannot make up for a later shortage.
    let (plant, plan) = (
        one_machine(99.0, &[(1.0, 0.0, 0.0, &[10.0; 2])]),
        plan_of(&[("A", 1, 50.0), ("A", 2, 10.0)]),
    );
    let needs_safety_stock = |plant: &Value| {
        let planned = Planned::from_json(&read(plant), &plan.to_string()).unwrap();
        stress::stress(&planned, 0.3, 200, 1).unwrap().things[0].needed_safety_stock > 0.0
    };
    assert!(
        !needs_safety_stock(&plant)
            && needs_safety_stock(&with(&plant, "/items/0/shelf_life", json!(1)))
    );
}
