//! Folds what an ERP system exports into the tables of a factory.

mod attributes;
mod capacity;
mod costs;
mod horizon;
mod orders;
mod preparing;
mod routings;
mod shifts;
mod sourcing;
mod stock;
mod structures;

use crate::tables::import::{Import, Intake, KEEP, Sheets};
use crate::tables::{Cell, Findings, NotModelled, Question, SKIP, Sheet, quote};
use std::collections::{HashMap, HashSet};

pub(crate) use preparing::prepare;

/// For a kind that buys, and has receipts.
pub(crate) const fn import(not_modelled: &'static [NotModelled]) -> Import {
    Import { feeds: super::schema::feeds::ALL, not_modelled, prepare, complete, doubt }
}

pub(crate) fn complete(intake: &mut Intake) {
    orders::number_priorities(intake);
    orders::consume_forecast(intake);
    orders::add_receipts(intake);
    stock::add_up(intake);
    stock::owe_what_is_negative(intake);
    structures::choose_versions(intake);
    structures::fold_into_quantities(intake);
    routings::fold_into_unit_times(intake);
    sourcing::take_suppliers(intake);
    sourcing::make_or_buy(intake);
    costs::derive(intake);
    attributes::gather(intake);
    routings::link_steps(intake);
    capacity::scale_given(intake);
    capacity::work_out(intake);
    horizon::note_periods_without_capacity(intake);
}

fn doubt(sheets: &mut Sheets, findings: &mut Findings) {
    let items = sheets.get("items");
    if !["safety_stock", "closing_stock", "initial_backlog"].iter().any(|it| items.fills(it)) {
        sheets.doubt_no_demand(&["demand"], findings);
    }
    sheets.edit("items", |items, others| {
        doubt_free_purchases(items, others.get("operations"), findings)
    });
}

/// An ERP system writes a price of 0 for what it never buys.
fn doubt_free_purchases(items: &mut Sheet, operations: &Sheet, findings: &mut Findings) {
    let made = names_in(operations, "item");
    let is_free = |&row: &usize| {
        items.cell(row, "purchase_price").number() == Some(0.0)
            && made.contains(&name(items, row, "item"))
    };
    let free: Vec<usize> = (0..items.rows.len()).filter(is_free).collect();
    let Some(&first) = free.first() else { return };
    let cause =
        format!("{} is made, and has a purchase price of 0", quote(&name(items, first, "item")));
    let error =
        items.error_in(first, "purchase_price", cause, "Empty the cell if it is never bought.");
    let choices = [(SKIP, "Such items are never bought"), (KEEP, "They can be bought for nothing")];
    if findings.ask(Question::new("free_purchases", error, choices)) == SKIP {
        for row in free {
            ["purchase_price", "order_cost"].into_iter().for_each(|it| clear(items, row, it));
        }
    }
}

/// Also before the setting's spelling is settled.
pub(crate) fn makes_to_order(sheets: &Sheets) -> bool {
    sheets.knows("settings", "make_to")
        && sheets.setting("make_to").text().trim().eq_ignore_ascii_case("order")
}

fn name(sheet: &Sheet, row: usize, column: &str) -> String {
    sheet.cell(row, column).text().into_owned()
}

fn number(sheet: &Sheet, row: usize, column: &str) -> Option<f64> {
    sheet.cell(row, column).number()
}

fn clear(sheet: &mut Sheet, row: usize, column: &str) {
    sheet.find(column).into_iter().for_each(|at| sheet.rows[row][at] = Cell::Empty);
}

fn names_in(sheet: &Sheet, column: &str) -> HashSet<String> {
    (0..sheet.rows.len()).map(|row| name(sheet, row, column)).collect()
}

/// The first row of each name.
fn rows_by(sheet: &Sheet, column: &str) -> HashMap<String, usize> {
    (0..sheet.rows.len()).rev().map(|row| (name(sheet, row, column), row)).collect()
}

/// The rows of each name, in the order of their first.
fn groups_by(sheet: &Sheet, column: &str) -> Vec<Vec<usize>> {
    let (mut groups, mut positions) = (Vec::<Vec<usize>>::new(), HashMap::new());
    for row in 0..sheet.rows.len() {
        let at = *positions.entry(name(sheet, row, column)).or_insert(groups.len());
        groups.resize(groups.len().max(at + 1), Vec::new());
        groups[at].push(row);
    }
    groups
}
