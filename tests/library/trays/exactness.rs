//! The methods and the bounds, against known optima and against each other.

use super::brute_force::{optimum, random_instance};
use super::*;
use lotwise::internal::catalogue::generate;
use lotwise::internal::{Summary, starting_from};
use lotwise::{InputFile, Mapping, Options, Status};

#[test]
fn tiny_instances_agree_with_trying_every_plan() {
    let mut seen = [0, 0];
    for seed in cases(90) {
        let (surgeries, instruments, largest_need) =
            [(2, 2, 2), (3, 3, 1), (2, 3, 1), (1, 2, 4)][seed as usize % 4];
        let data = random_instance(
            &mut fastrand::Rng::with_seed(seed),
            surgeries,
            instruments,
            largest_need,
        );
        let (instance, best) = (read(&data), optimum(&data, surgeries));
        seen[usize::from(best.is_some())] += 1;
        let exact = solve(&instance, "auto", 3_000);
        let status = if best.is_some() { Status::Optimal } else { Status::Infeasible };
        assert!(
            exact.status() == status && is_close(exact.cost().unwrap_or(0.0), best.unwrap_or(0.0)),
            "{seed}: {best:?} {}\n{data}",
            exact.to_json()
        );
        let Some(best) = best else { continue };
        for method in instance.methods() {
            let plan = solve(&instance, method, 12);
            assert!(plan.cost().is_none_or(|cost| cost >= best - 1e-6), "{seed} {method}");
            assert!(
                plan.lower_bound().is_some_and(|it| it <= best + 1e-6),
                "{seed} {method}: {best} {}\n{data}",
                plan.to_json()
            );
        }
    }
    assert!(seen[0] > 0 && seen[1] > 4 * seen[0], "{seen:?}");
}

/// `per-surgery` reports the bounds alone, which no good plan of its own can cap.
#[test]
fn no_plan_costs_less_than_the_bound_where_not_all_trays_can_be_listed() {
    for seed in cases(40) {
        let mut random = fastrand::Rng::with_seed(seed);
        let sizes = (random.usize(2..9), random.usize(5..12), random.u32(1..5));
        let data = random_instance(&mut random, sizes.0, sizes.1, sizes.2);
        let instance = read(&data);
        let (plan, bounded) = (solve(&instance, "auto", 60), solve(&instance, "per-surgery", 400));
        if let Some(cost) = plan.cost() {
            let bounds = [&plan, &bounded].map(|it| it.lower_bound().unwrap_or(f64::NAN));
            assert!(
                bounds.iter().all(|&bound| bound <= cost + 1e-6),
                "{seed}: {cost} {bounds:?}\n{data}"
            );
        }
    }
}

#[test]
fn the_bound_for_many_surgeries_holds_and_beats_the_busiest_day() {
    let options =
        [("surgeries", "90"), ("instruments", "500"), ("days", "60"), ("operations", "30")];
    let instance = generate("trays", 1, &options).unwrap();
    let (data, plan) = (parse(&instance.to_json()), solve(&instance, "auto", 400));
    // Without a price for copies, only what no plan avoids is left of the bound.
    let floor =
        solve(&read(&set(&data, "tray_cost", 0)), "per-surgery", 400).lower_bound().unwrap();
    let on = |day: &Value| -> f64 {
        rows(&data, "schedule")
            .iter()
            .filter(|row| row["day"] == *day)
            .map(|row| row["count"].as_f64().unwrap())
            .sum()
    };
    let busiest = rows(&data, "schedule").iter().map(|row| on(&row["day"])).fold(0.0, f64::max);
    let bound = plan.lower_bound().unwrap();
    assert!(
        floor + 2.0 * busiest * 475.0 < bound && bound < plan.cost().unwrap(),
        "{floor} {busiest} {bound}"
    );
}

#[test]
fn auto_beats_the_papers_methods_and_they_beat_own_trays() {
    let instance =
        generate("trays", 1, &[("surgeries", "14"), ("instruments", "25"), ("days", "10")])
            .unwrap();
    let cost = |method: &str| solve(&instance, method, 800).cost().unwrap();
    let (best, greedy, own) = (cost("auto"), cost("greedy"), cost("per-surgery"));
    assert!(greedy < own);
    for method in ["column-generation", "annealing", "genetic"] {
        assert!(
            (best..greedy).contains(&cost(method)),
            "{method}: {best} {} {greedy}",
            cost(method)
        );
    }
}

/// The paper's reduction: with one operation, the cheapest choice of trays is the smallest cover.
#[test]
fn choosing_among_fixed_trays_finds_the_smallest_cover() {
    let sets: [&[usize]; 5] = [&[0, 1, 2, 3], &[0, 1, 4], &[2, 3, 5], &[4], &[5]];
    let contents = sets
        .iter()
        .enumerate()
        .flat_map(|(tray, set)| set.iter().map(move |at| json!([tray, at, 1])));
    let instance = json!({
        "kind": "trays",
        "settings": {"tray_cost": 1, "tray_sterilization_cost": 0, "handling_cost": 0, "tray_type_cost": 0, "max_instruments": 6, "max_changed_trays": 0},
        "instruments": table("instrument ownership_cost sterilization_cost", (0..6).map(|at| json!([at, 0, 0])).collect()),
        "needs": table("surgery instrument quantity", (0..6).map(|at| json!(["only", at, 1])).collect()),
        "schedule": [{"day": 1, "surgery": "only", "count": 1}],
        "current_contents": table("tray instrument quantity", contents.collect()),
        "current_assignments": [{"surgery": "only", "tray": 0, "quantity": 0}],
    });
    for method in ["auto", "greedy"] {
        assert_eq!(solve(&read(&instance), method, 100).cost(), Some(2.0), "{method}");
    }
}

