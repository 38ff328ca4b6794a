//! The tables of a factory. Production takes them whole, and the other kinds pick their columns
//! from them, so that one workbook can grow from one kind to another.

mod ageing;
mod ageing_rules;
mod changeovers;
mod decisions;
pub mod extras;
pub mod feeds;
mod materials;
mod period_costs;
mod plant_rules;
mod resources;
mod rules;

pub use ageing::{AGEING, WITHDRAWALS};
pub use changeovers::{
    ALLERGEN, ATTRIBUTE_CHANGEOVERS, ATTRIBUTES, CHANGEOVER_COSTS, CHANGEOVER_TABLES,
    CHANGEOVER_TIMES, CHANGEOVERS, COLOUR, FAMILY, MIN_RUN, UNLESS_LISTED, has_changeovers,
    repeated_changeovers, unused_attributes,
};
pub use decisions::{CARRIED_SETUPS, LOT, LOTS, PINS, PLANNED, PURCHASE, PURCHASES};
pub use materials::{BOM, DEMAND, ITEMS, ORDER, RECEIPTS, safety_stocks};
pub use period_costs::PERIOD_COSTS;
pub use plant_rules::plant_errors;
pub use resources::{CAPACITY, EXTRA_RESOURCES, OPERATIONS, RESOURCES, SETUP_FAMILIES, STAGES};
pub use rules::{Fault, Made, Rule, cycle, faults, within_a_day};

pub(crate) use crate::tables::calendar::{DATE_ORDER, PERIOD_LENGTH, PLAN_START, TIME_UNIT};
use crate::tables::spelling::words::list;

use crate::tables::Accepts::{Amount, NewName, OneOf};
use crate::tables::spelling::words;
use crate::tables::{Column, Extras, Measure, NotModelled, Shape, TableSchema};

const ITEM_WORDS: &[&str] = list!(
    "sku product material article part stock_code item_reference artikel produkt teil produit \
     producto articulo articolo prodotto produto"
);
const RESOURCE_WORDS: &[&str] = list!(
    "machine work_centre work_center workstation production_line line equipment wc maschine \
     arbeitsplatz anlage linie ressource poste poste_de_charge ligne maquina centro_de_trabajo \
     recurso macchina werkplek"
);

pub const SETTINGS_WORDS: &[&str] = list!("parameters einstellungen parametres");

pub const ITEM: Column = Column::naming("item", "items").aliases(ITEM_WORDS);
pub const RESOURCE: Column = Column::naming("resource", "resources").aliases(RESOURCE_WORDS);
pub const PERIOD: Column = Column::naming("period", "periods").aliases(words::PERIOD);

pub const PERIODS: TableSchema = TableSchema {
    name: "periods",
    aliases: words::PERIODS,
    is_expected: true,
    extras: Extras::NONE,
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

pub const SHORTFALLS: Column = Column::new(
    "shortfalls",
    OneOf(&["allowed", "forbidden"]),
    "Whether due dates and safety stocks are goals, or rules",
)
.if_absent("allowed if there is a plan_start");

pub const DAY_START: Column =
    Column::new("day_start", Amount, "The hour at which work begins, such as 06:30 or 6.5")
        .measures(Measure::Hour)
        .if_absent("0");

pub const OTHER_LEAD_TIMES: NotModelled = NotModelled {
    rule: "lead times other than an item's lead_time",
    signs: &["lead_time", "leadtime"],
};

pub const OTHER_LOT_SIZES: NotModelled = NotModelled {
    rule: "lot sizes other than an item's min_lot, max_lot and lot_multiple",
    signs: &["lot_size", "batch_size", "min_lot", "max_lot", "moq"],
};

pub const OTHER_LOSSES: NotModelled =
    NotModelled { rule: "losses other than an item's scrap", signs: &["scrap", "yield"] };

pub const OTHER_SHELF_LIVES: NotModelled = NotModelled {
    rule: "shelf lives other than an item's own shelf_life",
    signs: &["shelf_life", "expiry"],
};
