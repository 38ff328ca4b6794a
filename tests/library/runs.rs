//! Budgets, progress, stops and repeatability.

use crate::support::*;
use lotwise::internal::Summary;
use lotwise::internal::catalogue::example;
use lotwise::{InputFile, Options, Status};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

const EXAMPLES: [&str; 2] = ["hospital-week", "three-lines"];

#[test]
fn a_seed_and_a_work_limit_repeat_a_run_exactly() {
    for instance in EXAMPLES.map(|id| example(id).unwrap()) {
        for method in instance.methods().into_iter().filter(|&method| method != "mip") {
            let run = || {
                solve_with(&instance, &Options::default().method(method).seed(7).work_limit(150))
                    .to_json()
            };
            assert_eq!(run(), run(), "{method}");
        }
    }
}

#[test]
fn progress_only_improves_and_every_plan_in_it_passes_the_checker() {
    for instance in EXAMPLES.map(|id| example(id).unwrap()) {
        let mut seen = Vec::new();
        let last =
            lotwise::solve_with_progress(&instance, &Options::default().work_limit(400), |plan| {
                assert!(
                    lotwise::check(&instance, &InputFile::new("plan", plan.to_json()))
                        .unwrap()
                        .passed()
                );
                seen.push(plan.clone());
            });
        seen.push(last.unwrap());
        assert!(seen.len() >= 2 && seen[0].cost() > seen[seen.len() - 1].cost());
        assert!(seen.is_sorted_by(
            |a, b| a.cost() >= b.cost() && a.lower_bound().unwrap() <= b.lower_bound().unwrap()
        ));
    }
}

#[test]
fn a_stop_ends_an_endless_run_and_keeps_the_plan_without_calling_it_optimal() {
    for instance in EXAMPLES.map(|id| example(id).unwrap()) {
        for method in instance.methods() {
            let stop = Arc::new(AtomicBool::new(false));
            let options =
                Options::default().method(method).work_limit(u64::MAX).stop_flag(stop.clone());
            let plan = lotwise::solve_with_progress(&instance, &options, |_| {
                stop.store(true, Ordering::Relaxed)
            });
            assert_eq!(plan.unwrap().status(), Status::Feasible, "{method}");
        }
    }
}

#[test]
fn the_saving_is_quoted_against_the_plan_of_the_named_rule() {
    for instance in EXAMPLES.map(|id| example(id).unwrap()) {
        let summary = Summary::of(&solve(&instance, "auto", 50)).clone();
        assert!(summary.baseline_cost.is_some());
        assert_eq!(
            solve(
                &instance,
                lotwise::internal::catalogue::about(instance.kind()).unwrap().simple_rule,
                50
            )
            .cost(),
            summary.baseline_cost
        );
    }
}

#[test]
fn two_threads_do_at_least_as_well_as_either_alone() {
    let instance = example("three-lines").unwrap();
    let cost = |seed, threads| {
        solve_with(&instance, &Options::default().work_limit(100).seed(seed).threads(threads))
            .cost()
            .unwrap()
    };
    assert_eq!(cost(1, 2), cost(1, 1).min(cost(2, 1)));
}
