//! Why there is no plan, and remedies that give one.

use super::*;
use lotwise::internal::catalogue::example;
use lotwise::internal::protocol::change::{Amount, Target};
use lotwise::internal::what_if::change::changed;
use lotwise::internal::what_if::pins;
use lotwise::internal::{Summary, editing, starting_from};
use lotwise::{InputFile, Mapping, Options};

/// Follows each remedy as the page does. Returns the reasons, and then the remedies' labels.
fn diagnosed(instance: &Instance) -> (Vec<String>, Vec<String>) {
    let plan = solve(instance, "auto", 300);
    assert_eq!(plan.status(), Status::Infeasible, "{:?}: {:?}", instance.name(), plan.reasons());
    let remedies = &Summary::of(&plan).remedies;
    for remedy in remedies {
        let mut draft = editing::draft_of(instance);
        remedy.tables.iter().for_each(|(at, text)| draft.tables[*at].clone_from(text));
        let (mended, start) =
            (editing::instance(&draft).unwrap(), [InputFile::new("start", remedy.start.clone())]);
        let options = Options::default().work_limit(1);
        let options = starting_from(options, &mended, &start, &Mapping::default()).unwrap();
        assert!(solve_with(&mended, &options).cost().is_some(), "{}", remedy.label);
    }
    (plan.reasons().to_vec(), remedies.iter().map(|it| it.label.clone()).collect())
}

fn with_more_demand(instance: &Instance, percent: f64) -> Instance {
    let demand = Target::parse(instance, "demand.quantity", &[]).unwrap();
    changed(instance, &[(demand, Amount::ByPercent(percent))]).unwrap()
}

#[test]
fn a_freeze_is_named_before_all_else() {
    for (id, percent) in [("bill-of-materials", 10.0), ("cellars", 30.0), ("hospital-week", 100.0)]
    {
        let instance = example(id).unwrap();
        let frozen = pins::freeze(&planned(&instance, &solve(&instance, "auto", 100)), 2).unwrap();
        let (reasons, remedies) = diagnosed(&with_more_demand(&frozen, percent));
        assert!(
            reasons[0].starts_with("What rules out every plan is the freeze of"),
            "{id}: {reasons:?}"
        );
        assert!(remedies[0].starts_with("Unfreeze"), "{id}: {remedies:?}");
        assert!(reasons.iter().all(|it| !it.contains("Add capacity")), "{id}: {reasons:?}");
    }
}

#[test]
fn all_that_a_freeze_leaves_short_is_listed_and_only_its_last_period_is_opened() {
    let items = [(9.0, 0.0, 1.0, &[5.0, 5.0, 5.0][..]), (9.0, 0.0, 1.0, &[2.0, 2.0, 2.0])];
    for (kind, shortage) in [
        (
            "production",
            "The pinned and frozen lots are short of A (3 from period 2), B (1 from period 2).",
        ),
        (
            "sequencing",
            "At best, 3 of A are missing in period 2. At best, 1 of B are missing in period 2.",
        ),
    ] {
        let instance = read(&with(&one_machine(50.0, &items), "/kind", json!(kind)));
        let frozen = pins::freeze(&planned(&instance, &solve(&instance, "auto", 100)), 2).unwrap();
        let more = [("/demand/1/quantity", json!(8)), ("/demand/4/quantity", json!(3))];
        let (reasons, remedies) = diagnosed(&read(&with_all(&parse(&frozen.to_json()), &more)));
        assert_eq!(reasons[0], "What rules out every plan is the freeze of period 1 to 2.");
        assert_eq!(remedies, ["Unfreeze period 2"]);
        assert_eq!(reasons[2..].join(" "), shortage);
    }
}

#[test]
fn only_the_pin_that_is_in_the_way_is_removed() {
    let pin = |item: &str, period: u32, quantity: f64| json!({"decision": "lot", "item": item, "resource": "line", "period": period, "quantity": quantity});
    let items = [(1.0, 0.0, 1.0, &[5.0, 5.0][..]), (1.0, 0.0, 1.0, &[2.0, 2.0])];
    let pins = json!([pin("A", 1, 10.0), pin("B", 1, 0.0), pin("B", 2, 2.0)]);
    for kind in ["production", "sequencing"] {
        let changes = [("/kind", json!(kind)), ("/pins", pins.clone())];
        let (reasons, remedies) = diagnosed(&read(&with_all(&one_machine(50.0, &items), &changes)));
        assert_eq!(reasons[0], "What rules out every plan is the pins.");
        assert_eq!(remedies, ["Unpin the lot (B, line, period 1)"], "{kind}");
    }
}

#[test]
fn a_full_warehouse_is_not_called_a_lack_of_time() {
    let plant = case("warehouse-counts-absent-safety-stock/instance");
    let (reasons, remedies) =
        diagnosed(&read(&with(&plant, "/settings/warehouse_capacity", json!(8))));
    assert_eq!(reasons[0], "What rules out every plan is the warehouse capacity.");
    assert_eq!(remedies[0], "Raise the warehouse capacity from 8 to 10");
}

#[test]
fn all_the_time_that_is_lacking_is_given_at_once() {
    let plant = one_machine(10.0, &[(1.0, 0.0, 1.0, &[12.0, 10.0, 12.0])]);
    let (reasons, remedies) = diagnosed(&read(&plant));
    assert_eq!(
        remedies,
        ["Add 2 time units on line in period 1, 2 time units on line in period 3"],
        "{reasons:?}"
    );
    let (_, remedies) = diagnosed(&read(&one_machine(10.0, &[(9.0, 0.0, 0.0, &[11.0; 5])])));
    assert_eq!(remedies, ["Add 5 time units on line over 5 periods"]);
}

#[test]
fn two_causes_are_named_together() {
    let plant = one_machine(10.0, &[(1.0, 0.0, 1.0, &[5.0, 30.0])]);
    let pins =
        json!([{"decision": "lot", "item": "A", "resource": "line", "period": 1, "quantity": 0}]);
    let (reasons, _) = diagnosed(&read(&with(&plant, "/pins", pins)));
    assert_eq!(reasons[0], "What rules out every plan is the pins, together with the time.");
}

#[test]
fn every_remedy_for_a_random_instance_gives_a_plan() {
    let (mut infeasible, mut mended) = (0, 0);
    for data in cases(40).flat_map(random_instances) {
        let instance = read(&data);
        if solve(&instance, "auto", 300).status() == Status::Infeasible {
            infeasible += 1;
            mended += usize::from(!diagnosed(&instance).1.is_empty());
        }
    }
    assert!(infeasible >= 20 && 10 * mended >= 8 * infeasible, "{mended} of {infeasible}");
}

#[test]
fn a_search_that_finds_nothing_names_what_was_in_its_way_and_claims_no_proof() {
    // The frozen lots leave the plant too little for the frozen deliveries, which no glance shows.
    let instance = example("cellars").unwrap();
    let frozen = pins::freeze(&planned(&instance, &solve(&instance, "auto", 100)), 2).unwrap();
    let mut data = parse(&frozen.to_json());
    data["pins"].as_array_mut().unwrap().retain(|pin| pin["decision"] != "lot");
    data["items"].as_array_mut().unwrap().iter_mut().for_each(|it| it["initial_stock"] = json!(0));
    let plan = solve(&read(&data), "auto", 100);
    assert_eq!(plan.status(), Status::NoPlan, "{:?}", plan.reasons());
    assert!(plan.reasons()[0].starts_with("What kept the search from a plan is the freeze"));
}
