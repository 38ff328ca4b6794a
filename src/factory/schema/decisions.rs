//! The tables of a plan, and the pins that fix parts of it.

use super::{ITEM, PERIOD, RESOURCE};
use crate::kind::{Sort, pins};
use crate::tables::Accepts::{Amount, Number, OneOf};
use crate::tables::{Column, Extras, Measure, Shape, TableSchema};

pub const LOT: Sort = Sort { word: "lot", table: &LOTS };
pub const PURCHASE: Sort = Sort { word: "purchase", table: &PURCHASES };

pub const PINS: TableSchema = TableSchema {
    name: pins::PINS,
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: pins::HELP,
    shape: Shape::Entries,
    columns: &[
        Column::new("decision", OneOf(&["lot", "purchase", pins::FREEZE]), "What is pinned"),
        ITEM.if_absent("a freeze"),
        RESOURCE.if_absent("a purchase or a freeze"),
        PERIOD,
        Column::new("quantity", Amount, "Its exact size")
            .measures(Measure::Quantity)
            .aliases(&["qty"])
            .if_absent("a freeze"),
        pins::SET_BY,
    ],
};

pub const PLANNED: TableSchema = TableSchema {
    name: "planned",
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: "The lots and purchases of a plan that is to be timed. The schedule moves as few of their units as it can.",
    shape: Shape::Entries,
    columns: &[
        ITEM,
        RESOURCE.if_absent("a purchase"),
        PERIOD,
        Column::new("quantity", Amount, "What was planned").measures(Measure::Quantity),
    ],
};

pub const LOTS: TableSchema = TableSchema {
    name: "lots",
    aliases: &[],
    is_expected: true,
    extras: Extras::NONE,
    help: "What to make. Each row is one setup, unless that is carried over.",
    shape: Shape::Entries,
    columns: &[
        ITEM,
        RESOURCE,
        PERIOD,
        Column::new("quantity", Number, "What is started, scrap included")
            .measures(Measure::Quantity)
            .aliases(&["qty"]),
    ],
};

pub const PURCHASES: TableSchema = TableSchema {
    name: "purchases",
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: "What to buy, by the period in which it is ordered.",
    shape: Shape::Entries,
    columns: &[
        ITEM,
        PERIOD,
        Column::new("quantity", Number, "What is ordered")
            .measures(Measure::Quantity)
            .aliases(&["qty"]),
    ],
};

pub const CARRIED_SETUPS: TableSchema = TableSchema {
    name: "carried_setups",
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: "The item that a resource is still set up for when a period begins.",
    shape: Shape::Entries,
    columns: &[RESOURCE, PERIOD, ITEM],
};
