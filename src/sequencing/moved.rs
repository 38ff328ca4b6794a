//! How far a schedule is from the plan that it is to time. The distance is in units times periods:
//! for each operation and each supplier, the gap between what is ordered so far and what was
//! planned so far, summed over the periods.

use super::{Instance, Plan};
use crate::factory::model::Order;
use crate::kind::{REPORT_COLUMNS, REPORTS, Report};
use crate::report::format::{amount, counted};
use crate::report::{Figure, Listing, View, tolerance};
use crate::tables::Sheet;
use std::collections::BTreeMap;

/// By item and resource, and then by period: what was planned, and what is ordered.
fn side_by_side(
    instance: &Instance,
    orders: &[Order],
) -> BTreeMap<(usize, Option<usize>), Vec<[f64; 2]>> {
    let mut all = BTreeMap::new();
    for (side, orders) in [&instance.planned[..], orders].into_iter().enumerate() {
        for it in orders {
            let own = all
                .entry((it.item, it.resource))
                .or_insert_with(|| vec![[0.0; 2]; instance.periods.len()]);
            own[it.period][side] += it.quantity;
        }
    }
    all
}

pub(super) fn distance(instance: &Instance, orders: &[Order]) -> f64 {
    let mut distance = 0.0;
    for pairs in side_by_side(instance, orders).into_values() {
        let mut gap = 0.0;
        for [planned, ordered] in pairs {
            gap += if differ(planned, ordered) { ordered - planned } else { 0.0 };
            distance += f64::abs(gap);
        }
    }
    distance
}

fn differ(planned: f64, ordered: f64) -> bool {
    (ordered - planned).abs() > tolerance(planned)
}

/// The orders that differ, in order of time, each with its planned quantity.
fn changes(instance: &Instance, plan: &Plan) -> Vec<(Order, f64)> {
    let mut changes = Vec::new();
    for ((item, resource), pairs) in side_by_side(instance, &plan.releases(instance).orders) {
        for (period, [planned, quantity]) in pairs.into_iter().enumerate() {
            let order = Order { item, resource, period, quantity };
            changes.extend(differ(planned, quantity).then_some((order, planned)));
        }
    }
    changes.sort_by_key(|(order, _)| order.period);
    changes
}

/// The item, any resource, and the period.
fn names<'a>(instance: &'a Instance, order: &Order) -> [Option<&'a String>; 3] {
    let item = &instance.items[instance.items[order.item].step_of.unwrap_or(order.item)];
    let resource = order.resource.map(|at| &instance.resources[at].name);
    [Some(&item.name), resource, Some(&instance.periods[order.period])]
}

pub(super) fn add_to(report: &mut Report, instance: &Instance, plan: &Plan) {
    let changes = changes(instance, plan);
    let row = |(order, planned): &(Order, f64)| {
        let names = names(instance, order).map(Into::into);
        names.into_iter().chain([(*planned).into(), order.quantity.into()]).collect()
    };
    report.sheets.push(Sheet::headed(
        REPORTS[2],
        REPORT_COLUMNS[2],
        changes.iter().map(row).collect(),
    ));
    if !changes.is_empty() {
        let lots = counted(changes.len() as f64, "planned lot");
        report.headline = Some(match report.headline.take() {
            Some((figure, words)) => (figure, format!("{words}; {lots} had to change")),
            None => (lots, "what did not fit has moved".to_owned()),
        });
    }
}

pub(super) fn view(instance: &Instance, plan: &Plan) -> View {
    let changes = changes(instance, plan);
    let note = match changes.len() {
        0 => "Every lot and purchase is as planned.".to_owned(),
        count => format!(
            "No order of runs was found in which all lots fit, so {} changed.",
            counted(count as f64, "lot")
        ),
    };
    let line = |(order, planned): &(Order, f64)| {
        let [item, resource, period] =
            names(instance, order).map(|it| it.map_or("Bought", String::as_str).to_owned());
        let change = order.quantity - planned;
        let change = format!("{}{}", if change > 0.0 { "+" } else { "−" }, amount(change.abs()));
        (
            vec![period, item, resource, amount(*planned), amount(order.quantity), change],
            order.subject(instance),
        )
    };
    let (rows, subjects) = changes.iter().map(line).unzip();
    let listing =
        Listing::new(&["Period", "Item", "Resource"], &["Planned", "Scheduled", "Change"], rows);
    let figure = (!changes.is_empty()).then(|| Figure::Listing(listing.about(subjects)));
    View::new("moved", "What had to move", &note).showing(figure)
}
