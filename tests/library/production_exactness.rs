//! On tiny random instances, `auto` must agree with the exact model, which shares no search with it.

use crate::support::*;
use fastrand::Rng;
use lotwise::Status;
use serde_json::{Value, json};

fn random_instance(seed: u64) -> Value {
    let mut random = Rng::with_seed(seed);
    let (items, resources, periods) = (random.u32(1..=3), random.u32(1..=2), random.u32(1..=4));
    // The same problems in other units must give the same answers.
    let [units, time, money] = [(); 3].map(|()| [1.0, 1.0, 1.0, 0.01, 1000.0][random.usize(..5)]);
    let mut draw = |most: u32, scale: f64| {
        if random.u32(..6) == 0 { 0.0 } else { f64::from(random.u32(1..=most)) * scale }
    };
    let mut instance = json!({
        "kind": "production",
        "periods": (0..periods).map(|t| json!({"period": t})).collect::<Value>(),
        "items": [], "resources": [], "capacity": [], "operations": [], "demand": [],
    });
    for resource in 0..resources {
        let overtime_cost = (draw(3, 1.0) == 1.0).then(|| draw(9, money / time));
        push(
            &mut instance,
            "resources",
            json!({"resource": resource, "overtime_cost": overtime_cost}),
        );
        for period in 0..periods {
            let capacity = (10.0 + draw(35 * items, 1.0)) * time;
            push(
                &mut instance,
                "capacity",
                json!({"resource": resource, "period": period, "time": capacity}),
            );
        }
    }
    for item in 0..items {
        let backlog_cost = (draw(3, 1.0) == 1.0).then(|| draw(6, money / units));
        let initial_stock = (draw(3, 1.0) == 1.0).then(|| draw(25, units));
        let holding_cost = draw(4, money / units);
        let row = json!({"item": item, "holding_cost": holding_cost, "backlog_cost": backlog_cost, "initial_stock": initial_stock});
        push(&mut instance, "items", row);
        for resource in 0..resources {
            let operation = json!({
                "item": item, "resource": resource, "unit_time": draw(6, 0.5 * time / units), "setup_time": draw(15, time),
                "setup_cost": draw(60, money), "unit_cost": draw(3, money / units),
            });
            if resource == item % resources || draw(2, 1.0) == 1.0 {
                push(&mut instance, "operations", operation);
            }
        }
        for period in 0..periods {
            push(
                &mut instance,
                "demand",
                json!({"item": item, "period": period, "quantity": draw(20, units)}),
            );
        }
    }
    instance
}

fn with_pins_and_safety_stocks(seed: u64) -> Value {
    let (mut instance, mut random) =
        (with(&random_instance(seed), "/pins", json!([])), Rng::with_seed(!seed));
    let rows = |instance: &Value, table: &str| instance[table].as_array().unwrap().clone();
    let most = rows(&instance, "demand")
        .iter()
        .map(|row| row["quantity"].as_f64().unwrap())
        .fold(0.0, f64::max);
    for item in
        instance["items"].as_array_mut().unwrap().iter_mut().filter(|_| seed.is_multiple_of(3))
    {
        (item["safety_stock"], item["safety_buildup"]) =
            (json!(most * f64::from(random.u32(..3)) / 4.0), json!(random.u32(..4)));
    }
    for period in 0..rows(&instance, "periods").len() {
        if random.u32(..10) == 0 {
            push(&mut instance, "pins", json!({"decision": "freeze", "period": period}));
        }
        for operation in rows(&instance, "operations") {
            if random.u32(..5) == 0 {
                let quantity = most * f64::from(random.u32(..5)) / 4.0;
                push(
                    &mut instance,
                    "pins",
                    json!({"decision": "lot", "item": operation["item"], "resource": operation["resource"], "period": period, "quantity": quantity}),
                );
            }
        }
    }
    instance
}

#[test]
fn auto_matches_the_exact_model_and_no_bound_passes_the_optimum() {
    compare_with_the_exact_model(random_instance);
}

#[test]
fn auto_matches_the_exact_model_with_pins_and_safety_stocks() {
    compare_with_the_exact_model(with_pins_and_safety_stocks);
}

/// Both methods net pins and safety stock in one way, so that is held against the checker alone.
#[test]
fn pinned_lots_backlog_and_safety_stock_match_trying_every_plan() {
    for seed in cases(60) {
        let mut random = Rng::with_seed(seed);
        let [holding, setup] = [3, 9].map(|most| f64::from(random.u32(..=most)));
        let mut tables = one_machine(
            3.0,
            &[(holding, 0.0, setup, &[(); 4].map(|()| f64::from(random.u32(..=2))))],
        );
        tables["items"][0]["backlog_cost"] = json!((seed % 4 > 0).then(|| random.u32(..=6)));
        (tables["items"][0]["initial_stock"], tables["items"][0]["safety_stock"]) =
            (json!(random.u32(..=1)), json!(random.u32(..=1)));
        let lot = |period: u32, quantity: u32| json!({"item": "A", "resource": "line", "period": period, "quantity": quantity});
        tables["pins"] =
            json!([with(&lot(random.u32(1..=4), random.u32(..=3)), "/decision", json!("lot"))]);
        let instance = read(&tables);
        let cost = |code: u32| {
            let lots: Value = (0..4)
                .map(|at| lot(at + 1, code >> (2 * at) & 3))
                .filter(|lot| lot["quantity"] != 0)
                .collect();
            let plan = json!({"status": "feasible", "lots": lots}).to_string();
            let check = lotwise::check(&instance, &lotwise::InputFile::new("plan", plan)).unwrap();
            check.passed().then(|| check.cost())
        };
        let optimum = (0..256).filter_map(cost).reduce(f64::min);
        for method in ["auto", "mip"] {
            let plan = solve(&instance, method, 1_000);
            assert_eq!(
                plan.status(),
                optimum.map_or(Status::Infeasible, |_| Status::Optimal),
                "seed {seed}, {method}"
            );
            assert!(
                is_close(plan.cost().unwrap_or(0.0), optimum.unwrap_or(0.0)),
                "seed {seed}, {method}"
            );
        }
    }
}

fn compare_with_the_exact_model(random_instance: fn(u64) -> Value) {
    let mut infeasible = 0;
    for seed in cases(300) {
        let instance = read(&random_instance(seed));
        let [exact, auto, rule] =
            ["mip", "auto", "lot-for-lot"].map(|method| solve(&instance, method, 3_000));
        assert_eq!(
            auto.status(),
            exact.status(),
            "seed {seed}: {}{}",
            auto.to_json(),
            instance.to_json()
        );
        let Some(optimum) = exact.cost() else {
            assert_eq!(
                (exact.status(), rule.status()),
                (Status::Infeasible, Status::NoPlan),
                "seed {seed}"
            );
            infeasible += 1;
            continue;
        };
        assert_eq!(exact.status(), Status::Optimal, "seed {seed}");
        assert!(
            is_close(auto.cost().unwrap(), optimum),
            "seed {seed}: {:?} for {optimum}",
            auto.cost()
        );
        let cut_short = solve(&instance, "auto", 0);
        for bound in [rule, cut_short].map(|plan| plan.lower_bound().unwrap()) {
            assert!(bound <= optimum || is_close(bound, optimum), "seed {seed}");
        }
    }
    assert!(
        (20..cases(300).end / 2).contains(&infeasible),
        "the mix has changed: {infeasible} infeasible"
    );
}
