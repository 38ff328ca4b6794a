//! The views of a sequencing plan.

mod load;
mod run_list;
mod schedule;
mod wear;

pub(super) use load::{overruns, usage};

use super::plan::{Activity, Task};
use super::{Instance, Plan};
use crate::factory::ledger::Ledger;
use crate::factory::views as shared;
use crate::report::format::{amount, counted, labelled};
use crate::report::{Choices, Span, View};
use std::ops::Range;

pub(super) fn views(instance: &Instance, plan: &Plan, choices: &Choices) -> Vec<View> {
    let releases = plan.releases(instance);
    let ledger = Ledger::new(instance, &releases);
    let mut views = vec![schedule::schedule(instance, plan, choices)];
    if instance.has_wear() {
        views.extend([wear::wear(instance, plan, choices), wear::planned_apart(instance, plan)]);
    }
    let room = instance
        .settings
        .warehouse_capacity
        .is_finite()
        .then_some(&instance.warehouse.by_period[..]);
    let (has_levels, orders) = (instance.has_levels(), &releases.orders);
    let others = [
        Some(load::load(instance, plan, choices)),
        Some(shared::stock(instance, &ledger, room, choices)),
        instance.has_ageing().then(|| shared::stock_by_age(instance, &ledger, choices)),
        Some(run_list::run_list(instance, plan, choices)),
        (!plan.purchases.is_empty())
            .then(|| shared::purchases(instance, orders, choices).printable()),
        has_levels.then(|| shared::graph(instance, &ledger, choices)),
        shared::has_orders(instance).then(|| shared::record(instance, &ledger, choices)),
        has_levels.then(|| shared::pegging(instance, &releases, choices)),
    ];
    views.extend(others.into_iter().flatten());
    views
}

/// The clock time, or else the time since the period began.
pub(super) fn time_words(instance: &Instance, period: usize, time: f64) -> String {
    instance.clock.as_ref().map_or_else(|| amount(time), |clock| clock.timings[period].words(time))
}

/// How to read times.
fn time_note(instance: &Instance) -> String {
    match &instance.clock {
        Some(_) => format!("Clock times take the data's times as {}.", instance.time_unit),
        None => "Times count from the beginning of each period. Clock times need dates, and the setting time_unit.".to_owned(),
    }
}

/// Each lasts until its last work ends, which may be in overtime.
fn spans(instance: &Instance, plan: &Plan, periods: Range<usize>) -> Vec<Span> {
    let ends = |period: usize| {
        (0..instance.machines.len()).filter_map(move |at| Some(plan.shift(at, period).last()?.end))
    };
    let span = |at: usize| Span {
        name: instance.periods[at].clone(),
        length: ends(at).fold(instance.period_length(at), f64::max),
        timing: instance.clock.as_ref().map(|clock| clock.timings[at]),
    };
    periods.map(span).collect()
}

fn resource_names(instance: &Instance) -> Vec<String> {
    instance.machines.iter().map(|it| labelled("Resource", &it.name)).collect()
}

fn task_words(instance: &Instance, activity: &Activity) -> String {
    let item = |at: usize| labelled("Item", &instance.items[at].name);
    match activity.task {
        Task::Run { item: at, .. } => item(at),
        Task::Changeover { from: Some(from), to } => {
            format!("Change from {} to {}", item(from), item(to))
        }
        Task::Changeover { from: None, to } => format!("Set up for {}", item(to)),
        Task::Maintenance { steps } if steps > 1.0 => {
            format!("Maintenance, {}", counted(steps, "step"))
        }
        Task::Maintenance { .. } | Task::Nameless => "Maintenance".to_owned(),
    }
}
