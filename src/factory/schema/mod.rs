//! The tables of a factory. Production takes them whole, and the other kinds pick their columns
//! from them, so that one workbook can grow from one kind to another.

mod changeovers;
mod decisions;
mod materials;
mod resources;
mod rules;

pub use changeovers::{
    CHANGEOVER_COSTS, CHANGEOVER_TABLES, CHANGEOVER_TIMES, CHANGEOVERS, Changeover, UNLESS_LISTED,
    listed_changeovers, repeated_changeovers,
};
pub use decisions::{CARRIED_SETUPS, LOT, LOTS, PINS, PURCHASE, PURCHASES};
pub use materials::{BOM, DEMAND, ITEMS, RECEIPTS, safety_stocks};
pub use resources::{CAPACITY, EXTRA_RESOURCES, OPERATIONS, RESOURCES, SETUP_FAMILIES, STAGES};
pub use rules::{Fault, Made, Rule, cycle, faults, within_a_day};

use crate::tables::Accepts::{Amount, NewName, OneOf};
use crate::tables::spelling::words;
use crate::tables::{Column, Shape, TableSchema};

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

pub const ITEM: Column = Column::naming("item", "items").aliases(ITEM_WORDS);
pub const RESOURCE: Column = Column::naming("resource", "resources").aliases(RESOURCE_WORDS);
pub const PERIOD: Column = Column::naming("period", "periods").aliases(words::PERIOD);

pub const PERIODS: TableSchema = TableSchema {
    name: "periods",
    aliases: words::PERIODS,
    is_expected: true,
    help: "The periods to plan, in order.",
    shape: Shape::Names { may_be_empty: false },
    columns: &[Column::new("period", NewName, "A week, a day or a shift").aliases(words::PERIOD)],
};

pub const FINAL_BACKLOG: Column = Column::new(
    "final_backlog",
    OneOf(&["cleared", "allowed"]),
    "Whether an item with a backlog cost may still be late in the last period",
)
.if_absent("cleared");

pub const TIME_UNIT: Column = Column::new(
    "time_unit",
    OneOf(&["hours", "minutes", "seconds"]),
    "For clock times, where periods are dates",
)
.if_absent("the largest in which the capacities fit their periods");

pub const DAY_START: Column =
    Column::new("day_start", Amount, "The hour at which work begins, such as 6.5 for 06:30")
        .if_absent("0");
