//! Lets each date fall into its period.

use super::Dating;
use super::making::run_of;
use crate::tables::calendar::{Dated, Hints, Span};
use crate::tables::import::intake::KEEP;
use crate::tables::import::names;
use crate::tables::import::settle::Making;
use crate::tables::import::states::drop_rows;
use crate::tables::spelling::moment::is_overdue;
use crate::tables::{Cell, Measure, Question, SKIP, Sheet, quote};
use chrono::{Datelike, NaiveDate};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

/// Extra columns with the first day that a row is about, and the day after its last.
const DAYS: [&str; 2] = ["@from", "@to"];

/// The days that a row of a capacity or a forecast was given for, if they are not its period's.
pub(crate) fn days_of_row(sheet: &Sheet, row: usize) -> Option<Range<NaiveDate>> {
    let day = |column: &str| {
        NaiveDate::from_num_days_from_ce_opt(sheet.cell(row, column).number()? as i32)
    };
    Some(day(DAYS[0])?..day(DAYS[1])?)
}

#[derive(Clone, Copy, PartialEq)]
enum Falls {
    Before,
    Into(usize),
    After,
}

/// By spelling, with its date if it has one.
type Places = HashMap<Arc<str>, (Falls, Option<Dated>)>;

impl Dating<'_, '_> {
    /// `gone` are the periods before the plan's start.
    pub(super) fn place_dates(
        &mut self,
        gone: &[(Arc<str>, Dated)],
        makings: &[Making],
        hints: Hints,
    ) {
        if self.intake.timeline.periods.is_empty() {
            return;
        }
        for (table, column) in self.columns.clone() {
            let has_capacity = self.intake.sheets.schemas[table]
                .columns
                .iter()
                .any(|it| it.measure == Measure::Capacity);
            let places = self.places(&[(table, column)], gone, hints, has_capacity);
            let is_wide = !makings[table].periods_across.is_empty();
            self.note_days((table, column), &places, has_capacity, is_wide);
            self.move_rows((table, column), &places);
        }
    }

    /// Where each spelling falls. One that is missing is left to validation.
    fn places(
        &self,
        column: &[(usize, usize)],
        gone: &[(Arc<str>, Dated)],
        hints: Hints,
        is_capacity: bool,
    ) -> Places {
        let timeline = &self.intake.timeline;
        let own = timeline.positions();
        let near = timeline.calendar.as_ref().map(|calendar| calendar.edges[0].date());
        let texts = names::spellings(&self.intake.sheets.all, column).in_order;
        let are_weeks = texts.iter().any(|text| {
            self.dated(text, false, near).is_none() && self.dated(text, true, None).is_some()
        });
        // "W13" beside the periods W1 to W12 is a slip, and no week of any year.
        let near =
            near.filter(|_| timeline.is_made || hints.plan_start.is_none() && hints.near.is_some());
        let mut dates: Vec<Option<Dated>> =
            texts.iter().map(|text| self.dated(text, are_weeks, near)).collect();
        let known: Vec<Dated> = dates.iter().flatten().copied().collect();
        // A capacity on every Monday is that of the week.
        if let Some(span) = run_of(&known).filter(|&span| is_capacity && span > Span::Day) {
            dates.iter_mut().flatten().for_each(|it| it.span = Some(span));
        }
        let place = |(text, dated): (Arc<str>, Option<Dated>)| {
            let past = gone.iter().find(|it| it.0 == text);
            let falls = match (own.get(&*text), &timeline.calendar) {
                (Some(&at), _) => Falls::Into(at),
                _ if past.is_some() || is_overdue(&text) => Falls::Before,
                (None, Some(calendar)) if dated?.end() <= calendar.edges[0].date() => Falls::Before,
                (None, Some(calendar)) => {
                    let at = calendar.period_of(dated?.start);
                    if at < calendar.len() { Falls::Into(at) } else { Falls::After }
                }
                (None, None) => return None,
            };
            Some((text, (falls, dated.or(past.map(|it| it.1)))))
        };
        texts.into_iter().zip(dates).filter_map(place).collect()
    }

