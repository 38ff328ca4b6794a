//! Tiny random plants, against trying every plan and against the exact model.

use super::brute_force::least_cost;
use super::*;
use fastrand::Rng;

/// Sets a value with a chance of one in so many.
fn sometimes(
    random: &mut Rng,
    one_in: u32,
    place: &mut Value,
    value: impl FnOnce(&mut Rng) -> Value,
) {
    if random.u32(..one_in) == 0 {
        *place = value(random);
    }
}

fn without_nulls(value: &mut Value) {
    match value {
        Value::Object(entries) => {
            entries.retain(|_, value| !value.is_null());
            entries.values_mut().for_each(without_nulls);
        }
        Value::Array(rows) => rows.iter_mut().for_each(without_nulls),
        _ => {}
    }
}

fn word(is: bool) -> Value {
    json!(if is { "yes" } else { "no" })
}

pub fn random_line(random: &mut Rng) -> Value {
    let (count, periods) = [(2, 2), (2, 3), (3, 2)][random.usize(..3)];
    let mut draw = |most: u32| f64::from(random.u32(0..=most));
    let demands: Vec<Vec<f64>> = (0..count)
        .map(|_| (0..periods).map(|at| draw(if at == 0 { 1 } else { 2 })).collect())
        .collect();
    let items: Vec<_> =
        demands.iter().map(|demand| (1.0 + draw(3), draw(2), 2.0 + draw(8), &demand[..])).collect();
    let mut plant = one_line(5.0 + draw(3), &items);
    let names = &["A", "B", "C"][..count];
    for at in 0..count {
        let item = &mut plant["items"][at];
        sometimes(random, 5, &mut item["min_lot"], |it| json!(it.u32(1..=3)));
        sometimes(random, 5, &mut item["initial_stock"], |it| json!(it.u32(1..=2)));
        sometimes(random, if at == 0 { 3 } else { u32::MAX }, &mut item["backlog_cost"], |it| {
            json!(it.u32(1..=9))
        });
        sometimes(random, if at == 1 { 4 } else { u32::MAX }, &mut item["purchase_price"], |it| {
            json!(it.u32(3..=20))
        });
        sometimes(random, 4, &mut plant["operations"][at]["unit_cost"], |it| json!(it.u32(1..=3)));
    }
    let pairs = names
        .iter()
        .flat_map(|from| names.iter().filter(move |to| from != *to).map(move |to| (from, to)));
    sometimes(random, 2, &mut plant["changeovers"], |it| {
        pairs.map(|(from, to)| json!({"from_item": from, "to_item": to, "setup_time": it.u32(0..=2), "setup_cost": it.u32(2..=12)})).collect()
    });
    let resource = &mut plant["resources"][0];
    sometimes(random, 2, &mut resource["initial_setup"], |it| json!(names[it.usize(..count)]));
    sometimes(random, 5, &mut resource["setup_carry_over"], |_| word(false));
    sometimes(random, 5, &mut resource["idle_loses_setup"], |_| word(true));
    sometimes(random, 5, &mut resource["idle_cost"], |_| json!(0.5));
    plant["settings"] = json!({});
    let settings = &mut plant["settings"];
    sometimes(random, 2, &mut settings["final_backlog"], |_| json!("allowed"));
    sometimes(random, 5, &mut settings["final_surplus"], |_| json!("forbidden"));
    sometimes(random, 5, &mut settings["warehouse_capacity"], |it| json!(it.u32(1..=4)));
    sometimes(random, 3, &mut settings["repeat_lots"], |_| word(false));
    sometimes(random, 6, &mut settings["max_lots_per_period"], |it| json!(it.u32(1..=3)));
    sometimes(random, 6, &mut settings["max_changeovers_per_period"], |it| json!(it.u32(1..=2)));
    sometimes(
        random,
        4,
        &mut plant["bom"],
        |_| json!([{"parent": "A", "component": "B", "quantity": 1}]),
    );
    if random.u32(..3) == 0 {
        let limit = random.u32(3..=5);
        plant["maintenance"] = json!([{
            "resource": "line", "wear_limit": limit, "initial_wear": random.u32(..limit), "time": random.u32(0..=1), "cost": random.u32(1..=5),
            "restores": if random.bool() { limit } else { 2 }, "keeps_setup": word(random.bool()), "during_changeover": word(random.bool()),
        }]);
        (0..count).for_each(|at| plant["operations"][at]["wear"] = json!(random.u32(1..=2)));
    }
    without_nulls(&mut plant);
    plant
}

