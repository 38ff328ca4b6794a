//! The tables of setups that depend on the item before, as a list or as matrices.

use super::RESOURCE;
use crate::tables::Accepts::Amount;
use crate::tables::spelling::words::list;
use crate::tables::{Column, Extras, InputError, Measure, Row, Shape, TableSchema, Tables};
use std::collections::HashSet;

pub const UNLESS_LISTED: &str = "From no setup, and from any item whose changeover is not listed";

const FROM: Column = Column::naming("from_item", "items").aliases(&[
    "from",
    "from_to",
    "from_product",
    "from_sku",
    "von",
    "item",
]);
const TO: Column =
    Column::naming("to_item", "items").aliases(&["to", "to_product", "to_sku", "nach"]);
const ON: Column = RESOURCE.if_absent("each resource that makes both");
const TIME: Column = Column::new("setup_time", Amount, "The time that it takes")
    .aliases(&["time", "changeover_time", "hours", "minutes"])
    .measures(Measure::Time);
const COST: Column = Column::new("setup_cost", Amount, "What it costs")
    .aliases(&["cost", "changeover_cost"])
    .measures(Measure::Money);

pub const CHANGEOVERS: TableSchema = TableSchema {
    name: "changeovers",
    aliases: list!("setups sequence_dependent_setups"),
    is_expected: false,
    extras: Extras::NONE,
    help: "Setups that depend on the item before. A row for one resource goes before one for all.",
    shape: Shape::Entries,
    columns: &[FROM, TO, ON, TIME.if_absent("the operation's"), COST.if_absent("the operation's")],
};

pub const CHANGEOVER_TIMES: TableSchema = TableSchema {
    name: "changeover_times",
    aliases: list!(
        "setup_times setup_matrix changeover_matrix changeover_time_matrix rustmatrix ruestmatrix \
         rustzeiten"
    ),
    help: "The times alone, so that they can be a matrix: from in the rows, and to in the headings.",
    columns: &[FROM, TO, TIME, ON],
    ..CHANGEOVERS
};

pub const CHANGEOVER_COSTS: TableSchema = TableSchema {
    name: "changeover_costs",
    aliases: &["setup_costs"],
    help: "The costs alone, in the same way.",
    columns: &[FROM, TO, COST, ON],
    ..CHANGEOVERS
};

pub const CHANGEOVER_TABLES: [&TableSchema; 3] =
    [&CHANGEOVERS, &CHANGEOVER_TIMES, &CHANGEOVER_COSTS];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Changeover {
    pub time: f64,
    pub cost: f64,
}

impl Changeover {
    /// Takes over the figures that a row of any of the tables gives.
    pub fn amend(&mut self, row: &Row) {
        let given = |column: &str| row.has(column).then(|| row.optional(column)).flatten();
        self.time = given("setup_time").unwrap_or(self.time);
        self.cost = given("setup_cost").unwrap_or(self.cost);
    }
}

/// Each row with each resource that it is for. Of two for one changeover, the later holds.
pub fn listed_changeovers(
    tables: &Tables,
    resources: usize,
) -> impl Iterator<Item = (&Row, usize)> {
    let mut rows: Vec<&Row> =
        CHANGEOVER_TABLES.into_iter().flat_map(|schema| tables.rows(schema)).collect();
    rows.sort_by_key(|row| row.given("resource").is_some());
    rows.into_iter().flat_map(move |row| {
        row.given("resource").map_or(0..resources, |at| at..at + 1).map(move |at| (row, at))
    })
}

pub fn repeated_changeovers(tables: &Tables) -> Vec<InputError> {
    let (mut seen, mut errors) = (HashSet::new(), Vec::new());
    for schema in CHANGEOVER_TABLES {
        for column in
            ["setup_time", "setup_cost"].into_iter().filter(|it| schema.position(it).is_some())
        {
            for row in tables.rows(schema).iter().filter(|row| row.optional(column).is_some()) {
                if !seen
                    .insert((column, ["from_item", "to_item", "resource"].map(|it| row.given(it))))
                {
                    let cause = format!("an earlier row gives this changeover's {column}");
                    errors.push(tables.error(row, column, cause, "Keep one of the two."));
                }
            }
        }
    }
    errors
}