    /// Keeps what the period will not tell: an order's due date, or the days of a capacity.
    fn note_days(
        &mut self,
        (table, column): (usize, usize),
        places: &Places,
        is_capacity: bool,
        is_wide: bool,
    ) {
        let (timeline, schema) = (&self.intake.timeline, self.intake.sheets.schemas[table]);
        let sheet = &mut self.intake.sheets.all[table];
        let is_own = |text: &str, falls: Falls| matches!(falls, Falls::Into(at) if *timeline.periods[at] == *text);
        let is_other_span = |dated: Option<Dated>| {
            timeline.is_made
                && dated.is_some_and(|it| {
                    it.span.unwrap_or(Span::Day) != timeline.span.unwrap_or(Span::Day)
                })
        };
        let is_moved = places.iter().any(|(text, &(falls, dated))| {
            matches!(falls, Falls::Into(_))
                && (!is_own(text, falls) || (places.len() > 1 && is_other_span(dated)))
        });
        let keeps_days = (is_capacity && is_moved) || schema.name == "forecast";
        let has_orders = sheet.fills("order");
        let keeps_due = schema.position("due").is_some()
            && (is_moved || timeline.plan_start.is_some() || has_orders);
        let eve =
            timeline.calendar.as_ref().and_then(|calendar| calendar.edges[0].date().pred_opt());
        for row in (0..sheet.rows.len()).filter(|_| keeps_days || keeps_due) {
            let Some(&(falls, dated)) = places.get(&*sheet.rows[row][column].text()) else {
                continue;
            };
            if let Some(dated) = dated.filter(|_| keeps_days) {
                for (name, day) in DAYS.into_iter().zip([dated.start.date(), dated.end()]) {
                    sheet.put(row, name, f64::from(day.num_days_from_ce()));
                }
            }
            let last_day = dated.and_then(|it| it.end().pred_opt());
            let due = match falls {
                Falls::Before => last_day.or(eve),
                _ => last_day.filter(|_| {
                    !is_wide && (dated.is_some_and(|it| it.span.is_none()) || has_orders)
                }),
            };
            // A row that names its period, and no order, needs no date.
            let is_news = timeline.is_made
                || !sheet.cell(row, "order").is_empty()
                || !is_own(&sheet.rows[row][column].text(), falls);
            if let Some(due) =
                due.filter(|_| keeps_due && is_news && sheet.cell(row, "due").is_empty())
            {
                sheet.put(row, "due", &due.to_string());
            }
        }
    }

    fn move_rows(&mut self, (table, column): (usize, usize), places: &Places) {
        let (timeline, findings) = (&self.intake.timeline, &mut *self.intake.findings);
        let (sheet, schema) =
            (&mut self.intake.sheets.all[table], self.intake.sheets.schemas[table]);
        let falls =
            |sheet: &Sheet, row: usize| places.get(&*sheet.rows[row][column].text()).map(|it| it.0);
        let first_that = |wanted: Falls| {
            places
                .values()
                .any(|it| it.0 == wanted)
                .then(|| (0..sheet.rows.len()).find(|&row| falls(sheet, row) == Some(wanted)))?
        };
        // What was due or under way before the start is still to come. All else is over.
        let is_demand = schema.name == "demand";
        let mut carries =
            schema.position("quantity").is_some() && !["pins", "forecast"].contains(&schema.name);
        let mut ask = |row: usize, side: &str, choices: &[(&str, &str)]| {
            let cause =
                format!("{} lies {side} the periods", quote(&sheet.rows[row][column].text()));
            let error = sheet.error((row, column), cause, "Correct the date, or add periods.");
            findings.ask(Question::new(
                format!("{side}:{}", schema.name),
                error,
                choices.iter().copied(),
            ))
        };
        let (early, late) = (first_that(Falls::Before), first_that(Falls::After));
        if let Some(row) = early.filter(|&row| {
            is_demand
                && timeline.plan_start.is_none()
                && !is_overdue(&sheet.rows[row][column].text())
        }) {
            carries = ask(
                row,
                "before",
                &[(KEEP, "Such rows are overdue"), (SKIP, "Leave such rows out")],
            ) == KEEP;
        }
        if let Some(row) = late.filter(|_| is_demand || schema.name == "pins") {
            ask(row, "after", &[(SKIP, "Leave such rows out")]);
        }
        if early.is_some() && carries {
            findings.assume(format!(
                "{}: what was due before the first period is due in it.",
                sheet.place()
            ));
        }
        if is_demand
            && places
                .values()
                .any(|it| matches!(it, (Falls::Into(_), Some(dated)) if dated.span > timeline.span))
        {
            findings.assume(format!(
                "{}: the demand of a week or month is due in its first period.",
                sheet.place()
            ));
        }
        if early.or(late).is_some() {
            drop_rows(sheet, findings, |sheet, row| match falls(sheet, row)? {
                Falls::Before if !carries => Some("before the first period".to_owned()),
                Falls::After => Some("after the last period".to_owned()),
                _ => None,
            });
        }
        let is_moved = |(text, (falls, _)): (&Arc<str>, &(Falls, _))| !matches!(*falls, Falls::Into(at) if timeline.periods[at] == *text);
        let rows = if places.iter().any(is_moved) { sheet.rows.len() } else { 0 };
        for row in 0..rows {
            if let Some(falls) = falls(sheet, row) {
                let at = if let Falls::Into(at) = falls { at } else { 0 };
                sheet.rows[row][column] = Cell::Text(timeline.periods[at].clone());
            }
        }
    }
}
