//! Quick proofs that no plan exists, in words that a planner can act on.

use super::plant::Plant;
use super::residual_capacity::{can_run, certain_setups, largest_fit, residual_capacity};
use crate::factory::model::Item;
use crate::factory::relaxation::netting::Needs;
use crate::kind::Kind;
use crate::production::Instance;
use crate::report::format::{amount, labelled};
use crate::report::{exceeds, tolerance};
use crate::tables::{MOST_LISTED, some_of};
use std::collections::BTreeSet;

/// Keeps the proof quick where nearly every item has its own set of resources.
const MOST_GROUPS: usize = 200;

/// Empty if nothing is proved.
pub(super) fn reasons(plant: &Plant) -> Vec<String> {
    let instance = plant.instance;
    let mut free = residual_capacity(instance);
    for (free, resource) in free.iter_mut().zip(&instance.resources) {
        free.iter_mut().for_each(|time| *time += resource.most_overtime);
    }
    let mut reasons = overloaded_by_pins(instance, &free);
    reasons.extend(impossible_pins(plant));
    if !reasons.is_empty() {
        return reasons;
    }
    let due: Vec<Vec<f64>> = plant
        .instance
        .certain_needs()
        .iter()
        .enumerate()
        .map(|(at, needs)| due_by_period(plant, at, needs))
        .collect();
    reasons = beyond_reach(plant);
    if let Some(reason) = short_by_pins(plant, &due) {
        reasons.push(reason);
        return reasons;
    }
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
    let has_safety_stock = items().any(|item| {
        item.safety_stock.iter().any(|&level| level > 0.0 && level != item.closing_stock)
    });
    let causes = [
        instance.has_pins().then_some("These figures are of what the pins leave open. Removing a pin or a freeze may help."),
        has_safety_stock.then_some("Safety stock counts as demand here. A lower safety_stock or a longer safety_buildup may help."),
        items().any(|item| item.closing_stock > 0.0).then_some("Closing stock counts as demand here. A lower closing_stock may help."),
        instance.has_ageing().then_some("Stock that expires or shrinks cannot be built up far ahead. A longer shelf_life may help."),
        items().any(|item| item.most_late_share.is_some()).then_some("Only a share of the demand may be late. A higher max_late_share may help."),
        items().any(|item| item.is_unsplit).then_some("Some lots must stay on one resource. Setting split_lots to yes may help."),
    ];
    causes.into_iter().flatten().map(str::to_owned)
}

fn overloaded_by_pins(instance: &Instance, free: &[Vec<f64>]) -> Vec<String> {
    let mut reasons = Vec::new();
    for (resource, free) in instance.resources.iter().zip(free) {
        for (period, &free) in free.iter().enumerate().filter(|(_, free)| **free < 0.0) {
            let available = resource.capacity[period] + resource.most_overtime;
            reasons.push(format!(
                "In period {}, the pinned lots need {} {unit} on resource {}, and {} are available. Remove or lower a pin.",
                instance.periods[period],
                amount(available - free),
                resource.name,
                amount(available), unit = instance.time_unit));
        }
    }
    reasons
}

fn impossible_pins(plant: &Plant) -> impl Iterator<Item = String> {
    const RULES: [&str; 5] =
        ["lead time", "minimum lot", "maximum lot", "lot multiple", "split lot"];
    let has_pins = plant.slots.iter().any(|slot| slot.pin > Some(0.0));
    let verdict =
        has_pins.then(|| plant.instance.check(&plant.plan_of(&vec![0.0; plant.slots.len()])));
    let broken = verdict
        .into_iter()
        .flat_map(|verdict| verdict.violations)
        .filter(|violation| RULES.contains(&violation.rule));
    broken.map(|violation| {
        format!("No plan can keep the pin of {}. Change or remove it.", violation.describe())
    })
}

