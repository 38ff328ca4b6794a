//! Views, edits by hand, pins and rolling forward.

use super::*;
use lotwise::internal::catalogue::{about, example};
use lotwise::internal::what_if::{self, Planned, edit, inspect, roll, stress};
use lotwise::internal::{Figure, Subject, svg};

fn planned(instance: &Value, plan: &Value) -> Planned {
    Planned::from_json(&read(instance), &plan.to_string()).unwrap()
}

fn delivery(customer: &str, item: &str, vehicle: &str, period: &str) -> Subject {
    Subject::new("delivery")
        .with("customer", customer)
        .with("item", item)
        .with("vehicle", vehicle)
        .with("period", period)
}

#[test]
fn a_drivers_sheet_has_the_stops_with_their_times_and_the_freshness_left() {
    assert_eq!(
        rows(&view(&bakery(), &bakery_plan(), "sheets")),
        ["1. north|20|20 to 30|6 × loaves|–", "2. east|26|25 to 35|4 × rolls|1"]
    );
    assert_eq!(
        rows(&view(&dairy(), &dairy_plan(), "sheets")),
        ["Mon|1. north|8 × milk|3", "Mon|2. east|11 × milk|5"]
    );
    let dated = |tables: &Value| parse(&tables.to_string().replace("Mon", "2027-03-01"));
    let morning = with_all(
        &dated(&bakery()),
        &[("/settings/day_start", json!(5)), ("/settings/time_unit", json!("minutes"))],
    );
    assert!(
        rows(&view(&morning, &dated(&bakery_plan()), "sheets"))[1]
            .starts_with("2. east|05:26|05:25 to 05:35")
    );
}

#[test]
fn the_timeline_has_lines_vehicles_and_customers() {
    let Figure::Gantt(chart) = view(&bakery(), &bakery_plan(), "timeline").figures.remove(0) else {
        panic!()
    };
    assert_eq!(
        chart.lanes.iter().map(|it| it.label.as_str()).collect::<Vec<_>>(),
        ["oven", "van", "↳ north", "↳ east"]
    );
    let east: Vec<_> = chart
        .bars
        .iter()
        .filter(|it| it.lane == 3)
        .map(|it| (it.start, it.end.min(30.0)))
        .collect();
    assert_eq!(east, [(25.0, 30.0), (26.0, 27.0), (26.0, 26.0)]);
}

#[test]
fn the_map_shows_the_routes_and_keeps_names_as_text() {
    let rename = |tables: &Value| {
        parse(&tables.to_string().replace("east", "<b>east").replace("van", "<b>van"))
    };
    let routes = view(&rename(&dairy()), &rename(&dairy_plan()), "routes");
    let Figure::Map(map) = &routes.figures[0] else { panic!() };
    assert_eq!((&map.routes[0].stops[..], map.places[2].point), (&[1, 2][..], (4.0, 0.0)));
    let picture = svg::document(&routes).unwrap();
    assert!(picture.contains("&#60;b&#62;east") && !picture.contains("<b>"));
    assert!(
        view(&dairy(), &dairy_plan(), "fill")
            .note
            .starts_with("1 trip by 1 of the 2 vehicles, 95% full")
    );
}

#[test]
fn a_delivery_says_what_it_serves_and_what_its_stop_adds() {
    let found = inspect::inspect(
        &planned(&dairy(), &dairy_plan()),
        &Subject::new("delivery").with("customer", "east").with("period", "Mon"),
    )
    .unwrap();
    assert_eq!(found.len(), 1);
    assert_eq!(
        found[0].serves,
        [("Demand in Mon".to_owned(), 6.0), ("Demand in Tue".to_owned(), 5.0)]
    );
    assert_eq!(
        found[0].reasons,
        [
            "It is stop 2 of 2, and adds 6 to the route.",
            "The vehicle has room for a load of 1 more."
        ]
    );
}

#[test]
fn a_delivery_that_is_moved_by_hand_takes_its_stop_along() {
    let edits = [
        (delivery("east", "milk", "van", "Mon"), 6.0),
        (delivery("east", "milk", "bike", "Tue"), 5.0),
    ];
    assert_eq!(edit::edited(&planned(&dairy(), &dairy_plan()), &edits).unwrap().cost(), Some(93.0));
    let edits = [
        (delivery("east", "rolls", "van", "Mon"), 0.0),
        (delivery("east", "rolls", "bike", "Mon"), 4.0),
    ];
    assert_eq!(
        edit::edited(&planned(&bakery(), &bakery_plan()), &edits).unwrap().cost(),
        Some(48.0)
    );
}

#[test]
fn the_best_plan_keeps_each_sort_of_pin() {
    for (instance, rows, cost) in [
        (dairy(), &["lot - milk filler - Tue 5"][..], 136.0),
        (dairy(), &["delivery east milk - bike Tue 2"], 93.0),
        (dairy(), &["delivery north milk - van Mon 0"], 97.0),
        (dairy(), &["stop north - - van Tue 1"], 97.0),
        (bakery(), &["stop east - - bike Mon 1"], 48.0),
        (bakery(), &["delivery east rolls - van Mon 0"], 48.0),
        (bakery(), &["stop east - - van Mon 1", "stop north - - van Mon 2"], 42.0),
    ] {
        assert_eq!(cost_with(&with(&instance, "/pins", pins(rows)), "auto", 50), cost, "{rows:?}");
    }
}

#[test]
fn every_example_can_be_frozen_and_stressed_and_if_it_has_periods_rolled_forward() {
    for entry in about("delivery").unwrap().examples {
        let instance = example(entry.id).unwrap();
        let plan = solve(&instance, "auto", 60);
        let (planned, periods) = (
            Planned::from_json(&instance, &plan.to_json()).unwrap(),
            parse(&instance.to_json())["periods"].as_array().unwrap().len(),
        );
        let frozen = what_if::pins::freeze(&planned, periods.min(2)).unwrap();
        assert!(Planned::from_json(&frozen, &plan.to_json()).is_ok(), "{}", entry.id);
        assert!(solve(&frozen, "auto", 100).cost().is_some(), "{}", entry.id);
        let [calm, wild] =
            [0.0, 0.3].map(|variation| stress::stress(&planned, variation, 50, 1).unwrap());
        assert!(
            is_close(calm.service_level, calm.planned_service_level)
                && wild.service_level < calm.service_level,
            "{}",
            entry.id
        );
        assert!(wild.things.iter().all(|it| !it.name.is_empty()), "{}", entry.id);
        if periods > 2 {
            let rolled = roll::roll(&planned, 2, &[]).unwrap();
            let rest = Planned::from_json(&rolled.instance, &rolled.rest_of_plan);
            assert!(rest.is_ok(), "{}: {}", entry.id, rest.err().unwrap());
        }
    }
}

#[test]
fn more_demand_than_was_delivered_becomes_an_opening_backlog() {
    let used =
        Subject::new("demand").with("customer", "east").with("item", "milk").with("period", "Mon");
    let rolled = roll::roll(&planned(&dairy(), &dairy_plan()), 1, &[(used, 13.0)]).unwrap();
    let expected = json!([{"customer": "north", "item": "milk", "initial_stock": 4}, {"customer": "east", "item": "milk", "initial_backlog": 2}]);
    assert_eq!(parse(&rolled.instance.to_json())["customer_stock"], expected);
}
