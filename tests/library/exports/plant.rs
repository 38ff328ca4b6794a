//! A plastics plant's export, read with no script and no mapping.

use super::*;

const START: [&str; 2] = ["plan_start=2027-03-15", "period_length=week"];

fn plant() -> Instance {
    open(&folder("exports/plant", ".csv"), &answers(&START).accept_suggestions())
}

fn number(row: &Value, column: &str) -> f64 {
    row[column].as_f64().unwrap_or(0.0)
}

/// Two shifts of 7.5 hours, with a holiday in each of the second and third weeks.
fn hours(week: &Value) -> f64 {
    if week == "2027-03-22" || week == "2027-03-29" { 60.0 } else { 75.0 }
}

#[test]
fn it_asks_only_about_what_is_left_out() {
    assert_eq!(
        asked(&folder("exports/plant", ".csv"), &answers(&START)),
        ["rule:second_suppliers=skip", "rule:price_breaks=skip"]
    );
}

#[test]
fn its_tables_are_folded_into_the_instance() {
    let tables = parse(&plant().to_json());
    let rows = |table: &str| tables[table].as_array().unwrap();
    assert_eq!([rows("items").len(), rows("resources").len(), rows("demand").len()], [150, 9, 261]);
    assert_eq!(rows("capacity").len(), 9 * rows("periods").len());
    assert!(rows("capacity").iter().all(|row| number(row, "time") == hours(&row["period"])));
    for (place, first) in [
        // 1.82 at 20% a year.
        ("items: item initial_stock safety_stock holding_cost", "FG-7000 3053 840 0.007;"),
        // 300 an hour after a setup of 45 minutes, at 55 an hour.
        ("operations: resource unit_time setup_time setup_cost", "IMM-01 0.003333 0.75 41.25;"),
        // 0.094 with 2% scrap.
        ("bom: parent component quantity", "SF-4000 RM-106 0.09588;"),
        ("demand: order line period due quantity", "SO-50101 10 2027-03-29 2027-04-02 800;"),
        ("receipts: item period quantity", "RM-101 2027-03-22 3000;"),
    ] {
        assert!(values(&tables, place).starts_with(first), "{place}: {}", values(&tables, place));
    }
    assert!(
        values(&tables, "items: item lead_time min_lot purchase_price")
            .contains("RM-100 3 1000 1.32")
    );
    assert!(values(&tables, "receipts: item period quantity").contains("SF-4031 2027-03-15 1500"));
}

#[test]
fn its_schedule_keeps_shifts_colour_changes_and_tools_and_few_lines_are_late() {
    let instance = plant();
    let (tables, plan) =
        (parse(&instance.to_json()), parse(&solve(&instance, "auto", 4_000).to_json()));
    let row_of = |table: &str, keys: &[&str], of: &Value| {
        let mut rows = tables[table].as_array().unwrap().iter();
        rows.find(|row| keys.iter().all(|key| row[key] == of[key])).unwrap()
    };
    let activities = plan["activities"].as_array().unwrap();
    let (mut runs, mut colour_changes) = (Vec::new(), 0);
    for it in activities {
        let (operation, span) = (
            row_of("operations", &["item", "resource"], it),
            number(it, "end") - number(it, "start"),
        );
        assert!(number(it, "end") <= hours(&it["period"]) + 1e-4, "{it}");
        if it["activity"] == "run" {
            runs.extend(operation.get("tool").map(|tool| (tool, it)));
        } else if !it["from_item"].is_null() {
            let colour =
                |item: &Value| &row_of("items", &["item"], &json!({"item": item}))["colour"];
            let (from, to) = (colour(&it["from_item"]), colour(&it["item"]));
            let mut changes = tables["attribute_changeovers"].as_array().unwrap().iter();
            let change = changes.find(|row| row["from_value"] == *from && row["to_value"] == *to);
            colour_changes += usize::from(change.is_some());
            let expected = number(operation, "setup_time")
                + change.map_or(0.0, |row| number(row, "setup_time"));
            assert!((span - expected).abs() < 1e-4, "{it} should take {expected}");
        }
    }
    assert!(colour_changes > 0 && !runs.is_empty());
    for (at, (tool, run)) in runs.iter().enumerate() {
        for (_, other) in
            runs[..at].iter().filter(|it| it.0 == *tool && it.1["period"] == run["period"])
        {
            let overlap = number(run, "end").min(number(other, "end"))
                - number(run, "start").max(number(other, "start"));
            assert!(overlap < 1e-4, "{run} and {other} share {tool}");
        }
    }
    let lines = plan["order_status"].as_array().unwrap();
    let late =
        lines.iter().filter(|it| it["ready"].is_null() || number(it, "days_late") > 0.0).count();
    assert_eq!(lines.len(), 261);
    // Runs wait for whole lots of their components, which production does not know.
    assert!(late <= 75, "{late} lines are late");
    let assumed = plan["assumptions"].to_string();
    for words in ["price breaks", "second suppliers", "20% a year"] {
        assert!(assumed.contains(words), "{words} is not in {assumed}");
    }
}

#[test]
fn as_production_its_plan_fits_the_shifts_and_few_lines_are_late() {
    let as_production = mapping(&json!({"version": 1, "kind": "production"}));
    let rules = as_production.answer("plan_start", "2027-03-15").unwrap().accept_suggestions();
    let instance = open(&folder("exports/plant", ".csv"), &rules);
    let (tables, plan) =
        (parse(&instance.to_json()), parse(&solve(&instance, "auto", 4_000).to_json()));
    let mut loads = std::collections::HashMap::<_, f64>::new();
    for lot in plan["lots"].as_array().unwrap() {
        let is_own =
            |row: &&Value| row["item"] == lot["item"] && row["resource"] == lot["resource"];
        let operation = tables["operations"].as_array().unwrap().iter().find(is_own).unwrap();
        *loads.entry((&lot["resource"], &lot["period"])).or_default() +=
            number(operation, "setup_time")
                + number(operation, "unit_time") * number(lot, "quantity");
    }
    assert!(!loads.is_empty());
    for ((resource, week), load) in loads {
        assert!(load <= hours(week) + 1e-4, "{resource} works {load} hours in {week}");
    }
    let lines = plan["order_status"].as_array().unwrap();
    let late =
        lines.iter().filter(|it| it["ready"].is_null() || number(it, "days_late") > 0.0).count();
    assert_eq!(lines.len(), 261);
    assert!(late <= 46, "{late} lines are late");
    let assumed = plan["assumptions"].to_string();
    for words in ["price breaks", "second suppliers", "ColourChange", "Tool", "20% a year"] {
        assert!(assumed.contains(words), "{words} is not in {assumed}");
    }
}
