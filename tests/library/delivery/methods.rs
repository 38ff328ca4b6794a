//! The methods and the generators, on the sizes that they are for.

use super::*;
use lotwise::Options;
use lotwise::internal::catalogue::{example, generate};
use lotwise::internal::{Choices, Summary, present, svg};
use std::collections::HashSet;

#[test]
fn each_method_repeats_a_run_and_none_beats_auto_or_its_bound() {
    for (id, methods) in [
        ("one-way-streets", ["alns", "fix-and-optimize"]),
        ("small-fleet", ["branch-and-cut", "fixed-routes"]),
    ] {
        let instance = example(id).unwrap();
        let best = solve(&instance, "auto", 300);
        for method in methods.into_iter().chain(["auto"]) {
            let [one, other] = [(); 2].map(|()| solve(&instance, method, 150));
            assert_eq!(one.to_json(), other.to_json(), "{method}");
            assert!(
                one.lower_bound().is_some_and(|bound| bound <= best.cost().unwrap()),
                "{method}"
            );
            assert!(
                one.cost().is_some_and(|cost| method == "auto" || cost >= best.cost().unwrap()),
                "{method}"
            );
        }
        let pictures: Vec<String> =
            present::views(&instance, &best.to_json(), &Choices::EVERYTHING)
                .unwrap()
                .iter()
                .filter_map(svg::document)
                .collect();
        assert!(
            pictures.len() >= 4
                && pictures.iter().all(|it| !it.contains("NaN") && !it.contains("var(--"))
        );
    }
}

#[test]
fn a_method_for_the_other_rules_says_so() {
    for (instance, method) in [
        (dairy(), "alns"),
        (dairy(), "fix-and-optimize"),
        (bakery(), "branch-and-cut"),
        (bakery(), "fixed-routes"),
    ] {
        let plan = solve(&read(&instance), method, 10);
        assert!(
            plan.status() == Status::NoPlan
                && plan.reasons()[0].starts_with("This method is for making to"),
            "{method}"
        );
    }
}

#[test]
fn savings_are_quoted_against_planning_production_first() {
    for instance in ["fresh-bread", "cellars"].map(|id| example(id).unwrap()) {
        let (best, by_rule) =
            (solve(&instance, "auto", 100), solve(&instance, "production-first", 1).cost());
        assert_eq!(Summary::of(&best).baseline_cost, by_rule);
        assert!(best.cost().unwrap() < by_rule.unwrap());
    }
}

#[test]
fn fixed_routes_drives_the_same_stops_in_every_period() {
    let instance = generate("stocked-customers", 1, &[("scenario", "S4"), ("items", "1")]).unwrap();
    let plan = parse(&solve(&instance, "fixed-routes", 300).to_json());
    let stops = plan["stops"].as_array().unwrap();
    let distinct: HashSet<String> = stops
        .iter()
        .map(|it| format!("{} {} {}", it["customer"], it["vehicle"], it["position"]))
        .collect();
    assert_eq!((stops.len(), distinct.len()), (20 * 6, 20));
}

#[test]
fn every_scenario_and_odd_size_is_generated_and_gets_a_plan() {
    let scenarios = ["S1", "S2", "S3", "S4", "S5"].map(|it| {
        ("stocked-customers", vec![("scenario", it), ("customers", "10"), ("periods", "3")])
    });
    let others = [
        ("stocked-customers", vec![("customers", "1"), ("items", "1"), ("periods", "1")]),
        ("fresh-orders", vec![("customers", "1"), ("items", "1"), ("lines", "1")]),
        (
            "fresh-orders",
            vec![("customers", "15"), ("items", "10"), ("perishable", "3"), ("lines", "4")],
        ),
        ("bakery", vec![("shops", "1"), ("items", "1"), ("ovens", "1")]),
        ("brewery", vec![("customers", "1"), ("periods", "1")]),
        ("brewery", vec![("fixed-routes", "yes")]),
    ];
    for (generator, options) in scenarios.into_iter().chain(others) {
        let instance = generate(generator, 1, &options).unwrap();
        assert!(solve(&instance, "auto", 50).cost().is_some(), "{generator} {options:?}");
        assert_ne!(instance.to_json(), generate(generator, 2, &options).unwrap().to_json());
    }
}

#[test]
fn without_demand_or_customers_nothing_is_done() {
    for instance in [dairy(), bakery()] {
        let idle = with(&instance, "/demand", json!([]));
        for idle in [with(&idle, "/places", json!([{"place": "plant"}])), idle] {
            let plan = solve_with(&read(&idle), &Options::default().work_limit(5));
            assert_eq!((plan.status(), plan.cost()), (Status::Optimal, Some(0.0)));
            assert!(
                present::all_views(&plan)
                    .unwrap()
                    .iter()
                    .filter_map(svg::document)
                    .all(|it| !it.contains("NaN"))
            );
        }
    }
}
