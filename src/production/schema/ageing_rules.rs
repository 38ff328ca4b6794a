//! The input rules of shelf lives and ages.

use super::{AGEING, ITEMS};
use crate::factory::schema::Fault;
use crate::tables::{Row, Tables, quote};
use std::collections::{HashMap, HashSet};

/// Each age is kept apart, so a larger one would only take memory.
const OLDEST: f64 = 1_000.0;

pub(super) struct AgeingRules {
    /// By item.
    shelf_lives: HashMap<usize, f64>,
    with_rows: HashSet<usize>,
}

impl AgeingRules {
    pub fn new(tables: &Tables) -> Self {
        let life = |row: &Row| Some((row.index("item"), row.optional("shelf_life")?));
        Self {
            shelf_lives: tables.rows(&ITEMS).iter().filter_map(life).collect(),
            with_rows: tables.rows(&AGEING).iter().map(|row| row.index("item")).collect(),
        }
    }

    pub fn item(&self, row: &Row) -> Fault {
        let (life, keeps) =
            (row.optional("shelf_life"), row.number("safety_stock") + row.number("closing_stock"));
        let (column, cause, remedy) = match life {
            Some(0.0) => (
                "shelf_life",
                "with a shelf life of 0, no unit could ever be used",
                "Enter 1 for units that must be used in the period in which they arrive. Leave the cell empty if they never expire.",
            ),
            Some(1.0) if keeps > 0.0 => (
                "shelf_life",
                "a shelf life of 1 cannot be combined with a safety or closing stock, since nothing outlasts its period",
                "Enter a longer shelf life, or remove that stock.",
            ),
            None if row.number("disposal_cost") > 0.0
                && !self.with_rows.contains(&row.index("item")) =>
            {
                (
                    "disposal_cost",
                    "the item has a disposal cost, and never ages",
                    "Enter a shelf_life, or leave the cell empty.",
                )
            }
            _ => return None,
        };
        Some((column, cause.to_owned(), remedy))
    }

    pub fn age(&self, row: &Row) -> Fault {
        if row.number("extra_time") > 0.0 && row.given("resource").is_none() {
            let cause = "the extra time has no resource".to_owned();
            return Some(("resource", cause, "Enter the resource that older units slow down."));
        }
        self.within_life(row)
    }

    pub fn within_life(&self, row: &Row) -> Fault {
        let age = row.number("age");
        match self.shelf_lives.get(&row.index("item")) {
            Some(&life) if age >= life && life > 0.0 => Some((
                "age",
                format!(
                    "at the age of {age}, {} has expired: its shelf life is {life}",
                    quote(row.text("item"))
                ),
                "Remove the row, or correct the age. It is 0 in the period in which a unit arrives.",
            )),
            _ => (age > OLDEST)
                .then(|| ("age", format!("{age} is above {OLDEST}"), "Enter the age in periods.")),
        }
    }
}
