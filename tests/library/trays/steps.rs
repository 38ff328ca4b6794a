//! Stress, the cautious plan and the hand-over.

use super::*;
use lotwise::internal::catalogue::example;
use lotwise::internal::protocol::change::{Amount, Target};
use lotwise::internal::what_if::compare::{Entrant, compare};
use lotwise::internal::what_if::step::{Onward, take};
use lotwise::internal::what_if::{change, edit};
use lotwise::internal::{Choices, Figure};

const WASHERS: [(&str, &str); 6] = [
    ("trays-per-load", "2"),
    ("load-minutes", "60"),
    ("load-cost", "15"),
    ("washer-minutes", "6000"),
    ("pack-cost", "3"),
    ("tray-price", "2000"),
];

/// Each surgery has two copies of its own, and each day two operations of one surgery.
fn own_trays(copies: u8) -> Planned {
    let instance = with(
        &with(&two_surgeries(), "/schedule/0/count", json!(copies + 1)),
        "/schedule/1/count",
        json!(copies),
    );
    Planned::from_json(&read(&instance), &solve(&read(&instance), "per-surgery", 50).to_json())
        .unwrap()
}

#[test]
fn the_share_that_is_short_is_that_of_the_binomial_distribution() {
    // Two hernias one day and one biopsy the next: only a second biopsy finds no tray.
    let figures = take(&own_trays(1), "stress", &[("runs", "5000")], 1).unwrap().figures;
    let share = |draw: usize| figures["draws"][draw]["short_share"].as_f64().unwrap();
    let by_frequencies = (1.0_f64 / 3.0).powi(2) / 3.0;
    assert!(
        (share(0) - by_frequencies).abs() < 0.002 && (share(1) - by_frequencies).abs() < 0.002,
        "{figures}"
    );
    assert!(share(0) != share(1) && share(2) == 0.0);
    assert!(
        (share(3) - (0.1_f64 / 3.0).powi(2) / 3.0).abs() < 0.000_2 && share(3) > 0.0,
        "{figures}"
    );
}

#[test]
fn extra_copies_are_the_cheapest_that_reach_the_level() {
    // Three hernias and two biopsies: only a third biopsy finds no tray.
    let planned = own_trays(2);
    let extra = |level: &str, draw: &str| {
        take(&planned, "stress", &[("service-level", level), ("draw", draw)], 1).unwrap()
    };
    assert_eq!(extra("98", "frequencies").figures["extra_cost"], 0.0);
    assert_eq!(extra("100", "days").figures["extra_cost"], 0.0);
    let taken = extra("99.5", "frequencies");
    assert_eq!(taken.figures["extra_copies"], json!([{"tray": "biopsy tray", "copies": 1}]));
    assert_eq!(taken.figures["is_proved_cheapest"], true);
    let Onward::Edits(_, edits) = taken.onward else { panic!("no edits") };
    assert_eq!(edit::edited(&planned, &edits).unwrap().cost(), Some(6.0 * 475.0 + 110.0));
}

#[test]
fn a_higher_level_costs_more_and_is_reached() {
    let instance = example("todays-trays").unwrap();
    let planned = Planned::from_json(&instance, &solve(&instance, "auto", 30).to_json()).unwrap();
    let costs = ["98", "99.5", "100"].map(|level| {
        let figures = take(&planned, "stress", &[("service-level", level), ("runs", "10")], 1)
            .unwrap()
            .figures;
        let short = figures["draws"][0]["short_share_with_extra_copies"].as_f64().unwrap();
        assert!(100.0 * (1.0 - short) >= level.parse().unwrap(), "{figures}");
        figures["extra_cost"].as_f64().unwrap()
    });
    assert!(costs[0] < costs[1] && costs[1] < costs[2], "{costs:?}");
}

