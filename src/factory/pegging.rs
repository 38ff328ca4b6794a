//! Which demand a lot serves, if each item's stock is used first in, first out.

use super::ledger::Ledger;
use super::model::{Factory, Order, Releases};
use crate::report::format::labelled;
use std::collections::BTreeMap;

/// Keeps the trace of one lot quick where a component feeds thousands of paths.
const MOST_STEPS: usize = 20_000;

/// Where a part begins and ends, as shares of the whole.
type Shares = (f64, f64);

pub struct Pegging<'a> {
    factory: &'a Factory,
    /// By item, its orders, each with the good units that come before it.
    supplies: Vec<Vec<(Order, f64)>>,
    /// By item, in order.
    outflows: Vec<Vec<Outflow>>,
}

#[derive(Clone, Copy)]
pub struct Outflow {
    pub period: usize,
    pub to: Destination,
    pub units: f64,
}

#[derive(Clone, Copy)]
pub enum Destination {
    Parent(Order),
    /// With the safety stock.
    Demand,
    Waste,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    /// A period and an item.
    Demand(usize, usize),
    FinalStock(usize),
    Waste(usize),
    Other,
}

impl<'a> Pegging<'a> {
    pub fn new(factory: &'a Factory, releases: &Releases) -> Self {
        let (mut supplies, mut outflows) =
            (vec![Vec::new(); factory.items.len()], vec![Vec::new(); factory.items.len()]);
        let mut orders: Vec<Order> =
            releases.orders.iter().copied().filter(|order| order.quantity > 0.0).collect();
        orders.sort_by_key(|order| (order.period, order.resource));
        let mut before = vec![0.0; factory.items.len()];
        // By item, its by-product units with the periods in which they arrive.
        let mut given = vec![Vec::new(); factory.items.len()];
        for order in orders.iter().filter(|order| order.resource.is_some()) {
            let item = &factory.items[order.item];
            for link in &item.by_products {
                given[link.item]
                    .push((order.period + item.lead_time, link.quantity * order.quantity));
            }
        }
        for order in orders {
            let item = &factory.items[order.item];
            let arrival = order.period + item.lead_time;
            let given = given[order.item].iter().filter(|it| it.0 <= arrival).map(|it| &it.1);
            let received: f64 = item.receipts.iter().take(arrival + 1).chain(given).sum();
            supplies[order.item].push((order, item.initial_stock + received + before[order.item]));
            before[order.item] += item.good_share * order.quantity;
            for link in item.components.iter().filter(|_| order.resource.is_some()) {
                let period = order.period.saturating_sub(link.periods_ahead);
                outflows[link.item].push(Outflow {
                    period,
                    to: Destination::Parent(order),
                    units: link.units_for(order.quantity),
                });
            }
        }
        let ledger = factory.has_ageing().then(|| Ledger::new(factory, releases));
        for (at, (item, outflows)) in factory.items.iter().zip(&mut outflows).enumerate() {
            let due = item.requirements().enumerate().filter(|(_, units)| *units > 0.0);
            outflows.extend(due.map(|(period, units)| Outflow {
                period,
                to: Destination::Demand,
                units,
            }));
            let waste = ledger
                .iter()
                .flat_map(|ledger| ledger.waste(at))
                .enumerate()
                .filter(|(_, units)| *units > 0.0);
            outflows.extend(waste.map(|(period, units)| Outflow {
                period,
                to: Destination::Waste,
                units,
            }));
            outflows.sort_by_key(|outflow| outflow.period);
        }
        Self { factory, supplies, outflows }
    }

