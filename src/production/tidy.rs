//! A finished plan without what no planner wants and no cost forbids: units that nothing needs,
//! and orders for a speck of a unit.

use super::{Instance, Lot, Plan};
use crate::factory::ledger::Ledger;
use crate::factory::model::{Order, Purchase, rounded};
use crate::factory::surplus::trim;
use crate::report::tolerance;

/// The tidiest first. The checker still has to judge each.
pub(super) fn tidier(instance: &Instance, plan: &Plan) -> Vec<Plan> {
    let mut orders = vec![Vec::new(); instance.items.len()];
    plan.orders().for_each(|order| orders[order.item].push(order));
    let mut whole = orders.clone();
    whole.iter_mut().for_each(|own| merge_dust(instance, own));
    let plan_of = |orders: &[Vec<Order>]| with_orders(plan, orders.iter().flatten());
    let stock = match whole == orders {
        true => Ledger::new(instance, &plan.releases()).stock,
        false => Ledger::new(instance, &plan_of(&whole).releases()).stock,
    };
    // A surplus may be there to use up components, which would cost more to keep.
    let mut steps = [true, false]
        .map(|trims_parents| {
            let (mut own, mut stock) = (whole.clone(), stock.clone());
            for &at in &instance.parents_first {
                if trims_parents || instance.items[at].components.is_empty() {
                    trim_surplus(instance, &mut own[at], &mut stock);
                }
            }
            own
        })
        .to_vec();
    steps.push(whole);
    steps.dedup();
    steps.iter().filter(|step| **step != orders).map(|step| plan_of(step)).collect()
}

/// The withdrawals of a perishable item depend on its orders, so those stay too. So does a lot whose
/// by-products may be what it is for.
fn is_free(instance: &Instance, order: &Order) -> bool {
    let item = &instance.items[order.item];
    instance.order_pin(order).is_none() && item.ageing.is_none() && item.by_products.is_empty()
}

/// Each speck joins the item's last real order that is no later.
fn merge_dust(instance: &Instance, orders: &mut [Order]) {
    let total: f64 = orders.iter().map(|order| order.quantity).sum();
    for at in 0..orders.len() {
        let speck = orders[at];
        if speck.quantity == 0.0 || speck.quantity > tolerance(total) || !is_free(instance, &speck)
        {
            continue;
        }
        let takes = |order: &&mut Order| {
            order.quantity > tolerance(total)
                && order.period <= speck.period
                && is_free(instance, order)
        };
        if let Some(order) = orders.iter_mut().filter(takes).max_by_key(|order| order.period) {
            order.quantity = rounded(order.quantity + speck.quantity, total);
            orders[at].quantity = 0.0;
        }
    }
}

/// The orders are of one item. The stock of its components follows.
fn trim_surplus(instance: &Instance, orders: &mut [Order], stock: &mut [Vec<f64>]) {
    let Some(at) = orders.first().map(|order| order.item) else { return };
    let item = &instance.items[at];
    let started = |(stock, kept): (&f64, &f64)| (stock - kept) / item.good_share;
    let mut spare: Vec<f64> = stock[at].iter().zip(&item.safety_stock).map(started).collect();
    let sized = |need: f64| item.sizes.covering(need);
    let mut latest_first: Vec<&mut Order> = orders.iter_mut().collect();
    latest_first.sort_by_key(|order| std::cmp::Reverse(order.period));
    for order in
        latest_first.into_iter().filter(|order| order.quantity > 0.0 && is_free(instance, order))
    {
        let saved = trim(&mut order.quantity, &mut spare[order.period + item.lead_time..], sized);
        for link in item.components.iter().filter(|_| saved > 0.0 && order.resource.is_some()) {
            let taken = order.period.saturating_sub(link.periods_ahead);
            stock[link.item][taken..].iter_mut().for_each(|it| *it += saved * link.quantity);
        }
    }
}

/// An empty lot stays if its setup is carried over.
fn with_orders<'a>(plan: &Plan, orders: impl Iterator<Item = &'a Order>) -> Plan {
    let mut tidied = Plan { lots: Vec::new(), purchases: Vec::new(), ..plan.clone() };
    for &Order { item, resource, period, quantity } in orders {
        match resource.map(|resource| Lot { item, resource, period, quantity }) {
            Some(lot) => {
                let next = Lot { period: period + 1, ..lot }.carried();
                let is_needed = quantity > 0.0 || plan.carried.contains(&next);
                tidied.lots.extend(is_needed.then_some(lot));
            }
            None => tidied.purchases.extend((quantity > 0.0).then_some(Purchase {
                item,
                period,
                quantity,
            })),
        }
    }
    tidied.in_order()
}
