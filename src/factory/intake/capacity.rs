//! Each resource's time in each period: from its rows of capacity, or else from its shifts.

use super::shifts::{Downtime, Owner, Shift, Stretch, read_downtime, read_holidays, read_shifts};
use super::{groups_by, name, number, rows_by};
use crate::tables::calendar::{Calendar, Hints, Span, midnight};
use crate::tables::import::{Intake, KEEP, Timeline, days_of_row};
use crate::tables::spelling::time::Weekdays;
use crate::tables::spelling::unit::Base;
use crate::tables::{Cell, Findings, InputError, Question, SKIP, Sheet, quote, without_noise};
use chrono::{Datelike, Days, NaiveDate};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// When one resource stands still.
struct Closed<'a> {
    holidays: Vec<&'a Range<NaiveDate>>,
    downtime: Vec<&'a Downtime>,
}

impl Closed<'_> {
    fn is_holiday(&self, day: NaiveDate) -> bool {
        self.holidays.iter().any(|days| days.contains(&day))
    }

    fn stretches(&self) -> impl Iterator<Item = &Stretch> + Clone {
        self.downtime
            .iter()
            .filter_map(|it| if let Downtime::Between(it) = it { Some(it) } else { None })
    }

    /// For a resource without shifts, whose day may lie anywhere within its 24 hours.
    fn is_all_day(&self, day: NaiveDate) -> bool {
        let covers =
            |it: &Stretch| it.start <= midnight(day) && it.end >= midnight(day + Days::new(1));
        self.is_holiday(day) || self.stretches().any(covers)
    }
}

fn scale_of(resources: &Sheet, row: usize) -> f64 {
    ["machines", "efficiency"].iter().map(|it| number(resources, row, it).unwrap_or(1.0)).product()
}

/// Unlike the hours of a shift, a capacity that is given may be that of all machines already.
pub(super) fn scale_given(intake: &mut Intake) {
    let Intake { sheets, findings, .. } = intake;
    sheets.edit("capacity", |sheet, others| {
        let resources = others.get("resources");
        let mut scaled = rows_by(resources, "resource");
        scaled.retain(|_, row| scale_of(resources, *row) != 1.0);
        for row in (0..sheet.rows.len()).filter(|_| !scaled.is_empty()) {
            let (resource, time) = (name(sheet, row, "resource"), sheet.cell(row, "time"));
            let Some((&own, figure)) = scaled.get(&resource).zip(time.figure()) else { continue };
            let cause = format!(
                "{} has a number of machines or an efficiency beside its capacity",
                quote(&resource)
            );
            let error = sheet.error_in(row, "time", cause, "Keep only the capacity.");
            let choices = [
                ("multiply", "Capacities are multiplied by them"),
                (KEEP, "Capacities allow for them already"),
            ];
            if findings.ask(Question::new("machines", error, choices)) == KEEP {
                return;
            }
            let time = time.with_figure(without_noise(figure * scale_of(resources, own)));
            sheet.put(row, "time", time);
        }
    });
}

