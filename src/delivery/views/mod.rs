//! The views of a delivery plan.

mod lists;
mod loads;
mod map;
mod stock;
mod timeline;

pub(super) use loads::usage;

use super::ledger::Ledger;
use super::plan::Call;
use super::schema::DELIVERY;
use super::{Instance, Plan};
use crate::factory::views::purchases;
use crate::production::plant_views;
use crate::report::format::amount;
use crate::report::{Choices, Subject, View};

pub(super) fn views(instance: &Instance, plan: &Plan, choices: &Choices) -> Vec<View> {
    let mut views = vec![map::routes(instance, plan, choices)];
    if instance.settings.is_to_order {
        views.extend([
            timeline::timeline(instance, plan, choices),
            loads::fill(instance, plan, choices),
        ]);
        views
            .extend([lists::sheets(instance, plan, choices), lists::runs(instance, plan, choices)]);
        views.push(lists::lots(instance, plan));
        if !plan.purchases.is_empty() {
            views.push(purchases(&instance.factory, &plan.at_plant().releases().orders, choices));
        }
    } else {
        let ledger = Ledger::new(instance, plan);
        views.extend([
            stock::deliveries(instance, plan, &ledger, choices),
            loads::fill(instance, plan, choices),
        ]);
        views.extend([
            stock::stock(instance, &ledger, choices),
            lists::sheets(instance, plan, choices),
        ]);
        views.extend(plant_views(&instance.shipping(plan), &plan.at_plant(), choices));
    }
    views
}

/// How to read times.
fn time_note(instance: &Instance) -> String {
    match &instance.clock {
        Some(_) => format!("Clock times take the data's times as {}.", instance.factory.time_unit),
        None => "Times count from the beginning of the period. Clock times need dates, and the setting time_unit.".to_owned(),
    }
}

/// To a tenth, where more digits would only be noise.
pub(super) fn roughly(figure: f64) -> String {
    amount(if figure.abs() < 1.0 {
        (figure * 1e3).round() / 1e3
    } else {
        (figure * 10.0).round() / 10.0
    })
}

pub(super) fn distance_words(instance: &Instance, distance: f64) -> String {
    roughly(distance) + if instance.roads.is_on_globe { " km" } else { "" }
}

pub(super) fn window_words(instance: &Instance, customer: usize) -> String {
    let place = &instance.places[customer];
    match (place.opens > 0.0, place.closes.is_finite()) {
        (_, true) => {
            format!("{} to {}", instance.time_words(place.opens), instance.time_words(place.closes))
        }
        (true, false) => format!("from {}", instance.time_words(place.opens)),
        (false, false) => "any time".to_owned(),
    }
}

/// Such as "40 Rye, 12 Rolls".
fn unloaded_words(instance: &Instance, plan: &Plan, call: Call) -> String {
    let parts: Vec<String> = plan
        .unloaded(call)
        .map(|(item, units)| format!("{} × {}", amount(units), instance.item_words(item)))
        .collect();
    if parts.is_empty() { "Nothing".to_owned() } else { parts.join(", ") }
}

/// All that a customer gets, once a period is added.
fn deliveries_to(instance: &Instance, customer: usize) -> Subject {
    Subject::new(DELIVERY.word).with("customer", &instance.places[customer].name)
}
