//! The periods in time, for all that reading converts into periods or spreads over them.

use super::rules::Rules;
use crate::tables::calendar::{Calendar, Span};
use crate::tables::spelling::moment::{DateOrder, Moment};
use crate::tables::spelling::time::{Weekdays, read_weekdays};
use crate::tables::spelling::unit::{Base, Dimension, Unit};
use crate::tables::{Cell, Findings, InputError, Question, Sheet, quote};
use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, Timelike};
use std::collections::HashMap;
use std::sync::Arc;
use web_time::{SystemTime, UNIX_EPOCH};

const WORKDAYS: [(&str, &str); 3] =
    [("mon-fri", "Monday to Friday"), ("mon-sat", "Monday to Saturday"), ("mon-sun", "Every day")];

#[derive(Default)]
pub(crate) struct Timeline {
    pub periods: Vec<Arc<str>>,
    /// Its first period begins no earlier than the plan.
    pub calendar: Option<Calendar>,
    pub span: Option<Span>,
    pub plan_start: Option<NaiveDateTime>,
    /// Where the first period would begin, if the plan's start has shortened it in this reading.
    pub uncut: Option<NaiveDateTime>,
    /// Whether reading has made the periods from dates, so that some may be days off.
    pub is_made: bool,
    /// Whether the dates did not show the periods' length, so that a capacity may be for another.
    pub is_span_new: bool,
    pub(super) order: Option<DateOrder>,
    /// The latest day of the week on which something is due, from 0 for Monday.
    pub(super) last_weekday: usize,
}

impl Timeline {
    /// By the periods' names.
    pub fn positions(&self) -> HashMap<&str, usize> {
        self.periods.iter().map(|name| &**name).zip(0..).collect()
    }

