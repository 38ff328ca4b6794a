//! Keeps orders in whole units when a scenario changes them by a share.

use super::{DEMAND, ITEMS, SETTINGS};
use crate::tables::{Book, Cell};
use std::collections::HashMap;

/// An order is delivered exactly, so half a loaf would rule out every plan. What rounding takes from
/// one order goes to the item's next, so that its total is as asked.
pub fn round_orders(book: &mut Book) -> Option<String> {
    let settings = book.sheet(SETTINGS.name).filter(|sheet| !sheet.rows.is_empty())?;
    (settings.cell(0, "make_to").text() == "order").then_some(())?;
    let items = book.sheet(ITEMS.name)?;
    let whole = (0..items.rows.len()).filter(|&row| items.cell(row, "whole_units").text() == "yes");
    let mut owed: HashMap<String, f64> =
        whole.map(|row| (items.cell(row, "item").text().into_owned(), 0.0)).collect();
    let (demand, mut note) = (book.sheet_mut(&DEMAND), None);
    for row in 0..demand.rows.len() {
        let quantity = demand.cell(row, "quantity").number().filter(|it| it.fract() != 0.0);
        if let Some((quantity, owed)) =
            quantity.zip(owed.get_mut(&*demand.cell(row, "item").text()))
        {
            let rounded = (quantity + *owed).round().max(0.0);
            *owed += quantity - rounded;
            demand.set(row, "quantity", Cell::Number(rounded));
            note = Some("Orders of items in whole units are rounded.".to_owned());
        }
    }
    note
}
