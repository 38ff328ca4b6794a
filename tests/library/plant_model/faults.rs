//! Inputs that no kind could plan, or that one planned without a rule.

use super::*;

fn planned(name: &str) -> Value {
    let instance = lotwise::read(&folder(&format!("plant-model/{name}"), ".csv")).unwrap();
    let plan = solve(&instance, "auto", 300);
    assert_eq!(plan.status(), Status::Optimal, "{}", plan.to_json());
    assert!(
        instance.notes().iter().all(|note| !note.contains("left out")),
        "{:?}",
        instance.notes()
    );
    parse(&plan.to_json())
}

#[test]
fn a_lot_takes_its_fixed_quantity_once() {
    assert_facts(&planned("bom-fixed-quantity"), &["purchases: item quantity = S 12", "cost = 22"]);
}

#[test]
fn a_by_product_serves_its_demand() {
    assert_facts(&planned("by-product"), &["lots: item period quantity = A 2 10", "cost = 10"]);
}

#[test]
fn a_matrix_may_go_by_family() {
    assert_facts(
        &planned("family-changeovers"),
        &["positions: item position = A 1; B 3; C 2", "cost = 1"],
    );
}

#[test]
fn changeovers_do_not_displace_shelf_life_and_scrap() {
    let facts =
        ["kind = sequencing", "lots: item period quantity = A W1 125; A W2 125", "cost = 50"];
    assert_facts(&planned("kind-switch"), &facts);
}
