//! The tables of a factory. Production takes them whole, and sequencing picks its columns from
//! them, so that one workbook can grow from one kind to the other.

mod decisions;
mod materials;
mod resources;
mod rules;

pub use decisions::{CARRIED_SETUPS, LOT, LOTS, PINS, PURCHASE, PURCHASES};
pub use materials::{BOM, DEMAND, ITEMS, RECEIPTS, safety_stocks};
pub use resources::{CAPACITY, EXTRA_RESOURCES, OPERATIONS, RESOURCES, SETUP_FAMILIES, STAGES};
pub use rules::{Fault, Rule, cycle, faults};

use crate::tables::Accepts::{NewName, OneOf};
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
