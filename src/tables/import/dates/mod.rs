//! Settles the periods and what every date means, once for all tables.

mod making;
mod placing;

pub(crate) use placing::days_of_row;

use super::Target;
use super::intake::{Intake, Sheets};
use super::names::{self, Defined, Names};
use super::periods::Periods;
use super::rules::Rules;
use super::settle::Making;
use crate::tables::calendar::{Calendar, DATE_ORDER, Dated, Hints, Span, read_date, span_in_names};
use crate::tables::spelling::moment::{DateOrder, Moment, is_overdue, shown_order, write_date};
use crate::tables::{Accepts, InputError, PERIODS, SETTINGS, quote};
use std::sync::Arc;

pub(super) fn settle(
    intake: &mut Intake,
    makings: &[Making],
    target: &Target,
    defined: &mut Defined,
) {
    let Sheets { all, schemas } = &intake.sheets;
    let (columns, own) = (
        names::references(all, schemas, PERIODS),
        schemas.iter().position(|it| it.name == PERIODS),
    );
    let stated = |sheets: &Sheets, name: &str| sheets.setting(name).text().into_owned();
    let stated_order = [
        intake.findings.answer(Rules::DATES).unwrap_or_default(),
        &stated(&intake.sheets, DATE_ORDER.name),
        target.context.setting(DATE_ORDER.name),
    ]
    .into_iter()
    .find_map(DateOrder::named);
    let Some(own) = own else {
        let (sheets, findings) = (&mut intake.sheets.all[..], &mut *intake.findings);
        return Periods { sheets, columns, stated_order, findings }
            .align(defined.names(Some(PERIODS)));
    };
    let widest = makings.iter().map(|making| &making.periods_across).max_by_key(|it| it.len());
    let listed: Vec<Arc<str>> =
        widest.into_iter().flatten().filter(|it| !is_overdue(it)).cloned().collect();
    let across = makings.iter().flat_map(|making| making.periods_across.clone());
    let given =
        listed.iter().cloned().chain(across).chain(names::spellings(all, &columns).in_order);
    let given = given.filter(|text| !is_overdue(text)).collect::<Names>().in_order;
    let is_derived = names::texts(&all[own], 0).next().is_none();
    let heading_span = makings.iter().find_map(|making| making.span);

    let mut dating = Dating { intake, columns, own, stated_order, given };
    let files_start = stated(&dating.intake.sheets, Rules::PLAN_START);
    let mut hints = dating.hints(is_derived);
    if is_derived && !dating.make_periods(&listed, heading_span, &mut hints) {
        let given = dating.given.clone();
        dating.periods().derive(own, &given, listed.len(), heading_span);
    }
    defined.take_from(dating.intake.sheets.schemas[own], &dating.intake.sheets.all[own]);
    // A date that is a period's name may still be needed as the date.
    if !dating.intake.timeline.is_made {
        dating.periods().align(defined.names(Some(PERIODS)));
    }
    if !is_derived {
        dating.periods().review(own, defined.names(Some(PERIODS)));
    }
    let is_start_new = is_derived || read_date(&files_start) != hints.plan_start;
    let gone = dating.lay_out(hints, heading_span, is_start_new);
    defined.take_from(dating.intake.sheets.schemas[own], &dating.intake.sheets.all[own]);
    dating.place_dates(&gone, makings, hints);
}

struct Dating<'a, 'b> {
    intake: &'a mut Intake<'b>,
    /// The table and column of each reference to a period.
    columns: Vec<(usize, usize)>,
    /// The position of the table of periods.
    own: usize,
    stated_order: Option<DateOrder>,
    /// Each spelling of those references once.
    given: Vec<Arc<str>>,
}