/// The items that are needed before any lot could arrive, or that have no route.
pub(super) fn beyond_reach(plant: &Plant) -> Vec<String> {
    let instance = plant.instance;
    let reason = |(item, needs): (&Item, Needs)| {
        let supply =
            |period: usize| item.initial_stock + item.receipts[..=period].iter().sum::<f64>();
        let figures = |period: usize, short: f64| {
            exceeds(supply(period) + short, supply(period)).then(|| {
                let (due, supply) = (amount(supply(period) + short), amount(supply(period)));
                format!(
                    "by period {} it needs {due} units, and {supply} are available from stock",
                    instance.periods[period]
                )
            })
        };
        if let Some(figures) = needs.too_early.and_then(|(period, short)| figures(period, short)) {
            return Some(format!(
                "No lot of item {} can arrive in time: {figures}. Add stock or a receipt, shorten its lead_time, or move demand later.",
                item.name
            ));
        }
        let start = needs
            .by
            .iter()
            .position(|&need| need > 0.0)
            .filter(|_| item.operations.is_empty() && item.supplier.is_none())?;
        Some(format!(
            "Item {} has no operation, so it cannot be made: {}. Add a row for it to the operations, or a purchase_price if it is bought in.",
            item.name,
            figures(needs.decided_in[start], needs.by[start] * item.good_share)?,
        ))
    };
    instance.items.iter().zip(plant.instance.certain_needs()).filter_map(reason).collect()
}

/// All that is short while pins or a freeze decide every lot of its item. No time would help.
fn short_by_pins(plant: &Plant, due: &[Vec<f64>]) -> Option<String> {
    let instance = plant.instance;
    let shortage = |(at, (item, due)): (usize, (&Item, &Vec<f64>))| {
        let is_decided = |&period: &usize| {
            plant.slots_in(at, period).all(|slot| plant.slots[slot].pin.is_some())
        };
        let last = (0..plant.periods).take_while(is_decided).last()?;
        let first = due.iter().position(|&units| units > 0.0).filter(|&first| first <= last)?;
        let period = labelled("period", &instance.periods[first]);
        let words =
            format!("{} ({} from {period})", labelled("item", &item.name), amount(due[last]));
        (!item.operations.is_empty()).then_some(words)
    };
    let short: Vec<String> =
        instance.items.iter().zip(due).enumerate().filter_map(shortage).collect();
    (!short.is_empty()).then(|| {
        format!("The pinned and frozen lots are short of {}.", some_of(short, MOST_LISTED))
    })
}

/// What must have been made by the end of each period, besides the pinned lots.
fn due_by_period(plant: &Plant, at: usize, needs: &Needs) -> Vec<f64> {
    let (mut pinned, mut due) = (0.0, 0.0_f64);
    let due_by = |period: usize| {
        pinned += plant.slots_in(at, period).filter_map(|slot| plant.slots[slot].pin).sum::<f64>();
        let short = needs.by[period] - pinned;
        if short > tolerance(pinned) && plant.instance.items[at].supplier.is_none() {
            due = due.max(short);
        }
        due
    };
    (0..plant.periods).map(due_by).collect()
}

/// Sets of resources with limited time to which some items are confined.
fn resource_groups(instance: &Instance) -> impl Iterator<Item = BTreeSet<usize>> {
    let is_hard = |&resource: &usize| instance.resources[resource].most_overtime.is_finite();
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
            let setup_time = operations()
                .map(|op| certain_setups(instance, op) * op.setup_time)
                .fold(f64::INFINITY, f64::min);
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
                "By the end of period {period_name}, the demand for {} needs at least {} {unit} on \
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
                unit = instance.time_unit
            ));
        }
    }
    None
}

fn too_few_units(instance: &Instance, item: &Item, due: &[f64]) -> Option<String> {
    let mut possible = 0.0;
    for (period, &due) in due.iter().enumerate() {
        for operation in item.operations.iter().filter(|op| can_run(instance, item, op, period)) {
            possible += largest_fit(instance, operation, period).min(item.sizes.most);
        }
        if exceeds(due, possible) {
            let remedy =
                if item.sizes.most.is_finite() { " Its max_lot counts here too." } else { "" };
            return Some(format!(
                "By the end of period {}, item {} needs {} units to be made, and the time available \
                 after setups is enough for {}, even with nothing else to make. Add capacity or \
                 overtime, or move demand later.{remedy}",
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
