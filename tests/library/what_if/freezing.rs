//! Which pins a freeze has set, and which the user.

use super::*;
use lotwise::internal::catalogue::example;
use lotwise::internal::what_if::pins;
use serde_json::json;

/// The best plan makes 20 in the first period and 50 in the third.
fn two_lots() -> Value {
    one_machine(100.0, &[(1.0, 0.0, 30.0, &[10.0, 10.0, 50.0])])
}

fn frozen(instance: &Instance, periods: usize) -> Instance {
    pins::freeze(&planned(instance).1, periods).unwrap()
}

/// The period and quantity of each pinned lot, and who set it.
fn pinned_lots(instance: &Instance) -> Vec<String> {
    let tables = parse(&instance.to_json());
    let words = |pin: &Value| {
        let [period, setter] = ["period", "set_by"].map(|it| pin[it].as_str().unwrap_or("hand"));
        format!("{period}: {} by {setter}", pin["quantity"])
    };
    let mut lots: Vec<String> =
        rows(&tables, "pins").filter(|pin| pin["decision"] == "lot").map(words).collect();
    lots.sort();
    lots
}

#[test]
fn a_pin_that_was_set_by_hand_stays_so_through_freezes_and_files() {
    let by_hand = [(lot("1"), Some(25.0)), (lot("2"), Some(0.0))];
    let twice = frozen(&frozen(&pins::set(&read(&two_lots()), &by_hand).unwrap(), 3), 3);
    for instance in [read_bytes(twice.to_xlsx().unwrap()).unwrap(), twice] {
        assert_eq!(pinned_lots(&instance), ["1: 25 by hand", "2: 0 by hand", "3: 45 by freeze"]);
    }
}

#[test]
fn a_frozen_lot_that_is_pinned_anew_is_set_by_hand() {
    let changed = pins::set(&frozen(&read(&two_lots()), 3), &[(lot("3"), Some(60.0))]).unwrap();
    assert_eq!(pinned_lots(&changed), ["1: 20 by freeze", "3: 60 by hand"]);
}

#[test]
fn every_kind_with_periods_marks_the_pins_of_a_freeze() {
    for id in ["over-the-weekend", "one-line", "flavours", "cellars"] {
        let tables = parse(&frozen(&example(id).unwrap(), 2).to_json());
        let set: Vec<_> = rows(&tables, "pins").filter(|pin| pin["decision"] != "freeze").collect();
        assert!(!set.is_empty() && set.iter().all(|pin| pin["set_by"] == "freeze"), "{id}");
    }
}

#[test]
fn a_decision_has_one_pin_whoever_set_it() {
    let pin =
        json!({"decision": "lot", "item": "A", "resource": "line", "period": 1, "quantity": 20});
    let both = json!([with(&pin, "/set_by", json!("freeze")), pin]);
    let error = &errors(with(&two_lots(), "/pins", both).to_string())[0];
    assert!(error.cause.contains("pins the same decision"), "{error}");
}
