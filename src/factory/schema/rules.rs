//! Input rules that are stated row by row, and the one against a cycle in the bill of materials.

use super::{BOM, ITEMS};
use crate::factory::structure::parents_first;
use crate::tables::{InputError, Row, TableSchema, Tables, quote};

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
