//! Each rule must reject a plan, and each cause must be costed.

use super::*;
use lotwise::InputFile;

fn cost(instance: &Value, plan: &Value) -> f64 {
    let check = lotwise::check(&read(instance), &InputFile::new("plan", plan.to_string())).unwrap();
    assert!(check.passed(), "{:?}", check.violations());
    check.cost()
}

fn with_peel_pack(plan: &Value) -> Value {
    let plan = with(plan, "/contents/2/quantity", json!(0));
    with(
        &plan,
        "/peel_packs",
        table("surgery instrument quantity", json!([["biopsy", "retractor", 1]])),
    )
}

#[test]
fn a_fault_in_the_plan_breaks_its_rule() {
    let (instance, plan) = (two_surgeries(), shared_plan());
    assert_eq!(cost(&instance, &plan), 1042.0);
    for (pointer, value, rules) in [
        ("/trays/0/copies", json!(1), &["copies"][..]),
        ("/trays/0/copies", json!(2.5), &["quantity"]),
        ("/trays/0/copies", json!(1e300), &["quantity"]),
        ("/contents/1/quantity", json!(0), &["need"]),
        ("/contents/1/quantity", json!(2), &["instruments"]),
        ("/assignments/0/quantity", json!(0), &["need"]),
        ("/assignments/0/quantity", json!(2), &["copies"]),
        ("/assignments/0/quantity", json!(-1), &["need", "quantity"]),
    ] {
        assert_eq!(broken_rules(&instance, &with(&plan, pointer, value)), rules, "{pointer}");
    }
    assert_eq!(broken_rules(&instance, &with_peel_pack(&plan)), ["peel pack"]);
}

#[test]
fn rows_that_add_up_to_a_whole_number_must_each_be_one() {
    let mut plan = with(&shared_plan(), "/contents/0/quantity", json!(-1));
    push(&mut plan, "contents", json!({"tray": "all", "instrument": "scalpel", "quantity": 2}));
    assert!(broken_rules(&two_surgeries(), &plan).contains(&"quantity"));
}

#[test]
fn a_tighter_limit_breaks_its_rule() {
    let instance = with(&two_surgeries(), "/instruments/0/weight", json!(8));
    let instance =
        set(&with(&instance, "/instruments/1/volume", json!(2)), "container_weight", 3.3);
    for (setting, enough, too_little, rule) in [
        ("max_weight", 11.3, 11.29, "weight"),
        ("max_volume", 2.0, 1.9, "volume"),
        ("max_instruments", 3.0, 2.0, "instruments"),
        ("max_tray_types", 1.0, 0.0, "tray types"),
    ] {
        assert!(
            broken_rules(&set(&instance, setting, enough), &shared_plan()).is_empty(),
            "{rule}"
        );
        assert_eq!(broken_rules(&set(&instance, setting, too_little), &shared_plan()), [rule]);
    }
}

#[test]
fn peaks_fall_on_one_day_or_on_none() {
    let peaks =
        table("surgery operations daily_peak", json!([["hernia", 30, 2], ["biopsy", 10, 1]]));
    let instance = with(&with(&two_surgeries(), "/schedule", json!([])), "/peaks", peaks);
    assert_eq!(broken_rules(&instance, &shared_plan()), ["copies"]);
    assert_eq!(
        cost(&instance, &with(&shared_plan(), "/trays/0/copies", json!(3))),
        3.0 * 475.0 + 40.0 * 23.0
    );
    assert_eq!(
        cost(&set(&instance, "peak_rule", "optimistic"), &shared_plan()),
        950.0 + 40.0 * 23.0
    );
}

#[test]
fn yearly_owning_costs_are_shared_out_and_the_others_are_not() {
    let instance = with(&two_surgeries(), "/instruments/0/ownership_cost", json!(25));
    let instance = set(&set(&instance, "tray_type_cost", 100), "tray_sterilization_cost", 2);
    assert_eq!(cost(&instance, &shared_plan()), 1_100.0 + 100.0);
    let yearly = set(&set(&instance, "owning_costs", "year"), "schedule_days", 73);
    assert!(is_close(cost(&yearly, &shared_plan()), 1_100.0 / 5.0 + 100.0));
}

#[test]
fn a_peel_pack_is_paid_for_only_when_it_is_opened() {
    let instance = with(&two_surgeries(), "/instruments/2/peel_pack_cost", json!(6));
    let instance = with(&instance, "/instruments/2/ownership_cost", json!(10));
    let plan = with_peel_pack(&shared_plan());
    assert_eq!(cost(&instance, &plan), 950.0 + 88.0 + 20.0 + 12.0);
    assert_eq!(
        cost(&with(&instance, "/needs/3/use_share", json!(0.25)), &plan),
        950.0 + 88.0 + 20.0 + 3.0
    );
}

#[test]
fn altered_new_and_retired_trays_are_changes() {
    let named =
        |name: &str| parse(&shared_plan().to_string().replace("\"all\"", &format!("\"{name}\"")));
    for (name, changes) in [("hernia set", 1), ("biopsy set", 2), ("all", 3)] {
        let rules = |most: i32| {
            broken_rules(
                &set(&with_todays_trays(&two_surgeries()), "max_changed_trays", most),
                &named(name),
            )
        };
        assert_eq!((rules(changes), rules(changes - 1)), (vec![], vec!["changed trays"]), "{name}");
    }
}

#[test]
fn a_pinned_tray_keeps_its_contents_copies_and_assignments() {
    let pins = json!([
        {"decision": "tray", "tray": "all", "quantity": 2},
        {"decision": "content", "tray": "all", "instrument": "scalpel", "quantity": 1},
        {"decision": "content", "tray": "all", "instrument": "clamp", "quantity": 1},
        {"decision": "content", "tray": "all", "instrument": "retractor", "quantity": 1},
        {"decision": "assignment", "tray": "all", "surgery": "hernia", "quantity": 1},
    ]);
    let instance = with(&two_surgeries(), "/pins", pins);
    assert_eq!(cost(&instance, &shared_plan()), 1042.0);
    for (pin, quantity) in [(0, 3), (1, 2), (3, 0), (4, 2)] {
        let other = with(&instance, &format!("/pins/{pin}/quantity"), json!(quantity));
        assert_eq!(broken_rules(&other, &shared_plan()), ["pin"], "{pin}");
    }
}

#[test]
fn an_unscheduled_surgery_needs_its_list_but_no_copy() {
    let mut instance = set(&two_surgeries(), "max_tray_types", 1);
    push(&mut instance, "needs", json!({"surgery": "rare", "instrument": "clamp", "quantity": 7}));
    assert_eq!(broken_rules(&instance, &shared_plan()), ["need"]);
    assert_eq!(solve(&read(&instance), "auto", 300).cost(), Some(1042.0));
}
