//! Plants on which a search can end with no plan or a poor one. Each must reach a known plan.

use crate::support::*;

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
