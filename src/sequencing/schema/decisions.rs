//! The tables of a plan, and the pins that fix parts of it.

use crate::factory::schema::{ITEM, PERIOD, RESOURCE};
use crate::kind::{Sort, pins};
use crate::tables::Accepts::{Amount, Number, OneOf};
use crate::tables::{Column, Extras, Measure, Shape, TableSchema};

pub const POSITION: Sort = Sort { word: "position", table: &POSITIONS };

pub const PINS: TableSchema = TableSchema {
    columns: &[
        Column::new(
            "decision",
            OneOf(&["lot", "purchase", "position", pins::FREEZE]),
            "What is pinned",
        ),
        ITEM.if_absent("a freeze"),
        RESOURCE.if_absent("a purchase or a freeze"),
        PERIOD,
        Column::new(
            "quantity",
            Amount,
            "Its exact size. Of two lots with a position, the lower runs first",
        )
        .aliases(&["qty"])
        .if_absent("a freeze"),
        pins::SET_BY,
    ],
    ..crate::factory::schema::PINS
};

pub const ACTIVITIES: TableSchema = TableSchema {
    name: "activities",
    aliases: &[],
    is_expected: true,
    extras: Extras::NONE,
    help: "What each resource does, and when. Rows that start together count in their order.",
    shape: Shape::Entries,
    columns: &[
        RESOURCE,
        PERIOD,
        Column::new("activity", OneOf(&["run", "changeover", "maintenance"]), ""),
        ITEM.if_absent("maintenance"),
        Column::naming("from_item", "items").if_absent("no changeover, or one from no setup"),
        Column::new("start", Number, "From the period's beginning").measures(Measure::Time),
        Column::new("end", Number, "From the period's beginning").measures(Measure::Time),
        Column::new("quantity", Number, "The units of a run, or the steps of maintenance")
            .if_absent("a changeover"),
    ],
};

pub const POSITIONS: TableSchema = TableSchema {
    name: "positions",
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: "The order of a resource's lots within a period, by their first runs.",
    shape: Shape::Entries,
    columns: &[ITEM, RESOURCE, PERIOD, Column::new("position", Number, "From 1")],
};
