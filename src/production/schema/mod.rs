//! The tables of a production instance and its plan.

mod ageing;
mod ageing_rules;
mod decisions;
mod materials;
mod resources;
mod rules;

pub(super) use ageing::{AGEING, WITHDRAWALS};
pub(super) use decisions::{CARRIED_SETUPS, LOT, LOTS, PINS, PURCHASE, PURCHASES};
pub(super) use materials::{BOM, DEMAND, ITEMS, RECEIPTS};
pub(super) use resources::{
    CAPACITY, EXTRA_RESOURCES, OPERATIONS, RESOURCES, SETUP_FAMILIES, STAGES,
};
pub(super) use rules::input_errors;

use crate::tables::Accepts::{Amount, NewName, OneOf};
use crate::tables::spelling::words;
use crate::tables::{Column, NotModelled, Shape, TableSchema};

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

const ITEM_WORDS: &[&str] = &[
    "sku", "product", "material", "article", "part", "artikel", "produkt", "produit", "producto",
    "articulo",
];
const RESOURCE_WORDS: &[&str] = &[
    "machine",
    "line",
    "work_centre",
    "work_center",
    "maschine",
    "linie",
    "ressource",
    "ligne",
    "maquina",
    "recurso",
];

const ITEM: Column = Column::naming("item", "items").aliases(ITEM_WORDS);
const RESOURCE: Column = Column::naming("resource", "resources").aliases(RESOURCE_WORDS);
const PERIOD: Column = Column::naming("period", "periods").aliases(words::PERIOD);

pub(super) const PERIODS: TableSchema = TableSchema {
    name: "periods",
    aliases: words::PERIODS,
    is_expected: true,
    help: "The periods to plan, in order.",
    shape: Shape::Names { may_be_empty: false },
    columns: &[Column::new("period", NewName, "A week, a day or a shift").aliases(words::PERIOD)],
};

pub(super) const PERIOD_COSTS: TableSchema = TableSchema {
    name: "period_costs",
    aliases: &[],
    is_expected: false,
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
        Column::new("amount", Amount, "The cost in this period").unit("money"),
    ],
};

pub(super) const SETTINGS: TableSchema = TableSchema {
    name: "settings",
    aliases: &[],
    is_expected: false,
    help: "What holds for the whole plant.",
    shape: Shape::Settings,
    columns: &[Column::new(
        "final_backlog",
        OneOf(&["cleared", "allowed"]),
        "Whether an item with a backlog cost may still be late in the last period",
    )
    .if_absent("cleared")],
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
        signs: &["setup_matrix", "changeover_matrix"],
    },
    NotModelled { rule: "backlogs at the start", signs: &["initial_backorder", "initial_backlog"] },
];
