//! When units are there to be shipped.

use crate::factory::model::{Factory, Item, Link, Order};

/// By item and period: the receipts, and what these orders bring.
pub fn arrivals(factory: &Factory, orders: impl Iterator<Item = Order>) -> Vec<Vec<f64>> {
    let mut arrivals: Vec<Vec<f64>> = factory.items.iter().map(|it| it.receipts.clone()).collect();
    for order in orders {
        let item = &factory.items[order.item];
        let given = item.by_products.iter().filter(|_| order.resource.is_some());
        for (at, share) in
            given.map(|it| (it.item, it.quantity)).chain([(order.item, item.good_share)])
        {
            let arrival = arrivals[at].get_mut(order.period + item.lead_time);
            arrival.into_iter().for_each(|units| *units += share * order.quantity);
        }
    }
    arrivals
}

/// By item, the first period in which one of its lots can reach stock.
pub fn earliest_arrivals(factory: &Factory) -> Vec<usize> {
    let (mut made, mut there) = (vec![0; factory.items.len()], vec![0; factory.items.len()]);
    for &at in factory.parents_first.iter().rev() {
        let item = &factory.items[at];
        let start = |it: &Link| match factory.items[it.item].initial_stock > 0.0 {
            true => 0,
            false => there[it.item] + it.periods_ahead,
        };
        made[at] = item.components.iter().map(start).max().unwrap_or(0) + item.lead_time;
        let others = [
            item.receipts.iter().position(|&units| units > 0.0),
            item.supplier.as_ref().map(|_| item.lead_time),
            item.sources.first().map(|_| 0),
        ];
        there[at] = others.into_iter().flatten().fold(made[at], usize::min);
    }
    made
}

pub fn sums(first: f64, by_period: &[f64]) -> Vec<f64> {
    let add = |sum: &mut f64, units: &f64| {
        *sum += units;
        Some(*sum)
    };
    by_period.iter().scan(first, add).collect()
}

/// The most that can have been shipped by each period, so that enough is left for later lots and
/// for the safety stock. `net` is what arrives less what lots take.
pub fn spare_by_period(item: &Item, net: &[f64]) -> Vec<f64> {
    let (mut spare, mut least) = (sums(item.initial_stock, net), f64::INFINITY);
    for (spare, kept) in spare.iter_mut().zip(&item.safety_stock).rev() {
        least = least.min(*spare - kept).max(0.0);
        *spare = least;
    }
    spare
}

/// Takes out of `spare` what goes to waste, and limits the stock to what has arrived within `life`
/// periods. `shipped` counts from the first period, and stays possible.
pub fn keep_fresh(spare: &mut [f64], rooms: &mut [f64], shipped: &[f64], life: usize) {
    for period in 0..spare.len() {
        spare[period] = spare[period].min(shipped[(period + life).min(shipped.len() - 1)]);
        let expired = period.checked_sub(life).map_or(0.0, |arrival| spare[arrival]);
        rooms[period] = rooms[period].min(spare[period] - expired.min(shipped[period]));
    }
}
