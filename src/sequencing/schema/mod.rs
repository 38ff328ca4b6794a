//! The tables of a sequencing instance and its plan.

mod decisions;
mod machines;
mod rules;

pub(super) use crate::factory::schema::{
    AGEING, ATTRIBUTE_CHANGEOVERS, BOM, CAPACITY, CHANGEOVER_COSTS, CHANGEOVER_TIMES, CHANGEOVERS,
    DEMAND, EXTRA_RESOURCES, LOT, LOTS, PERIOD_COSTS, PERIODS, PLANNED, PURCHASE, PURCHASES,
    RECEIPTS, WITHDRAWALS,
};
pub(super) use decisions::{ACTIVITIES, PINS, POSITION, POSITIONS};
pub(super) use machines::{MAINTENANCE, OPERATIONS, RESOURCES, SETUP_FAMILIES};
pub(super) use rules::input_errors;

use crate::factory::schema as shared;
use crate::kind::room::OVERFULL_START;
use crate::tables::Accepts::{Amount, Count, OneOf};
use crate::tables::{Column, Measure, NO_OR_YES, NotModelled, Shape, TableSchema};

pub(super) const TABLES: &[&TableSchema] = &[
    &PERIODS,
    &ITEMS,
    &RESOURCES,
    &CAPACITY,
    &SETUP_FAMILIES,
    &OPERATIONS,
    &EXTRA_RESOURCES,
    &CHANGEOVERS,
    &CHANGEOVER_TIMES,
    &CHANGEOVER_COSTS,
    &ATTRIBUTE_CHANGEOVERS,
    &MAINTENANCE,
    &BOM,
    &DEMAND,
    &RECEIPTS,
    &AGEING,
    &PERIOD_COSTS,
    &SETTINGS,
    &PLANNED,
    &PINS,
];
pub(super) const PLAN_TABLES: &[&TableSchema] =
    &[&ACTIVITIES, &LOTS, &POSITIONS, &PURCHASES, &WITHDRAWALS];

pub(super) const ITEMS: TableSchema = TableSchema {
    columns: &[
        shared::ITEMS.column("item"),
        shared::ITEMS.column("holding_cost"),
        shared::ITEMS.column("initial_stock"),
        shared::ITEMS.column("backlog_cost"),
        Column::new("initial_backlog", Amount, "Demand that is already late at the start")
            .aliases(&["opening_backlog", "initial_backorder"])
            .measures(Measure::Quantity)
            .if_absent("0"),
        shared::ITEMS.column("safety_stock"),
        shared::ITEMS.column("safety_buildup"),
        shared::ITEMS.column("closing_stock"),
        shared::ITEMS.column("lead_time"),
        shared::ITEMS.column("min_lot"),
        shared::MIN_RUN,
        shared::ITEMS.column("max_lot"),
        shared::ITEMS.column("lot_multiple"),
        shared::ITEMS.column("whole_units"),
        shared::ITEMS.column("scrap"),
        shared::ITEMS.column("purchase_price"),
        shared::ITEMS.column("order_cost"),
        shared::ITEMS.column("shelf_life"),
        shared::ITEMS.column("added_life"),
        shared::ITEMS.column("disposal_cost"),
        shared::ITEMS.column("max_late_share"),
        shared::ITEMS.column("split_lots"),
        shared::COLOUR,
        shared::ALLERGEN,
        shared::FAMILY,
        shared::ITEMS.column("unit"),
    ],
    ..shared::ITEMS
};

pub(super) const SETTINGS: TableSchema = TableSchema {
    name: "settings",
    aliases: shared::SETTINGS_WORDS,
    is_expected: false,
    extras: shared::extras::SETTINGS,
    help: "What holds for the whole plant.",
    shape: Shape::Settings,
    columns: &[
        shared::FINAL_BACKLOG,
        Column::new(
            "final_surplus",
            OneOf(&["allowed", "forbidden"]),
            "Whether more may be made than is needed by the end",
        )
        .if_absent("allowed"),
        Column::new("warehouse_capacity", Amount, "The most stock of all items at a period's end")
            .counts("units")
            .if_absent("no limit"),
        Column::new(
            "lot_transfer",
            OneOf(&["batch", "streaming"]),
            "Whether units move on when their run ends, or one by one",
        )
        .if_absent("batch"),
        Column::new(
            "repeat_lots",
            NO_OR_YES,
            "Whether a resource may be set up for an item, or run it, twice in one period",
        )
        .if_absent("yes"),
        Column::new("max_lots_per_period", Count, "On each resource").if_absent("no limit"),
        Column::new("max_changeovers_per_period", Count, "On each resource").if_absent("no limit"),
        OVERFULL_START,
        shared::TIME_UNIT,
        shared::DAY_START,
        shared::PLAN_START,
        shared::PERIOD_LENGTH,
        shared::SHORTFALLS,
        shared::DATE_ORDER,
    ],
};

/// Sheets and headings that tell these tables from those of production.
pub(super) const SIGNS: &[&str] = &[
    "changeovers",
    "changeover_times",
    "changeover_costs",
    "attribute_changeovers",
    "min_run",
    "wear_limit",
    "route_step",
    "idle_loses_setup",
    "lot_transfer",
    "repeat_lots",
    "max_lots_per_period",
    "max_changeovers_per_period",
];

pub(super) const NOT_MODELLED: &[NotModelled] = &[
    shared::OTHER_LEAD_TIMES,
    shared::OTHER_LOT_SIZES,
    shared::OTHER_LOSSES,
    shared::OTHER_SHELF_LIVES,
    NotModelled { rule: "setup times that vary", signs: &["setup_spread"] },
    NotModelled { rule: "tools other than an operation's tool", signs: &["tool", "mould", "mold"] },
];
