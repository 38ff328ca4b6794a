//! The schedule: items by periods.

use super::grids::{rows_per_page, units};
use crate::factory::model::Order;
use crate::production::schema::{LOT, PURCHASE};
use crate::production::{Instance, Plan};
use crate::report::format::{amount, labelled};
use crate::report::{Choices, Figure, Grid, GridCell, GridRow, Subject, View};

pub(super) fn schedule(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let verb = if plan.purchases.is_empty() { "make" } else { "make or buy" };
    let note =
        format!("Units to {verb} of each item in each period. The bar compares an item's lots.");
    let mut view = View::new("schedule", "Schedule", &note);
    let periods = &instance.periods;
    let names: Vec<&str> = instance.items.iter().map(|item| item.name.as_str()).collect();
    let page = view.choose_page("Items", &names, rows_per_page(instance), choices);
    let mut orders = vec![vec![Vec::new(); periods.len()]; page.len()];
    for order in plan.orders().filter(|order| page.contains(&order.item)) {
        orders[order.item - page.start][order.period].push(order);
    }
    let row = |(at, orders): (usize, Vec<Vec<Order>>)| {
        let (item, largest) = (
            &instance.items[at],
            orders.iter().map(|orders| total(orders)).fold(f64::MIN_POSITIVE, f64::max),
        );
        let sort =
            if item.operations.is_empty() && item.supplier.is_some() { PURCHASE } else { LOT };
        GridRow {
            name: item.name.clone(),
            cells: orders.iter().map(|orders| cell(instance, orders, largest)).collect(),
            subject: Some(Subject::new(sort.word).with("item", &item.name)),
        }
    };
    let rows = page.zip(orders).map(row).collect();
    view.showing([Figure::Grid(Grid::by_period("Item", periods.clone(), rows))])
}

fn total(orders: &[Order]) -> f64 {
    orders.iter().map(|order| order.quantity).sum()
}

fn cell(instance: &Instance, orders: &[Order], largest: f64) -> Option<GridCell> {
    let (first, quantity) = (orders.first()?, total(orders));
    let (item, period) = (&instance.items[first.item], &instance.periods[first.period]);
    let part = |order: &Order| match order.resource {
        Some(resource) => format!(
            "{} on {}",
            amount(order.quantity),
            labelled("resource", &instance.resources[resource].name)
        ),
        None => format!("{} bought", amount(order.quantity)),
    };
    let has_choice = if instance.has_levels() {
        item.operations.len() + usize::from(item.supplier.is_some()) > 1
    } else {
        instance.resources.len() > 1
    };
    let detail = match (orders.len(), first.resource) {
        _ if orders.iter().all(|order| instance.order_pin(order).is_some()) => "pinned".to_owned(),
        _ if quantity == 0.0 => "setup only".to_owned(),
        (1, None) => "bought".to_owned(),
        (1, Some(resource)) if has_choice => instance.resources[resource].name.clone(),
        (1, _) => String::new(),
        (count, _) => format!("{count} lots"),
    };
    Some(GridCell {
        text: units(quantity),
        detail,
        fill: quantity / largest,
        tooltip: format!(
            "{}, {}\n{}",
            labelled("Item", &item.name),
            labelled("period", period),
            orders.iter().map(part).collect::<Vec<_>>().join("\n")
        ),
    })
}
