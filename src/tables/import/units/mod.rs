//! Converts each number that has a unit into the one unit that its instance counts in.

mod common;
mod items;

use super::intake::{Intake, KEEP};
use super::settle::Making;
use super::timeline::Timeline;
use crate::report::format::amount;
use crate::tables::calendar::TIME_UNIT;
use crate::tables::spelling::time::write_hours;
use crate::tables::spelling::unit::{Base, Dimension, Unit};
use crate::tables::{
    Cell, Column, Entry, Findings, InputError, Measure, Question, SKIP, Sheet, without_noise,
};
use chrono::Timelike;
use common::Common;
use items::ItemUnits;
use std::collections::HashMap;

pub(super) fn convert(intake: &mut Intake, makings: &[Making]) {
    let common = Common::settle(intake, makings);
    let mut items = ItemUnits::new(&intake.sheets);
    let day_start = day_start(intake);
    let Intake { sheets, findings, timeline, .. } = intake;
    for (sheet, schema) in sheets.all.iter_mut().zip(&sheets.schemas) {
        for column in schema.readable().filter(|it| it.holds_numbers()) {
            let Some(at) = sheet.find(column.name) else { continue };
            let has_uom = ItemUnits::has_column(sheet)
                && matches!(column.measure, Measure::Quantity | Measure::MoneyPerUnit);
            let (mut example, mut spans) = (None, HashMap::new());
            for row in 0..sheet.rows.len() {
                let (number, unit) = match sheet.rows[row][at] {
                    Cell::Measured(number, unit) => (number, unit),
                    Cell::Number(number) if has_uom => (number, Unit::default()),
                    _ => continue,
                };
                let mut cell = Conversion {
                    sheet,
                    row,
                    column,
                    common,
                    day_start,
                    items: &mut items,
                    spans: &mut spans,
                    timeline,
                    findings,
                };
                let Some(converted) = cell.converted(number, unit) else { continue };
                let is_telling =
                    converted.figure() != Some(number) && column.measure != Measure::Hour;
                example = example.or_else(|| {
                    is_telling
                        .then(|| (sheet.rows[row][at].text().into_owned(), converted.figure()))
                });
                sheet.rows[row][at] = converted;
            }
            if let Some((given, Some(number))) = example {
                let unit = common.words(column.measure);
                let note = format!(
                    "{}: {} is converted, so that {given} is {}{unit}.",
                    sheet.place(),
                    column.name,
                    amount(number)
                );
                if matches!(column.measure, Measure::Plain(_)) {
                    findings.note(note)
                } else {
                    findings.assume(note)
                }
            }
        }
    }
    items.write_back(sheets);
    intake.time_unit = common.time;
    common
        .time
        .and_then(common::setting_of)
        .into_iter()
        .for_each(|word| intake.sheets.set(TIME_UNIT.name, word));
}

/// The hour at which the first period begins.
fn day_start(intake: &Intake) -> f64 {
    let stated = intake.sheets.setting("day_start").figure().unwrap_or(0.0);
    let first =
        intake.timeline.calendar.as_ref().map_or(0, |it| it.edges[0].num_seconds_from_midnight());
    stated.max(f64::from(first) / 3_600.0)
}

struct Conversion<'a> {
    sheet: &'a Sheet,
    row: usize,
    column: &'a Column,
    common: Common,
    day_start: f64,
    items: &'a mut ItemUnits,
    /// The periods of each time in the column so far, which are slow to count.
    spans: &'a mut HashMap<(u64, Base), f64>,
    timeline: &'a mut Timeline,
    findings: &'a mut Findings,
}

