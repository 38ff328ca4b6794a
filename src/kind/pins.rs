//! The table `pins`, which has one shape in every kind: `decision`, the columns that name a
//! decision in the plan's tables, `quantity`, and with periods `set_by`.

use super::Sort;
pub(crate) use crate::protocol::pins::{FREEZE, PINS};
use crate::tables::{Accepts, Column, InputError, Row, TableSchema, Tables};
use std::collections::HashSet;

pub(crate) const HELP: &str = "Decisions that every plan must keep. A quantity of 0 forbids one. \
    A freeze forbids whatever has no pin in its period.";

pub(crate) const SET_BY: Column = Column::new(
    crate::protocol::pins::SET_BY,
    Accepts::OneOf(&["hand", FREEZE]),
    "Unfreezing removes only the pins that the freeze has set",
)
.if_absent("hand");

pub(crate) fn frozen_periods(tables: &Tables, pins: &TableSchema, periods: usize) -> Vec<bool> {
    let mut frozen = vec![false; periods];
    for row in tables.rows(pins).iter().filter(|row| row.text("decision") == FREEZE) {
        frozen[row.index("period")] = true;
    }
    frozen
}

/// Each pin fills exactly the columns of its decision, and no decision has two.
pub(crate) fn input_errors(tables: &Tables, pins: &TableSchema, sorts: &[Sort]) -> Vec<InputError> {
    let mut seen = HashSet::new();
    let columns = || pins.columns.iter().filter(|column| column.name != SET_BY.name);
    let fault = |row: &Row| {
        let word = row.text("decision");
        let sort = sorts.iter().find(|sort| sort.word == word);
        for Column { name, .. } in columns().filter(|column| !column.is_required()) {
            let is_wanted =
                sort.is_some_and(|sort| *name == "quantity" || sort.table.position(name).is_some());
            let is_given = !row.text(name).is_empty() || row.optional(name).is_some();
            if is_wanted != is_given {
                let (verb, remedy) = if is_wanted {
                    ("needs its", "Enter it.")
                } else {
                    ("takes no", "Leave the cell empty.")
                };
                return Some(tables.error(
                    row,
                    name,
                    format!("a pin of the sort {word} {verb} {name}"),
                    remedy,
                ));
            }
        }
        let key: Vec<usize> = columns().map(|column| row.index(column.name)).collect();
        let cause = "an earlier row pins the same decision".to_owned();
        (!seen.insert(key))
            .then(|| tables.error(row, "decision", cause, "Keep one of the two rows."))
    };
    tables.rows(pins).iter().filter_map(fault).collect()
}