pub(super) fn work_out(intake: &mut Intake) {
    let Intake { sheets, findings, timeline, time_unit, .. } = intake;
    let [given, shifts, holidays, downtime] =
        ["capacity", "shifts", "holidays", "downtime"].map(|it| sheets.get(it));
    let has_spans = (0..given.rows.len()).any(|row| {
        matches!(given.cell(row, "time"), Cell::Measured(..)) || days_of_row(given, row).is_some()
    });
    let has_calendar = [shifts, holidays, downtime].iter().any(|it| !it.is_blank());
    if timeline.periods.is_empty()
        || !(has_spans || has_calendar || timeline.is_made || timeline.uncut.is_some())
    {
        return;
    }
    let hour = time_unit.and_then(|unit| Base::HOUR.in_units_of(unit)).unwrap_or(1.0);
    let shifts = read_shifts(shifts, hour, timeline, findings);
    let (holidays, downtime) = (
        read_holidays(holidays, timeline, findings),
        read_downtime(downtime, hour, timeline, findings),
    );
    let calendar = timeline
        .calendar
        .clone()
        .or_else(|| undated_calendar(sheets.get("shifts"), timeline, findings));
    for table in ["holidays", "downtime"]
        .into_iter()
        .filter(|it| timeline.calendar.is_none() && !sheets.get(it).is_blank())
    {
        let error = sheets.get(table).error(
            (0, 0),
            "the periods have no dates to set this against".to_owned(),
            "Give --plan-start and --period-length.",
        );
        findings.ask(Question::new(
            format!("undated:{table}"),
            error,
            [(SKIP, format!("Plan without the {table}"))],
        ));
    }
    sheets.edit("capacity", |sheet, others| {
        let (resources, mut is_kept) = (others.get("resources"), vec![true; sheet.rows.len()]);
        let given: HashMap<String, Vec<usize>> = groups_by(sheet, "resource")
            .into_iter()
            .map(|rows| (name(sheet, rows[0], "resource"), rows))
            .collect();
        let mut worked_out = Vec::new();
        for row in 0..resources.rows.len() {
            let (resource, rows) =
                (name(resources, row, "resource"), given.get(&name(resources, row, "resource")));
            let own = calendar_of(resources, row, &shifts, rows.is_some(), findings);
            let is_own =
                |owner: &Owner| timeline.calendar.is_some() && owner.includes(&resource, &own);
            let closed = Closed {
                holidays: holidays.iter().filter(|it| is_own(&it.0)).map(|it| &it.1).collect(),
                downtime: downtime.iter().filter(|it| is_own(&it.0)).map(|it| &it.1).collect(),
            };
            let mut times = stated(
                sheet,
                rows.map_or(&[], Vec::as_slice),
                &closed,
                timeline,
                findings,
                &mut is_kept,
            );
            if let Some(calendar) = &calendar {
                let mut own: Vec<&Shift> =
                    shifts.iter().filter(|it| it.owner.includes(&resource, &own)).collect();
                // A resource's own shifts go before those for all.
                if own.iter().any(|it| it.owner.is_resource()) {
                    own.retain(|it| it.owner.is_resource());
                }
                let scale = scale_of(resources, row);
                for (period, time) in times.iter_mut().enumerate() {
                    *time = match *time {
                        Some(time) => {
                            Some(time - hour * hours_down(&closed, calendar, period, time / hour))
                        }
                        None => (!own.is_empty()).then(|| {
                            hour * scale * hours_in_shifts(&own, &closed, calendar, period)
                        }),
                    };
                }
                take_off_lasting(&mut times, &closed, calendar, hour);
            }
            worked_out.push((resource, times));
        }
        sheet.retain_rows(&is_kept);
        sheet.open_column("period");
        for (resource, times) in worked_out {
            for (period, time) in timeline
                .periods
                .iter()
                .zip(times)
                .filter_map(|(period, time)| Some((period, time?)))
            {
                sheet.push([
                    ("resource", (&resource).into()),
                    ("period", Cell::Text(period.clone())),
                    ("time", without_noise(time.max(0.0)).into()),
                ]);
            }
        }
    });
    if !shifts.is_empty() {
        findings.assume("A capacity that is not given is the time of the shifts, less breaks, holidays and downtime.".to_owned());
    } else if has_calendar {
        findings.assume("Holidays and downtime are taken off the capacities.".to_owned());
    }
    if timeline.uncut.is_some() && timeline.plan_start.is_some() {
        findings.assume(
            "The first period has only the capacity that lies after the plan's start.".to_owned(),
        );
    }
}

