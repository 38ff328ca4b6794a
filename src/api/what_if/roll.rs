//! Rolling forward: the first periods are over, and what they left is the new start.

use super::Planned;
use super::edit::plan_tables;
use super::quantities::{find_sort, overwrite, quantities, quantity};
use crate::api::read::{Opened, refuse};
use crate::kind::Sort;
use crate::kind::room::OVERFULL_START;
use crate::protocol::rules::Rules;
use crate::report::format::{amount, labelled};
use crate::report::{Figure, Subject, View};
use crate::tables::calendar::{Calendar, PLAN_START};
use crate::tables::import::{self, Target};
use crate::tables::spelling::moment::write_date;
use crate::tables::{Book, SETTINGS, Tables, json, validate};
use crate::{Error, InputError, InputFile, Instance, Mapping};
use std::collections::HashMap;

const ROLLED: &str = "The rolled data";
/// What happened may break a limit, but not these rules.
const CANNOT_HAPPEN: [&str; 5] = ["quantity", "operation", "supplier", "purchase", "compatibility"];

/// The events of the elapsed periods that differed from the plan, with their real quantities.
pub type Deviations = Vec<(Subject, f64)>;

pub struct Rolled {
    /// Its notes say what could not be carried over as it was.
    pub instance: Instance,
    /// What the old plan does in the periods that are left, as JSON.
    pub rest_of_plan: String,
    pub balance: View,
}

/// The quantity that the data or the plan has for an event.
pub fn expected(planned: &Planned, event: &Subject) -> Result<f64, Error> {
    let sort = find_sort(planned.instance.entry.events, &event.sort)?;
    Ok(quantity(&planned.tables, sort, event) + quantity(&planned.instance.tables, sort, event))
}

pub fn roll(
    planned: &Planned,
    elapsed: usize,
    actuals: &[(Subject, f64)],
) -> Result<Rolled, Error> {
    let (instance, periods) = (&planned.instance, planned.periods()?);
    if !(1..periods.len()).contains(&elapsed) {
        return Err(Error::Usage(format!(
            "{elapsed} of {} periods cannot be over: at least one must be, and one must be left",
            periods.len()
        )));
    }
    let over = &periods[..elapsed];
    for (event, units) in actuals {
        let fault = match event.name("period") {
            _ if *units < 0.0 => "the quantity is negative",
            Some(period) if over.iter().any(|name| name == period) => continue,
            _ => "its period is not over. Change later periods in the data",
        };
        return Err(Error::Usage(format!("{}: {fault}.", event.title())));
    }
    let (of_plan, of_data): (Vec<Sort>, Vec<Sort>) =
        instance.entry.events.iter().partition(|sort| instance.table(sort.table.name).is_none());
    let (mut data, mut plan) =
        (instance.book(), Book::new(instance.kind(), planned.tables.sheets()));
    overwrite(&mut data, &of_data, actuals);
    overwrite(&mut plan, &of_plan, actuals);
    let (happened, done) = (
        instance.rebuilt(data.clone(), "What happened", Vec::new())?,
        plan_tables(instance, plan.sheets.clone())?,
    );
    let verdict = happened.typed.check_tables(&done);
    if let Some(fault) = verdict.violations.iter().find(|it| CANNOT_HAPPEN.contains(&it.rule)) {
        return Err(Error::Usage(format!("{}.", fault.describe())));
    }
    refuse_doubtful_moves(planned, actuals)?;
    for sheet in data.sheets.iter_mut().chain(&mut plan.sheets) {
        if let Some(period) = sheet.columns.iter().position(|column| column == "period") {
            sheet.rows.retain(|row| !over.iter().any(|name| *name == row[period].text()));
        }
    }
    move_start(&instance.tables, elapsed, &mut data);
    let closing = happened.typed.carry_over_tables(&done, elapsed, &mut data);
    let title = format!("Stock at the end of {}", labelled("period", &periods[elapsed - 1]));
    let mut notes = closing.notes;
    let mut rolled = instance.rebuilt(data, ROLLED, notes.clone())?;
    if let Some(settings) = rolled.table(SETTINGS).filter(|_| rolled.starts_overfull()) {
        let mut data = rolled.book();
        data.set_setting(settings, OVERFULL_START.name, "allowed".into());
        notes.push(format!(
            "The stock overfills a store. It may stay until it is used up, by the setting {}.",
            OVERFULL_START.name
        ));
        rolled = instance.rebuilt(data, ROLLED, notes)?;
    }
    let rest = plan_tables(&rolled, plan.sheets.clone())?;
    if !rolled.typed.check_tables(&rest).passes() {
        plan.sheets = rolled.typed.follow_edits_to_tables(&rest);
    }
    Ok(Rolled {
        instance: rolled,
        rest_of_plan: json::write(&plan.with("status", "no_plan"), &[]),
        balance: View::new("balance", &title, "It becomes the opening stock.")
            .showing([Figure::Listing(closing.balance)]),
    })
}

