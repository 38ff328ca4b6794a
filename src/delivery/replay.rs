//! A plan against what it was not made for: to stress it, and to roll it forward.

use super::ledger::Ledger;
use super::schema::CUSTOMER_STOCK;
use super::{Instance, Plan};
use crate::engine::settled;
use crate::factory::replay::carry_supply;
use crate::kind::{Closing, Kind, Rehearsal, Shortage};
use crate::production::carry_setups;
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
    let (ledger, mut rows) = (Ledger::new(instance, plan), Vec::new());
    let theirs = rest.sheet_mut(&CUSTOMER_STOCK);
    let names =
        theirs.rows.iter().map(|row| (row[0].text().into_owned(), row[1].text().into_owned()));
    let listed: HashMap<(String, String), usize> = names.zip(0..).collect();
    for (at, place) in instance.places.iter().enumerate() {
        let names = instance.factory.items.iter().map(|it| &it.name);
        for (item, (store, name)) in place.stores.iter().zip(names).enumerate() {
            let closing = settled(ledger.stock(at, item)[elapsed - 1]);
            let received: f64 = ledger.received(at, item)[..elapsed].iter().sum();
            let figures =
                [store.initial_stock, received, store.initial_stock + received - closing, closing];
            let known = listed.get(&(place.name.clone(), name.clone())).copied();
            let is_idle = figures.iter().all(|&units| units == 0.0);
            if !is_idle {
                rows.push(
                    [place.name.clone(), name.clone()]
                        .into_iter()
                        .chain(figures.map(amount))
                        .collect(),
                );
            }
            if at == instance.plant || (is_idle && known.is_none()) {
                continue;
            }
            let row = known.unwrap_or_else(|| {
                theirs.push([("customer", Cell::from(&place.name)), ("item", name.into())])
            });
            for (column, units) in [("initial_stock", closing), ("initial_backlog", -closing)] {
                theirs.set(row, column, (units > 0.0).then_some(units).into());
            }
        }
    }
    let headings = ["Opening stock", "Received", "Used or sent", "Closing stock"];
    Closing {
        balance: Listing::new(&["Place", "Item"], &headings, rows),
        notes: carry_plant(instance, plan, elapsed, rest),
    }
}

/// Returns the notes on it.
fn carry_plant(instance: &Instance, plan: &Plan, elapsed: usize, rest: &mut Book) -> Vec<String> {
    let (plant, own) = (instance.shipping(plan), plan.at_plant());
    carry_setups(&plant, &own, elapsed, rest);
    let (closing, owed) =
        carry_supply(&plant, (&own.releases(), plant.check(&own).passes()), elapsed, rest);
    let overdrawn = owed.into_iter().map(|(item, units)| {
        let (units, item) = (amount(units), instance.item_words(item));
        format!(
            "{units} more of {item} left the plant than it had. Its opening stock is taken as 0."
        )
    });
    overdrawn.chain(closing.notes).collect()
}
