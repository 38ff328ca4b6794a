//! Dates into periods, and shifts, holidays and downtime into capacities.

use super::*;

/// The 15th is a Monday.
const TWO_WEEKS: &str = "item,due date,quantity\nBox,2027-03-16,10\nBox,2027-03-26,20";
const WEEKS: [&str; 2] = ["plan_start=2027-03-15", "period_length=week"];
const DAY_SHIFT: (&str, &str) = ("shifts", "Days,Start,End\nMon-Fri,06:00,14:00");

#[track_caller]
fn hours(changes: &[(&str, &str)], given: &[&str]) -> String {
    let usual = [
        ("demand", TWO_WEEKS),
        ("capacity", ""),
        ("operations", "item,resource,unit time (h)\nBox,Press,1"),
    ];
    let usual = usual.into_iter().filter(|it| changes.iter().all(|changed| changed.0 != it.0));
    let all: Vec<_> = usual.chain(changes.iter().copied()).collect();
    values(&tables(&shop(&all), given), "capacity: time")
}

#[test]
fn shifts_are_read_as_people_write_them() {
    for (shifts, each_week) in [
        ("Days,Start,End\nMon-Fri,06:00,14:00", 40.0),
        ("Days,Start,End\nMon-Sat,6:30 AM,2:00 PM", 45.0),
        ("Days,Start,End,Break (min)\nMon-Fri,06:00,14:00,30", 37.5),
        ("Days,Start,End,Breaks\nMon-Fri,06:00,14:00,09:00-09:15; 12:00-12:45", 35.0),
        ("Days,Start,End,Break start,Break end\nMon-Thu,06:00,14:00,10:00,10:30", 30.0),
        ("Days,Hours\nMon-Fri,06:00–14:00\nSat,06:00–10:00", 44.0),
        ("Tage;Beginn;Ende;Pause\nMo, Mi, Fr;06:00;14:00;45 min", 21.75),
        ("Days,Start,End,Break (h)\nMon-Fri,06:00,14:00,0.5", 37.5),
        ("Days,Start,End\nMon-Fri,22:00,06:00", 40.0),
        // A machine runs only once where shifts overlap.
        ("Days,Start,End\nMon-Fri,06:00,14:00\nMon-Fri,12:00,20:00", 70.0),
        ("Resource,Mon,Tue,Wed,Thu,Fri\nPress,8,8,8,8,6", 38.0),
    ] {
        assert_eq!(
            hours(&[("shifts", shifts)], &WEEKS),
            format!("{each_week}; {each_week}"),
            "{shifts}"
        );
    }
}

#[test]
fn holidays_and_downtime_are_taken_off_the_shifts() {
    for (table, text, left) in [
        ("holidays", "Date,Name\n2027-03-26,Good Friday", "40; 32"),
        ("holidays", "Date\n2027-03-20", "40; 40"),
        ("holidays", "From,To\n2027-03-18,2027-03-22", "24; 32"),
        ("downtime", "Machine,Start,End\nPress,2027-03-16 12:00,2027-03-17 08:00", "36; 40"),
        ("downtime", "Machine,Date,From,To\nPress,2027-03-23,13:00,18:00", "40; 39"),
        ("downtime", "Machine,Date,Duration (h)\nPress,2027-03-23,3", "40; 37"),
        ("downtime", "Machine,Start,End\nPress,2027-03-19,2027-03-22", "32; 32"),
    ] {
        assert_eq!(hours(&[DAY_SHIFT, (table, text)], &WEEKS), left, "{text}");
    }
    let holiday = ("holidays", "Date\n2027-03-26");
    let on_it = ("downtime", "Machine,Start,End\nPress,2027-03-26 06:00,2027-03-26 10:00");
    assert_eq!(hours(&[DAY_SHIFT, holiday, on_it], &WEEKS), "40; 32");
}

#[test]
fn each_resource_works_its_own_calendar() {
    let plant = [
        (
            "resources",
            "Machine,Calendar,Machines,Efficiency\nPress,One,1,100%\nSaw,Two,2,50%\nOven,One,1,100%",
        ),
        (
            "shifts",
            "Calendar,Machine,Days,Start,End\nOne,,Mon-Fri,06:00,14:00\nTwo,,Mon-Fri,06:00,22:00\n,Oven,Mon,06:00,12:00",
        ),
        ("holidays", "Date,Calendar\n2027-03-26,Two"),
    ];
    assert_eq!(hours(&plant, &WEEKS), "40; 40; 80; 64; 6; 6");
}

#[test]
fn nothing_is_made_before_the_start() {
    let from = |start: &str| hours(&[DAY_SHIFT], &[&format!("plan_start={start}"), WEEKS[1]]);
    assert_eq!(from("2027-03-17"), "24; 40");
    assert_eq!(from("2027-03-17T10:00"), "20; 40");
    let files = shop(&[("demand", TWO_WEEKS), ("capacity", "resource,Hours per week\nPress,40")]);
    assert_facts(
        &tables(&files, &["plan_start=2027-03-17", WEEKS[1], "workdays=mon-fri"]),
        &[
            "capacity: period time = 2027-03-17 24; 2027-03-22 40",
            "demand: period due = 2027-03-17 2027-03-16; 2027-03-22 2027-03-26",
        ],
    );
}