/// A lot that is reported on another resource than planned may replace that one, or add to it.
fn refuse_doubtful_moves(planned: &Planned, actuals: &[(Subject, f64)]) -> Result<(), Error> {
    let anywhere = |subject: &Subject| {
        let mut subject = subject.clone();
        subject.names.retain(|(column, _)| !["resource", "programme"].contains(&column.as_str()));
        subject
    };
    let events = planned.instance.entry.events.iter();
    let mut unreported: HashMap<Subject, f64> =
        events.flat_map(|&sort| quantities(&planned.tables, sort)).collect();
    let unplanned: Vec<_> =
        actuals.iter().filter(|(it, units)| *units > 0.0 && !unreported.contains_key(it)).collect();
    actuals.iter().for_each(|(subject, _)| _ = unreported.remove(subject));
    for (reported, _) in unplanned {
        let sought = anywhere(reported);
        let twins = unreported.iter().filter(|(it, _)| anywhere(it) == sought);
        if let Some((twin, units)) = twins.min_by_key(|(it, _)| it.title()) {
            return Err(Error::Usage(format!(
                "{} was not planned, but {} was, with {}. Report that one too, with 0 if it was not done.",
                reported.title(),
                twin.title(),
                amount(*units)
            )));
        }
    }
    Ok(())
}

/// Periods that are only counted take their dates from the plan's start.
fn move_start(tables: &Tables, elapsed: usize, rest: &mut Book) {
    let calendar = Calendar::of(tables).filter(|_| !tables.setting(PLAN_START.name).is_empty());
    let settings = rest.sheets.iter_mut().find(|sheet| sheet.name == SETTINGS);
    if let Some((calendar, settings)) = calendar.zip(settings) {
        settings.set(0, PLAN_START.name, (&write_date(calendar.edges[elapsed])).into());
    }
}

/// From tables that are named and laid out as the instance's and the plan's own. Also the notes on
/// reading them.
pub fn read_actuals(
    instance: &Instance,
    files: &[InputFile],
    mapping: &Mapping,
) -> Result<(Deviations, Vec<String>), Error> {
    let rules = Rules { answers: mapping.rules.answers.clone(), ..Rules::default() };
    let Opened { contents, name } = Opened::new(files, &rules)?;
    let schemas: Vec<_> = instance.entry.events.iter().map(|sort| sort.table).collect();
    // Demand and returns have the same columns, so only a table's own name says what it is.
    let is_named = |sort: &&Sort| import::names_any(&contents.sheets, &[sort.table]);
    let given: Vec<_> =
        instance.entry.events.iter().filter(is_named).map(|sort| sort.table).collect();
    if given.is_empty() {
        let names: Vec<&str> = schemas.iter().map(|schema| schema.name).collect();
        return Err(InputError::new(
            &name,
            "it has no table of what happened",
            format!("Name each sheet or file after one of {}.", names.join(", ")),
        )
        .into());
    }
    let (mut findings, mut errors) = (contents.findings.clone(), Vec::new());
    let target =
        Target { tables: &given, neighbours: &[], import: None, context: &instance.tables };
    let sheets = import::import(&contents.sheets, &target, &rules, &mut findings).sheets;
    let book = Book::new(instance.kind(), sheets).with_file(&name);
    let tables: Tables = validate(&book, &given, &instance.tables, &mut errors);
    findings.blame(&name);
    refuse(&findings, errors, &book)?;
    Ok((
        instance.entry.events.iter().flat_map(|&sort| quantities(&tables, sort)).collect(),
        findings.notes,
    ))
}
