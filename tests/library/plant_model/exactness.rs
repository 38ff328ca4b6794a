//! Tiny plants that combine the rules, against an oracle.

use super::oracle::LARGEST;
use super::random::plant;
use crate::support::*;
use lotwise::Status;

/// Returns whether the oracle has a plan, and whether Lotwise has proved its answer.
fn agrees(seed: u64, is_timed: bool, method: &str) -> (bool, bool) {
    let plant = plant(seed, is_timed);
    let (json, optimum) = (plant.to_json(), plant.optimum().map(f64::from));
    let plan = solve(&read(&json), method, 400);
    let case =
        format!("seed {seed}, {method}, oracle {optimum:?}\n{json}\n{}", parse(&plan.to_json()));
    let tables = parse(&plan.to_json());
    let mut orders = ["lots", "purchases"]
        .into_iter()
        .flat_map(|it| tables[it].as_array().into_iter().flatten());
    if orders.any(|order| order["quantity"].as_f64() > Some(f64::from(LARGEST))) {
        assert!(optimum.is_none_or(|optimum| plan.cost() <= Some(optimum + 1e-6)), "{case}");
    } else {
        assert_eq!(plan.cost().map(|cost| (cost * 1e4).round() / 1e4), optimum, "{case}");
    }
    assert!(
        plan.lower_bound().zip(optimum).is_none_or(|(bound, optimum)| bound <= optimum + 1e-6),
        "{case}"
    );
    (optimum.is_some(), matches!(plan.status(), Status::Optimal | Status::Infeasible))
}

fn assert_agreement(is_timed: bool, method: &str, count: u64) {
    let results: Vec<_> = cases(count).map(|seed| agrees(seed, is_timed, method)).collect();
    let (feasible, proved) =
        (results.iter().filter(|it| it.0).count(), results.iter().filter(|it| it.1).count());
    assert!(
        2 * feasible > results.len() && 4 * proved > 3 * results.len(),
        "{feasible} have a plan, and {proved} a proof"
    );
}

#[test]
fn production_agrees_with_the_oracle() {
    assert_agreement(false, "auto", 60);
}

#[test]
fn sequencing_agrees_with_the_oracle() {
    assert_agreement(true, "auto", 60);
}
