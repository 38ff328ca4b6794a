//! Views, moves by hand, pins and rolling forward.

use super::*;
use lotwise::internal::catalogue::{about, example};
use lotwise::internal::what_if::{Planned, edit, inspect, pins, roll, stress};
use lotwise::internal::{Gantt, Subject, svg};

fn gantt(plant: &Value, plan: &Value) -> Gantt {
    let Figure::Gantt(chart) = view(plant, plan, "schedule").figures.remove(0) else { panic!() };
    chart
}

fn planned(plant: &Value, plan: &Value) -> Planned {
    Planned::from_json(&read(plant), &plan.to_string()).unwrap()
}

fn renamed(tables: &Value, [first, second]: [&str; 2]) -> Value {
    let text = tables
        .to_string()
        .replace("\"period\":\"1\"", "\"period\":1")
        .replace("\"period\":\"2\"", "\"period\":2");
    parse(
        &text
            .replace("\"period\":1", &format!("\"period\":\"{first}\""))
            .replace("\"period\":2", &format!("\"period\":\"{second}\"")),
    )
}

#[test]
fn the_run_list_has_clock_times_where_periods_are_dates() {
    assert_eq!(
        rows(&view(&two_items(), &plan_of(&GOOD), "run-list"))[2..4],
        ["1|6|9|Change from A to B|", "1|9|14|Run B|5"]
    );
    let days = ["2027-03-01", "2027-03-02"];
    let times = |settings: Value| {
        rows(&view(
            &with(&renamed(&two_items(), days), "/settings", settings),
            &renamed(&plan_of(&GOOD), days),
            "run-list",
        ))[3]
            .clone()
    };
    assert_eq!(times(json!({"day_start": 12.5})), "2027-03-01|9|14|Run B|5");
    assert_eq!(
        times(json!({"day_start": 12.5, "time_unit": "hours"})),
        "2027-03-01|21:30|Tue 2, 02:30|Run B|5"
    );
    assert_eq!(times(json!({"time_unit": "minutes"})), "2027-03-01|00:09|00:14|Run B|5");
}

#[test]
fn the_chart_keeps_names_as_text() {
    let rename = |tables: &Value| parse(&tables.to_string().replace("\"B\"", "\"<b>B\""));
    let picture =
        svg::document(&view(&rename(&two_items()), &rename(&plan_of(&GOOD)), "schedule")).unwrap();
    assert!(picture.contains("&#60;b&#62;B") && !picture.contains("<b>"));
}

#[test]
fn the_wear_curve_falls_at_maintenance_and_planning_apart_costs_more() {
    let plant = worn_line([80.0, 80.0], 180.0, [false, true, true]);
    let plan = plan_of(&[
        "line 1 0 10 >A",
        "line 1 10 90 A 80",
        "line 1 90 100 service 1",
        "line 1 90 100 A>B",
        "line 1 100 180 B 80",
    ]);
    let Figure::Trace(trace) = view(&plant, &plan, "wear").figures.remove(0) else { panic!() };
    assert_eq!(trace.points[2..5], [(0, 90.0, 80.0), (0, 90.0, 80.0), (0, 100.0, 0.0)]);
    assert_eq!(trace.marks.len(), 1);
    let press = example("worn-tool").unwrap();
    let apart =
        view(&parse(&press.to_json()), &parse(&solve(&press, "auto", 300).to_json()), "apart");
    assert!(apart.note.starts_with("Planning them together saves"), "{}", apart.note);
}

#[test]
fn a_run_that_is_dragged_ahead_is_retimed_and_its_place_can_be_pinned() {
    let (plant, plan) = (two_items(), plan_of(&GOOD));
    let (_, edits) = gantt(&plant, &plan).moved(3, 0, 0, 1.0).unwrap();
    let moved = edit::edited(&planned(&plant, &plan), &edits).unwrap();
    assert_eq!(moved.cost(), Some(50.0));
    assert_eq!(rows(&view(&plant, &parse(&moved.to_json()), "run-list"))[1], "1|3|8|Run B|5");
    let pinned = pins::set(
        &read(&plant),
        &edits.into_iter().map(|(it, quantity)| (it, Some(quantity))).collect::<Vec<_>>(),
    )
    .unwrap();
    let again = solve(&pinned, "auto", 200);
    assert_eq!(
        (again.cost(), &parse(&again.to_json())["positions"][1]["position"]),
        (Some(50.0), &json!(1))
    );
}

#[test]
fn a_run_that_is_dragged_elsewhere_joins_the_lot_there_or_is_refused() {
    let (plant, plan) =
        (with(&two_items(), "/resources/-", json!({"resource": "saw"})), plan_of(&GOOD));
    let tried = |bar, lane, period| {
        edit::edited(
            &planned(&plant, &plan),
            &gantt(&plant, &plan).moved(bar, lane, period, 19.0).unwrap().1,
        )
    };
    assert_eq!(tried(4, 0, 0).unwrap().cost(), Some(42.0));
    assert!(tried(1, 0, 1).unwrap_err().to_string().contains("shortage"));
    assert!(tried(1, 1, 0).unwrap_err().to_string().contains("check"));
}

#[test]
fn a_lot_says_what_it_serves_and_what_comes_before_it() {
    let lot = Subject::new("lot").with("item", "B").with("resource", "line").with("period", "1");
    let found = inspect::inspect(&planned(&two_items(), &plan_of(&GOOD)), &lot).unwrap().remove(0);
    assert_eq!(found.serves, [("Demand of period 1".to_owned(), 5.0)]);
    assert_eq!(
        found.reasons[..2],
        ["The changeover from A takes 3 and costs 20.", "It runs from 9 to 14."]
    );
}

#[test]
fn every_example_can_be_frozen_rolled_forward_and_stressed() {
    for entry in about("sequencing").unwrap().examples {
        let instance = example(entry.id).unwrap();
        let plan = solve(&instance, "auto", 200);
        let planned = Planned::from_json(&instance, &plan.to_json()).unwrap();
        let frozen = pins::freeze(&planned, 3).unwrap();
        assert!(Planned::from_json(&frozen, &plan.to_json()).is_ok(), "{}", entry.id);
        assert!(solve(&frozen, "auto", 400).cost().is_some(), "{}", entry.id);
        let rolled = roll::roll(&planned, 2, &[]).unwrap();
        let rest = Planned::from_json(&rolled.instance, &rolled.rest_of_plan);
        assert!(rest.is_ok(), "{}: {}", entry.id, rest.err().unwrap());
        let [calm, wild] =
            [0.0, 0.3].map(|variation| stress::stress(&planned, variation, 50, 1).unwrap());
        assert!(
            is_close(calm.service_level, calm.planned_service_level)
                && wild.service_level < calm.service_level,
            "{}",
            entry.id
        );
    }
}
