//! Rolling a plan forward keeps what is under way, with its age.

use super::*;
use tempfile::TempDir;

#[test]
fn lots_and_by_products_under_way_become_receipts() {
    for kind in KINDS {
        let changes = [
            ("/items/1/shelf_life", json!(3)),
            ("/items/0/added_life", json!(1)),
            ("/items/0/lead_time", json!(1)),
            ("/items/-", json!({"item": "W", "holding_cost": 0})),
            ("/bom/-", json!({"parent": "A", "component": "W", "quantity": -0.5})),
        ];
        let (folder, plant) =
            (TempDir::new().unwrap(), with_all(&two_levels(kind, &[0.0, 0.0, 0.0, 4.0]), &changes));
        let plan = plan_of(kind, &[("B", 1, 0.0, 4.0), ("A", 2, 0.0, 4.0)]);
        std::fs::write(folder.path().join("plant.json"), plant.to_string()).unwrap();
        std::fs::write(folder.path().join("plan.json"), plan.to_string()).unwrap();
        let (code, text) =
            run_in(&folder, "roll plant.json --plan plan.json --periods 2 -o next.json");
        assert_eq!(code, 0, "{text}");
        let next = parse(&std::fs::read_to_string(folder.path().join("next.json")).unwrap());
        assert_facts(&next, &["receipts: item period quantity age = A 3 4 1; W 3 2 -"]);
    }
}
