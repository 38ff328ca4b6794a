//! A suggested safety stock can be planned.

use super::*;
use lotwise::internal::catalogue::example;
use lotwise::internal::what_if::change::changed;
use lotwise::internal::what_if::stress::{Stress, stress};

/// With the instance that has the suggestions, which must have a plan.
fn stressed(instance: &Instance) -> (Stress, Instance) {
    let planned = planned(instance, &solve(instance, "auto", 100));
    let stress = stress(&planned, 0.2, 200, 1).unwrap();
    let safer = changed(instance, &stress.safety_stocks(&planned)).unwrap();
    assert!(solve(&safer, "auto", 150).cost().is_some(), "{stress:?}");
    (stress, safer)
}

#[test]
fn a_full_line_gets_none_and_is_told_why() {
    let (stress, _) = stressed(&csv_case("stress-tight"));
    assert!(
        stress.things[0].needed_safety_stock > 0.0
            && stress.things[0].suggested_safety_stock == 0.0
    );
    assert_eq!(
        stress.limits,
        ["Less than is needed is suggested for A. What limits it is the time."]
    );
}

#[test]
fn an_item_that_does_not_keep_gets_none() {
    let (stress, _) = stressed(&csv_case("stress-shelf1"));
    assert!(
        stress.limits[0].starts_with("None is suggested for A: a shelf life of 1"),
        "{stress:?}"
    );
}

#[test]
fn the_sterile_examples_get_what_their_stores_hold() {
    for id in ["hospital-week", "over-the-weekend", "tight-washers"] {
        let (stress, _) = stressed(&example(id).unwrap());
        assert!(stress.things.iter().any(|it| it.suggested_safety_stock > 0.0), "{id}");
        assert!(
            stress.limits[0].ends_with("the protected store's capacity."),
            "{id}: {:?}",
            stress.limits
        );
    }
}

#[test]
fn delivery_suggests_none() {
    let instance = example("cellars").unwrap();
    let (stress, safer) = stressed(&instance);
    assert!(stress.things.iter().all(|it| it.suggested_safety_stock == 0.0));
    assert_eq!(stress.limits, ["No safety stock is suggested, since delivery cannot plan one."]);
    assert_eq!(safer.to_json(), instance.to_json());
}
