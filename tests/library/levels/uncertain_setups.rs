//! Setup times that vary.

use super::*;
use fastrand::Rng;

/// Two setups of 60 and 40 on average, and runs of 30.
fn press(capacity: f64, spread: f64) -> (Value, Value) {
    let plant = one_machine(capacity, &[(1.0, 60.0, 0.0, &[10.0]), (1.0, 40.0, 0.0, &[20.0])]);
    let resource = json!({"resource": "line", "overtime_cost": 1, "setup_spread": spread});
    (with(&plant, "/resources/0", resource), plan_of(&[("A", 1, 10.0), ("B", 1, 20.0)]))
}

#[test]
fn the_cost_holds_the_expected_overtime_of_the_card() {
    for (spread, expected) in
        [(1.0, [10.7499, 3.9861, 0.9111, 110.0]), (16.0, [20.7208, 15.7465, 11.7529, 110.0])]
    {
        for (capacity, expected) in [120.0, 130.0, 140.0, 20.0].into_iter().zip(expected) {
            let (plant, plan) = press(capacity, spread);
            assert!((cost(&plant, &plan) - expected).abs() < 5e-5, "{spread}, {capacity}");
        }
    }
}

#[test]
fn expected_overtime_and_its_chance_agree_with_a_simulation() {
    const RUNS: u32 = 200_000;
    let mut random = Rng::with_seed(11);
    for (capacity, spread) in [(125.0, 4.0), (150.0, 4.0), (135.0, 20.0), (190.0, 20.0)] {
        // With a whole shape, a gamma time is a sum of exponential ones.
        let mut setup = |mean: f64| {
            (0..(mean / spread) as u32).map(|_| -spread * (1.0 - random.f64()).ln()).sum::<f64>()
        };
        let overruns: Vec<f64> =
            (0..RUNS).map(|_| (setup(60.0) + setup(40.0) + 30.0 - capacity).max(0.0)).collect();
        let mean_of = |part: fn(f64) -> f64| {
            overruns.iter().map(|&time| part(time)).sum::<f64>() / f64::from(RUNS)
        };
        let (mean, chance) = (mean_of(|time| time), mean_of(|time| f64::from(time > 0.0)));
        let error = ((mean_of(|time| time * time) - mean * mean) / f64::from(RUNS)).sqrt();

        let (plant, plan) = press(capacity, spread);
        assert!(
            (cost(&plant, &plan) - mean).abs() < 4.0 * error,
            "{} for {mean}",
            cost(&plant, &plan)
        );
        let shown = view(&plant, &plan, "overruns", 0);
        let [Figure::Bars(chances), Figure::Bars(sizes)] = &shown.figures[..] else {
            panic!("{shown:?}")
        };
        assert!((chances.series[0].values[0] / 100.0 - chance).abs() < 0.005);
        assert!((sizes.series[0].values[0] * chance / mean - 1.0).abs() < 0.03);
    }
}

#[test]
fn a_hard_capacity_is_refused_by_name_and_a_cap_holds_for_the_mean() {
    assert!(
        only_error(&[("/resources/0/setup_spread", json!(1))])
            .contains("setup_spread cannot be combined with a hard capacity")
    );
    let capped =
        |capacity: f64| with(&press(capacity, 1.0).0, "/resources/0/max_overtime", json!(0));
    let plan = press(0.0, 1.0).1;
    assert_eq!(
        [broken_rules(&capped(129.0), &plan), broken_rules(&capped(130.0), &plan)],
        [vec!["overtime"], vec![]]
    );
}

#[test]
fn each_method_beats_planning_on_means_and_only_samples_give_an_estimate() {
    let instance = generated(
        "uncertain-setups",
        &[
            ("items", "6"),
            ("periods", "8"),
            ("spread", "2"),
            ("utilisation", "0.85"),
            ("overtime", "100"),
        ],
    );
    let data = parse(&instance.to_json());
    let on_means =
        solve(&read(&with(&data, "/resources/0/setup_spread", Value::Null)), "auto", 1_000);
    let blind_cost = cost(&data, &json!({"lots": parse(&on_means.to_json())["lots"]}));
    let best = solve(&instance, "auto", 600);
    assert!(on_means.lower_bound().unwrap() <= best.cost().unwrap());
    for method in ["auto", "sample-average", "setup-quantile", "capacity-buffer"] {
        let plan = solve(&instance, method, 600);
        let (written, cost) = (parse(&plan.to_json()), plan.cost().unwrap());
        assert!(
            cost < blind_cost && cost >= 0.995 * best.cost().unwrap(),
            "{method}: {cost} against {blind_cost} and {:?}",
            best.cost()
        );
        assert!(plan.lower_bound().unwrap() <= best.cost().unwrap());
        let estimate = written["estimated_bound"].as_f64();
        assert_eq!(estimate.is_some(), method == "sample-average");
        assert!(
            estimate.is_none_or(|estimate| (0.8 * cost..1.05 * cost).contains(&estimate)
                && estimate > plan.lower_bound().unwrap()),
            "{written}"
        );
    }
    assert!(view(&data, &parse(&best.to_json()), "means", 0).note.contains("so this plan saves "));
    assert!(!view(&data, &parse(&best.to_json()), "means", 0).note.contains("nothing"));
}
