//! The input rules of shelf lives and ages.

use super::{AGEING, Fault};
use crate::factory::model::shelf_lives;
use crate::tables::{Row, Tables, quote};
use std::collections::HashSet;

/// Each age is kept apart, so a larger one would only take memory.
const OLDEST: f64 = 1_000.0;

pub(super) struct AgeingRules {
    /// By item.
    shelf_lives: Vec<Option<f64>>,
    with_rows: HashSet<usize>,
}

impl AgeingRules {
    pub fn new(tables: &Tables) -> Self {
        Self {
            shelf_lives: shelf_lives(tables),
            with_rows: tables.rows(&AGEING).iter().map(|row| row.index("item")).collect(),
        }
    }

    pub fn item(&self, row: &Row) -> Fault {
        let (life, keeps) = (
            self.shelf_lives[row.index("item")],
            row.number("safety_stock") + row.number("closing_stock"),
        );
        let (column, cause, remedy) = match life {
            Some(..=0.0) if row.optional("shelf_life") != Some(0.0) => (
                "added_life",
                "its components expire before a lot reaches stock",
                "Raise it, or shorten the lead time.",
            ),
            Some(life) if life > OLDEST && row.optional("added_life").is_some() => (
                "added_life",
                "it comes to a shelf life of more than 1,000 periods",
                "Leave the cell empty if it never expires.",
            ),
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
        match self.shelf_lives[row.index("item")] {
            Some(life) if age >= life && life > 0.0 => Some((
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
