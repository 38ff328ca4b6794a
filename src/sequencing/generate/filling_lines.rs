//! A dairy's filling lines, which differ in speed. Changing from a dark flavour to a light one takes
//! a full clean. Meyr and Mann give no generator, so this one is our own.

use super::{NO_OR_YES, names};
use crate::engine::Random;
use crate::factory::draft::{cells, cents};
use crate::kind::Takes::{Number, OneOf, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::sequencing::Draft;
use crate::sequencing::schema::{
    CHANGEOVER_COSTS, CHANGEOVER_TIMES, ITEMS, OPERATIONS, RESOURCES, SETTINGS,
};
use crate::tables::{Cell, Sheet};

/// From the lightest.
const FLAVOURS: &[&str] = &[
    "Plain",
    "Vanilla",
    "Lemon",
    "Peach",
    "Mango",
    "Strawberry",
    "Raspberry",
    "Cherry",
    "Blueberry",
    "Hazelnut",
    "Coffee",
    "Chocolate",
];
const HOURS: f64 = 16.0;
const COST_PER_HOUR: f64 = 160.0;

pub(super) const GENERATOR: Generator = Generator {
    name: "filling-lines",
    help: "Unlike lines with changeovers by sequence, in days of two shifts",
    parameters: &[
        Parameter::new("items", Whole(1, 500), "10", "Flavours"),
        Parameter::new("lines", Whole(1, 100), "3", "Each makes most of the flavours"),
        Parameter::new("periods", Whole(1, 1_000), "10", "Working days"),
        Parameter::new("utilisation", Number(0.05, 1.5), "0.6", "The runs' share of the time"),
        Parameter::new("backlog", OneOf(NO_OR_YES), "yes", "Whether demand may be late"),
        Parameter::new("idle-loses-setup", OneOf(NO_OR_YES), "no", "Whether a pause needs a clean"),
    ],
    build,
};

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let (items, lines, periods) =
        (arguments.whole("items"), arguments.whole("lines"), arguments.whole("periods"));
    let (mut draft, flavours) = (Draft::with_working_days(periods), names(FLAVOURS, items));
    let speeds: Vec<f64> = (0..lines).map(|line| [200.0, 125.0, 160.0, 100.0][line % 4]).collect();
    let weights: Vec<f64> = (0..items).map(|_| random.between(1.0, 5.0)).collect();
    let crates = arguments.number("utilisation") * HOURS * speeds.iter().sum::<f64>()
        / weights.iter().sum::<f64>();
    let is_late = arguments.whole("backlog") == 1;
    for (item, weight) in flavours.iter().zip(&weights) {
        let (mean, holding_cost) = (crates * weight, cents(random.between(0.1, 0.25)));
        let (stock, backlog_cost) = (
            (mean * random.between(0.7, 1.5) / 10.0).round() * 10.0,
            is_late.then(|| cents(20.0 * holding_cost)),
        );
        draft.add(&ITEMS, cells! { item: item, holding_cost: holding_cost, initial_stock: stock, backlog_cost: backlog_cost, min_run: 100.0, whole_units: "yes" });
        draft.add_demand(
            item,
            (0..periods).map(|_| (mean * random.between(0.5, 1.5) / 10.0).round() * 10.0),
        );
    }
    for (line, speed) in speeds.into_iter().enumerate() {
        let (resource, loses) = (
            Cell::from(&format!("Line {}", line + 1)),
            NO_OR_YES[arguments.whole("idle-loses-setup")],
        );
        draft.add(&RESOURCES, cells! { resource: &resource, initial_setup: &flavours[line % items], idle_loses_setup: loses });
        draft.add_capacity(&resource, std::iter::repeat(HOURS));
        for item in (0..items)
            .filter(|&item| item % lines == line || item == line % items || random.chance(0.6))
        {
            let unit_cost = cents(40.0 / speed);
            draft.add(&OPERATIONS, cells! { item: &flavours[item], resource: &resource, unit_time: 1.0 / speed, unit_cost: unit_cost, setup_time: 1.5, setup_cost: 1.5 * COST_PER_HOUR });
        }
    }
    for (from, to) in (0..items)
        .flat_map(|from| (0..items).map(move |to| (from, to)))
        .filter(|(from, to)| from != to)
    {
        let lighter_by = (from % FLAVOURS.len()) as f64 - (to % FLAVOURS.len()) as f64;
        let time = if lighter_by > 0.0 { (0.75 + 0.25 * lighter_by).min(1.5) } else { 0.5 };
        let pair = cells! { from_item: &flavours[from], to_item: &flavours[to] };
        draft.add(&CHANGEOVER_TIMES, pair.clone().into_iter().chain(cells! { setup_time: time }));
        draft.add(
            &CHANGEOVER_COSTS,
            pair.into_iter().chain(cells! { setup_cost: time * COST_PER_HOUR }),
        );
    }
    draft.add(
        &SETTINGS,
        cells! { time_unit: "hours", day_start: 6.0, final_backlog: is_late.then_some("allowed") },
    );
    draft.into_book().sheets
}