impl Conversion<'_> {
    /// `None` if the unit does not fit. One that only the kind can convert is kept.
    fn converted(&mut self, number: f64, unit: Unit) -> Option<Cell> {
        let (measure, sheet, row, name) =
            (self.column.measure, self.sheet, self.row, self.column.name);
        let place = || sheet.error_in(row, name, format!("{name} is in {unit}"), "");
        let is_bare = unit == Unit::default();
        let is_share = unit.is_only(Dimension::Percent)
            && matches!(measure, Measure::Plain(_) | Measure::Quantity);
        let is_count = unit.is_only(Dimension::Count) && matches!(measure, Measure::Plain(_));
        if !(is_bare || is_share || is_count || measure.admits(unit)) {
            return None;
        }
        let of = |target: Option<Base>| unit.of?.in_units_of(target?);
        let converted = match measure {
            _ if is_share => number / 100.0,
            _ if is_bare && !matches!(measure, Measure::Quantity | Measure::MoneyPerUnit) => number,
            Measure::Plain(_) => number * unit.of?.in_units_of(Base::PIECE)?,
            Measure::Quantity
                if unit.over.is_some_and(|over| {
                    self.timeline.period_in(over, place, self.findings) != 1.0
                }) =>
            {
                return None;
            }
            Measure::Quantity => number * self.in_item_units(unit.of),
            Measure::Capacity if unit.per.is_some() => return None,
            Measure::Capacity => {
                let time = without_noise(number * self.working_time(unit.of));
                let over = unit.over.filter(|over| over.dimension() == Dimension::Time);
                if let Some(over) = over.filter(|_| self.timeline.calendar.is_none()) {
                    self.timeline.period_in(over, place, self.findings);
                }
                return Some(over.map_or(time.into(), |_| {
                    Cell::Measured(time, Unit { over, ..Unit::default() })
                }));
            }
            Measure::Time => {
                number
                    * of(self.common.time)?
                    * unit
                        .over
                        .map_or(1.0, |over| self.timeline.period_in(over, place, self.findings))
            }
            Measure::TimeOfDay if unit.of == Some(Base::CLOCK) && number < self.day_start => {
                // A window that opens before the day begins is open from the start.
                let cause = format!(
                    "{}, before the day begins at {}",
                    write_hours(number),
                    write_hours(self.day_start)
                );
                return Some(if name == "opens" { 0.0.into() } else { Cell::other(cause) });
            }
            Measure::TimeOfDay if unit.of == Some(Base::CLOCK) => {
                (number - self.day_start) * of(self.common.time)?
            }
            Measure::TimeOfDay => number * of(self.common.time)?,
            Measure::Hour => number * of(Some(Base::HOUR))?,
            Measure::TimePerUnit | Measure::Rate => {
                let time = match unit.over.filter(|_| !unit.counts(Dimension::Time)) {
                    Some(_) if number == 0.0 => return Some(Cell::other("a rate of 0")),
                    Some(over) => {
                        self.working_time(Some(over)) / (number * self.in_item_units(unit.of))
                    }
                    None => number * self.working_time(unit.of) / self.in_item_units(unit.per),
                };
                if measure == Measure::Rate { 1.0 / time } else { time }
            }
            Measure::PeriodsUp | Measure::PeriodsDown if number < 0.0 => number,
            Measure::PeriodsUp | Measure::PeriodsDown => {
                let (base, rounds_up) = (unit.of?, measure == Measure::PeriodsUp);
                let count =
                    || self.timeline.periods_in((number, base), rounds_up, place, self.findings);
                let periods = *self.spans.entry((number.to_bits(), base)).or_insert_with(count);
                // Such a life counts the period of arrival, so it is never 0.
                periods.max(f64::from(
                    number > 0.0 && name == "shelf_life" && self.sheet.name == "items",
                ))
            }
            Measure::MoneyPerUnitAndPeriod if unit.counts(Dimension::Percent) => return None,
            Measure::Owning if unit.over.is_some() => return None,
            Measure::Money | Measure::Owning => number * self.currency(unit.of),
            Measure::MoneyPerUnit => number * self.currency(unit.of) / self.in_item_units(unit.per),
            Measure::MoneyPerUnitAndPeriod => {
                let length = unit
                    .over
                    .map_or(1.0, |over| self.timeline.period_in(over, place, self.findings));
                number * self.currency(unit.of) * length / self.in_item_units(unit.per)
            }
            Measure::MoneyPerTime => number * self.currency(unit.of) / self.working_time(unit.over),
            Measure::MoneyPerDistance => {
                let length =
                    unit.per.map_or(Some(1.0), |per| per.in_units_of(self.common.distance?))?;
                number * self.currency(unit.of) / length
            }
            Measure::SharePerYear => {
                let years = unit.over.map_or(Some(1.0), |over| over.in_units_of(Base::YEAR))?;
                number * if unit.of.is_some() { 0.01 } else { 1.0 } / years
            }
            Measure::Kilograms => number * of(Some(Base::KILOGRAM))?,
            Measure::Volume => number * of(self.common.volume)?,
            Measure::Load if [unit.of, self.common.load].contains(&Some(Base::ANY)) => number,
            Measure::Load => number * self.factor(unit.of?, self.common.load?),
            Measure::Distance => number * of(self.common.distance)?,
            Measure::Speed => {
                number * of(self.common.distance)? / unit.over?.in_units_of(self.common.time?)?
            }
        };
        Some(without_noise(converted).into())
    }

    fn in_item_units(&mut self, base: Option<Base>) -> f64 {
        self.items.factor((self.sheet, self.row, self.column), base, self.findings)
    }

    fn currency(&mut self, base: Option<Base>) -> f64 {
        base.zip(self.common.currency).map_or(1.0, |(from, to)| self.factor(from, to))
    }

    /// A day or a week of work has fewer hours than one of the calendar.
    fn working_time(&mut self, base: Option<Base>) -> f64 {
        let Some((from, to)) = base.zip(self.common.time).filter(|(from, to)| from != to) else {
            return 1.0;
        };
        match from.in_units_of(Base::DAY).filter(|&days| days >= 1.0) {
            None => self.factor(from, to),
            Some(days) => {
                let usual = if days < 2.0 { 8.0 } else { (days / 7.0 * 40.0).round() };
                let error = self.sheet.error_in(self.row, self.column.name, String::new(), "");
                let hours = ask_factor(
                    format!("unit:{}", from.name()),
                    (&format!("{} of work", from.name()), "h"),
                    usual,
                    error,
                    self.findings,
                );
                hours * Base::HOUR.in_units_of(to).unwrap_or(1.0)
            }
        }
    }

    fn factor(&mut self, from: Base, to: Base) -> f64 {
        from.in_units_of(to).unwrap_or_else(|| {
            let error = self.sheet.error_in(self.row, self.column.name, String::new(), "");
            ask_factor(
                format!("unit:{}", from.name()),
                (from.name(), to.name()),
                1.0,
                error,
                self.findings,
            )
        })
    }
}