#[test]
fn savings_are_quoted_against_todays_trays_and_a_cautious_plan_keeps_most() {
    let instance = with_todays_trays(&two_surgeries());
    for (changes, cost) in [(0, 1_900.0 + 90.0 - 475.0 + 2.0), (1, 1_042.0)] {
        let plan = solve(&read(&set(&instance, "max_changed_trays", changes)), "auto", 500);
        assert_eq!((plan.status(), plan.cost()), (Status::Optimal, Some(cost)));
        assert_eq!(Summary::of(&plan).baseline_cost, Some(1_990.0));
        assert!(Summary::of(&plan).saving().unwrap().1.ends_with("less than today's setup"));
    }
}

#[test]
fn every_method_keeps_a_pinned_tray_of_today() {
    let pin = json!([{"decision": "tray", "tray": "biopsy set", "quantity": 3}]);
    let instance = read(&with(&with_todays_trays(&two_surgeries()), "/pins", pin));
    for method in instance.methods() {
        let plan = parse(&solve(&instance, method, 100).to_json());
        assert!(
            rows(&plan, "trays").contains(&json!({"tray": "biopsy set", "copies": 3})),
            "{method}"
        );
        assert_eq!(plan["cost"], 5 * 475 + 88, "{method}");
    }
}

#[test]
fn what_cannot_be_done_is_proved_with_its_reason() {
    let heavy = set(&with(&two_surgeries(), "/instruments/1/weight", json!(9)), "max_weight", 8);
    let today = set(&with_todays_trays(&two_surgeries()), "max_changed_trays", 0);
    let pin = json!([{"decision": "tray", "tray": "hernia set", "quantity": 1}]);
    for (instance, words) in [
        (heavy, "alone in a tray, \"clamp\""),
        (
            set(&set(&two_surgeries(), "max_instruments", 1), "max_tray_types", 2),
            "at least 3 tray types",
        ),
        (set(&today, "max_instruments", 2), "\"hernia set\" pass a limit"),
        (set(&with(&today, "/pins", pin), "max_instruments", 2), "pinned tray \"hernia set\""),
        (with(&today, "/current_contents/1/quantity", json!(0)), "\"clamp\" is needed"),
        (set(&today, "max_tray_types", 1), "Of all possible trays"),
    ] {
        let plan = solve(&read(&instance), "auto", 500);
        assert!(
            plan.status() == Status::Infeasible && plan.reasons()[0].contains(words),
            "{:?}",
            plan.reasons()
        );
    }
}

#[test]
fn any_starting_plan_is_mended_or_dropped() {
    let instance = read(&set(&two_surgeries(), "max_instruments", 2));
    for (pointer, value) in [
        ("/contents/0/quantity", 1e18),
        ("/assignments/0/quantity", 1e18),
        ("/assignments/1/quantity", -3.5),
        ("/trays/0/copies", 0.0),
    ] {
        let start =
            [InputFile::new("start", with(&shared_plan(), pointer, json!(value)).to_string())];
        let options = starting_from(
            Options::default().work_limit(500),
            &instance,
            &start,
            &Mapping::default(),
        );
        assert_eq!(solve_with(&instance, &options.unwrap()).cost(), Some(1_988.0));
    }
}

#[test]
fn every_option_of_the_generator_gives_an_instance_with_a_plan() {
    let sizes = [("1", "1", "1"), ("2", "200", "3"), ("70", "3", "11"), ("25", "120", "30")];
    let variants: [&[(&str, &str)]; 4] = [
        &[("hospital", "h2"), ("type-cost", "50")],
        &[("demand", "optimistic"), ("peel-packs", "yes"), ("today", "yes")],
        &[("owning", "year"), ("weights", "yes"), ("changes", "2")],
        &[("demand", "pessimistic"), ("max-types", "6")],
    ];
    for ((surgeries, instruments, days), variant) in
        sizes.into_iter().flat_map(|size| variants.map(|it| (size, it)))
    {
        let options =
            [&[("surgeries", surgeries), ("instruments", instruments), ("days", days)], variant]
                .concat();
        let [one, again, other] = [1, 1, 2].map(|seed| generate("trays", seed, &options).unwrap());
        assert!(one.to_json() == again.to_json() && one.to_json() != other.to_json());
        for method in one.methods().into_iter().filter(|&it| it != "per-surgery" && it != "mip") {
            assert!(solve(&one, method, 10).cost().is_some(), "{options:?} {method}");
        }
    }
}

#[test]
fn with_every_tray_pinned_the_bound_is_the_cost() {
    let options =
        [("surgeries", "30"), ("instruments", "150"), ("owning", "year"), ("today", "yes")];
    let data = parse(&generate("trays", 1, &options).unwrap().to_json());
    let pin = |row: &Value| json!({"decision": "tray", "tray": row["tray"], "quantity": 1});
    let pins: Vec<Value> = rows(&data, "current_trays").iter().map(pin).collect();
    let plan = solve(&read(&with(&data, "/pins", json!(pins))), "auto", 50);
    assert_eq!(plan.status(), Status::Optimal);
    let some = solve(&read(&with(&data, "/pins", json!(pins[1..]))), "auto", 50);
    assert!(some.lower_bound().unwrap() <= some.cost().unwrap() && some.cost() < plan.cost());
}
