//! Timing a production plan.

use super::*;
use tempfile::TempDir;

fn solved_as_production(plant: &Value) -> TempDir {
    let mut plant = with(plant, "/kind", json!("production"));
    plant.as_object_mut().unwrap().remove("settings");
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("plant.json"), plant.to_string()).unwrap();
    assert_eq!(run_in(&folder, "solve plant.json --work-limit 200 -o lots.json").0, 0);
    folder
}

#[test]
fn the_classical_optimum_cannot_be_run_in_batches_but_can_be_streamed() {
    let folder = solved_as_production(&four_items([0.0, 2.0]));
    let (code, text) = run_in(&folder, "time plant.json --plan lots.json --work-limit 200 --json");
    let batches = parse(&text);
    assert_eq!((code, &batches["status"]), (1, &json!("infeasible")));
    assert!(
        batches["reasons"]
            .to_string()
            .contains("A, period 1: its work ends at 1.1, and its time at 1"),
        "{text}"
    );

    let line = "time plant.json --plan lots.json --work-limit 200 --transfer streaming --instance timed.json -o runs.json --json";
    let (code, text) = run_in(&folder, line);
    assert_eq!((code, parse(&text)["cost"].as_f64().map(rounded)), (0, Some(22.0)));
    assert_eq!(run_in(&folder, "check timed.json --plan runs.json").0, 0);
}

#[test]
fn a_rule_that_sequencing_lacks_is_refused_by_name() {
    let folder = solved_as_production(&with(&two_items(), "/items/0/scrap", json!(0.1)));
    let (code, text) = run_in(&folder, "time plant.json --plan lots.json");
    assert!(code == 2 && text.contains("scrap"), "{text}");
}