/// With wear or components, the search has no changeover that only leads to another, and the exact
/// model few. So it may miss a few of these plants.
#[test]
fn auto_matches_trying_every_plan_on_one_line() {
    let (mut with_plans, mut missed) = (0, 0);
    for seed in cases(80) {
        let mut plant = random_line(&mut Rng::with_seed(seed));
        plant["items"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .for_each(|item| item["whole_units"] = word(true));
        let (plan, least) = (solve(&read(&plant), "auto", 400), least_cost(&plant));
        if plan.cost().map(rounded) != least {
            let is_above = least.is_some_and(|least| plan.cost().is_none_or(|cost| cost > least));
            assert!(
                is_above && !(plant["maintenance"].is_null() && plant["bom"].is_null()),
                "seed {seed}: {plant}"
            );
            missed += 1;
        }
        if let Some(least) = least {
            assert!(
                plan.lower_bound().is_some_and(|bound| bound <= least + 1e-6),
                "seed {seed}: {plant}"
            );
            with_plans += 1;
        }
    }
    println!("missed {missed} of {with_plans}");
    assert!(with_plans >= 40 && 20 * missed <= with_plans, "missed {missed} of {with_plans}");
}

#[test]
fn no_bound_passes_the_optimum_of_a_line_that_loses_its_setup_while_closed() {
    let mut matched = 0;
    for seed in cases(60) {
        let mut plant = random_line(&mut Rng::with_seed(seed));
        for item in plant["items"].as_array_mut().unwrap() {
            item["whole_units"] = word(true);
        }
        plant["resources"][0]["idle_loses_setup"] = word(true);
        plant["capacity"][1]["time"] = json!(0);
        let plan = solve(&read(&plant), "auto", 200);
        let Some(least) = least_cost(&plant) else {
            assert_eq!(plan.cost(), None, "seed {seed}: {plant}");
            continue;
        };
        assert!(plan.lower_bound().unwrap() <= least + 1e-6, "seed {seed}: {plant}");
        let cost = plan.cost().map(rounded);
        let is_plain = plant["maintenance"].is_null() && plant["bom"].is_null();
        assert!(cost == Some(least) || !is_plain, "seed {seed}: {cost:?} for {least}, {plant}");
        matched += usize::from(cost == Some(least));
    }
    assert!(matched >= 15, "{matched}");
}

/// A second line takes over an item, or is an alternative for it, or is a further step of it.
pub fn random_shop(random: &mut Rng) -> Value {
    let mut plant = random_line(random);
    let (is_twin, resource) =
        (random.u32(..4) == 0, with(&plant["resources"][0], "/resource", json!("other")));
    push(&mut plant, "resources", if is_twin { resource } else { json!({"resource": "other"}) });
    for row in plant["capacity"].as_array().unwrap().clone() {
        push(&mut plant, "capacity", with(&row, "/resource", json!("other")));
    }
    for (at, row) in plant["operations"].as_array().unwrap().clone().iter().enumerate() {
        let mut other = with_all(row, &[("/resource", json!("other")), ("/wear", json!(0))]);
        match random.u32(..4) {
            _ if is_twin => {}
            0 => continue,
            1 => {
                (other["route_step"], plant["operations"][at]["route_step"]) =
                    (json!(random.u32(..2) * 2), json!(1))
            }
            _ => other["unit_time"] = json!(0.5 + random.f64()),
        }
        push(&mut plant, "operations", other);
    }
    plant["settings"]["lot_transfer"] = json!(if random.bool() { "batch" } else { "streaming" });
    plant["settings"]["repeat_lots"] = word(false);
    plant
}

#[test]
fn auto_matches_the_exact_model_on_two_lines() {
    let mut proved = 0;
    for seed in cases(50) {
        let plant = random_shop(&mut Rng::with_seed(seed));
        let [auto, exact] =
            [("auto", 400), ("mip", 300)].map(|(method, work)| solve(&read(&plant), method, work));
        let Some(cost) = exact.cost() else {
            assert!(
                auto.cost().is_none() || exact.status() != Status::Infeasible,
                "seed {seed}: {plant}"
            );
            continue;
        };
        let own = auto.cost().unwrap_or(f64::INFINITY);
        assert!(own <= cost + 1e-4, "seed {seed}: {own} against {cost}: {plant}");
        assert!(
            [&auto, &exact]
                .iter()
                .all(|it| it.lower_bound().is_some_and(|bound| bound <= own + 1e-4)),
            "seed {seed}: {plant}"
        );
        proved += u32::from(exact.status() == Status::Optimal);
    }
    assert!(proved >= 20, "only {proved} were proved");
}

#[test]
fn the_dynamic_program_matches_trying_every_plan() {
    for seed in cases(40) {
        let mut random = Rng::with_seed(seed);
        let demands = [(); 3].map(|()| {
            (0..9).map(|at| f64::from(at > 1 && random.u32(..4) == 0)).collect::<Vec<_>>()
        });
        let mut plant = one_line(
            1.0,
            &demands
                .each_ref()
                .map(|it| (f64::from(random.u32(1..4)), 0.0, f64::from(random.u32(..9)), &it[..])),
        );
        let pairs = ["AB", "AC", "BA", "BC", "CA", "CB"].map(|it| json!({"from_item": &it[..1], "to_item": &it[1..], "setup_cost": random.u32(1..20)}));
        (plant["changeovers"], plant["settings"]) =
            (json!(pairs), json!({"final_surplus": "forbidden"}));
        (0..3).for_each(|at| plant["items"][at]["min_lot"] = json!(1));
        if random.bool() {
            plant["resources"][0]["initial_setup"] = json!("B");
        }
        let plan = solve(&read(&plant), "auto", 100);
        assert_eq!(plan.cost(), least_cost(&plant), "seed {seed}: {plant}");
        assert_ne!(plan.status(), Status::Feasible, "seed {seed}");
    }
}
