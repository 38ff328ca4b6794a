//! Makes days, weeks or months for dates that are no plain run of periods.

use super::Dating;
use crate::tables::calendar::{Dated, Hints, Span, midnight, read_date};
use crate::tables::import::names;
use crate::tables::import::period_order::{DateStep, Period};
use crate::tables::import::rules::Rules;
use crate::tables::import::timeline::length_question;
use crate::tables::limits::MOST_PERIODS;
use crate::tables::spelling::moment::{DateOrder, Moment};
use crate::tables::{Entry, Measure, Question, quote};
use chrono::{Datelike, NaiveDate, NaiveTime};
use std::sync::Arc;

/// Tables of what is under way. Their dates fall into the periods, and make none.
const SUPPLIES: [&str; 3] = ["receipts", "purchase_orders", "work_orders"];

impl Dating<'_, '_> {
    /// False if the references can be the periods themselves. `listed` are the widest table's.
    pub(super) fn make_periods(
        &mut self,
        listed: &[Arc<str>],
        heading_span: Option<Span>,
        hints: &mut Hints,
    ) -> bool {
        let has_weeks = |text: &Arc<str>| {
            matches!(Moment::read(text, DateOrder::DayFirst), Some(Moment::Month(_, 13..)))
        };
        let are_weeks = heading_span == Some(Span::Week) || self.given.iter().any(has_weeks);
        self.set_strays_aside(are_weeks, hints);
        let dated = |texts: &[Arc<str>]| -> Option<Vec<Dated>> {
            let is_counted = |text: &str| text.parse::<u8>().is_ok();
            texts
                .iter()
                .map(|it| self.dated(it, are_weeks && !is_counted(it), hints.near))
                .collect()
        };
        let has_year = self.given.iter().any(|text| self.dated(text, are_weeks, None).is_some());
        let Some(all) = dated(&self.given).filter(|_| has_year) else { return false };
        let of_tables = |is_wanted: &dyn Fn(usize) -> bool| {
            let columns: Vec<_> =
                self.columns.iter().copied().filter(|it| is_wanted(it.0)).collect();
            let mut texts = names::spellings(&self.intake.sheets.all, &columns).in_order;
            texts.retain(|text| self.dated(text, are_weeks, hints.near).is_some());
            dated(&texts).unwrap_or_default()
        };
        let schemas = &self.intake.sheets.schemas;
        let capacities =
            of_tables(&|at| schemas[at].columns.iter().any(|it| it.measure == Measure::Capacity));
        let (listed, work) =
            (dated(listed).unwrap_or_default(), of_tables(&|at| schemas[at].name == "work_orders"));
        let mut needs =
            [of_tables(&|at| !SUPPLIES.contains(&schemas[at].name)), listed.clone()].concat();
        if needs.is_empty() {
            needs.clone_from(&all);
        }
        let has_time = |it: &Dated| it.start.time() != NaiveTime::MIN;
        if hints.span.is_none() && listed.iter().chain(&capacities).any(has_time) {
            return false;
        }
        let has_shifts = !self.intake.sheets.get("shifts").is_blank();
        let shown = [&listed, &capacities]
            .into_iter()
            .filter(|it| it.len() > 1)
            .chain([&needs])
            .find_map(|it| run_of(it));
        let [first, last] = [Iterator::min, Iterator::max]
            .map(|end| end(needs.iter().map(day)).unwrap_or_default());
        self.ask_start(hints, (first, work.iter().map(day).min()), shown.is_none());
        let first = hints.plan_start.map_or(first, |start| start.date());
        let length = (last - first).num_days();
        let is_open = shown.is_none() && (has_shifts || length >= MOST_PERIODS as i64);
        let likeliest =
            shown.unwrap_or(if is_open && length > 28 { Span::Week } else { Span::Day });
        let span = self.ask_length(likeliest, is_open, hints);
        let is_run = run_of(&all) == Some(span)
            && all.iter().all(|it| !has_time(it) && it.span == all[0].span);
        if is_run
            && hints.plan_start.is_none()
            && !(has_shifts && span == Span::Day)
            && hints.span.is_none()
        {
            return false;
        }

        let last = needs
            .iter()
            .map(|it| it.end().pred_opt().unwrap_or(last))
            .max()
            .unwrap_or(last)
            .max(first);
        let starts =
            std::iter::successors(Some(span.floor(first)), |&start| Some(span.after(start)));
        let starts: Vec<NaiveDate> =
            starts.take_while(|&start| start <= last).take(MOST_PERIODS + 1).collect();
        if starts.len() > MOST_PERIODS {
            let cause =
                format!("the dates from {first} to {last} make more than {MOST_PERIODS} periods");
            let farthest =
                self.given[all.iter().position(|it| day(it) == last).unwrap_or(0)].clone();
            let error = self.periods().error_at(
                &farthest,
                cause,
                "Correct the date, or use longer periods.",
            );
            self.intake.findings.errors.push(error);
        }
        let timeline = &mut self.intake.timeline;
        (timeline.is_made, timeline.is_span_new) = (true, shown != Some(span));
        timeline.uncut = Some(midnight(starts[0]));
        timeline.last_weekday = needs
            .iter()
            .map(|it| day(it).weekday().num_days_from_monday() as usize)
            .max()
            .unwrap_or(0);
        let period = |&start: &NaiveDate| {
            let name: Arc<str> =
                hints.plan_start.map_or(start, |it| it.date().max(start)).to_string().into();
            Period { name: name.clone(), spellings: vec![name] }
        };
        let (periods, own) = (starts.iter().take(MOST_PERIODS).map(period).collect(), self.own);
        self.periods().fill(own, periods);
        hints.span = Some(span);
        true
    }