    /// Today, if the periods have no dates.
    pub fn first_day(&self) -> NaiveDate {
        let today = || {
            let seconds =
                SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_secs());
            DateTime::from_timestamp(seconds as i64, 0).unwrap_or_default().date_naive()
        };
        self.calendar.as_ref().map_or_else(today, |calendar| calendar.edges[0].date())
    }

    /// The time in a cell of a capacity, and the span that it says it is for.
    pub fn capacity_in(&self, cell: &Cell) -> Option<(f64, Option<Span>)> {
        let (time, over) = match *cell {
            Cell::Measured(time, Unit { of: None, over: Some(over), .. }) => (time, over),
            _ => return cell.number().filter(|&time| time >= 0.0).map(|time| (time, None)),
        };
        let span = Span::ALL
            .into_iter()
            .rfind(|span| span.base() == over || over == Base::YEAR)
            .unwrap_or(Span::Day);
        Some((if over == Base::YEAR { time / 12.0 } else { time }, Some(span)))
            .filter(|_| time >= 0.0)
    }

    /// The date in a cell. One that cannot be read is an error.
    pub fn date_in(
        &self,
        sheet: &Sheet,
        row: usize,
        column: &str,
        findings: &mut Findings,
    ) -> Option<NaiveDateTime> {
        let text = Some(sheet.cell(row, column)).filter(|cell| !cell.is_empty())?.text();
        let orders =
            [DateOrder::DayFirst, DateOrder::MonthFirst].map(|it| self.order.unwrap_or(it));
        match orders.map(|order| Moment::read(&text, order)) {
            [Some(Moment::Date(one)), Some(Moment::Date(other))] if one == other => Some(one),
            _ => {
                let cause = format!("{} is no plain date", quote(&text));
                findings.errors.push(sheet.error_in(
                    row,
                    column,
                    cause,
                    "Write it as in 2027-03-15.",
                ));
                None
            }
        }
    }

    /// The periods' length, which is asked for where nothing shows it. `error` says what needs it.
    pub fn span_for(
        &mut self,
        likeliest: Span,
        error: impl FnOnce() -> InputError,
        findings: &mut Findings,
    ) -> Span {
        *self.span.get_or_insert_with(|| {
            let error = error();
            let cause = format!("{}, and it is not known how long a period is", error.cause);
            let error = InputError {
                cause,
                remedy: "Give --period-length, or the setting period_length.".to_owned(),
                ..error
            };
            Span::named(&findings.ask(length_question(likeliest, error))).unwrap_or(likeliest)
        })
    }

    /// A time in whole periods: the fewest that last as long, or else the most that last no longer.
    pub(super) fn periods_in(
        &mut self,
        (time, base): (f64, Base),
        rounds_up: bool,
        error: impl FnOnce() -> InputError,
        findings: &mut Findings,
    ) -> f64 {
        let rounded = |periods: f64| {
            if rounds_up { (periods - 1e-9).ceil() } else { (periods + 1e-9).floor() }
        };
        if base.dimension() == Dimension::Period || time == 0.0 {
            return rounded(time);
        }
        let Some(edges) = self.uneven_edges().filter(|_| base.name() != "workday") else {
            let likeliest =
                Span::ALL.into_iter().find(|span| span.base() == base).unwrap_or(Span::Day);
            let is_uneven = self.uneven_edges().is_some();
            let span = self.span_for(likeliest, error, findings);
            return rounded(if is_uneven {
                time
            } else {
                time * base.in_units_of(span.base()).unwrap_or(1.0)
            });
        };
        let seconds = time * base.in_units_of(Base::SECOND).unwrap_or(1.0);
        let lengths = |count: usize| {
            edges.windows(count + 1).map(move |run| (run[count] - run[0]).num_seconds() as f64)
        };
        let counts: Vec<usize> = (1..edges.len()).collect();
        let shorter = match rounds_up {
            true => counts.partition_point(|&count| lengths(count).any(|length| length < seconds)),
            false => {
                counts.partition_point(|&count| lengths(count).all(|length| length <= seconds))
            }
        };
        match lengths(counts.len()).next() {
            Some(all) if shorter == counts.len() => rounded(seconds / all * counts.len() as f64),
            _ => (shorter + usize::from(rounds_up)) as f64,
        }
    }

    /// How many of `base` a period lasts on average.
    pub fn period_in(
        &mut self,
        base: Base,
        error: impl FnOnce() -> InputError,
        findings: &mut Findings,
    ) -> f64 {
        match self.uneven_edges() {
            _ if base.dimension() == Dimension::Period => 1.0,
            Some([first, .., last]) => {
                let mean = (*last - *first).num_seconds() as f64 / self.periods.len() as f64;
                mean * Base::SECOND.in_units_of(base).unwrap_or(1.0)
            }
            _ => {
                let likeliest =
                    Span::ALL.into_iter().find(|span| span.base() == base).unwrap_or(Span::Week);
                self.span_for(likeliest, error, findings).base().in_units_of(base).unwrap_or(1.0)
            }
        }
    }

    /// For shifts, and for days that leave some out.
    fn uneven_edges(&self) -> Option<&[NaiveDateTime]> {
        let edges = &self.calendar.as_ref()?.edges;
        let has_gaps = || edges.windows(2).any(|pair| (pair[1] - pair[0]).num_hours() > 24);
        (self.span.is_none() || (self.span == Some(Span::Day) && has_gaps())).then_some(edges)
    }

    /// What a figure that is for each `per` comes to in a period, or with `None` one that is for a
    /// whole period. Only the days that are worked and that `counts` passes are taken.
    pub fn share(
        &self,
        period: usize,
        per: Option<Span>,
        counts: &dyn Fn(NaiveDate) -> bool,
        workdays: &mut dyn FnMut() -> Weekdays,
    ) -> f64 {
        let count = |days: Weekdays| days.iter().filter(|&&is| is).count() as f64;
        let Some(calendar) = &self.calendar else {
            let in_days = |span: Span, days: Weekdays| {
                [1.0, count(days), count(days) * 52.0 / 12.0][span as usize]
            };
            return match (self.span, per) {
                (Some(Span::Month), Some(Span::Week)) => 52.0 / 12.0,
                (Some(span), Some(per)) if span != per => {
                    in_days(span, workdays()) / in_days(per, workdays())
                }
                _ => 1.0,
            };
        };
        let days = calendar.days(period);
        let start = self.uncut.filter(|_| period == 0).unwrap_or(calendar.edges[period]);
        let left = |day: NaiveDate| {
            let is_begun = period == 0 && self.uncut.is_some() && day == calendar.edges[0].date();
            f64::from(counts(day)) * if is_begun { left_of_day(calendar.edges[0]) } else { 1.0 }
        };
        let is_whole = start.date() == calendar.edges[period].date()
            && days.clone().all(|day| left(day) == 1.0);
        let is_single = self.span.is_none_or(|span| span == Span::Day) && days.clone().count() == 1;
        let is_own = per.is_none() || per == self.span;
        let is_weekend = |day: NaiveDate| day.weekday().num_days_from_monday() > 4;
        if is_own && is_single && !(self.is_made && days.clone().any(is_weekend)) {
            return days.map(left).sum();
        }
        if is_own && is_whole && !is_single {
            return 1.0;
        }
        let worked = workdays();
        let is_worked = |day: &NaiveDate| {
            (is_single && !self.is_made) || worked[day.weekday().num_days_from_monday() as usize]
        };
        let worked_in = |first: NaiveDate, end: NaiveDate| {
            let days = first.iter_days().take_while(|&day| day < end);
            days.filter(|day| worked[day.weekday().num_days_from_monday() as usize]).count().max(1)
                as f64
        };
        let weight = |day: NaiveDate| match per {
            Some(per) => 1.0 / worked_in(per.floor(day), per.after(per.floor(day))),
            None if is_single => 1.0,
            None => 1.0 / worked_in(start.date(), calendar.edges[period + 1].date()),
        };
        days.filter(is_worked).map(|day| left(day) * weight(day)).sum()
    }

    /// `place` is the figure that depends on them.
    pub fn workdays(
        &self,
        place: impl FnOnce() -> InputError,
        findings: &mut Findings,
    ) -> Weekdays {
        let mut choices = WORKDAYS;
        let is_daily = self.span == Some(Span::Day);
        choices[..=if is_daily { self.last_weekday.saturating_sub(4) } else { 0 }].rotate_right(1);
        let answer =
            findings.questions.iter().find(|it| it.topic == "workdays").map(|it| it.answer.clone());
        let answer = answer.unwrap_or_else(|| {
            let (cause, remedy) = ("it is not known which days are worked", "Add a table shifts.");
            let error =
                InputError { cause: cause.to_owned(), remedy: remedy.to_owned(), ..place() };
            findings.ask(Question::new("workdays", error, choices))
        });
        read_weekdays(&answer).unwrap_or([true; 7])
    }

    /// What a capacity without a period is for. `None` is a whole period.
    pub fn capacity_span(
        &self,
        place: impl FnOnce() -> InputError,
        findings: &mut Findings,
    ) -> Option<Span> {
        let own = self.span.filter(|_| self.is_span_new)?;
        let mut spans = Span::ALL;
        spans[..=own as usize].rotate_right(1);
        let cause = "it is not known what span this capacity is for".to_owned();
        let error = InputError {
            cause,
            remedy: "Say so in its heading, as in \"Hours per day\".".to_owned(),
            ..place()
        };
        let choices = spans.map(|span| (span.word(), format!("It is for each {}", span.word())));
        Span::named(&findings.ask(Question::new("capacity", error, choices)))
    }
}

/// Without shifts, the work is taken to lie evenly between 06:00 and the day's end.
fn left_of_day(start: NaiveDateTime) -> f64 {
    ((24.0 - f64::from(start.num_seconds_from_midnight()) / 3_600.0) / 18.0).min(1.0)
}

pub(super) fn length_question(likeliest: Span, error: InputError) -> Question {
    let mut spans = Span::ALL;
    spans[..=likeliest as usize].rotate_right(1);
    Question::new(
        Rules::PERIOD_LENGTH,
        error,
        spans.map(|span| (span.word(), format!("A period is a {}", span.word()))),
    )
}
