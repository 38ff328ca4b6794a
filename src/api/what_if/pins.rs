//! Adding pins to an instance, and taking them away.

use super::Planned;
use super::edit::edited_tables;
use super::quantities::{find_sort, matches, quantities, quantity, subject_of};
use crate::protocol::pins::{FREEZE, PINS, SET_BY};
use crate::report::Subject;
use crate::tables::{Cell, Column, Row, Tables, quote};
use crate::{Error, Instance};
use std::collections::HashSet;

/// A decision with its quantity, or a freeze.
#[derive(Clone)]
pub(super) struct Pin {
    pub subject: Subject,
    quantity: Option<f64>,
    is_set_by_freeze: bool,
}

impl Pin {
    fn by_hand(subject: Subject, quantity: f64) -> Self {
        Self { subject, quantity: Some(quantity), is_set_by_freeze: false }
    }

    fn freeze_of(period: &str) -> Self {
        let subject = Subject::new(FREEZE).with("period", period);
        Self { subject, quantity: None, is_set_by_freeze: false }
    }
}

pub(super) fn listed(instance: &Instance) -> Vec<Pin> {
    let pin = |row: &Row| match find_sort(instance.entry.decisions, row.text("decision")) {
        Ok(sort) => Pin {
            is_set_by_freeze: row.has(SET_BY) && row.text(SET_BY) == FREEZE,
            ..Pin::by_hand(subject_of(sort, row), row.number("quantity"))
        },
        Err(_) => Pin::freeze_of(row.text("period")),
    };
    instance
        .table(PINS)
        .into_iter()
        .flat_map(|schema| instance.tables.rows(schema))
        .map(pin)
        .collect()
}

/// Replaces the pins of the same subjects as `added`, and drops those of `removed`.
fn repinned(instance: &Instance, added: Vec<Pin>, removed: &[&Subject]) -> Result<Instance, Error> {
    let schema =
        instance.table(PINS).ok_or_else(|| Error::Usage("this kind takes no pins".to_owned()))?;
    let replaced: HashSet<&Subject> =
        added.iter().map(|pin| &pin.subject).chain(removed.iter().copied()).collect();
    let kept = listed(instance).into_iter().filter(|pin| !replaced.contains(&pin.subject));
    let row = |pin: Pin| {
        let cell = |column: &Column| match column.name {
            "decision" => Cell::from(&pin.subject.sort),
            "quantity" => pin.quantity.into(),
            SET_BY => pin.is_set_by_freeze.then_some(FREEZE).into(),
            other => pin.subject.name(other).into(),
        };
        schema.columns.iter().map(cell).collect()
    };
    let mut book = instance.book();
    book.sheet_mut(schema).rows = kept.chain(added.iter().cloned()).map(row).collect();
    instance.rebuilt(book, "The pins", Vec::new())
}

/// Pins each whole subject at its quantity, or with `None` unpins it.
pub fn set(instance: &Instance, pins: &[(Subject, Option<f64>)]) -> Result<Instance, Error> {
    let added = pins
        .iter()
        .filter_map(|(subject, quantity)| Some(Pin::by_hand(subject.clone(), (*quantity)?)));
    let removed =
        pins.iter().filter(|(_, quantity)| quantity.is_none()).map(|(subject, _)| subject);
    repinned(instance, added.collect(), &removed.collect::<Vec<_>>())
}

/// For a kind that pins things whole: pins those that the edits are about, as they are after them.
pub fn keep(planned: &Planned, edits: &[(Subject, f64)]) -> Result<Instance, Error> {
    let (instance, about) = (&planned.instance, planned.instance.entry.about);
    let edited = edited_tables(planned, edits)?;
    let is_meant =
        |subject: &Subject| edits.iter().any(|(edit, _)| about.is_one_pin(edit, subject));
    let decisions = instance.entry.decisions.iter().flat_map(|&sort| quantities(&edited, sort));
    let added = decisions
        .filter(|(subject, _)| is_meant(subject))
        .map(|(it, quantity)| Pin::by_hand(it, quantity));
    let before = listed(instance);
    let removed: Vec<&Subject> =
        before.iter().map(|pin| &pin.subject).filter(|it| is_meant(it)).collect();
    repinned(instance, added.collect(), &removed)
}

