//! Plants on which a search can end with no plan or a poor one. Each must reach a known plan.

use crate::support::*;
use lotwise::internal::{Summary, as_helper};
use lotwise::{Options, Status};
use tempfile::TempDir;

#[track_caller]
fn assert_reaches(name: &str, work: u64, known: f64) {
    let cost = solve(&read(&fixture(&format!("search/{name}"))), "auto", work).cost();
    assert!(cost.is_some_and(|cost| cost <= known * (1.0 + 1e-9)), "{name}: {cost:?}");
}

#[test]
fn lot_sizes_on_four_levels_with_tight_opening_stock_get_a_plan() {
    assert_reaches("tight-lot-sizes", 1_500, 114_511.51);
}

#[test]
fn needs_between_two_multiples_do_not_stall_the_search() {
    assert_reaches("half-bicycles", 3_000, 62_389.85);
}

#[test]
fn figures_that_lie_far_apart_get_a_plan() {
    assert!(solve(&read(&fixture("search/extreme-figures")), "auto", 3_000).cost().is_some());
}

#[test]
fn a_shop_that_may_be_late_does_far_better_than_making_nothing() {
    assert_reaches("late-allowed", 3_000, 101_771.29 / 4.0);
}

#[test]
fn tight_shops_with_components_or_routes_get_a_plan() {
    assert_reaches("wear-route", 3_000, 320.0);
    assert!(solve(&read(&fixture("search/tight-shop")), "auto", 2_000).cost().is_some());
}

#[test]
fn families_that_take_turns_on_overloaded_machines_reach_the_best_known_plan() {
    assert_reaches("taking-turns", 1_500, 5_953.68);
}

#[test]
fn tiny_plants_that_no_rule_of_thumb_fits_reach_their_known_plans() {
    assert_reaches("multiples-and-carry-over", 8_000, 229.5);
    assert_reaches("wear-and-components", 20_000, 284.0);
    assert_reaches("full-warehouse", 6_000, 217.0);
}

#[test]
fn lines_too_many_for_one_lp_still_beat_the_rule_by_far() {
    let folder = TempDir::new().unwrap();
    run_in(&folder, "generate filling-lines --items 160 --lines 16 --periods 130 -o lines.json");
    let lines = read_bytes(std::fs::read(folder.path().join("lines.json")).unwrap()).unwrap();
    let plan = solve(&lines, "auto", 3_000);
    let (cost, by_rule) = (plan.cost().unwrap(), Summary::of(&plan).baseline_cost.unwrap());
    assert!(cost < by_rule / 2.0, "{cost} against {by_rule}");
}

#[test]
fn a_helper_leaves_the_bound_to_others_and_still_ends_where_there_is_no_plan() {
    let (plant, options) =
        (read(&fixture("search/taking-turns")), Options::default().work_limit(200));
    let [own, helping] =
        [false, true].map(|it| solve_with(&plant, &as_helper(options.clone(), it)));
    assert!(helping.cost().is_some() && helping.lower_bound() < own.lower_bound());
    let overloaded = read(&one_machine(5.0, &[(1.0, 1.0, 1.0, &[9.0])]));
    assert_eq!(solve_with(&overloaded, &as_helper(options, true)).status(), Status::Infeasible);
}
