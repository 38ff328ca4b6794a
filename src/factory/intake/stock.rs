//! The opening stock, from a sheet of its own and where it is below 0.

use super::{name, number, rows_by};
use crate::report::format::amount;
use crate::tables::import::states::{drop_expired, drop_rows};
use crate::tables::import::{Intake, KEEP};
use crate::tables::spelling::heading::words;
use crate::tables::spelling::words::list;
use crate::tables::{Cell, Question, quote, some_of, without_noise};
use std::collections::BTreeMap;

const UNUSABLE: &[&str] = list!(
    "qc qa quarantine scrap blocked inspection damaged rejected rejects sperrlager quarantane \
     ausschuss quarantaine rebut cuarentena"
);

pub(super) fn add_up(intake: &mut Intake) {
    drop_expired(intake, "stock");
    let Intake { sheets, findings, .. } = intake;
    sheets.edit("stock", |stock, _| {
        drop_rows(stock, findings, |stock, row| {
            let location = stock.cell(row, "location").text();
            // A status says more than a name.
            let is_unusable = stock.cell(row, "status").is_empty()
                && words(&location).iter().any(|it| UNUSABLE.contains(&it.as_str()));
            is_unusable.then(|| format!("in {}", quote(&location)))
        });
    });
    sheets.edit("items", |items, others| {
        let (stock, mut sums) = (others.get("stock"), BTreeMap::<usize, f64>::new());
        let rows = if stock.is_blank() { return } else { rows_by(items, "item") };
        for row in 0..stock.rows.len() {
            if let Some(&item) = rows.get(&name(stock, row, "item")) {
                *sums.entry(item).or_default() +=
                    stock.cell(row, "quantity").figure().unwrap_or(0.0);
            }
        }
        let differs = |&(&item, &sum): &(&usize, &f64)| {
            number(items, item, "initial_stock").is_some_and(|own| own != 0.0 && own != sum)
        };
        let answer = sums.iter().find(differs).map(|(&item, &sum)| {
            let cause = format!(
                "{} has a stock here, and one of {} in {}",
                quote(&name(items, item, "item")),
                amount(sum),
                stock.place()
            );
            let error = items.error_in(item, "initial_stock", cause, "Keep one of the two.");
            let choices = [
                ("stock", "The sheet of stock holds"),
                (KEEP, "The items' column holds"),
                ("add", "Add them up"),
            ];
            findings.ask(Question::new("stock", error, choices))
        });
        for (item, sum) in sums {
            let stock = match (answer.as_deref(), number(items, item, "initial_stock")) {
                (Some(KEEP), Some(own)) => own,
                (Some("add"), Some(own)) => own + sum,
                _ => sum,
            };
            items.put(item, "initial_stock", without_noise(stock));
        }
    });
}

/// A stock below 0 has been issued before it was there. The plan must make up for it.
pub(super) fn owe_what_is_negative(intake: &mut Intake) {
    let Intake { sheets, findings, timeline, .. } = intake;
    let (Some(first), mut owed) = (timeline.periods.first(), Vec::new()) else { return };
    // Where all demand is a customer's, the plant itself can owe nothing.
    let is_owed = sheets.knows("demand", "order");
    sheets.edit("items", |items, _| {
        for row in 0..items.rows.len() {
            if let Some(stock) = number(items, row, "initial_stock")
                .filter(|&stock| stock < 0.0 && stock.is_finite())
            {
                owed.push((items.cell(row, "item").clone(), -stock));
                items.put(row, "initial_stock", 0.0);
            }
        }
    });
    if !owed.is_empty() {
        let names = some_of(owed.iter().map(|(item, _)| quote(&item.text())), 5);
        let meaning =
            if is_owed { "What is missing is due in the first period" } else { "It counts as 0" };
        findings.assume(format!("The stock of {names} is below 0. {meaning}."));
    }
    sheets.edit("demand", |demand, _| {
        for (item, units) in owed.into_iter().filter(|_| is_owed) {
            demand.push([
                ("item", item),
                ("period", Cell::Text(first.clone())),
                ("quantity", units.into()),
            ]);
        }
    });
}
