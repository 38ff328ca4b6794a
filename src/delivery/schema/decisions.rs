//! The tables of a plan, and the pins that fix parts of it.

use super::places::{CUSTOMER, VEHICLE};
use crate::factory::schema::{self as shared, ITEM, PERIOD, RESOURCE};
use crate::kind::{Sort, pins};
use crate::tables::Accepts::{Amount, Number, OneOf};
use crate::tables::{Column, Extras, Measure, Shape, TableSchema};

pub const LOT: Sort = Sort { word: "lot", table: &LOTS };
pub const DELIVERY: Sort = Sort { word: "delivery", table: &DELIVERIES };
pub const STOP: Sort = Sort { word: "stop", table: &STOPS };

pub const PINS: TableSchema = TableSchema {
    columns: &[
        Column::new(
            "decision",
            OneOf(&["lot", "delivery", "stop", "purchase", pins::FREEZE]),
            "What is pinned",
        ),
        CUSTOMER.if_absent("a lot, a purchase or a freeze"),
        ITEM.if_absent("a stop or a freeze"),
        RESOURCE.if_absent("no lot"),
        VEHICLE.if_absent("a lot, a purchase or a freeze"),
        PERIOD,
        Column::new(
            "quantity",
            Amount,
            "Its exact size. For a stop: above 0 it must be made, and the lower comes first",
        )
        .aliases(&["qty"])
        .if_absent("a freeze"),
        pins::SET_BY,
    ],
    ..shared::PINS
};

const QUANTITY: Column =
    Column::new("quantity", Number, "").measures(Measure::Quantity).aliases(&["qty"]);
const TIME: Column =
    Column::new("start", Number, "From the period's beginning").measures(Measure::Time);

pub const LOTS: TableSchema = TableSchema {
    help: "What is started, scrap included. To stock, each row is one setup, unless that is carried over. To order, it is the sum of the runs.",
    columns: &[ITEM, RESOURCE, PERIOD, QUANTITY],
    ..shared::LOTS
};

pub const STOPS: TableSchema = TableSchema {
    name: "stops",
    aliases: &[],
    is_expected: true,
    extras: Extras::NONE,
    help: "The routes. Each begins and ends at the plant.",
    shape: Shape::Entries,
    columns: &[CUSTOMER, VEHICLE, PERIOD, Column::new("position", Number, "From 1")],
};

pub const DELIVERIES: TableSchema = TableSchema {
    name: "deliveries",
    help: "What is unloaded at each stop.",
    columns: &[CUSTOMER, ITEM, VEHICLE, PERIOD, QUANTITY],
    ..STOPS
};

pub const DEPARTURES: TableSchema = TableSchema {
    name: "departures",
    is_expected: false,
    extras: Extras::NONE,
    help: "To order: when each vehicle leaves the plant. It waits where a customer is not yet open.",
    shape: Shape::UniqueBy(&["vehicle", "period"]),
    columns: &[VEHICLE, PERIOD, Column { name: "departure", ..TIME }],
    ..STOPS
};

pub const ACTIVITIES: TableSchema = TableSchema {
    name: "activities",
    is_expected: false,
    extras: Extras::NONE,
    help: "To order: what each resource does, and when. Rows that start together count in their order.",
    columns: &[
        RESOURCE,
        PERIOD,
        Column::new("activity", OneOf(&["run", "changeover"]), ""),
        ITEM,
        CUSTOMER.if_absent("a changeover, or a surplus that fills a minimum run"),
        TIME,
        Column { name: "end", ..TIME },
        QUANTITY.if_absent("a changeover"),
    ],
    ..STOPS
};
