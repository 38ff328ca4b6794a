//! The tables of a production instance and its plan.

mod ageing;
mod ageing_rules;
mod rules;

pub(super) use crate::factory::schema::{
    BOM, CAPACITY, CARRIED_SETUPS, DEMAND, EXTRA_RESOURCES, ITEMS, LOT, LOTS, OPERATIONS, PERIODS,
    PINS, PURCHASE, PURCHASES, RECEIPTS, RESOURCES, SETUP_FAMILIES, STAGES,
};
pub(super) use ageing::{AGEING, WITHDRAWALS};
pub(super) use rules::input_errors;

use crate::factory::schema::{
    DATE_ORDER, FINAL_BACKLOG, ITEM, PERIOD, PERIOD_LENGTH, PLAN_START, RESOURCE, SETTINGS_WORDS,
    SHORTFALLS, TIME_UNIT, extras,
};
use crate::tables::Accepts::{Amount, OneOf};
use crate::tables::spelling::words::list;
use crate::tables::{Column, Extras, Measure, NotModelled, Shape, TableSchema};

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

pub(super) const PERIOD_COSTS: TableSchema = TableSchema {
    name: "period_costs",
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: "Costs that differ in some periods. Each row replaces the usual cost in its period.",
    shape: Shape::Entries,
    columns: &[
        Column::new(
            "cost",
            OneOf(&[
                "holding_cost",
                "backlog_cost",
                "purchase_price",
                "order_cost",
                "setup_cost",
                "unit_cost",
                "overtime_cost",
                "disposal_cost",
            ]),
            "The column that it replaces",
        ),
        ITEM.if_absent("an overtime cost"),
        RESOURCE.if_absent("all of the item's resources"),
        PERIOD,
        Column::new("amount", Amount, "The cost in this period").measures(Measure::Money),
    ],
};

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
    NotModelled {
        rule: "lead times other than an item's lead_time",
        signs: &["lead_time", "leadtime"],
    },
    NotModelled {
        rule: "lot sizes other than an item's min_lot, max_lot and lot_multiple",
        signs: &["lot_size", "batch_size", "min_lot", "max_lot", "moq"],
    },
    NotModelled { rule: "losses other than an item's scrap", signs: &["scrap", "yield"] },
    NotModelled {
        rule: "shelf lives other than an item's own shelf_life",
        signs: &["shelf_life", "expiry"],
    },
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