#[test]
fn the_hand_over_has_the_trays_as_devices_and_their_openings_as_demand() {
    let Onward::Instance(washing, _) =
        take(&planned(&two_surgeries(), &shared_plan()), "hand-over", &WASHERS, 1).unwrap().onward
    else {
        panic!("no instance")
    };
    let data = parse(&washing.to_json());
    assert_eq!(
        data["demand"],
        table("device period quantity", json!([["all", "Mon", 2], ["all", "Tue", 2]]))
    );
    assert_eq!(data["stock"], table("device state quantity", json!([["all", "protected", 2]])));
    // Monday's two trays are washed in one load and packed for Tuesday.
    assert_eq!(solve(&washing, "auto", 300).cost(), Some(15.0 + 2.0 * 3.0));
}

#[test]
fn with_enough_washers_the_copies_of_a_plan_need_no_purchase() {
    let instance = example("todays-trays").unwrap();
    let planned = Planned::from_json(&instance, &solve(&instance, "auto", 30).to_json()).unwrap();
    let options = [&WASHERS[..], &[("first-day", "61"), ("days", "9")]].concat();
    let Onward::Instance(washing, _) = take(&planned, "hand-over", &options, 1).unwrap().onward
    else {
        panic!("no instance")
    };
    let data = parse(&washing.to_json());
    assert!(
        rows(&data, "periods").len() == 5 && data["devices"].to_string().contains("Peel pack: ")
    );
    assert_eq!(parse(&solve(&washing, "auto", 200).to_json())["orders"], json!([]));
}

#[test]
fn a_cautious_plan_is_a_scenario_with_one_more_setting() {
    let instance = with_todays_trays(&two_surgeries());
    let Onward::Scenario(_, setting) =
        take(&planned(&instance, &shared_plan()), "cautious", &[("changes", "0")], 1)
            .unwrap()
            .onward
    else {
        panic!("no scenario")
    };
    assert_eq!(
        parse(&change::changed(&read(&instance), &[setting]).unwrap().to_json())["settings"]["max_changed_trays"],
        0
    );
}

#[test]
fn a_step_says_what_it_lacks() {
    let peaks = table("surgery operations daily_peak", json!([["hernia", 2, 1]]));
    let by_peaks = with(&with(&two_surgeries(), "/schedule", json!([])), "/peaks", peaks);
    let late = [&WASHERS[..], &[("first-day", "3")]].concat();
    for (instance, step, options, words) in [
        (two_surgeries(), "cautious", &[][..], "needs today's trays"),
        (two_surgeries(), "hand-over", &WASHERS[1..], "--trays-per-load takes"),
        (two_surgeries(), "hand-over", &late, "the schedule has 2"),
        (by_peaks, "stress", &[], "table schedule"),
    ] {
        let error = take(&planned(&instance, &shared_plan()), step, options, 1).err().unwrap();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_scenario_counts_the_rows_of_a_log_and_compare_shows_each_figure() {
    let log =
        table("day surgery", json!([["Mon", "hernia"], ["Mon", "hernia"], ["Tue", "biopsy"]]));
    let before = read(&with(&two_surgeries(), "/schedule", log));
    let changes =
        [("schedule.count", "surgery=hernia", "+50%"), ("needs.quantity", "instrument=clamp", "2")];
    let changes = changes.map(|(number, only, amount)| {
        (
            Target::parse(&before, number, &[only.to_owned()]).unwrap(),
            Amount::parse(amount).unwrap(),
        )
    });
    let after = change::changed(&before, &changes).unwrap();
    let entrants = [before, after].map(|instance| Entrant {
        name: String::new(),
        instance,
        planned: None,
        summary: None,
    });
    let views = compare(&entrants, &Choices::default());
    let Figure::Listing(data) = &views.last().unwrap().figures[0] else { panic!("no listing") };
    assert_eq!(
        data.rows,
        [["Needs, hernia, clamp", "1", "2"], ["Schedule, Mon, hernia", "2", "3"]]
    );
}
