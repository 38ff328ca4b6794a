//! Families with major setups, and demand that is bought in.

use super::*;

/// The test case of Bayley's model: two families of one item each.
fn two_families(capacity: f64) -> Value {
    let mut plant = one_machine(
        capacity,
        &[(1.0, 0.0, 0.0, &[10.0, 10.0]); 2].map(|(a, b, c, demand)| (a, b, c, &demand[..])),
    );
    plant["setup_families"] = json!([]);
    for (at, family) in ["F", "G"].into_iter().enumerate() {
        push(
            &mut plant,
            "setup_families",
            json!({"setup_family": family, "resource": "line", "setup_time": 5, "setup_cost": 50}),
        );
        plant["operations"][at]["setup_family"] = json!(family);
        plant["items"][at]["purchase_price"] = json!(1_000);
    }
    plant
}

#[test]
fn the_optima_of_the_card_hold_and_benders_finds_them() {
    for (capacity, expected) in [(30.0, 200.0), (40.0, 160.0), (50.0, 120.0)] {
        let (plant, method) = (two_families(capacity), "benders");
        assert_eq!(
            [optimum(&plant), solve(&read(&plant), method, 200).cost().unwrap()],
            [expected; 2]
        );
    }
}

#[test]
fn setups_that_overload_a_period_alone_do_not_stop_benders() {
    // Only one family fits into a period, and then four units.
    let plant = two_families(9.0);
    assert_eq!(
        [optimum(&plant), solve(&read(&plant), "benders", 200).cost().unwrap()],
        [32_100.0; 2]
    );
}

#[test]
fn plain_mrp_buys_what_a_familys_setup_leaves_no_room_for() {
    assert_eq!(solve(&read(&two_families(25.0)), "lot-for-lot", 9).cost(), Some(20_100.0));
}

#[test]
fn the_subgradient_step_raises_the_bound_above_the_lp() {
    let instance =
        generated("families", &[("families", "2"), ("periods", "6"), ("utilisation", "1")]);
    let [of_lp, raised] = ["lp-rounding", "benders"]
        .map(|method| solve(&instance, method, 1_500).lower_bound().unwrap());
    assert!(
        1.001 * of_lp < raised && Some(raised) <= solve(&instance, "auto", 1_000).cost(),
        "{of_lp} and {raised}"
    );
}

#[test]
fn the_views_show_each_familys_lots_and_what_is_bought_in() {
    let bought = json!([{"item": "B", "period": 1, "quantity": 10}]);
    let (plant, plan) = (
        two_families(30.0),
        with(&plan_of(&[("A", 1, 20.0), ("B", 2, 10.0)]), "/purchases", bought),
    );
    assert_eq!(rows(&view(&plant, &plan, "families", 0)), ["20|", "|10"]);
    assert_eq!(rows(&view(&plant, &plan, "purchases", 0)), ["1|B|10|10,000"]);
}
