//! The views of a sequencing plan.

mod load;
mod run_list;
mod schedule;
mod stock;
mod wear;

pub(super) use load::{overruns, usage};

use super::ledger::Ledger;
use super::plan::{Activity, Task};
use super::{Instance, Plan};
use crate::report::format::{amount, counted, labelled};
use crate::report::{Choices, Span, View};
use std::ops::Range;

pub(super) fn views(instance: &Instance, plan: &Plan, choices: &Choices) -> Vec<View> {
    let ledger = Ledger::new(instance, plan);
    let mut views = vec![schedule::schedule(instance, plan, choices)];
    if instance.has_wear() {
        views.extend([wear::wear(instance, plan, choices), wear::planned_apart(instance, plan)]);
    }
    views.extend([load::load(instance, plan, choices), stock::stock(instance, &ledger, choices)]);
    views.push(run_list::run_list(instance, plan, choices));
    views.extend(stock::purchases(instance, plan));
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

fn spans(instance: &Instance, periods: Range<usize>) -> Vec<Span> {
    let span = |at: usize| Span {
        name: instance.periods[at].clone(),
        length: instance.period_length(at),
        timing: instance.clock.as_ref().map(|clock| clock.timings[at]),
    };
    periods.map(span).collect()
}

fn resource_names(instance: &Instance) -> Vec<String> {
    instance.resources.iter().map(|it| labelled("Resource", &it.name)).collect()
}

fn task_words(instance: &Instance, activity: &Activity) -> String {
    let item = |at: usize| labelled("Item", &instance.goods[at].name);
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
