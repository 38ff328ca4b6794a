//! The tables of a production instance and its plan.

pub(super) use crate::factory::schema::{
    AGEING, BOM, CAPACITY, CARRIED_SETUPS, DEMAND, EXTRA_RESOURCES, ITEMS, LOT, LOTS, OPERATIONS,
    PERIOD_COSTS, PERIODS, PINS, PURCHASE, PURCHASES, RECEIPTS, RESOURCES, SETUP_FAMILIES, STAGES,
    WITHDRAWALS,
};

use crate::factory::schema::{
    DATE_ORDER, FINAL_BACKLOG, Fault, OTHER_LEAD_TIMES, OTHER_LOSSES, OTHER_LOT_SIZES,
    OTHER_SHELF_LIVES, PERIOD_LENGTH, PLAN_START, SETTINGS_WORDS, SHORTFALLS, TIME_UNIT, extras,
    faults, plant_errors,
};
use crate::kind::pins;
use crate::tables::spelling::words::list;
use crate::tables::{InputError, NotModelled, Row, Shape, TableSchema, Tables};

pub(super) const TABLES: &[&TableSchema] = &[
    &PERIODS,
    &ITEMS,
    &RESOURCES,
    &CAPACITY,
    &SETUP_FAMILIES,
    &OPERATIONS,
    &EXTRA_RESOURCES,
    &BOM,
    &DEMAND,
    &RECEIPTS,
    &AGEING,
    &STAGES,
    &PERIOD_COSTS,
    &SETTINGS,
    &PINS,
];
pub(super) const PLAN_TABLES: &[&TableSchema] = &[&LOTS, &PURCHASES, &CARRIED_SETUPS, &WITHDRAWALS];

pub(super) const SETTINGS: TableSchema = TableSchema {
    name: "settings",
    aliases: SETTINGS_WORDS,
    is_expected: false,
    extras: extras::SETTINGS,
    help: "What holds for the whole plant.",
    shape: Shape::Settings,
    columns: &[FINAL_BACKLOG, PLAN_START, PERIOD_LENGTH, SHORTFALLS, TIME_UNIT, DATE_ORDER],
};

pub(super) const NOT_MODELLED: &[NotModelled] = &[
    OTHER_LEAD_TIMES,
    OTHER_LOT_SIZES,
    OTHER_LOSSES,
    OTHER_SHELF_LIVES,
    NotModelled {
        rule: "setups that depend on the sequence",
        signs: list!("setup_matrix changeover_matrix changeover colour_change color_change"),
    },
    NotModelled { rule: "backlogs at the start", signs: &["initial_backorder", "initial_backlog"] },
    NotModelled { rule: "changeovers by colour", signs: list!("colour color farbe allergen") },
    NotModelled {
        rule: "tools other than extra_resources",
        signs: list!("tool mould mold werkzeug"),
    },
    NotModelled {
        rule: "limits on stock",
        signs: list!("max_stock maximum_stock storage_capacity"),
    },
];

/// The input rules that the schemas cannot state.
pub(super) fn input_errors(tables: &Tables) -> Vec<InputError> {
    let mut errors = pins::input_errors(tables, &PINS, &[LOT, PURCHASE]);
    errors.extend(resource_errors(tables));
    errors.extend(plant_errors(tables));
    errors
}

/// Of resources that are planned by periods.
pub(crate) fn resource_errors(tables: &Tables) -> Vec<InputError> {
    faults(tables, &[(&RESOURCES, &setup_spread), (&RESOURCES, &initial_setup)])
}

fn initial_setup(row: &Row) -> Fault {
    (row.given("initial_setup").is_some() && !row.is_yes("setup_carry_over")).then(|| {
        let cause = "the resource keeps no setup from one period to the next".to_owned();
        ("initial_setup", cause, "Set setup_carry_over to yes, or leave the cell empty.")
    })
}

fn setup_spread(row: &Row) -> Fault {
    (row.number("setup_spread") > 0.0 && row.optional("overtime_cost").is_none()).then(|| {
        let cause = "a setup_spread cannot be combined with a hard capacity, since any setup may overrun it";
        ("setup_spread", cause.to_owned(), "Enter an overtime_cost for the overruns. With a max_overtime of 0, none are planned.")
    })
}
