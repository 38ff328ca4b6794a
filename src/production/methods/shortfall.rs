//! Quick proofs that no plan exists, in words that a planner can act on.

use super::needs::{Needs, can_run, free_time};
use crate::production::Instance;
use crate::production::instance::Item;
use crate::report::exceeds;
use crate::report::format::amount;
use std::collections::BTreeSet;

/// Keeps the proof quick where nearly every item has its own set of resources.
const MOST_GROUPS: usize = 200;

/// Empty if nothing is proved.
pub(super) fn reasons(instance: &Instance) -> Vec<String> {
    let due: Vec<Vec<f64>> = instance.items.iter().map(due_by_period).collect();
    let free = free_time(instance);
    let mut reasons = overloaded_by_pins(instance, &free);
    if !reasons.is_empty() {
        return reasons;
    }
    reasons = items_without_operation(instance);
    reasons.extend(
        resource_groups(instance)
            .filter_map(|group| too_little_time(instance, &due, &free, &group)),
    );
    if reasons.is_empty() {
        let items = instance.items.iter().zip(&due);
        reasons.extend(items.filter_map(|(item, due)| too_few_units(instance, item, due)));
    }
    if !reasons.is_empty() {
        reasons.extend(other_causes(instance));
    }
    reasons
}

/// What a planner may not think of in the reasons why there is no plan.
pub(super) fn other_causes(instance: &Instance) -> impl Iterator<Item = String> {
    let items = || instance.items.iter();
    let has_pins = instance.frozen.contains(&true) || items().any(|item| !item.pins.is_empty());
    let has_safety_stock = items().flat_map(|item| &item.safety_stock).any(|&level| level > 0.0);
    let causes = [
        has_pins.then_some("These figures are of what the pins leave open. Removing a pin or a freeze may help."),
        has_safety_stock.then_some("Safety stock counts as demand here. A lower safety_stock or a longer safety_buildup may help."),
    ];
    causes.into_iter().flatten().map(str::to_owned)
}

fn overloaded_by_pins(instance: &Instance, free: &[Vec<f64>]) -> Vec<String> {
    let mut reasons = Vec::new();
    for (resource, free) in
        instance.resources.iter().zip(free).filter(|(resource, _)| resource.overtime_cost.is_none())
    {
        for (period, &free) in free.iter().enumerate().filter(|(_, free)| **free < 0.0) {
            reasons.push(format!(
                "In period {}, the pinned lots need {} time units on resource {}, and {} are available. Remove or lower a pin.",
                instance.periods[period],
                amount(resource.capacity[period] - free),
                resource.name,
                amount(resource.capacity[period]),
            ));
        }
    }
    reasons
}

pub(super) fn items_without_operation(instance: &Instance) -> Vec<String> {
    let reason = |item: &Item| {
        let period = Needs::of(item).by_period.iter().position(|&need| need > 0.0)?;
        let due: f64 = item.requirements().take(period + 1).sum();
        Some(format!(
            "Item {} has no operation, so it cannot be made: by period {} it needs {} units, and {} \
             are available from stock. Add a row for it to the operations.",
            item.name,
            instance.periods[period],
            amount(due),
            amount(item.initial_stock),
        ))
    };
    instance.items.iter().filter(|item| item.operations.is_empty()).filter_map(reason).collect()
}

/// What must have been made by the end of each period.
fn due_by_period(item: &Item) -> Vec<f64> {
    let Needs { by_period: needs, balanced_at, .. } = Needs::of(item);
    let (last, mut sum) = (needs.len() - 1, 0.0);
    let due = |(period, need): (usize, f64)| {
        sum += need;
        let made = balanced_at.as_ref().map_or(sum, |balanced_at| balanced_at[period]);
        if item.backlog_cost.is_none() || period == last { made } else { 0.0 }
    };
    needs.into_iter().enumerate().map(due).collect()
}

/// Sets of resources without overtime to which some items are confined.
fn resource_groups(instance: &Instance) -> impl Iterator<Item = BTreeSet<usize>> {
    let is_hard = |&resource: &usize| instance.resources[resource].overtime_cost.is_none();
    let of_item =
        |item: &Item| item.operations.iter().map(|op| op.resource).collect::<BTreeSet<_>>();
    let groups = instance.items.iter().map(of_item).filter(|group| group.iter().all(is_hard));
    let mut groups: BTreeSet<BTreeSet<usize>> = groups.take(100 * MOST_GROUPS).collect();
    let all = groups.iter().flatten().copied().collect();
    groups = groups.into_iter().take(MOST_GROUPS).collect();
    groups.insert(all);
    groups.into_iter().filter(|group| !group.is_empty())
}

fn too_little_time(
    instance: &Instance,
    due: &[Vec<f64>],
    free: &[Vec<f64>],
    group: &BTreeSet<usize>,
) -> Option<String> {
    let mut confined = Vec::new();
    for (item, due) in instance.items.iter().zip(due) {
        let operations = || item.operations.iter();
        if operations().len() > 0 && operations().all(|op| group.contains(&op.resource)) {
            let unit_time = operations().map(|op| op.unit_time).fold(f64::INFINITY, f64::min);
            let setup_time = operations().map(|op| op.setup_time).fold(f64::INFINITY, f64::min);
            confined.push((item, due, unit_time, setup_time));
        }
    }
    let mut available = 0.0;
    for (period, period_name) in instance.periods.iter().enumerate() {
        available += group
            .iter()
            .filter(|_| !instance.frozen[period])
            .map(|&at| free[at][period])
            .sum::<f64>();
        let needed = || confined.iter().filter(|(_, due, ..)| due[period] > 0.0);
        let run: f64 = needed().map(|(_, due, unit_time, _)| due[period] * unit_time).sum();
        let setups: f64 = needed().map(|(.., setup_time)| setup_time).sum();
        if exceeds(run + setups, available) {
            return Some(format!(
                "By the end of period {period_name}, the demand for {} needs at least {} time units on \
                 {} ({} to run, {} for setups), and {} are available. Add capacity or overtime, or \
                 move demand later.",
                listed("item", needed().map(|(item, ..)| item.name.as_str()).collect()),
                amount(run + setups),
                listed(
                    "resource",
                    group.iter().map(|&at| instance.resources[at].name.as_str()).collect()
                ),
                amount(run),
                amount(setups),
                amount(available),
            ));
        }
    }
    None
}

fn too_few_units(instance: &Instance, item: &Item, due: &[f64]) -> Option<String> {
    let mut possible = 0.0;
    for (period, &due) in due.iter().enumerate() {
        for operation in item.operations.iter().filter(|op| can_run(instance, item, op, period)) {
            let resource = &instance.resources[operation.resource];
            if resource.overtime_cost.is_some() || operation.unit_time == 0.0 {
                return None;
            }
            possible += (resource.capacity[period] - operation.setup_time) / operation.unit_time;
        }
        if exceeds(due, possible) {
            return Some(format!(
                "By the end of period {}, item {} needs {} units to be made, and the time available \
                 after setups is enough for {}, even with nothing else to make. Add capacity or \
                 overtime, or move demand later.",
                instance.periods[period],
                item.name,
                amount(due),
                amount(possible),
            ));
        }
    }
    None
}

fn listed(noun: &str, names: Vec<&str>) -> String {
    match names.as_slice() {
        [only] => format!("{noun} {only}"),
        [first @ .., last] if first.len() < 4 => format!("{noun}s {} and {last}", first.join(", ")),
        _ => format!("{noun}s {} and {} more", names[..3].join(", "), names.len() - 3),
    }
}
