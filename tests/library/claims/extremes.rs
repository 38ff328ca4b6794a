//! Figures of very different sizes, at which a limit is often missed by next to nothing.

use super::*;
use fastrand::Rng;

const KINDS: [&str; 3] = ["production", "sequencing", "delivery"];

fn assert_methods_agree(data: &Value, methods: &[&str]) {
    let instance = read(data);
    let plans: Vec<Plan> = methods.iter().map(|method| solve(&instance, method, 60)).collect();
    let least = plans.iter().filter_map(Plan::cost).fold(f64::INFINITY, f64::min);
    for (plan, method) in plans.iter().zip(methods) {
        let bound = plan.lower_bound().unwrap_or(f64::INFINITY);
        assert!(
            bound <= least * (1.0 + 1e-5) + 1e-5,
            "{method} proves {bound}, and a plan costs {least}: {data}"
        );
    }
}

#[test]
fn no_method_proves_what_the_plan_of_another_contradicts() {
    for name in ["infeasible", "bound"] {
        let data = case(&format!("proof-against-tolerance/{name}"));
        assert_methods_agree(&data, &read(&data).methods());
    }
}

#[test]
fn time_that_is_short_only_by_rounding_is_not_called_infeasible() {
    let plant = one_machine(8.0, &[(1.0, 0.0, 10.0, &[24.0])]);
    for kind in ["production", "sequencing"] {
        let changes = [("/kind", json!(kind)), ("/operations/0/unit_time", json!(0.3333334))];
        let plan = solve(&read(&with_all(&plant, &changes)), "auto", 100);
        assert_eq!(plan.cost(), Some(10.0), "{kind}: {:?}", plan.reasons());
    }
}

fn extreme_plant(kind: &str, random: &mut Rng) -> Value {
    let pick = |random: &mut Rng, figures: &[f64]| figures[random.usize(..figures.len())];
    let (periods, size) = (random.usize(2..5), pick(random, &[10.0, 1e3, 1e6]));
    let mut plant = json!({"kind": kind, "resources": [{"resource": "M"}], "periods": [],
        "capacity": [], "items": [], "operations": [], "demand": []});
    let mut work = 0.0;
    for item in 0..random.usize(1..4) {
        let mut row = json!({"item": item, "holding_cost": pick(random, &[0.0, 1e-3, 1.0, 300.0])});
        match random.usize(..5) {
            0 => row["whole_units"] = json!("yes"),
            1 => row["purchase_price"] = json!(pick(random, &[1.0, 300.0])),
            2 => row["min_lot"] = json!(size),
            _ => {}
        }
        push(&mut plant, "items", row);
        let unit_time = pick(random, &[1e-5, 0.01, 1.0, 1.0]);
        let operation = json!({"item": item, "resource": "M", "unit_time": unit_time,
            "setup_time": pick(random, &[0.0, 1.0, 5.0]), "setup_cost": pick(random, &[0.0, 300.0, 1e6])});
        push(&mut plant, "operations", operation);
        work += unit_time * size;
        for period in 0..periods {
            let quantity = pick(random, &[1.0, size, size, 2.0 * size]);
            push(
                &mut plant,
                "demand",
                json!({"item": item, "period": period, "quantity": quantity}),
            );
        }
    }
    for period in 0..periods {
        let time =
            (work * pick(random, &[1.0, 2.0, 3.0, 4.0])).floor() + pick(random, &[0.0, 5.0, 10.0]);
        push(&mut plant, "periods", json!({"period": period}));
        push(&mut plant, "capacity", json!({"resource": "M", "period": period, "time": time}));
    }
    plant
}

#[test]
fn nor_does_it_on_random_plants_in_production() {
    for seed in cases(150) {
        assert_methods_agree(
            &extreme_plant("production", &mut Rng::with_seed(seed)),
            &["auto", "mip"],
        );
    }
}

#[test]
fn nor_in_sequencing() {
    for seed in cases(60) {
        assert_methods_agree(
            &extreme_plant("sequencing", &mut Rng::with_seed(seed)),
            &["auto", "mip"],
        );
    }
}

#[test]
fn no_more_is_made_than_is_needed_though_holding_is_free() {
    let mut planned = 0;
    for (seed, kind) in cases(60).flat_map(|seed| KINDS.map(|kind| (seed, kind))) {
        let mut plant = extreme_plant(kind, &mut Rng::with_seed(seed));
        for item in plant["items"].as_array_mut().unwrap() {
            *item = json!({"item": item["item"], "holding_cost": 0, "whole_units": if seed % 2 == 0 { "yes" } else { "no" }});
        }
        if kind == "delivery" {
            plant["places"] =
                json!([{"place": "plant", "x": 0, "y": 0}, {"place": "C", "x": 3, "y": 4}]);
            plant["vehicles"] = json!([{"vehicle": "V", "load_limit": 1e8}]);
            plant["demand"]
                .as_array_mut()
                .unwrap()
                .iter_mut()
                .for_each(|it| it["customer"] = json!("C"));
        }
        let plan = parse(&solve(&read(&plant), "auto", 30).to_json());
        let total = |rows: &Value| -> f64 {
            rows.as_array().unwrap().iter().map(|row| row["quantity"].as_f64().unwrap()).sum()
        };
        assert!(total(&plan["lots"]) <= total(&plant["demand"]) + 0.01, "{plant}\n{plan}");
        planned += usize::from(!plan["cost"].is_null());
    }
    assert!(planned >= 100, "{planned}");
}
