//! The tables of what the plant makes, and on what.

use crate::factory::schema::{self as shared, ITEM, RESOURCE, UNLESS_LISTED};
use crate::tables::Accepts::{Amount, Positive};
use crate::tables::{Column, Measure, TableSchema};

pub const ITEMS: TableSchema = TableSchema {
    help: "What is made and delivered. The stock here is the plant's.",
    columns: &[
        shared::ITEMS.column("item"),
        Column::new("size", Positive, "What one unit takes of a vehicle's capacity")
            .aliases(&["weight", "volume"])
            .measures(Measure::Load)
            .if_absent("1"),
        shared::ITEMS.column("whole_units").helps("Whether all its quantities are whole numbers"),
        shared::ITEMS.column("holding_cost").if_absent("0"),
        shared::ITEMS.column("initial_stock"),
        Column::new("max_stock", Amount, "The most at the end of a period")
            .aliases(&["maximum_stock", "stock_limit"])
            .measures(Measure::Quantity)
            .if_absent("no limit"),
        Column::new("shelf_life", Positive, "To order: from the start of a run until its delivery")
            .aliases(&["haltbarkeit"])
            .measures(Measure::Time)
            .if_absent("never expires"),
        shared::ITEMS.column("min_lot").helps("To order: the least between two changeovers"),
        shared::ITEMS.column("unit"),
    ],
    ..shared::ITEMS
};

pub const RESOURCES: TableSchema = TableSchema {
    columns: &[
        shared::RESOURCES.column("resource"),
        shared::RESOURCES.column("initial_setup").helps("To order: the item it starts on"),
    ],
    ..shared::RESOURCES
};

pub const OPERATIONS: TableSchema = TableSchema {
    // Here, a sheet of routes is about vehicles.
    aliases: &["routings", "processes", "arbeitsplan", "arbeitsplane", "gammes"],
    columns: &[
        ITEM,
        RESOURCE,
        Column { accepts: Positive, ..shared::OPERATIONS.column("unit_time") },
        shared::OPERATIONS.column("setup_time").helps(UNLESS_LISTED),
        shared::OPERATIONS.column("setup_cost").helps(UNLESS_LISTED),
        shared::OPERATIONS.column("unit_cost"),
        shared::OPERATIONS.column("setup_family"),
    ],
    ..shared::OPERATIONS
};
