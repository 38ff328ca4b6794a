//! The tables of stock that changes with age.

use super::{ITEM, PERIOD, RESOURCE};
use crate::tables::Accepts::{Amount, Count, Number, Share};
use crate::tables::{Column, Extras, Measure, Shape, TableSchema};

pub const AGEING: TableSchema = TableSchema {
    name: "ageing",
    aliases: &["aging", "deterioration"],
    is_expected: false,
    extras: Extras::NONE,
    help: "What age does to an item. A row holds from its age until the item's next row.",
    shape: Shape::Entries,
    columns: &[
        ITEM,
        Column::new("age", Count, "0 in the period in which a unit arrives")
            .measures(Measure::PeriodsUp),
        Column::new("extra_cost", Amount, "For each unit that is used or delivered at this age")
            .measures(Measure::MoneyPerUnit)
            .if_absent("0"),
        Column::new("extra_time", Amount, "For each such unit, on the row's resource")
            .measures(Measure::TimePerUnit)
            .if_absent("0"),
        RESOURCE.if_absent("no extra time"),
        Column::new("loss", Share, "The share of what is left that is lost in each period")
            .aliases(&["shrinkage"])
            .if_absent("0"),
    ],
};

pub const WITHDRAWALS: TableSchema = TableSchema {
    name: "withdrawals",
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: "All that leaves a perishable item's stock in a period. Without a row for the period, the oldest units are used first.",
    shape: Shape::Entries,
    columns: &[
        ITEM,
        PERIOD,
        Column::new("age", Count, "Of the units").measures(Measure::PeriodsUp),
        Column::new("used", Number, "For lots and demand")
            .measures(Measure::Quantity)
            .if_absent("0"),
        Column::new("discarded", Number, "Thrown away").measures(Measure::Quantity).if_absent("0"),
        Column::new("made", Number, "With an added_life: what lots bring into stock at this age")
            .measures(Measure::Quantity)
            .if_absent("they are made of the oldest components in use"),
    ],
};