/// Shifts repeat each week, so any Monday serves to count their hours.
fn undated_calendar(
    shifts: &Sheet,
    timeline: &mut Timeline,
    findings: &mut Findings,
) -> Option<Calendar> {
    (!shifts.is_blank()).then_some(())?;
    let span = timeline.span_for(
        Span::Week,
        || shifts.error_in(0, "start", "the shifts give the capacity".to_owned(), ""),
        findings,
    );
    let weekday =
        |name: &str| crate::tables::spelling::time::read_weekdays(name)?.iter().position(|&is| is);
    let first = weekday(&timeline.periods[0])
        .filter(|_| span == Span::Day && !timeline.periods[0].contains(char::is_numeric));
    let monday = NaiveDate::from_ymd_opt(2024, 1, 1)?;
    let hints = Hints {
        span: Some(span),
        plan_start: Some(midnight(monday + Days::new(first.unwrap_or(0) as u64))),
        ..Hints::default()
    };
    let counted: Vec<String> =
        (1..=timeline.periods.len()).map(|count| count.to_string()).collect();
    Calendar::new(&counted, hints)
}

/// The name of a resource's calendar. Without one it has the only one, or is asked about.
fn calendar_of(
    resources: &Sheet,
    row: usize,
    shifts: &[Shift],
    has_rows: bool,
    findings: &mut Findings,
) -> String {
    let [resource, stated] = ["resource", "calendar"].map(|it| name(resources, row, it));
    if has_rows
        || shifts.is_empty()
        || shifts.iter().any(|it| it.owner.includes(&resource, &stated))
    {
        return stated;
    }
    let mut seen = HashSet::new();
    let names = shifts.iter().filter(|it| !it.owner.is_resource()).map(|it| &it.owner.calendar);
    let names: Vec<&String> = names.filter(|&name| seen.insert(name)).collect();
    if let ([only], "") = (&names[..], stated.as_str()) {
        return (*only).clone();
    }
    let error: InputError = resources.error_in(
        row,
        "resource",
        format!("no shifts are given for {}", quote(&resource)),
        "Name its calendar, or give it shifts.",
    );
    let choices =
        names.iter().map(|name| (name.as_str(), format!("It works the shifts of {}", quote(name))));
    findings.ask(Question::new(
        format!("calendar:{resource}"),
        error,
        choices.chain([(SKIP, "It does not work".to_owned())]),
    ))
}

/// By period, from a resource's rows of capacity. Faulty rows stay, for validation to find.
fn stated(
    sheet: &Sheet,
    rows: &[usize],
    closed: &Closed,
    timeline: &Timeline,
    findings: &mut Findings,
    is_kept: &mut [bool],
) -> Vec<Option<f64>> {
    let (mut times, mut general) = (vec![None; timeline.periods.len()], None);
    let (mut by_day, mut dated) = (HashMap::<NaiveDate, f64>::new(), HashSet::new());
    let is_open = |day: NaiveDate| !closed.is_all_day(day);
    let positions = timeline.positions();
    for &row in rows {
        let Some((time, per)) = timeline.capacity_in(sheet.cell(row, "time")) else { continue };
        let mut workdays =
            || timeline.workdays(|| sheet.error_in(row, "time", String::new(), ""), findings);
        match (days_of_row(sheet, row), positions.get(&*sheet.cell(row, "period").text()).copied())
        {
            (Some(days), _) if dated.insert(days.start) => {
                by_day.extend(spread(time, per, days, &mut workdays))
            }
            (None, Some(at)) if times[at].is_none() => {
                times[at] = Some(time * timeline.share(at, per, &is_open, &mut workdays))
            }
            (None, None) if general.is_none() && sheet.cell(row, "period").is_empty() => {
                general = Some((row, time, per))
            }
            _ => continue,
        }
        is_kept[row] = false;
    }
    for (period, time) in times.iter_mut().enumerate().filter(|(_, time)| time.is_none()) {
        let days = timeline.calendar.iter().flat_map(|calendar| calendar.days(period));
        let own = days.filter_map(|day| Some(by_day.get(&day)? * f64::from(is_open(day))));
        let usual = general.map(|(row, time, per)| {
            let place = || sheet.error_in(row, "time", String::new(), "");
            let per = per.or_else(|| timeline.capacity_span(place, findings));
            let counts = |day: NaiveDate| is_open(day) && !by_day.contains_key(&day);
            time * timeline.share(period, per, &counts, &mut || timeline.workdays(place, findings))
        });
        *time = own.chain(usual).reduce(|sum, more| sum + more);
    }
    times
}

