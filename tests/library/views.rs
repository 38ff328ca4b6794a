//! The figures must say what the plan says.

use crate::support::*;
use lotwise::internal::present::views;
use lotwise::internal::{Choices, Figure, View};
use serde_json::{Value, json};

fn views_of(instance: &Value) -> Vec<View> {
    let instance = read(instance);
    views(&instance, &solve(&instance, "auto", 500).to_json(), &Choices::default()).unwrap()
}

fn figure<'a>(views: &'a [View], id: &str, at: usize) -> &'a Figure {
    &views.iter().find(|view| view.id == id).unwrap().figures[at]
}

fn series(figure: &Figure) -> Value {
    let Figure::Bars(bars) = figure else { panic!("not bars") };
    bars.series
        .iter()
        .map(|series| {
            (
                series.name.clone(),
                series.values.iter().map(|&value| value as i64).collect::<Value>(),
            )
        })
        .collect()
}

fn rows(figure: &Figure) -> Vec<String> {
    let Figure::Listing(listing) = figure else { panic!("not a listing") };
    listing.rows.iter().map(|row| row.join("|")).collect()
}

#[test]
fn load_is_split_into_setup_run_and_overtime() {
    let instance = with(
        &one_machine(20.0, &[(99.0, 4.0, 1.0, &[10.0, 25.0])]),
        "/resources/0/overtime_cost",
        json!(1),
    );
    let expected = json!({"Setup": [4, 4], "Run": [10, 16], "Overtime": [0, 9]});
    assert_eq!(series(figure(&views_of(&instance), "load", 0)), expected);
}

#[test]
fn backlog_points_down() {
    let views = views_of(&fixture("lots-backlog"));
    assert_eq!(series(figure(&views, "stock", 0)), json!({"Backlog": [-10, 0]}));
    assert_eq!(rows(figure(&views, "lots", 0)), ["1|line|valve|20|0|20"]);
}

#[test]
fn the_washer_schedule_and_the_lists_show_the_plan() {
    let views = views_of(&fixture("wash-and-buy"));
    let Figure::Grid(grid) = figure(&views, "schedule", 0) else { panic!("not a grid") };
    let cell = grid.rows[0].cells[0].as_ref().unwrap();
    assert_eq!((grid.columns.len(), cell.text.as_str(), cell.detail.as_str()), (1, "1", "60%"));
    assert_eq!(rows(figure(&views, "washes", 0)), ["steam (1 load)|forceps|6|6|–"]);
    assert_eq!(rows(figure(&views, "purchases", 0)), ["Wed|forceps|4|25.00|250.00|350.00"]);
    assert_eq!(series(figure(&views, "stores", 0)), json!({"Stored": [6, 6, 0]}));
}

#[test]
fn stock_ages_and_then_expires() {
    let stock = json!([{"device": "forceps", "state": "unprotected", "age": 0, "quantity": 3}]);
    let views = views_of(&with(&fixture("wash-protected"), "/stock", stock));
    let expected =
        json!({"Unprotected, age 1": [3, 0, 0], "Used": [0, 3, 3], "Expires": [0, -3, 0]});
    assert_eq!(series(figure(&views, "stock", 0)), expected);
}

#[test]
fn a_plan_that_fails_its_check_is_never_drawn() {
    let refusal = views(&read(&fixture("lots-backlog")), r#"{"lots": []}"#, &Choices::default());
    assert!(refusal.unwrap_err().to_string().contains("fails its check"));
}