    /// Where a part of an order goes, from one share of it to another. Each entry is an outflow,
    /// with the shares of it at which the part begins and ends. Also the units that stay in stock.
    fn follow(&self, order: &Order, (from, to): Shares) -> (Vec<(Outflow, Shares)>, f64) {
        let supply = self.supplies[order.item]
            .iter()
            .find(|(own, _)| (own.period, own.resource) == (order.period, order.resource));
        let (before, good) = supply.map_or((0.0, 0.0), |(own, before)| {
            (*before, own.quantity * self.factory.items[order.item].good_share)
        });
        let (start, end, mut passed, mut parts) =
            (before + from * good, before + to * good, 0.0, Vec::new());
        for &outflow in &self.outflows[order.item] {
            let (low, high) = (start.max(passed), end.min(passed + outflow.units));
            parts.extend((high - low > 1e-7 * good).then(|| {
                (outflow, ((low - passed) / outflow.units, (high - passed) / outflow.units))
            }));
            passed += outflow.units;
        }
        let left = end - start.max(passed);
        (parts, if left > 1e-7 * good { left } else { 0.0 })
    }

    /// The outflows that an order serves itself, each with the units that it gives.
    pub fn direct_uses(&self, order: &Order) -> Vec<Outflow> {
        let (parts, _) = self.follow(order, (0.0, 1.0));
        parts
            .into_iter()
            .filter(|(outflow, _)| !matches!(outflow.to, Destination::Waste))
            .map(|(outflow, (from, to))| Outflow { units: outflow.units * (to - from), ..outflow })
            .collect()
    }

    /// In words, with the order's good units that go there. What is beyond `most` is one entry.
    pub fn final_uses(&self, order: &Order, most: usize) -> Vec<(String, f64)> {
        let good = order.quantity * self.factory.items[order.item].good_share;
        // A part of an order, and the units of the first order that it holds.
        let (mut open, mut uses, mut steps) =
            (vec![(*order, (0.0, 1.0), good)], BTreeMap::new(), 0);
        while let Some((order, shares, units)) = open.pop() {
            let mut note = |used: Use, units: f64| *uses.entry(used).or_insert(0.0) += units;
            steps += 1;
            if steps > MOST_STEPS {
                note(Use::Other, units);
                continue;
            }
            let (parts, left) = self.follow(&order, shares);
            let per_unit = units
                / ((shares.1 - shares.0)
                    * order.quantity
                    * self.factory.items[order.item].good_share);
            if left > 0.0 {
                note(Use::FinalStock(order.item), left * per_unit);
            }
            for (outflow, shares) in parts {
                let units = outflow.units * (shares.1 - shares.0) * per_unit;
                match outflow.to {
                    Destination::Parent(parent) => open.push((parent, shares, units)),
                    Destination::Demand => note(Use::Demand(outflow.period, order.item), units),
                    Destination::Waste => note(Use::Waste(order.item), units),
                }
            }
        }
        let mut uses: Vec<(Use, f64)> = uses.into_iter().collect();
        if uses.len() > most {
            let rest = uses.drain(most - 1..).map(|(_, units)| units).sum();
            uses.push((Use::Other, rest));
        }
        uses.into_iter().map(|(used, units)| (self.name(used, order.item), units)).collect()
    }

    fn name(&self, used: Use, own: usize) -> String {
        let of = |at: usize| {
            if at == own {
                String::new()
            } else {
                format!("{}: ", labelled("Item", &self.factory.items[at].name))
            }
        };
        match used {
            Use::Demand(period, at) => {
                let item = &self.factory.items[at];
                let is_closing = period + 1 == item.demand.len()
                    && item.closing_stock == item.safety_stock[period];
                let also = match item.requirements().nth(period) > Some(item.demand[period]) {
                    true if is_closing => " and closing stock",
                    true => " and safety stock",
                    false => "",
                };
                format!(
                    "{}Demand{also} of {}",
                    of(at),
                    labelled("period", &self.factory.periods[period])
                )
            }
            Use::FinalStock(at) => format!("{}Stock at the end", of(at)),
            Use::Waste(at) => format!("{}Waste", of(at)),
            Use::Other => "Further demand".to_owned(),
        }
    }
}
