//! The input rules of an item's two lives when making to stock: at the plant, and at a customer.

use super::{AGEING, DEMAND, ITEMS, PERIODS, RECEIPTS};
use crate::factory::model::shelf_lives;
use crate::factory::schema::{Fault, faults};
use crate::tables::{InputError, Row, Tables, quote};
use std::collections::HashSet;

pub fn errors(tables: &Tables) -> Vec<InputError> {
    let ageing = ageing_at_customers(tables);
    faults(tables, &[(&ITEMS, &|row| lives(row, &ageing))])
}

/// The items that customers use, and that may age within the horizon.
fn ageing_at_customers(tables: &Tables) -> HashSet<usize> {
    let item = |row: &Row| row.index("item");
    let (periods, mut lives) = (tables.rows(&PERIODS).len() as f64, shelf_lives(tables));
    tables.rows(&AGEING).iter().for_each(|row| lives[item(row)] = Some(0.0));
    let is_short = |row: &&Row, age: f64| lives[item(row)].is_some_and(|life| life - age < periods);
    let aged = tables.rows(&RECEIPTS).iter().filter(|row| is_short(row, row.number("age")));
    let aged: HashSet<usize> = aged.map(item).collect();
    // A lot that takes over its age may have any life left.
    let heirs = tables.rows(&ITEMS).iter().filter(|row| row.optional("added_life").is_some());
    let heirs: HashSet<usize> = heirs.map(item).filter(|&at| lives[at].is_some()).collect();
    let ages =
        |row: &&Row| is_short(row, 0.0) || aged.contains(&item(row)) || heirs.contains(&item(row));
    tables.rows(&DEMAND).iter().filter(ages).map(item).collect()
}

fn lives(row: &Row, ageing: &HashSet<usize>) -> Fault {
    let life = row.number("shelf_life");
    let (column, cause, remedy) = match row.optional("customer_life") {
        _ if life.fract() != 0.0 => (
            "shelf_life",
            format!("{life} is no whole number of periods"),
            "Round it down, or set make_to to order in the settings.",
        ),
        Some(0.0) => (
            "customer_life",
            "with a customer_life of 0, no unit could ever be used".to_owned(),
            "Enter 1 for units that must be used in the period of their delivery.",
        ),
        None if ageing.contains(&row.index("item")) => (
            "customer_life",
            format!(
                "{} ages, and its shelf life counts only until it is delivered",
                quote(row.text("item"))
            ),
            "Enter the periods for which a customer may keep it, and leave those out of its shelf life.",
        ),
        _ => return None,
    };
    Some((column, cause, remedy))
}
