//! The tables of what the plant makes, and on what.

use crate::factory::schema::{self as shared, ITEM, RESOURCE, UNLESS_LISTED};
use crate::tables::Accepts::{Amount, Count, Positive};
use crate::tables::{Column, Measure, TableSchema};

const SHELF_LIFE: Column = Column::new(
    "shelf_life",
    Positive,
    "Until its delivery. To order: a time from the start of its run. To stock: periods, counting that in which it reaches stock",
)
.aliases(&["haltbarkeit"])
.measures(Measure::Time)
.if_absent("never expires");

const fn item_columns(shelf_life: Column) -> [Column; 26] {
    [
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
        shelf_life,
        shared::ITEMS.column("min_lot"),
        shared::ITEMS.column("unit"),
        shared::MIN_RUN.helps("To order: the least between two changeovers"),
        shared::ITEMS.column("max_lot"),
        shared::ITEMS.column("lot_multiple"),
        shared::ITEMS.column("split_lots"),
        shared::ITEMS.column("scrap"),
        shared::ITEMS.column("lead_time"),
        shared::ITEMS.column("safety_stock"),
        shared::ITEMS.column("safety_buildup"),
        shared::ITEMS.column("closing_stock"),
        shared::ITEMS.column("purchase_price"),
        shared::ITEMS.column("order_cost"),
        Column::new(
            "customer_life",
            Count,
            "To stock: how long a customer can use it, counting the period of its delivery",
        )
        .measures(Measure::PeriodsDown)
        .if_absent("it never expires there"),
        shared::ITEMS.column("added_life"),
        shared::ITEMS.column("disposal_cost"),
        shared::COLOUR,
        shared::ALLERGEN,
        shared::FAMILY,
    ]
}

pub const ITEMS: TableSchema = TableSchema {
    help: "What is made, bought and delivered. The stock here is the plant's.",
    columns: &item_columns(SHELF_LIFE),
    ..shared::ITEMS
};

/// As they are read when making to stock, where a shelf life counts periods.
pub const ITEMS_TO_STOCK: TableSchema =
    TableSchema { columns: &item_columns(SHELF_LIFE.measures(Measure::PeriodsDown)), ..ITEMS };

pub const RESOURCES: TableSchema = TableSchema {
    columns: &[
        shared::RESOURCES.column("resource"),
        shared::RESOURCES.column("initial_setup"),
        shared::RESOURCES.column("overtime_cost"),
        shared::RESOURCES.column("max_overtime"),
        shared::RESOURCES.column("setup_carry_over"),
        shared::RESOURCES.column("setup_spread"),
    ],
    ..shared::RESOURCES
};

pub const OPERATIONS: TableSchema = TableSchema {
    // Here, a sheet of routes is about vehicles.
    aliases: &["routings", "processes", "arbeitsplan", "arbeitsplane", "gammes"],
    columns: &[
        ITEM,
        RESOURCE,
        shared::OPERATIONS.column("unit_time"),
        shared::OPERATIONS.column("setup_time").helps(UNLESS_LISTED),
        shared::OPERATIONS.column("setup_cost").helps(UNLESS_LISTED),
        shared::OPERATIONS.column("unit_cost"),
        shared::OPERATIONS.column("setup_family"),
    ],
    ..shared::OPERATIONS
};
