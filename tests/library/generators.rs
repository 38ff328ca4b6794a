//! Generators, templates and the gallery.

use crate::support::*;
use lotwise::internal::catalogue::{ABOUT_KINDS, example, generate, template};
use lotwise::internal::{Choices, Summary, present};
use std::collections::HashSet;

#[test]
fn every_example_and_template_reads_back_unchanged_and_has_a_good_plan() {
    for about in ABOUT_KINDS {
        assert!(about.examples.len() >= 2);
        let examples = about.examples.iter().map(|entry| example(entry.id).unwrap());
        for instance in examples.chain([template(about.name).unwrap()]) {
            assert_eq!(read_bytes(instance.to_json()).unwrap().to_json(), instance.to_json());
            let plan = solve(&instance, "auto", 1_500);
            let (cost, bound) = (plan.cost().unwrap(), plan.lower_bound().unwrap());
            assert!(cost <= 1.1 * bound, "{:?}: {cost} against {bound}", instance.name());
            // The page shows one view for each id.
            let views = present::views(&instance, &plan.to_json(), &Choices::default()).unwrap();
            let ids: HashSet<&str> = views.iter().map(|view| view.id.as_str()).collect();
            assert_eq!(ids.len(), views.len(), "{:?}", instance.name());
            assert!(Summary::of(&plan).baseline_cost.is_none_or(|by_rule| cost <= by_rule));
        }
    }
}

#[test]
fn reprocessing_follows_the_papers_recipe() {
    let instance = parse(&generate("reprocessing", 5, &[("reserve", "0")]).unwrap().to_json());
    let rows = |table: &str| instance[table].as_array().unwrap();
    let mut busy_volume = 0;
    for (at, device) in rows("devices").iter().enumerate() {
        let (shifts, mean) =
            [(10, 200), (4, 50), (1, 5)][usize::from(at >= 4) + usize::from(at >= 10)];
        assert_eq!(
            rows("demand").iter().filter(|row| row["device"] == device["device"]).count(),
            shifts
        );
        busy_volume += mean * device["volume"].as_u64().unwrap();
    }
    let weekday = (busy_volume * 125).div_ceil(6 * 250);
    let times: Vec<u64> =
        rows("periods").iter().map(|row| row["washer_time"].as_u64().unwrap()).collect();
    assert_eq!(
        times[12..],
        [
            weekday,
            weekday,
            0,
            weekday.div_ceil(2),
            weekday.div_ceil(2),
            0,
            weekday.div_ceil(2),
            weekday.div_ceil(2),
            0
        ]
    );
    assert_eq!(instance["settings"]["protected_capacity"], busy_volume.div_ceil(2));
    assert_eq!(instance["settings"]["unprotected_capacity"], busy_volume.div_ceil(2).div_ceil(3));
}

#[test]
fn any_size_can_be_generated_and_the_seed_decides() {
    for (generator, things) in [("reprocessing", "devices"), ("production", "items")] {
        for (count, periods) in [("1", "1"), ("2", "2"), ("7", "50"), ("150", "3")] {
            let json = |seed| {
                generate(generator, seed, &[(things, count), ("periods", periods)])
                    .unwrap()
                    .to_json()
            };
            let instance = parse(&json(1));
            let sizes = [things, "periods"]
                .map(|table| instance[table].as_array().unwrap().len().to_string());
            assert_eq!(sizes, [count, periods]);
            assert!(json(1) == json(1) && json(1) != json(2));
        }
        assert!(
            generate(generator, 1, &[(things, "0")]).unwrap_err().to_string().contains("from 1 to")
        );
    }
}
