//! Due dates and safety stocks as goals, in production and in sequencing.

mod exactness;

use crate::support::*;
use lotwise::InputFile;
use serde_json::{Value, json};

const KINDS: [&str; 2] = ["production", "sequencing"];

/// As [`one_machine`], with shortfalls allowed and a setup for each lot.
fn tight(kind: &str, capacity: f64, items: &[(f64, f64, f64, &[f64])]) -> Value {
    let changes = [
        ("/kind", json!(kind)),
        ("/settings", json!({"shortfalls": "allowed"})),
        ("/resources/0/setup_carry_over", json!("no")),
    ];
    with_all(&one_machine(capacity, items), &changes)
}

fn plan(instance: &Value) -> Value {
    parse(&solve(&read(instance), "auto", 500).to_json())
}

#[test]
fn the_plan_misses_least_and_its_cost_holds_no_penalty() {
    for kind in KINDS {
        let plant = tight(kind, 10.0, &[(1.0, 2.0, 100.0, &[12.0, 6.0])]);
        let facts = [
            "status = optimal",
            "cost = 200",
            "lots: quantity = 8; 8",
            "shortfalls: period quantity rule = 1 4 demand; 2 2 demand",
        ];
        assert_facts(&plan(&plant), &facts);
        let forbidden = with(&plant, "/settings/shortfalls", json!("forbidden"));
        assert_facts(&plan(&forbidden), &["status = infeasible"]);
    }
}

#[test]
fn priority_goes_before_units_and_demand_before_safety_stock() {
    for kind in KINDS {
        let plant = tight(kind, 10.0, &[(1.0, 8.0, 0.0, &[2.0]), (1.0, 0.0, 0.0, &[10.0])]);
        assert_facts(&plan(&plant), &["shortfalls: item quantity = A 2"]);
        let urgent = with(&plant, "/demand/0/priority", json!(1));
        assert_facts(&plan(&urgent), &["shortfalls: item quantity = B 10"]);
        let stocked = with_all(
            &plant,
            &[("/demand/1/quantity", json!(0)), ("/items/1/safety_stock", json!(10))],
        );
        assert_facts(&plan(&stocked), &["shortfalls: item quantity rule = B 10 safety stock"]);
    }
}

#[test]
fn each_order_line_says_when_it_is_ready() {
    for kind in KINDS {
        let line = |order: &str, due: &str, quantity: u32| json!({"order": order, "item": "A", "period": due, "quantity": quantity});
        let changes = [
            ("/periods", json!([{"period": "2027-03-15"}, {"period": "2027-03-22"}])),
            ("/capacity", json!([{"resource": "line", "time": 10}])),
            (
                "/demand",
                json!([
                    line("big", "2027-03-17", 9),
                    line("small", "2027-03-17", 4),
                    line("last", "2027-03-26", 30)
                ]),
            ),
        ];
        let plant = with_all(&tight(kind, 10.0, &[(1.0, 0.0, 0.0, &[0.0])]), &changes);
        let status =
            "order_status: order ready days_late = big 2027-03-22 5; last - 3; small 2027-03-15 0";
        assert_facts(&plan(&plant), &[status]);
    }
}

#[test]
fn the_checker_still_keeps_every_other_rule() {
    let mut plant = tight("production", 10.0, &[(1.0, 2.0, 100.0, &[12.0, 6.0])]);
    let good = with(&plan(&plant), "/status", json!("feasible"));
    assert_eq!(broken_rules(&plant, &good), [""; 0]);
    assert_eq!(broken_rules(&plant, &with(&good, "/lots/0/quantity", json!(12))), ["capacity"]);
    assert_eq!(broken_rules(&plant, &with(&good, "/cost", json!(150))), ["stated cost"]);
    push(&mut plant, "items", json!({"item": "part", "holding_cost": 0, "initial_stock": 10}));
    plant["bom"] = json!([{"parent": "A", "component": "part", "quantity": 1}]);
    let check = lotwise::check(&read(&plant), &InputFile::new("plan", good.to_string())).unwrap();
    assert!(!check.passed() && check.violations().iter().all(|it| it.to_string().contains("part")));
}

#[test]
fn the_checker_refuses_a_list_that_hides_or_invents_a_shortfall() {
    for kind in KINDS {
        let plant = tight(kind, 10.0, &[(1.0, 2.0, 100.0, &[12.0, 6.0])]);
        let good = plan(&plant);
        let dip = json!({"item": "A", "period": "1", "quantity": 3, "rule": "safety stock"});
        for (place, value) in [
            ("/shortfalls", json!([])),
            ("/shortfalls/0/quantity", json!(1)),
            ("/shortfalls/-", dip),
        ] {
            assert_eq!(
                broken_rules(&plant, &with(&good, place, value)),
                ["stated shortfalls"],
                "{place}"
            );
        }
        let mut silent = good;
        silent.as_object_mut().unwrap().remove("shortfalls");
        assert_eq!(broken_rules(&plant, &silent), [""; 0]);
    }
}

#[test]
fn a_roll_keeps_the_priority_of_what_is_still_open() {
    use lotwise::internal::what_if::{self, Planned};
    for kind in KINDS {
        let changes = [("/demand/0/priority", json!(1)), ("/demand/3/priority", json!(2))];
        let instance = read(&with_all(
            &tight(kind, 10.0, &[(1.0, 0.0, 0.0, &[14.0, 0.0]), (1.0, 0.0, 0.0, &[3.0, 10.0])]),
            &changes,
        ));
        let planned =
            Planned::from_json(&instance, &solve(&instance, "auto", 300).to_json()).unwrap();
        let next = parse(&what_if::roll::roll(&planned, 1, &[]).unwrap().instance.to_json());
        assert!(values(&next, "demand: item quantity priority").contains("A 4 1"), "{next}");
        assert_facts(&plan(&next), &["shortfalls: item quantity = B 7"]);
    }
}
