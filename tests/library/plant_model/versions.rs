//! What `min_lot` meant in version 1, and what it means now.

use super::*;
use lotwise::InputFile;

/// The line is set up for A, of which 2 are needed. B is only bought.
fn plant(version: u32) -> Value {
    let changes = [
        ("/version", json!(version)),
        ("/resources/0", json!({"resource": "M", "initial_setup": "A"})),
        ("/operations", json!([{"item": "A", "resource": "M", "unit_time": 1}])),
        ("/items/0/min_lot", json!(5)),
        ("/items/1", json!({"item": "B", "holding_cost": 0, "purchase_price": 0, "min_lot": 9})),
    ];
    with_all(&two_levels("sequencing", &[2.0]), &changes)
}

#[test]
fn version_1_keeps_its_least_run_and_version_2_has_a_least_lot() {
    for (version, sizes, lot) in [(1, "- 5; 9 -", "2"), (2, "5 -; 9 -", "5")] {
        let written = parse(&read(&plant(version)).to_json());
        assert_facts(
            &written,
            &[&format!("version = {version}"), &format!("items: min_lot min_run = {sizes}")],
        );
        assert_facts(
            &best_plan(&written),
            &[&format!("lots: quantity = {lot}"), "purchases: quantity = 9"],
        );
    }
}

#[test]
fn an_operations_min_lot_is_its_min_run() {
    let written = parse(&read(&with(&plant(1), "/operations/0/min_lot", json!(7))).to_json());
    assert_facts(&written, &["operations: min_run = 7"]);
}

#[test]
fn a_workbook_has_the_present_meaning() {
    let bytes = read(&plant(2)).to_xlsx().unwrap();
    let again = lotwise::read(&[InputFile::new("plant.xlsx", bytes)]).unwrap();
    assert_facts(&parse(&again.to_json()), &["items: min_lot min_run = 5 -; 9 -"]);
}

#[test]
fn a_project_of_version_1_keeps_its_least_runs() {
    let tables =
        parse(&lotwise::read(&folder("stored", "least-runs-1.lotwise")).unwrap().to_json());
    assert_facts(&tables, &["items: min_lot min_run = - 5; 9 -", "operations: min_run = 7"]);
}
