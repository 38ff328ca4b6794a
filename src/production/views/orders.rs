//! The lists to hand out: lots for the shop floor, and orders for the ERP system.

use crate::production::instance::Cost;
use crate::production::ledger::Ledger;
use crate::production::plan::Order;
use crate::production::{Instance, Lot, Plan};
use crate::report::format::{amount, labelled, money};
use crate::report::{Choices, Figure, Listing, View};
use std::collections::BTreeSet;

/// On one page.
const MOST_PURCHASES: usize = 400;

fn choose_periods(
    view: &mut View,
    instance: &Instance,
    choices: &Choices,
) -> std::ops::Range<usize> {
    let names = instance.periods.iter().map(|name| labelled("Period", name)).collect();
    view.choose_one_or_all("Period", names, "All periods", choices)
}

pub(super) fn lot_list(
    instance: &Instance,
    plan: &Plan,
    ledger: &Ledger,
    choices: &Choices,
) -> View {
    let mut view =
        View::new("lots", "Lots to make", &format!("Times are in {}.", instance.time_unit));
    let shown = choose_periods(&mut view, instance, choices);
    let has_remarks = !plan.carried.is_empty() || !instance.families.is_empty();
    let row = |lot: &Lot| {
        let item = &instance.items[lot.item];
        let (operation, is_carried) =
            (item.operation_on(lot.resource)?, ledger.setups.is_carried(lot));
        let names =
            [&instance.periods[lot.period], &instance.resources[lot.resource].name, &item.name];
        let order =
            match (is_carried, ledger.setups.is_carried(&Lot { period: lot.period + 1, ..*lot })) {
                (true, true) => Some("Runs alone, still set up"),
                (true, false) => Some("Runs first, still set up"),
                (false, true) => Some("Runs last, stays set up"),
                (false, false) => None,
            };
        let family =
            operation.family.map(|family| format!("Family {}", instance.families[family].name));
        let remarks = [family, order.map(str::to_owned)];
        let remark =
            has_remarks.then(|| remarks.into_iter().flatten().collect::<Vec<_>>().join(". "));
        let figures = [
            lot.quantity,
            if is_carried { 0.0 } else { operation.setup_time },
            operation.unit_time * lot.quantity,
        ];
        Some((
            names.into_iter().cloned().chain(remark).chain(figures.map(amount)).collect(),
            lot.order().subject(instance),
        ))
    };
    let (rows, subjects) =
        plan.lots.iter().filter(|lot| shown.contains(&lot.period)).filter_map(row).unzip();
    let texts = &["Period", "Resource", "Item", "Setup"][..3 + usize::from(has_remarks)];
    let listing = Listing::new(texts, &["Quantity", "Setup time", "Run time"], rows);
    view.showing([Figure::Listing(listing.about(subjects).if_empty("Nothing to make."))])
        .printable()
}

/// `None` unless a bought item ages or could be made instead. Other purchases need no second list.
pub(super) fn purchases(instance: &Instance, plan: &Plan, choices: &Choices) -> Option<View> {
    let mut bought = instance.items.iter().filter(|item| item.supplier.is_some());
    bought.find(|item| item.ageing.is_some() || !item.operations.is_empty())?;
    let mut view =
        View::new("purchases", "What is bought in", "By the period in which it is ordered.");
    let items: Vec<usize> =
        plan.purchases.iter().map(|it| it.item).collect::<BTreeSet<_>>().into_iter().collect();
    let names: Vec<&str> = items.iter().map(|&at| instance.items[at].name.as_str()).collect();
    let shown = &items[view.choose_page(
        "Items",
        &names,
        (MOST_PURCHASES / instance.periods.len()).max(1),
        choices,
    )];
    let row = |order: Order| {
        let (item, cost) =
            (&instance.items[order.item], |cost: Cost| instance.cost(cost, order.period));
        let batches = if item.sizes.multiple > 1.0 {
            format!(
                "{} × {}",
                amount(order.quantity / item.sizes.multiple),
                amount(item.sizes.multiple)
            )
        } else {
            String::new()
        };
        let paid = cost(Cost::Order(order.item)) + cost(Cost::Price(order.item)) * order.quantity;
        (
            vec![
                instance.periods[order.period].clone(),
                item.name.clone(),
                batches,
                amount(order.quantity),
                money(paid),
            ],
            order.subject(instance),
        )
    };
    let (mut rows, subjects): (Vec<Vec<String>>, _) = plan
        .orders()
        .filter(|order| order.resource.is_none() && shown.contains(&order.item))
        .map(row)
        .unzip();
    let has_batches = rows.iter().any(|row| !row[2].is_empty());
    rows.iter_mut().filter(|_| !has_batches).for_each(|row| _ = row.remove(2));
    let listing = Listing::new(
        &["Period", "Item"],
        &["Batches", "Quantity", "Cost"][usize::from(!has_batches)..],
        rows,
    );
    Some(view.showing([Figure::Listing(listing.about(subjects).if_empty("Nothing is bought in."))]))
}

pub(super) fn releases(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let mut view = View::new(
        "releases",
        "Order releases",
        "What to start or order, and when it is in stock. The plan's workbook has the whole list.",
    );
    let shown = choose_periods(&mut view, instance, choices);
    let mut orders: Vec<Order> = plan
        .orders()
        .filter(|order| order.quantity > 0.0 && shown.contains(&order.period))
        .collect();
    orders.sort_by_key(|order| (order.period, order.item));
    let row = |order: &Order| {
        let item = &instance.items[order.item];
        let source = order
            .resource
            .map_or("Buy".to_owned(), |at| format!("Make on {}", instance.resources[at].name));
        let [release, due] =
            [0, item.lead_time].map(|lag| instance.periods[order.period + lag].clone());
        (
            vec![
                release,
                item.name.clone(),
                source,
                due,
                amount(order.quantity),
                amount(order.quantity * item.good_share),
            ],
            order.subject(instance),
        )
    };
    let (rows, subjects) = orders.iter().map(row).unzip();
    let listing =
        Listing::new(&["Release", "Item", "Order", "Due"], &["Quantity", "Into stock"], rows);
    view.showing([Figure::Listing(listing.about(subjects).if_empty("Nothing to release."))])
        .printable()
}
