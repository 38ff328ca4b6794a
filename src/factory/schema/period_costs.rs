//! The table of costs that differ by period.

use super::{ITEM, PERIOD, RESOURCE};
use crate::tables::Accepts::{Amount, OneOf};
use crate::tables::{Column, Extras, Measure, Shape, TableSchema};

pub const PERIOD_COSTS: TableSchema = TableSchema {
    name: "period_costs",
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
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
        Column::new("amount", Amount, "The cost in this period").measures(Measure::Money),
    ],
};
