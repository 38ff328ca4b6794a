//! Input rules that are stated row by row, and those that several kinds have.

use super::{BOM, ITEMS, OPERATIONS, PERIODS, has_changeovers};
use crate::factory::structure::parents_first;
use crate::tables::limits::{MOST_GRID_CELLS, PLAN_A_PART};
use crate::tables::{InputError, Row, TableSchema, Tables, quote};
use std::collections::{HashMap, HashSet};

/// Of the from-to matrices of all resources together.
const MOST_PAIRS: usize = 4_000_000;

/// The column at fault, the cause and the remedy.
pub type Fault = Option<(&'static str, String, &'static str)>;
pub type Rule<'a> = &'a dyn Fn(&Row) -> Fault;

pub fn faults(tables: &Tables, rules: &[(&TableSchema, Rule)]) -> Vec<InputError> {
    let mut errors = Vec::new();
    for (schema, rule) in rules {
        errors.extend(tables.rows(schema).iter().filter_map(|row| {
            let (column, cause, remedy) = rule(row)?;
            Some(tables.error(row, column, cause, remedy))
        }));
    }
    errors
}

pub fn cycle(tables: &Tables) -> Option<InputError> {
    let (rows, names) = (tables.rows(&BOM), tables.names(&ITEMS));
    let links: Vec<_> =
        rows.iter().map(|row| (row.index("parent"), row.index("component"))).collect();
    let cycle = parents_first(names.len(), &links).err()?;
    let path: Vec<String> =
        cycle.iter().chain(&cycle[..1]).map(|&link| quote(&names[links[link].0])).collect();
    let cause = format!("an item is made of itself: {}", path.join(" → "));
    let last = &rows[*cycle.iter().max()?];
    Some(tables.error(last, "component", cause, "Remove or correct one of the rows on this path."))
}

pub fn within_a_day(settings: &Row) -> Fault {
    let cause = format!("{} is no hour of a day", settings.number("day_start"));
    (settings.number("day_start") >= 24.0).then_some(("day_start", cause, "Enter one below 24."))
}

/// Items with each of their resources.
pub struct Made(HashSet<(usize, usize)>);

impl Made {
    pub fn new(tables: &Tables) -> Self {
        let operations = tables.rows(&OPERATIONS).iter();
        Self(operations.map(|row| (row.index("item"), row.index("resource"))).collect())
    }

    /// The row's resource must make the item in this column.
    pub fn lacks(&self, row: &Row, column: &'static str) -> Fault {
        let pair = (row.given(column)?, row.given("resource")?);
        (!self.0.contains(&pair)).then(|| {
            let (resource, item) = (quote(row.text("resource")), quote(row.text(column)));
            (
                column,
                format!("{resource} does not make {item}"),
                "Add the operation, or correct this row.",
            )
        })
    }

    /// A matrix may have cells for items that its resource does not make, if they are 0.
    pub fn lacks_changeover(&self, row: &Row) -> Fault {
        let is_given = |column: &&str| row.has(column) && row.number(column) > 0.0;
        ["setup_time", "setup_cost"].into_iter().find(is_given)?;
        self.lacks(row, "from_item").or_else(|| self.lacks(row, "to_item"))
    }

    pub fn too_large(&self, tables: &Tables) -> Option<InputError> {
        let mut counts = HashMap::<usize, usize>::new();
        self.0.iter().for_each(|&(_, resource)| *counts.entry(resource).or_default() += 1);
        let pairs = counts
            .values()
            .fold(0_usize, |sum, count| sum.saturating_add(count.saturating_mul(*count)));
        let cause = if has_changeovers(tables) && pairs > MOST_PAIRS {
            format!("the resources have more than {MOST_PAIRS} pairs of items to change between")
        } else if self.0.len().saturating_mul(tables.rows(&PERIODS).len()) > MOST_GRID_CELLS {
            format!("operations times periods may be at most {MOST_GRID_CELLS}")
        } else {
            return None;
        };
        Some(InputError::new("", cause, PLAN_A_PART).in_table(OPERATIONS.name))
    }
}
