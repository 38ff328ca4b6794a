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

#[test]
fn auto_matches_the_exact_model_and_no_bound_passes_the_optimum() {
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