    /// "ASAP" among dates must not turn them all into mere names. Validation points at it.
    fn set_strays_aside(&mut self, are_weeks: bool, hints: &Hints) {
        let given = self.given.iter().filter(|it| self.dated(it, are_weeks, hints.near).is_some());
        let dates: Vec<Arc<str>> = given.cloned().collect();
        let strays = self.given.len() - dates.len();
        let is_stated = hints.span.is_some() || hints.plan_start.is_some();
        let has_year = dates.iter().any(|it| self.dated(it, are_weeks, None).is_some());
        if has_year && dates.len() >= strays * if is_stated { 1 } else { 4 } {
            self.given = dates;
        }
    }

    /// A list of open orders has dates in the past, and does not say which.
    fn ask_start(
        &mut self,
        hints: &mut Hints,
        (first, work): (NaiveDate, Option<NaiveDate>),
        is_scattered: bool,
    ) {
        let sheets = &self.intake.sheets;
        if !sheets.setting(Rules::PLAN_START).is_empty() {
            return;
        }
        let is_live = ["shifts", "purchase_orders", "work_orders"]
            .iter()
            .any(|it| !sheets.get(it).is_blank())
            || sheets.get("demand").fills("done");
        let from = |day: NaiveDate| (day.to_string(), format!("The plan starts on {day}"));
        let mut choices = vec![(
            Rules::FIRST_DATE.to_owned(),
            format!("Nothing is overdue: plan from the first date, {first}"),
        )];
        // Work that is under way is due from about today on.
        choices.splice(..0, work.filter(|&work| work > first).map(from));
        let (text, cause) =
            (self.given[0].clone(), "the files do not say when the plan starts".to_owned());
        let error =
            self.periods().error_at(&text, cause, "Give --plan-start, or the setting plan_start.");
        let question = Question::new(Rules::PLAN_START, error, choices).or_enter(Entry::Date);
        let answer = self.intake.findings.ask(if is_live && is_scattered {
            question
        } else {
            question.optional()
        });
        hints.plan_start = read_date(&answer);
    }

    fn ask_length(&mut self, likeliest: Span, is_open: bool, hints: &Hints) -> Span {
        if let Some(span) =
            hints.span.filter(|_| !self.intake.sheets.setting(Rules::PERIOD_LENGTH).is_empty())
        {
            return span;
        }
        let text = self.given[0].clone();
        let cause = format!("dates such as {} must fall into periods", quote(&text));
        let error = self.periods().error_at(
            &text,
            cause,
            "Give --period-length, or the setting period_length.",
        );
        let question = length_question(likeliest, error);
        let answer = self.intake.findings.ask(if is_open { question } else { question.optional() });
        Span::named(&answer).unwrap_or(likeliest)
    }
}

fn day(dated: &Dated) -> NaiveDate {
    dated.start.date()
}

/// The length of the periods that these dates are a run of. Weeks and months may have gaps, and
/// days only weekends.
pub(super) fn run_of(dated: &[Dated]) -> Option<Span> {
    let mut days: Vec<_> = dated.iter().map(|it| midnight(day(it))).collect();
    days.sort_unstable();
    days.dedup();
    let is_unbroken = |workdays: u32| {
        let (first, last) = (days[0].date(), days[days.len() - 1].date());
        let all = first.iter_days().take_while(|&day| day <= last);
        all.filter(|day| day.weekday().num_days_from_monday() < workdays)
            .eq(days.iter().map(|it| it.date()))
    };
    match (dated.iter().filter_map(|it| it.span).min(), days.len()) {
        (Some(span), _) => Some(span),
        (None, 0) => None,
        (None, 1) => Some(Span::Day),
        _ => match DateStep::of(&days) {
            Some(DateStep::Week) => Some(Span::Week),
            Some(_) => Some(Span::Month),
            None => (5..=7).any(is_unbroken).then_some(Span::Day),
        },
    }
}
