//! The generator of trays instances: a random hospital, with the paper's prices.

mod hospital;
mod names;
mod today;

use super::plan::entry;
use super::schema::{INSTRUMENTS, NEEDS, PEAKS, SCHEDULE, SETTINGS};
use crate::engine::Random;
use crate::kind::Takes::{Number, OneOf, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::tables::{Cell, Sheet};
use chrono::{Days, NaiveDate};
use hospital::Hospital;

const NO_OR_YES: &[&str] = &["no", "yes"];
const USUAL_WEIGHT_LIMIT: f64 = 11.3;
const CONTAINER_WEIGHT: f64 = 3.5;
/// The price of a copy and the instruments in a tray, at the paper's two hospitals.
const HOSPITALS: [(f64, f64); 2] = [(475.0, 60.0), (500.0, 65.0)];

pub(super) const GENERATOR: Generator = Generator {
    name: "trays",
    help: "A hospital's needs and schedule, in the manner of Dollevoet, van Essen and Glorie (2018)",
    parameters: &[
        Parameter::new("surgeries", Whole(1, 2_000), "16", "Types of operation"),
        Parameter::new("instruments", Whole(1, 20_000), "87", "Types of instrument"),
        Parameter::new("days", Whole(1, 1_500), "40", "Working days"),
        Parameter::new("operations", Number(0.1, 1_000.0), "12", "Operations on an average day"),
        Parameter::new("hospital", OneOf(&["h1", "h2"]), "h1", "Whose prices and tray size"),
        Parameter::new(
            "owning",
            OneOf(&["schedule", "year"]),
            "schedule",
            "The time that owning costs are for; with year, instruments cost to own too",
        ),
        Parameter::new(
            "demand",
            OneOf(&["schedule", "pessimistic", "optimistic"]),
            "schedule",
            "The schedule, or only its daily peaks",
        ),
        Parameter::new(
            "weights",
            OneOf(NO_OR_YES),
            "no",
            "Whether a tray may weigh at most 11.3 kg",
        ),
        Parameter::new(
            "peel-packs",
            OneOf(NO_OR_YES),
            "no",
            "Whether needs have use shares, and instruments may be wrapped alone",
        ),
        Parameter::new("today", OneOf(NO_OR_YES), "no", "Whether today's trays are given"),
        Parameter::new(
            "changes",
            Number(0.0, 1e4),
            "0",
            "The most of today's trays to change, or 0 for any number",
        ),
        Parameter::new("type-cost", Number(0.0, 1e6), "0", "The cost of a tray type"),
        Parameter::new(
            "max-types",
            Number(0.0, 1e4),
            "0",
            "The most tray types, or 0 for any number",
        ),
    ],
    build,
};

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let sizes = ["surgeries", "instruments", "days"].map(|name| arguments.whole(name));
    let hospital = Hospital::new(sizes, arguments.number("operations"), random);
    let mut sheets = vec![
        settings(arguments),
        instruments(&hospital, arguments),
        needs(&hospital, arguments.whole("peel-packs") == 1, random),
        if arguments.whole("demand") == 0 {
            schedule(&hospital, sizes[2])
        } else {
            peaks(&hospital)
        },
    ];
    if arguments.whole("today") == 1 || arguments.whole("changes") > 0 {
        let room =
            (HOSPITALS[arguments.whole("hospital")].1, USUAL_WEIGHT_LIMIT - CONTAINER_WEIGHT);
        sheets.extend(today::sheets(&hospital, room, random));
    }
    sheets
}

fn settings(arguments: &Arguments) -> Sheet {
    let (tray_cost, most_instruments) = HOSPITALS[arguments.whole("hospital")];
    let is_on = |name: &str| arguments.whole(name) > 0;
    let limit = |name: &str| Cell::from(is_on(name).then(|| arguments.whole(name) as f64));
    let peak_rule = [None, Some("pessimistic"), Some("optimistic")][arguments.whole("demand")];
    let row = vec![
        tray_cost.into(),
        0.0.into(),
        20.0.into(),
        arguments.number("type-cost").into(),
        most_instruments.into(),
        limit("max-types"),
        is_on("weights").then_some(USUAL_WEIGHT_LIMIT).into(),
        is_on("weights").then_some(CONTAINER_WEIGHT).into(),
        Cell::Empty,
        is_on("owning").then_some("year").into(),
        is_on("owning").then(|| (arguments.number("days") * 7.0 / 5.0).ceil()).into(),
        peak_rule.into(),
        limit("changes"),
    ];
    Sheet::of(&SETTINGS, [row])
}

fn instruments(hospital: &Hospital, arguments: &Arguments) -> Sheet {
    let is_on = |name: &str| arguments.whole(name) > 0;
    let row = |instrument: &hospital::Instrument| {
        let owning =
            if is_on("owning") { (8.0 + 60.0 * instrument.kilograms).round() } else { 0.0 };
        let may_be_wrapped = is_on("peel-packs") && instrument.kilograms < 0.5;
        vec![
            (&instrument.name).into(),
            owning.into(),
            1.0.into(),
            is_on("weights").then_some(instrument.kilograms).into(),
            Cell::Empty,
            may_be_wrapped.then_some(3.5).into(),
        ]
    };
    Sheet::of(&INSTRUMENTS, hospital.instruments.iter().map(row))
}

fn needs(hospital: &Hospital, has_use_shares: bool, random: &mut Random) -> Sheet {
    let mut rows = Vec::new();
    for surgery in &hospital.surgeries {
        for (&at, &quantity) in &surgery.needs {
            let instrument = &hospital.instruments[at];
            let standby_chance = if instrument.is_rare {
                0.7
            } else if instrument.team.is_some() {
                0.25
            } else {
                0.0
            };
            let use_share = (has_use_shares && random.chance(standby_chance))
                .then(|| random.whole(1, 10) as f64 / 20.0);
            rows.push(
                [entry(&surgery.name, &instrument.name, quantity.into()), vec![use_share.into()]]
                    .concat(),
            );
        }
    }
    Sheet::of(&NEEDS, rows)
}

fn schedule(hospital: &Hospital, days: usize) -> Sheet {
    let a_monday = NaiveDate::from_ymd_opt(2026, 1, 5).unwrap_or_default();
    let rows = (0..days).flat_map(|day| {
        let date = (a_monday + Days::new((day / 5 * 7 + day % 5) as u64)).to_string();
        let done = hospital.surgeries.iter().filter(move |surgery| surgery.by_day[day] > 0);
        done.map(move |surgery| entry(&date, &surgery.name, surgery.by_day[day].into()))
    });
    Sheet::of(&SCHEDULE, rows)
}

fn peaks(hospital: &Hospital) -> Sheet {
    let row = |surgery: &hospital::Surgery| {
        let (all, peak) =
            (surgery.by_day.iter().sum::<u32>(), surgery.by_day.iter().copied().fold(0, u32::max));
        vec![(&surgery.name).into(), f64::from(all).into(), f64::from(peak).into()]
    };
    Sheet::of(&PEAKS, hospital.surgeries.iter().map(row))
}