pub fn are_whole(instance: &Instance) -> bool {
    instance.entry.about.pinned_whole.is_some()
}

/// Pins all that the plan does in its first periods, and forbids the rest there. A pin that
/// was set by hand stays so, with the plan's quantity: positions count only against each other.
pub fn freeze(planned: &Planned, count: usize) -> Result<Instance, Error> {
    let periods = planned.periods()?;
    let too_many = || {
        Error::Usage(format!("{count} periods cannot be frozen, since there are {}", periods.len()))
    };
    let first = periods.get(..count).ok_or_else(too_many)?;
    let is_early = |(subject, _): &(Subject, f64)| {
        first.iter().any(|period| subject.name("period") == Some(period))
    };
    let decisions =
        planned.instance.entry.decisions.iter().flat_map(|&sort| quantities(&planned.tables, sort));
    let by_hand = listed(&planned.instance).into_iter().filter(|pin| !pin.is_set_by_freeze);
    let by_hand: HashSet<Subject> = by_hand.map(|pin| pin.subject).collect();
    let pinned = decisions.filter(is_early).map(|(subject, quantity)| Pin {
        is_set_by_freeze: !by_hand.contains(&subject),
        quantity: Some(quantity),
        subject,
    });
    repinned(
        &planned.instance,
        first.iter().map(|period| Pin::freeze_of(period)).chain(pinned).collect(),
        &[],
    )
}

/// Reads a line of CSV such as `lot,Valve,Line 1,Week 2,120`. Without a quantity, it is the plan's.
pub fn parse(
    instance: &Instance,
    planned: Option<&Planned>,
    line: &str,
) -> Result<(Subject, Option<f64>), Error> {
    let refuse = |cause: &str| Error::Usage(format!("the pin {}: {cause}", quote(line)));
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .trim(csv::Trim::All)
        .from_reader(line.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    let fields: Vec<&str> = record.iter().collect();
    let sort = find_sort(instance.entry.decisions, fields.first().unwrap_or(&""))
        .map_err(|error| refuse(&error.to_string()))?;
    let keys: Vec<&str> = sort.keys().iter().map(|key| key.name).collect();
    let form = format!("write it as {},{},quantity", sort.word, keys.join(","));
    let (names, rest) = fields[1..].split_at_checked(keys.len()).ok_or_else(|| refuse(&form))?;
    let subject = keys
        .iter()
        .zip(names)
        .fold(Subject::new(sort.word), |subject, (key, name)| subject.with(key, name));
    if let Some(whole) = instance.entry.about.pinned_whole {
        if sort.word != whole {
            return Err(refuse(&format!("only a whole {whole} can be pinned, as {whole},NAME")));
        }
        if rest.is_empty() && planned.is_none() {
            return Ok((subject, Some(1.0)));
        }
    }
    let no_plan = Tables::default();
    let plan = planned.map_or(&no_plan, |planned| &planned.tables);
    // Without a plan, the instance itself says whether it knows the name.
    if planned.is_some() || !sort.table.defines_names() {
        matches(instance, plan, sort, &subject).map_err(|error| refuse(&error.to_string()))?;
    }
    let quantity = match (rest, planned) {
        ([], Some(planned)) => quantity(&planned.tables, sort, &subject),
        ([], None) => return Err(refuse("give its quantity, or a plan to take it from")),
        ([text], _) => {
            text.parse().map_err(|_| refuse(&format!("{} is not a number", quote(text))))?
        }
        _ => return Err(refuse(&form)),
    };
    Ok((subject, Some(quantity)))
}