#[test]
fn a_night_shift_belongs_to_the_day_on_which_it_starts() {
    let night = ("shifts", "Days,Start,End\nFri,22:00,06:00");
    let demand = ("demand", "item,due date,quantity\nBox,2027-03-21,1");
    assert_eq!(
        hours(&[night, demand], &["plan_start=2027-03-18", "period_length=day"]),
        "0; 8; 0; 0"
    );
}

#[test]
fn a_capacity_per_day_counts_the_days_that_are_worked() {
    let plant = [("capacity", "resource,Hours per day\nPress,8"), ("holidays", "Date\n2027-03-26")];
    let files = shop(&[("demand", TWO_WEEKS), plant[0]]);
    assert_eq!(asked(&files, &answers(&WEEKS)), ["workdays=mon-fri"]);
    assert_eq!(hours(&plant, &[WEEKS[0], WEEKS[1], "workdays=mon-fri"]), "40; 32");
    assert_eq!(hours(&plant, &[WEEKS[0], WEEKS[1], "workdays=mon-sat"]), "48; 40");
}

#[test]
fn capacities_by_date_add_up_in_their_period() {
    let days = "resource,date,hours\nPress,2027-03-15,8\nPress,2027-03-16,6\nPress,2027-03-24,5";
    assert_eq!(hours(&[("capacity", days)], &WEEKS), "14; 5");
}

#[test]
fn dates_fall_into_months() {
    let demand = "item,due date,quantity\nBox,2027-01-31 23:00,1\nBox,2027-03-01,2";
    let files = shop(&[("demand", demand), ("capacity", "resource,Hours per month\nPress,160")]);
    assert_facts(
        &tables(&files, &["period_length=month"]),
        &[
            "capacity: period time = 2027-01-01 160; 2027-02-01 160; 2027-03-01 160",
            "demand: period quantity = 2027-01-01 1; 2027-03-01 2",
        ],
    );
}

#[test]
fn demand_outside_the_listed_periods_is_asked_about() {
    let demand = "item,due date,quantity\nBox,2027-03-01,1\nBox,2027-03-23,2\nBox,2027-05-01,4";
    let files = shop(&[("demand", demand), ("periods", "period\n2027-W11\n2027-W12")]);
    let suggested = ["before:demand=keep", "after:demand=skip"];
    assert_eq!(asked(&files, &Mapping::default()), suggested);
    assert_facts(
        &tables(&files, &suggested),
        &["demand: period quantity = 2027-W11 1; 2027-W12 2"],
    );
}

#[test]
fn a_faulty_shift_is_refused_at_its_cell() {
    let files = shop(&[
        ("demand", TWO_WEEKS),
        ("capacity", ""),
        ("shifts", "Days,Start,End\nSomeday,06:00,14:00"),
    ]);
    let refusal = lotwise::read_with(&files, &answers(&WEEKS)).unwrap_err().to_string();
    assert!(
        refusal.contains("shifts.csv")
            && refusal.contains("cell A2")
            && refusal.contains("Mon-Fri"),
        "{refusal}"
    );
}

#[test]
fn machines_and_efficiency_beside_a_given_capacity_are_asked_about() {
    let resources = ("resources", "Machine,Hours per week,Efficiency,Machines\nPress,40,80%,2");
    let files = shop(&[("demand", TWO_WEEKS), ("capacity", ""), resources]);
    assert_eq!(asked(&files, &answers(&WEEKS)), ["machines=multiply"]);
    assert_eq!(hours(&[resources], &[WEEKS[0], WEEKS[1], "machines=multiply"]), "64; 64");
    assert_eq!(hours(&[resources], &[WEEKS[0], WEEKS[1], "machines=keep"]), "40; 40");
}

#[test]
fn a_word_among_due_dates_is_refused_at_its_cell() {
    for word in ["ASAP", "9999-12-31", "2027-02-31"] {
        let files = shop(&[("demand", &format!("{TWO_WEEKS}\nBox,{word},5"))]);
        let refusal = lotwise::read_with(&files, &answers(&WEEKS).accept_suggestions())
            .unwrap_err()
            .to_string();
        assert!(refusal.contains("cell B4") && refusal.contains(word), "{refusal}");
    }
}

#[test]
fn a_time_with_a_point_is_asked_about_unless_it_is_plainly_hours() {
    let dotted = ("shifts", "Days,Start,End\nMon-Fri,6.30,14.00");
    assert_eq!(hours(&[dotted], &[WEEKS[0], WEEKS[1], "shift_times=clock"]), "37.5; 37.5");
    assert_eq!(hours(&[dotted], &[WEEKS[0], WEEKS[1], "shift_times=hours"]), "38.5; 38.5");
    let files = shop(&[("demand", TWO_WEEKS), ("capacity", ""), dotted]);
    assert!(asked(&files, &answers(&WEEKS)).contains(&"shift_times=clock".to_owned()));
    assert_eq!(hours(&[("shifts", "Days,Start,End\nMon-Fri,6.5,14")], &WEEKS), "37.5; 37.5");
}
