//! How much of the safety stock that a stress calls for can be planned, and what limits it.

use super::Planned;
use super::change::changed;
use super::stress::Exposure;
use crate::api::diagnosis::{Diagnosis, Trials};
use crate::factory::goals::are_shortfalls_allowed;
use crate::protocol::change::{Amount, Change, NameRange, Target};
use crate::protocol::rules::Rules;
use crate::tables::{Book, SETTINGS, TableSchema, some_of};
use crate::{Error, Instance};

const COLUMN: &str = "safety_stock";
/// Each halves the doubt about the share that all things can have.
const HALVINGS: usize = 4;
/// So many of the worst served are then tried alone.
const MOST_TRIED_ALONE: usize = 6;

/// The table of the things whose demand varies, if they can have a safety stock.
pub(super) fn table(instance: &Instance) -> Option<&'static TableSchema> {
    let things = instance.entry.events.first()?.keys()[0].refers_to()?;
    instance.table(things).filter(|schema| schema.position(COLUMN).is_some())
}

/// Those that put the suggested safety stocks into the data.
pub(super) fn changes(instance: &Instance, things: &[Exposure]) -> Vec<Change> {
    let Some(schema) = table(instance) else { return Vec::new() };
    let mut changes = Vec::new();
    for thing in things.iter().filter(|thing| thing.suggested_safety_stock > thing.safety_stock) {
        // Errors add up over time, so the first periods need less and leave time to build it.
        let values = [
            (COLUMN, thing.suggested_safety_stock),
            ("safety_buildup", thing.chance_by_period.len().div_ceil(2) as f64),
        ];
        for (column, value) in values.into_iter().filter(|(it, _)| schema.position(it).is_some()) {
            let only = vec![NameRange::one(schema.columns[0].name, &thing.name)];
            let target = Target { table: schema.name.to_owned(), column: column.to_owned(), only };
            changes.push((target, Amount::To(value)));
        }
    }
    changes
}

/// Sets each suggestion to as much of the need as a plan was found for. Returns what limits them.
pub(super) fn suggest(planned: &Planned, things: &mut [Exposure]) -> Vec<String> {
    let instance = &planned.instance;
    if table(instance).is_none() {
        return vec![format!(
            "No safety stock is suggested, since {} cannot plan one.",
            instance.kind()
        )];
    }
    give(things, 1.0);
    let (refused, mut limits) = withdraw_refused(instance, things);
    if planned.verdict.misses.iter().any(|&short| short > 0.0) {
        limits.push(
            "This plan misses goals already, so more safety stock may be missed too.".to_owned(),
        );
        return limits;
    }
    let mut trials = Trials::from_plan(planned.tables.clone());
    let fits = |things: &[Exposure], trials: &mut Trials| {
        let book = as_rules(instance, things);
        book.is_some_and(|book| trials.plan_for(instance, || book).is_some())
    };
    if changes(instance, things).is_empty() || fits(things, &mut trials) {
        return limits;
    }
    let full =
        as_rules(instance, things).and_then(|book| instance.rebuilt(book, "", Vec::new()).ok());
    let limit =
        full.and_then(|full| Diagnosis::new(&full, &mut trials).limit_besides("the safety stock"));
    let share_out = |things: &mut [Exposure], share: f64| {
        give(things, share);
        refused.iter().for_each(|&at| give(&mut things[at..=at], 0.0));
    };
    let (mut works, mut fails) = (0.0, 1.0);
    for _ in 0..HALVINGS {
        let share = f64::midpoint(works, fails);
        share_out(things, share);
        *(if fits(things, &mut trials) { &mut works } else { &mut fails }) = share;
    }
    share_out(things, works);
    let short: Vec<usize> =
        (0..things.len()).filter(|at| things[*at].is_limited() && !refused.contains(at)).collect();
    for &at in short.iter().take(MOST_TRIED_ALONE) {
        give(&mut things[at..=at], 1.0);
        if !fits(things, &mut trials) {
            give(&mut things[at..=at], works);
        }
    }
    let names =
        short.iter().map(|&at| &things[at]).filter(|it| it.is_limited()).map(|it| it.name.clone());
    let names = some_of(names, 5);
    limits.extend((!names.is_empty()).then(|| match limit {
        Some(rule) => {
            format!("Less than is needed is suggested for {names}. What limits it is {rule}.")
        }
        None => format!(
            "Less than is needed is suggested for {names}, since no plan with more was found."
        ),
    }));
    limits
}

/// This share of what each needs on top of its own.
fn give(things: &mut [Exposure], share: f64) {
    for thing in things {
        let more = (share * (thing.needed_safety_stock - thing.safety_stock) + 1e-9).floor();
        thing.suggested_safety_stock = thing.safety_stock + more;
    }
}

/// Takes back the suggestions that a rule of the data forbids. Returns those things, and why.
fn withdraw_refused(instance: &Instance, things: &mut [Exposure]) -> (Vec<usize>, Vec<String>) {
    let names = table(instance).map_or_else(Vec::new, |schema| instance.tables.names(schema));
    let (mut refused, mut cause) = (Vec::new(), String::new());
    while let Err(Error::Input(errors)) = changed(instance, &changes(instance, things)) {
        let before = refused.len();
        for error in errors {
            let name = error.row.and_then(|row| names.get(row - 1));
            let at = things.iter().position(|thing| Some(&thing.name) == name);
            if let Some(at) = at.filter(|at| !refused.contains(at)) {
                give(&mut things[at..=at], 0.0);
                refused.push(at);
                cause = error.cause;
            }
        }
        if refused.len() == before {
            break;
        }
    }
    let listed = some_of(refused.iter().map(|&at| things[at].name.clone()), 5);
    let limit = (!refused.is_empty()).then(|| format!("None is suggested for {listed}: {cause}."));
    (refused, limit.into_iter().collect())
}

/// The data with the suggestions. As goals they could always be planned, by missing them.
fn as_rules(instance: &Instance, things: &[Exposure]) -> Option<Book> {
    let mut book = changed(instance, &changes(instance, things)).ok()?.book();
    if are_shortfalls_allowed(&instance.tables) {
        book.set_setting(instance.table(SETTINGS)?, Rules::SHORTFALLS, "forbidden".into());
    }
    Some(book)
}
