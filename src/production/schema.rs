//! The tables of a production instance and its plan.

use crate::tables::Accepts::{Amount, NewName, Number};
use crate::tables::{Column, InputError, Shape, TableSchema, Tables};

pub(super) const TABLES: &[&TableSchema] =
    &[&PERIODS, &ITEMS, &RESOURCES, &CAPACITY, &OPERATIONS, &BOM, &DEMAND];

const ITEM: Column = Column::naming("item", "items");
const RESOURCE: Column = Column::naming("resource", "resources");
const PERIOD: Column = Column::naming("period", "periods");

pub(super) const PERIODS: TableSchema = TableSchema {
    name: "periods",
    help: "The periods to plan, in order.",
    shape: Shape::Names { may_be_empty: false },
    columns: &[Column::new("period", NewName, "A week, a day or a shift")],
};

pub(super) const ITEMS: TableSchema = TableSchema {
    name: "items",
    help: "What is made, and what it costs to have it early or late.",
    shape: Shape::Names { may_be_empty: false },
    columns: &[
        Column::new("item", NewName, "A product"),
        Column::new("holding_cost", Amount, "Charged on the stock at the end of each period")
            .unit("money per unit and period"),
        Column::new("initial_stock", Amount, "The stock before the first period")
            .unit("units")
            .if_absent("0"),
        Column::new(
            "backlog_cost",
            Amount,
            "Charged on the demand still open at the end of each period",
        )
        .unit("money per unit and period")
        .if_absent("never late"),
    ],
};

pub(super) const RESOURCES: TableSchema = TableSchema {
    name: "resources",
    help: "The machines, lines or crews that make the items.",
    shape: Shape::Names { may_be_empty: true },
    columns: &[
        Column::new("resource", NewName, "A machine, line or crew"),
        Column::new("overtime_cost", Amount, "Charged on the time beyond capacity")
            .unit("money per time unit")
            .if_absent("no overtime"),
    ],
};

pub(super) const CAPACITY: TableSchema = TableSchema {
    name: "capacity",
    help: "The time each resource has in each period. A missing row means none.",
    shape: Shape::UniqueBy(&["resource", "period"]),
    columns: &[
        RESOURCE,
        PERIOD,
        Column::new("time", Amount, "For setups and runs").unit("time units"),
    ],
};

pub(super) const OPERATIONS: TableSchema = TableSchema {
    name: "operations",
    help: "How each item is made. Several rows for one item are alternatives.",
    shape: Shape::UniqueBy(&["item", "resource"]),
    columns: &[
        ITEM,
        RESOURCE,
        Column::new("unit_time", Amount, "To make one unit").unit("time units"),
        Column::new("setup_time", Amount, "Once for each lot").unit("time units").if_absent("0"),
        Column::new("setup_cost", Amount, "Once for each lot").unit("money").if_absent("0"),
        Column::new("unit_cost", Amount, "To make one unit").unit("money").if_absent("0"),
    ],
};

pub(super) const BOM: TableSchema = TableSchema {
    name: "bom",
    help: "Bills of materials are not supported, so this table must be empty.",
    shape: Shape::Entries,
    columns: &[
        Column::naming("parent", "items"),
        Column::naming("component", "items"),
        Column::new("quantity", Amount, "For one unit of the parent").unit("units"),
    ],
};

pub(super) const DEMAND: TableSchema = TableSchema {
    name: "demand",
    help: "What is due by the end of each period. Rows for one item and period add up.",
    shape: Shape::Entries,
    columns: &[ITEM, PERIOD, Column::new("quantity", Amount, "").unit("units").aliases(&["qty"])],
};

pub(super) const LOTS: TableSchema = TableSchema {
    name: "lots",
    help: "What to make. Each row is one setup.",
    shape: Shape::Entries,
    columns: &[
        ITEM,
        RESOURCE,
        PERIOD,
        Column::new("quantity", Number, "May be fractional").unit("units"),
    ],
};

pub(super) fn input_errors(tables: &Tables) -> Vec<InputError> {
    let refuse = |row| {
        let cause = "bills of materials (the table bom) are not supported".to_owned();
        let remedy = "Remove its rows, and enter what the components need as their own demand.";
        tables.error(row, "parent", cause, remedy)
    };
    tables.rows(&BOM).first().map(refuse).into_iter().collect()
}
