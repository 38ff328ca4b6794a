//! A plan against what it was not made for: to stress it, and to roll it forward.

use super::ledger::Ledger;
use super::schema::{CUSTOMER_STOCK, ITEMS};
use super::{Instance, Plan};
use crate::engine::settled;
use crate::kind::{Closing, Rehearsal, Shortage};
use crate::report::Listing;
use crate::report::format::amount;
use crate::tables::{Book, Cell};
use std::collections::HashMap;

/// For one customer, whose items rise and fall together. Demand that is not met waits.
pub(super) fn rehearsal<'a>(instance: &'a Instance, plan: &Plan) -> Rehearsal<'a> {
    let ledger = Ledger::new(instance, plan);
    Box::new(move |customer, demand| {
        let (stores, mut shortage) =
            (&instance.places[customer].stores, Shortage { units: Vec::new(), cover: 0.0 });
        let mut extras = vec![0.0; stores.len()];
        for (period, &units) in demand.iter().enumerate() {
            let (planned, mut late, mut lacking) =
                (stores.iter().map(|it| it.demand[period]).sum::<f64>(), 0.0, 0.0);
            for (item, (store, extra)) in stores.iter().zip(&mut extras).enumerate() {
                let due = if planned > 0.0 { store.demand[period] * units / planned } else { 0.0 };
                *extra += due - store.demand[period];
                let short = Some(*extra - ledger.stock(customer, item)[period])
                    .filter(|&it| it > 1e-6 * due.max(1.0))
                    .unwrap_or(0.0);
                (late, lacking) = (late + short.min(due), lacking + short);
            }
            shortage.units.push(late);
            shortage.cover = shortage.cover.max(lacking);
        }
        shortage
    })
}

pub(super) fn carry_over(
    instance: &Instance,
    plan: &Plan,
    elapsed: usize,
    rest: &mut Book,
) -> Closing {
    let (ledger, mut rows, mut notes) = (Ledger::new(instance, plan), Vec::new(), Vec::new());
    let names = rest
        .sheet_mut(&CUSTOMER_STOCK)
        .rows
        .iter()
        .map(|row| (row[0].text().into_owned(), row[1].text().into_owned()));
    let listed: HashMap<(String, String), usize> = names.zip(0..).collect();
    for (at, place) in instance.places.iter().enumerate() {
        for (item, (store, name)) in
            place.stores.iter().zip(instance.items.iter().map(|it| &it.name)).enumerate()
        {
            let closing = settled(ledger.stock(at, item)[elapsed - 1]);
            let received: f64 = ledger.received(at, item)[..elapsed].iter().sum();
            let figures =
                [store.initial_stock, received, store.initial_stock + received - closing, closing];
            if figures.iter().all(|&units| units == 0.0) {
                continue;
            }
            rows.push(
                [place.name.clone(), name.clone()].into_iter().chain(figures.map(amount)).collect(),
            );
            let sheet = rest.sheet_mut(if at == instance.plant { &ITEMS } else { &CUSTOMER_STOCK });
            let row = match listed.get(&(place.name.clone(), name.clone())) {
                _ if at == instance.plant => item,
                Some(&row) => row,
                None => {
                    sheet.rows.push(
                        [&place.name, name]
                            .map(Cell::from)
                            .into_iter()
                            .chain(std::iter::repeat(Cell::Empty))
                            .take(sheet.columns.len())
                            .collect(),
                    );
                    sheet.rows.len() - 1
                }
            };
            let mut set = |column: &str, units: f64| {
                sheet.set(row, column, (units > 0.0).then_some(units).into())
            };
            set("initial_stock", closing);
            if at != instance.plant {
                set("initial_backlog", -closing);
            } else if closing < 0.0 {
                notes.push(format!(
                    "{} more of {} left the plant than it had. Its opening stock is taken as 0.",
                    amount(-closing),
                    instance.item_words(item)
                ));
            }
        }
    }
    let headings = ["Opening stock", "Received", "Used or sent", "Closing stock"];
    Closing { balance: Listing::new(&["Place", "Item"], &headings, rows), notes }
}