/// A time for one day, or evenly for the days that are worked of several.
fn spread(
    time: f64,
    per: Option<Span>,
    days: Range<NaiveDate>,
    workdays: &mut dyn FnMut() -> Weekdays,
) -> Vec<(NaiveDate, f64)> {
    let all: Vec<NaiveDate> = days.start.iter_days().take_while(|day| days.contains(day)).collect();
    let worked = if all.len() > 1 { workdays() } else { [true; 7] };
    let is_worked = |day: &NaiveDate| worked[day.weekday().num_days_from_monday() as usize];
    let each = if per == Some(Span::Day) {
        time
    } else {
        time / all.iter().filter(|it| is_worked(it)).count().max(1) as f64
    };
    all.iter().map(|day| (*day, if is_worked(day) { each } else { 0.0 })).collect()
}

fn hours_in_shifts(shifts: &[&Shift], closed: &Closed, calendar: &Calendar, period: usize) -> f64 {
    let (start, end) = (calendar.edges[period], calendar.edges[period + 1]);
    let by_the_clock = calendar.span.is_none();
    // A night shift that began before the plan, or before a period that is itself a shift.
    let eve = start.date().pred_opt().filter(|_| by_the_clock || period == 0);
    let days = eve
        .into_iter()
        .chain(calendar.days(period))
        .chain((by_the_clock && end.date() > start.date()).then_some(end.date()));
    let days = days.filter(|&day| !closed.is_holiday(day));
    let mut parts: Vec<(Stretch, f64)> =
        days.flat_map(|day| shifts.iter().flat_map(move |shift| shift.on(day))).collect();
    parts.sort_by_key(|(part, _)| part.start);
    let (mut hours, mut reached) = (0.0, start);
    for (part, worked) in parts {
        // Shifts may overlap, and a machine runs only once.
        let part = part.start.max(reached)..if by_the_clock { part.end.min(end) } else { part.end };
        reached = reached.max(part.end);
        hours += worked * (length(&part) - covered(&part, closed.stretches()));
    }
    hours
}

fn length(stretch: &Stretch) -> f64 {
    (stretch.end - stretch.start).num_seconds().max(0) as f64 / 3_600.0
}

/// The hours of a stretch that lie in any of the others.
fn covered<'a>(stretch: &Stretch, others: impl Iterator<Item = &'a Stretch>) -> f64 {
    let mut others: Vec<&Stretch> = others.collect();
    others.sort_by_key(|other| other.start);
    let (mut hours, mut reached) = (0.0, stretch.start);
    for other in others {
        hours += length(&(other.start.max(reached)..other.end.min(stretch.end)));
        reached = reached.max(other.end);
    }
    hours
}

/// Of the days that are not closed as a whole. A day loses no more than its share of `hours`.
fn hours_down(closed: &Closed, calendar: &Calendar, period: usize, hours: f64) -> f64 {
    let (start, end) = (calendar.edges[period], calendar.edges[period + 1]);
    let days = || calendar.days(period).filter(|&day| !closed.is_all_day(day));
    let weekdays = days().filter(|day| day.weekday().num_days_from_monday() < 5).count();
    let lost = |day: NaiveDate| {
        let stretch = midnight(day).max(start)..midnight(day + Days::new(1)).min(end);
        covered(&stretch, closed.stretches()).min(hours / weekdays.max(1) as f64)
    };
    days().map(lost).sum()
}

/// What one period has no time for is taken off the next.
fn take_off_lasting(times: &mut [Option<f64>], closed: &Closed, calendar: &Calendar, hour: f64) {
    for downtime in &closed.downtime {
        let &Downtime::Lasting(day, hours) = *downtime else { continue };
        let mut left = if day < calendar.edges[0].date() { 0.0 } else { hours * hour };
        for time in times.iter_mut().skip(calendar.period_of(midnight(day))).flatten() {
            let taken = left.min(time.max(0.0));
            (*time, left) = (*time - taken, left - taken);
        }
    }
}
