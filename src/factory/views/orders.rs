//! The orders for the ERP system.

use crate::factory::model::{Factory, Order};
use crate::report::format::{amount, labelled, money};
use crate::report::{Choices, Figure, Listing, View};
use std::collections::BTreeSet;

/// On one page.
const MOST_PURCHASES: usize = 400;

pub fn choose_periods(
    view: &mut View,
    factory: &Factory,
    choices: &Choices,
) -> std::ops::Range<usize> {
    let names = factory.periods.iter().map(|name| labelled("Period", name)).collect();
    view.choose_one_or_all("Period", names, "All periods", choices)
}

pub fn purchases(factory: &Factory, orders: &[Order], choices: &Choices) -> View {
    let bought = || orders.iter().copied().filter(|order| order.resource.is_none());
    let mut view =
        View::new("purchases", "What is bought in", "By the period in which it is ordered.");
    let items: Vec<usize> =
        bought().map(|it| it.item).collect::<BTreeSet<_>>().into_iter().collect();
    let names: Vec<&str> = items.iter().map(|&at| factory.items[at].name.as_str()).collect();
    let shown = &items[view.choose_page(
        "Items",
        &names,
        (MOST_PURCHASES / factory.periods.len()).max(1),
        choices,
    )];
    let row = |order: Order| {
        let item = &factory.items[order.item];
        let batches = if item.sizes.multiple > 1.0 {
            format!(
                "{} × {}",
                amount(order.quantity / item.sizes.multiple),
                amount(item.sizes.multiple)
            )
        } else {
            String::new()
        };
        (
            vec![
                factory.periods[order.period].clone(),
                item.name.clone(),
                batches,
                amount(order.quantity),
                money(factory.cost_of_purchase(&order)),
            ],
            order.subject(factory),
        )
    };
    let (mut rows, subjects): (Vec<Vec<String>>, _) =
        bought().filter(|order| shown.contains(&order.item)).map(row).unzip();
    let has_batches = rows.iter().any(|row| !row[2].is_empty());
    rows.iter_mut().filter(|_| !has_batches).for_each(|row| _ = row.remove(2));
    let listing = Listing::new(
        &["Period", "Item"],
        &["Batches", "Quantity", "Cost"][usize::from(!has_batches)..],
        rows,
    );
    view.showing([Figure::Listing(listing.about(subjects).if_empty("Nothing is bought in."))])
}

pub fn releases(factory: &Factory, orders: &[Order], choices: &Choices) -> View {
    let mut view = View::new(
        "releases",
        "Order releases",
        "What to start or order, and when it is in stock. The plan's workbook has the whole list.",
    );
    let shown = choose_periods(&mut view, factory, choices);
    let mut orders: Vec<Order> = orders
        .iter()
        .copied()
        .filter(|order| order.quantity > 0.0 && shown.contains(&order.period))
        .collect();
    orders.sort_by_key(|order| (order.period, order.item));
    let row = |order: &Order| {
        let item = &factory.items[order.item];
        let source = order
            .resource
            .map_or("Buy".to_owned(), |at| format!("Make on {}", factory.resources[at].name));
        let [release, due] =
            [0, item.lead_time].map(|lag| factory.periods[order.period + lag].clone());
        (
            vec![
                release,
                item.name.clone(),
                source,
                due,
                amount(order.quantity),
                amount(order.quantity * item.good_share),
            ],
            order.subject(factory),
        )
    };
    let (rows, subjects) = orders.iter().map(row).unzip();
    let listing =
        Listing::new(&["Release", "Item", "Order", "Due"], &["Quantity", "Into stock"], rows);
    view.showing([Figure::Listing(listing.about(subjects).if_empty("Nothing to release."))])
        .printable()
}
