//! Timing a production plan.

use super::*;
use lotwise::internal::catalogue::{about, example};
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
fn the_classical_optimum_must_move_one_unit_in_batches_and_none_when_streamed() {
    let folder = solved_as_production(&four_items([0.0, 2.0]));
    let timed = |transfer: &str| {
        let line = format!(
            "time plant.json --plan lots.json --work-limit 200 --transfer {transfer} --instance timed.json -o runs.json --json"
        );
        let (code, text) = run_in(&folder, &line);
        assert_eq!(
            (code, run_in(&folder, "check timed.json --plan runs.json").0),
            (0, 0),
            "{text}"
        );
        parse(&std::fs::read_to_string(folder.path().join("runs.json")).unwrap())
    };
    // A can only start after 0.3 of item 3 and the lot of item 4, and needs 0.3 itself.
    assert_facts(&timed("batch"), &["moved_lots: item period planned quantity = 4 1 5 4; 4 2 0 1"]);
    let streamed = timed("streaming");
    assert_eq!(
        (streamed["cost"].as_f64().map(rounded), &streamed["moved_lots"]),
        (Some(22.0), &json!([]))
    );
}

#[test]
fn every_production_example_can_be_timed() {
    let folder = TempDir::new().unwrap();
    for entry in about("production").unwrap().examples {
        std::fs::write(folder.path().join("plant.json"), example(entry.id).unwrap().to_json())
            .unwrap();
        for line in [
            "solve plant.json --work-limit 300 -o lots.json",
            "time plant.json --plan lots.json --work-limit 1500 --instance timed.json -o runs.json",
            "check timed.json --plan runs.json",
        ] {
            let (code, text) = run_in(&folder, line);
            assert_eq!(code, 0, "{}: {text}", entry.id);
        }
    }
}