impl Dating<'_, '_> {
    fn periods(&mut self) -> Periods<'_> {
        let (sheets, findings) = (&mut self.intake.sheets.all[..], &mut *self.intake.findings);
        Periods { sheets, columns: self.columns.clone(), stated_order: self.stated_order, findings }
    }

    /// A flag overrules the files.
    fn stated(&self, name: &str) -> String {
        let in_files = self.intake.sheets.setting(name).text();
        self.intake.findings.answer(name).unwrap_or(&in_files).to_owned()
    }

    /// What the files say of dates, with the order of day and month settled where it matters.
    fn hints(&mut self, is_derived: bool) -> Hints {
        let (Sheets { all, schemas }, mut others) = (&self.intake.sheets, Vec::new());
        for (at, (sheet, schema)) in all.iter().zip(schemas).enumerate() {
            let dates = schema.readable().filter(|it| matches!(it.accepts, Accepts::Date));
            others.extend(dates.filter_map(|it| Some((at, sheet.find(it.name)?))));
        }
        let dates = names::spellings(all, &others).in_order;
        let own: Names = names::texts(&all[self.own], 0).cloned().collect();
        let all: Vec<Arc<str>> = [&self.given[..], &dates, &own.in_order].concat();
        let start = self.stated(Rules::PLAN_START);
        let span = Span::named(&self.stated(Rules::PERIOD_LENGTH));
        // Dates that only name periods may mean anything.
        let is_placed = !start.is_empty() || span.is_some() || !dates.is_empty();
        let has_strays = is_derived && self.given.len() > 1;
        let mut periods = self.periods();
        periods.columns.extend(others);
        let order = (is_placed || has_strays).then(|| periods.order_of(&all));
        self.stated_order =
            order.or(self.stated_order).or_else(|| all.iter().find_map(|it| shown_order(it)));
        let plan_start = read_date(&start).or_else(|| Some(self.dated(&start, false, None)?.start));
        let near =
            plan_start.or_else(|| all.iter().find_map(|it| read_date(it))).map(|it| it.date());
        Hints { order: self.stated_order, span, plan_start, near }
    }

    fn dated(&self, text: &str, are_weeks: bool, near: Option<chrono::NaiveDate>) -> Option<Dated> {
        Dated::of(
            &Moment::read(text, self.stated_order.unwrap_or(DateOrder::DayFirst))?,
            are_weeks,
            near,
        )
    }

    /// Places the periods in time, and takes out those that end before the plan starts. Returns
    /// their names, each with its place in time.
    fn lay_out(
        &mut self,
        mut hints: Hints,
        heading_span: Option<Span>,
        is_start_new: bool,
    ) -> Vec<(Arc<str>, Dated)> {
        let mut periods =
            names::texts(&self.intake.sheets.all[self.own], 0).cloned().collect::<Names>().in_order;
        let (stated_span, by_names) = (hints.span, span_in_names(&periods));
        let is_counted = periods.iter().all(|name| name.parse::<u32>().is_ok());
        hints.span = hints.span.or(heading_span.filter(|_| is_counted));
        let mut calendar = Calendar::new(&periods, hints);
        let span = calendar.as_ref().map_or(by_names.or(hints.span), |calendar| calendar.span);
        if let Some(stated) = stated_span.filter(|&stated| span.is_none_or(|span| span != stated)) {
            let cause = format!(
                "the period_length is {}, and the table periods has other periods",
                stated.word()
            );
            let error = InputError::new("", cause, "Leave out one of the two.").in_table(PERIODS);
            self.intake
                .findings
                .errors
                .push(self.intake.sheets.all[self.own].origin.frame.whole(error));
        }
        let mut gone = Vec::new();
        if let (Some(calendar), Some(start)) = (&mut calendar, hints.plan_start) {
            let over = calendar.edges[1..].partition_point(|&end| end <= start);
            if over == periods.len() {
                let cause =
                    format!("the plan starts on {}, after the last period", write_date(start));
                let error =
                    InputError::new("", cause, "Give an earlier plan_start, or later periods.");
                self.intake.findings.errors.push(error.in_table(SETTINGS));
            } else {
                let starts = calendar.edges.drain(..over).map(|start| Dated { start, span });
                gone.extend(periods.drain(..over).zip(starts));
                let uncut = self.intake.timeline.uncut.unwrap_or(calendar.edges[0]);
                calendar.begin_at(start);
                self.intake.timeline.uncut =
                    Some(uncut).filter(|&it| is_start_new && it < calendar.edges[0]);
            }
        }
        if let Some((last, _)) = gone.last() {
            let sheet = &mut self.intake.sheets.all[self.own];
            let keep: Vec<bool> = sheet
                .rows
                .iter()
                .map(|row| gone.iter().all(|it| *it.0 != *row[0].text()))
                .collect();
            sheet.retain_rows(&keep);
            self.intake
                .findings
                .assume(format!("The periods up to {} end before the plan starts.", quote(last)));
        }
        self.keep_settings(
            &periods,
            hints,
            stated_span.or(span.filter(|_| {
                self.intake.timeline.is_made || (is_counted && hints.plan_start.is_some())
            })),
        );
        let timeline = &mut self.intake.timeline;
        (timeline.periods, timeline.calendar, timeline.span) = (periods, calendar, span);
        (timeline.plan_start, timeline.order) = (hints.plan_start, hints.order);
        gone
    }

    /// So that the instance's calendar is the one that reading used.
    fn keep_settings(&mut self, periods: &[Arc<str>], hints: Hints, span: Option<Span>) {
        let sheets = &mut self.intake.sheets;
        hints
            .plan_start
            .into_iter()
            .for_each(|start| sheets.set(Rules::PLAN_START, &write_date(start)));
        span.into_iter().for_each(|span| sheets.set(Rules::PERIOD_LENGTH, span.word()));
        let is_open = |name: &Arc<str>| {
            Moment::read(name, DateOrder::DayFirst) != Moment::read(name, DateOrder::MonthFirst)
        };
        let needs_order =
            periods.iter().any(is_open) && periods.iter().all(|name| shown_order(name).is_none());
        hints
            .order
            .filter(|_| needs_order)
            .into_iter()
            .for_each(|order| sheets.set(DATE_ORDER.name, order.word()));
    }
}
