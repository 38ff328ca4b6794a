//! A plan's orders against a demand that they were not made for.

use super::settled;
use crate::factory::ledger::{Ledger, shelves};
use crate::factory::model::{Factory, Releases};
use crate::kind::{Rehearsal, Shortage};

/// Demand that is not met waits for the next lot. The parents' lots are served first.
pub fn rehearsal<'a>(factory: &'a Factory, releases: &Releases) -> Rehearsal<'a> {
    let flows = Ledger::new(factory, releases).flows;
    Box::new(move |at, demand| {
        let (item, flows, mut asked) = (&factory.items[at], &flows[at], demand.to_vec());
        asked[0] += item.initial_backlog;
        let (mut stock, mut due) = (item.initial_stock - flows.used_before, 0.0);
        let lasting = |(period, &asked): (usize, &f64)| {
            due += asked + flows.used[period];
            let supply = flows.arrived[period] + item.receipts[period];
            stock = settled(stock + supply - flows.used[period] - asked, due);
            (-stock).max(0.0)
        };
        let owed: Vec<f64> = match &item.ageing {
            Some(ageing) => {
                let shelves = shelves((item, ageing), flows, &asked, &[]);
                shelves.iter().map(|shelf| settled(shelf.owed, shelf.needed)).collect()
            }
            None => asked.iter().enumerate().map(lasting).collect(),
        };
        Shortage {
            units: owed.iter().zip(demand).map(|(owed, &demand)| owed.min(demand)).collect(),
            cover: owed.into_iter().fold(0.0, f64::max),
        }
    })
}
