//! The tables of a sequencing instance and its plan.

mod decisions;
mod machines;
mod rules;

pub(super) use crate::factory::schema::{
    CAPACITY, CHANGEOVER_COSTS, CHANGEOVER_TIMES, CHANGEOVERS, DEMAND, LOT, LOTS, PERIODS,
    PURCHASE, PURCHASES,
};
pub(super) use decisions::{ACTIVITIES, PINS, POSITION, POSITIONS};
pub(super) use machines::{MAINTENANCE, OPERATIONS, RESOURCES};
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
    &OPERATIONS,
    &CHANGEOVERS,
    &CHANGEOVER_TIMES,
    &CHANGEOVER_COSTS,
    &MAINTENANCE,
    &BOM,
    &DEMAND,
    &RECEIPTS,
    &SETTINGS,
    &PINS,
];
pub(super) const PLAN_TABLES: &[&TableSchema] = &[&ACTIVITIES, &LOTS, &POSITIONS, &PURCHASES];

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
        shared::ITEMS
            .column("min_lot")
            .helps("The least that follows a changeover in its period, and the smallest purchase"),
        shared::ITEMS.column("whole_units"),
        shared::ITEMS.column("purchase_price"),
        shared::ITEMS.column("unit"),
    ],
    ..shared::ITEMS
};

pub(super) const BOM: TableSchema = TableSchema {
    columns: &[
        shared::BOM.column("parent"),
        shared::BOM.column("component"),
        shared::BOM.column("quantity"),
    ],
    ..shared::BOM
};

pub(super) const RECEIPTS: TableSchema = TableSchema {
    columns: &[shared::ITEM, shared::PERIOD, shared::RECEIPTS.column("quantity")],
    ..shared::RECEIPTS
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
    "wear_limit",
    "route_step",
    "idle_loses_setup",
    "lot_transfer",
    "repeat_lots",
    "max_lots_per_period",
    "max_changeovers_per_period",
];

pub(super) const NOT_MODELLED: &[NotModelled] = &[
    NotModelled { rule: "overtime", signs: &["overtime"] },
    NotModelled { rule: "lead times", signs: &["lead_time", "leadtime", "periods_ahead"] },
    NotModelled {
        rule: "lot sizes other than min_lot",
        signs: &["lot_size", "batch_size", "max_lot", "lot_multiple", "split_lots"],
    },
    NotModelled { rule: "scrap", signs: &["scrap", "yield"] },
    NotModelled { rule: "shelf lives", signs: &["shelf_life", "expiry", "ageing"] },
    NotModelled { rule: "order costs", signs: &["order_cost"] },
    NotModelled { rule: "caps on lateness", signs: &["max_late_share"] },
    NotModelled { rule: "setup families", signs: &["setup_family", "setup_families"] },
    NotModelled { rule: "setup times that vary", signs: &["setup_spread"] },
    NotModelled { rule: "further resources of an operation", signs: &["extra_resources"] },
    NotModelled { rule: "costs that differ by period", signs: &["period_costs"] },
    NotModelled { rule: "changeovers by colour", signs: &["colour", "color", "allergen"] },
    NotModelled { rule: "tools", signs: &["tool", "mould", "mold"] },
];
