use super::*;
use lotwise::internal::catalogue::example;
use lotwise::internal::what_if::change::changed;
use lotwise::internal::what_if::stress::stress;

#[test]
fn one_exact_lot_is_served_as_the_lognormal_distribution_says() {
    let (_, planned) = planned(&read(&one_machine(200.0, &[(1.0, 0.0, 0.0, &[100.0])])));
    let result = stress(&planned, 0.2, 40_000, 1).unwrap();
    // With s² = ln 1.04, it is short with the chance Φ(-s/2), by a mean share of 2Φ(s/2) - 1.
    assert!((result.things[0].chance_of_shortage - 0.4606).abs() < 0.008, "{result:?}");
    assert!((result.service_level - 0.9211).abs() < 0.002, "{result:?}");
    assert_eq!(result.things[0].suggested_safety_stock, 27.0);
}

#[test]
fn a_seed_repeats_no_variation_changes_nothing_and_the_suggested_safety_stock_helps() {
    for id in ["hospital-week", "one-line", "peak-season"] {
        let instance = example(id).unwrap();
        let (_, before) = planned(&instance);
        let steady = stress(&before, 0.0, 3, 1).unwrap();
        assert!(is_close(steady.service_level, steady.planned_service_level), "{id}");
        assert_eq!(steady.service_level == 1.0, id != "peak-season");

        let exposed = stress(&before, 0.1, 200, 1).unwrap();
        assert!(
            exposed == stress(&before, 0.1, 200, 1).unwrap()
                && exposed != stress(&before, 0.1, 200, 2).unwrap()
        );
        let (_, after) = planned(&changed(&instance, &exposed.safety_stocks(&before)).unwrap());
        let covered = stress(&after, 0.1, 200, 2).unwrap();
        assert!(
            1.0 - covered.service_level < 0.6 * (1.0 - exposed.service_level),
            "{id}: {} after {}",
            covered.service_level,
            exposed.service_level
        );
    }
}