/// `place` has no cause yet.
fn ask_factor(
    topic: String,
    (from, to): (&str, &str),
    usual: f64,
    place: InputError,
    findings: &mut Findings,
) -> f64 {
    let cause = format!("it is not known how many {to} one {from} is");
    let error = InputError { cause, remedy: "Give both in one unit.".to_owned(), ..place };
    let question = Question::new(topic, error, [(usual.to_string(), format!("It is {usual}"))]);
    findings.ask(question.or_enter(Entry::Number)).parse().unwrap_or(usual)
}

/// Asks about the units that neither reading nor the kind could convert. In JSON and in the
/// editor, validation refuses them.
pub(super) fn query_the_rest(intake: &mut Intake, own_tables: usize) {
    let tables = intake.sheets.all.iter_mut().zip(&intake.sheets.schemas).take(own_tables);
    for (sheet, schema) in tables.filter(|_| intake.is_export) {
        for (at, column) in schema.columns.iter().enumerate().filter(|(_, it)| it.holds_numbers()) {
            let mut answer = None;
            for row in 0..sheet.rows.len() {
                let Cell::Measured(number, unit) = sheet.rows[row][at] else { continue };
                let number = if unit.counts(Dimension::Percent) {
                    without_noise(number / 100.0)
                } else {
                    number
                };
                let answer = answer.get_or_insert_with(|| {
                    let (name, takes) = (column.name, column.takes());
                    let cause = format!("{name} takes {takes}, and the unit {unit} does not fit");
                    let error =
                        sheet.error((row, at), cause, "Convert the column, or correct its unit.");
                    let mut choices = vec![(KEEP, format!("Read it as {number}, without a unit"))];
                    // Days of stock are surely no pieces.
                    let is_wrong =
                        column.measure == Measure::Quantity && unit.is_only(Dimension::Time);
                    if !column.is_required() {
                        choices.insert(usize::from(!is_wrong), (SKIP, "Leave it out".to_owned()));
                    }
                    let topic = format!("unit:{}:{name}", schema.name);
                    intake.findings.ask(Question::new(topic, error, choices))
                });
                sheet.rows[row][at] = if answer == SKIP { Cell::Empty } else { number.into() };
            }
        }
    }
}
