//! Problem 58 of CSPLib, pigment sequencing: one machine makes one unit in a period, or none.
//!
//! The periods, the items, a row of orders for each item, the holding cost, and the costs of the
//! changeovers. A last line with the optimum may follow, and is not used.

use super::read_if_begins_with;
use crate::factory::draft::{cells, numbered};
use crate::factory::numbers::Numbers;
use crate::sequencing::Draft;
use crate::sequencing::schema::{CHANGEOVERS, ITEMS, OPERATIONS, RESOURCES, SETTINGS};
use crate::tables::files::TextFile;
use crate::tables::{Book, InputError};

pub fn read(name: &str, text: &str) -> Option<Result<Book, Vec<InputError>>> {
    read_if_begins_with(TextFile { name, text }, &[1, 1, usize::MAX], book)
}

fn book(file: &mut Numbers) -> Result<Book, InputError> {
    let (periods, items) = (file.row(1, "the periods")?[0], file.row(1, "the items")?[0]);
    let [items, periods, _] = file.sizes([items, periods, 1.0])?;
    let (mut draft, machine) = (Draft::with_numbered_periods(periods), numbered(0));
    for item in 0..items {
        draft.add_demand(
            &numbered(item),
            file.row(periods, &format!("the orders of item {}", item + 1))?,
        );
    }
    let holding_cost = file.row(1, "the stocking cost")?[0];
    for from in 0..items {
        draft
            .add(&ITEMS, cells! { item: numbered(from), holding_cost: holding_cost, min_run: 1.0 });
        draft.add(&OPERATIONS, cells! { item: numbered(from), resource: &machine, unit_time: 1.0 });
        let costs = file.row(items, &format!("the changeover costs from item {}", from + 1))?;
        for (to, cost) in costs.into_iter().enumerate().filter(|&(to, _)| to != from) {
            draft.add(
                &CHANGEOVERS,
                cells! { from_item: numbered(from), to_item: numbered(to), setup_cost: cost },
            );
        }
    }
    if file.text("").is_ok_and(|last| last.split_whitespace().count() > 2) {
        return Err(
            file.error("more rows of changeover costs follow than there are items".to_owned())
        );
    }
    file.end()?;
    draft.add(&RESOURCES, cells! { resource: &machine });
    draft.add_capacity(&machine, std::iter::repeat(1.0));
    draft.add(&SETTINGS, cells! { final_surplus: "forbidden", max_changeovers_per_period: 1.0 });
    Ok(draft.into_book())
}
