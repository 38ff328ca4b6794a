//! When each resource works: its shifts, less breaks, holidays and downtime.

use super::{name, number};
use crate::factory::schema::feeds::WEEKDAYS;
use crate::tables::calendar::midnight;
use crate::tables::import::{Intake, Timeline};
use crate::tables::spelling::name::loose;
use crate::tables::spelling::number::{self as spelling, DecimalMark};
use crate::tables::spelling::state::yes_or_no;
use crate::tables::spelling::time::{Weekdays, read_hours, read_weekdays, read_window};
use crate::tables::spelling::unit::Base;
use crate::tables::{Cell, Findings, InputError, Measure, Question, Sheet, quote, without_noise};
use chrono::{Datelike, Days, NaiveDate, NaiveDateTime, TimeDelta};
use std::ops::Range;

pub(super) type Stretch = Range<NaiveDateTime>;

/// Whom a row of shifts, holidays or downtime is for. With neither name, it is for all.
pub(super) struct Owner {
    resource: String,
    pub calendar: String,
}

impl Owner {
    fn of(sheet: &Sheet, row: usize) -> Self {
        Self { resource: name(sheet, row, "resource"), calendar: name(sheet, row, "calendar") }
    }

    /// A calendar may be named after its resource.
    pub fn includes(&self, resource: &str, calendar: &str) -> bool {
        match self.resource.as_str() {
            "" => {
                self.calendar.is_empty()
                    || [calendar, resource].iter().any(|it| loose(it) == loose(&self.calendar))
            }
            own => own == resource,
        }
    }

    pub fn is_resource(&self) -> bool {
        !self.resource.is_empty()
    }
}

/// Its times are hours since the midnight before it starts.
pub(super) struct Shift {
    pub owner: Owner,
    days: Weekdays,
    /// Without the breaks whose times are known.
    parts: Vec<Range<f64>>,
    /// The share of those that the other breaks leave.
    worked: f64,
}

impl Shift {
    /// Each with the share of it that is worked.
    pub fn on(&self, day: NaiveDate) -> impl Iterator<Item = (Stretch, f64)> {
        let is_worked = self.days[day.weekday().num_days_from_monday() as usize];
        let parts = self.parts.iter().filter(move |_| is_worked);
        parts.map(move |part| (at_hour(day, part.start)..at_hour(day, part.end), self.worked))
    }
}

fn at_hour(day: NaiveDate, hour: f64) -> NaiveDateTime {
    midnight(day) + TimeDelta::seconds((3_600.0 * hour.clamp(0.0, 1e6)).round() as i64)
}

/// 6.30 is half past six more often than 6.3 hours, while 6.5 and 6.25 are hours.
pub(super) fn read_dotted_times(sheet: &mut Sheet, findings: &mut Findings) {
    let columns = ["start", "end", "break_start", "break_end"].map(|it| sheet.find(it));
    let cells = columns
        .into_iter()
        .flatten()
        .flat_map(|at| (0..sheet.rows.len()).map(move |row| (row, at)));
    let with_number = |(row, at): (usize, usize)| match sheet.rows[row].get(at)? {
        Cell::Number(hour) => Some(((row, at), *hour, without_noise(100.0 * hour) % 100.0)),
        _ => None,
    };
    let times: Vec<_> = cells.filter_map(with_number).collect();
    let are_minutes = times.iter().all(|&(.., minutes)| minutes < 60.0 && minutes % 5.0 == 0.0);
    let Some(&(place, hour, _)) = times.iter().find(|it| are_minutes && it.2 % 25.0 != 0.0) else {
        return;
    };
    let error =
        sheet.error(place, format!("{hour:.2} can be read in two ways"), "Write it as in 06:30.");
    let choices = [("clock", "Hours and minutes"), ("hours", "Hours with decimals")];
    if findings.ask(Question::new("shift_times", error, choices)) == "clock" {
        for ((row, at), hour, minutes) in times {
            sheet.rows[row][at] = (hour.trunc() + minutes / 60.0).into();
        }
    }
}

/// So that a timed plan begins when the first shift does.
pub(super) fn begin_day_with_shifts(intake: &mut Intake) {
    let shifts = intake.sheets.get("shifts");
    let start = |row: usize| {
        shifts
            .cell(row, "start")
            .figure()
            .or(read_window(&name(shifts, row, "hours")).map(|it| it.0))
    };
    let earliest =
        (0..shifts.rows.len()).filter_map(start).reduce(f64::min).filter(|&hour| hour < 24.0);
    if let Some(hour) = earliest.filter(|_| intake.sheets.setting("day_start").is_empty()) {
        intake.sheets.set("day_start", hour);
    }
}

/// `hour` is an hour in the instance's unit of time.
pub(super) fn read_shifts(
    sheet: &Sheet,
    hour: f64,
    timeline: &Timeline,
    findings: &mut Findings,
) -> Vec<Shift> {
    let mut shifts = Vec::new();
    for row in 0..sheet.rows.len() {
        match shifts_in_row(sheet, row, hour, timeline, findings) {
            Ok(more) => shifts.extend(more),
            Err(error) => findings.errors.push(error),
        }
    }
    shifts
}

fn shifts_in_row(
    sheet: &Sheet,
    row: usize,
    hour: f64,
    timeline: &Timeline,
    findings: &mut Findings,
) -> Result<Vec<Shift>, InputError> {
    let fault = |column: &str, form: &str| {
        let cause = match name(sheet, row, column).as_str() {
            "" => "the value is missing".to_owned(),
            text => format!("{} cannot be read", quote(text)),
        };
        sheet.error_in(row, column, cause, &format!("Write it as in {form}."))
    };
    let length =
        |text: &str| read_hours(text).or(Some(spelling::read(text)?.with(DecimalMark::Point)));
    let start = number(sheet, row, "start");
    let window = |text: &str| {
        read_window(text)
            .or_else(|| Some((start.unwrap_or(0.0), start.unwrap_or(0.0) + length(text)?)))
    };
    let usual = || match (start, number(sheet, row, "end")) {
        (Some(start), Some(end)) if start.max(end) > 24.0 => {
            Err(fault(if start > 24.0 { "start" } else { "end" }, "06:00"))
        }
        (Some(start), Some(end)) => Ok((start, end)),
        _ if sheet.cell(row, "hours").is_empty() => Err(fault("end", "14:00")),
        _ => window(&name(sheet, row, "hours")).ok_or_else(|| fault("hours", "06:00-14:00")),
    };
    let mut times = Vec::new();
    for (at, column) in
        WEEKDAYS.iter().enumerate().filter(|(_, it)| !sheet.cell(row, it.name).is_empty())
    {
        let (text, days) = (name(sheet, row, column.name), std::array::from_fn(|day| day == at));
        match yes_or_no(&text) {
            Some(true) => times.push((days, usual()?)),
            Some(false) => {}
            None if spelling::is_dash(&text) => {}
            None => {
                times.push((days, window(&text).ok_or_else(|| fault(column.name, "06:00-14:00"))?))
            }
        }
    }
    if WEEKDAYS.iter().all(|column| sheet.find(column.name).is_none()) {
        let days = match name(sheet, row, "days").as_str() {
            "" => timeline.workdays(|| sheet.error_in(row, "start", String::new(), ""), findings),
            text => read_weekdays(text).ok_or_else(|| fault("days", "Mon-Fri"))?,
        };
        times.push((days, usual()?));
    }
    let (mut breaks, mut untimed) =
        (Vec::new(), number(sheet, row, "break_time").unwrap_or(0.0) / hour);
    breaks.extend(number(sheet, row, "break_start").zip(number(sheet, row, "break_end")));
    for text in name(sheet, row, "breaks")
        .split([',', ';', '+', '\n'])
        .map(str::trim)
        .filter(|it| !it.is_empty() && !spelling::is_dash(it))
    {
        match read_window(text) {
            Some(window) => breaks.push(window),
            None => {
                untimed += break_length(text, (sheet, row), findings)
                    .ok_or_else(|| fault("breaks", "10:00-10:30 or 30 min"))?
            }
        }
    }
    let shift = |(days, (start, end)): (Weekdays, (f64, f64))| {
        let mut parts = vec![Range { start, end: if end > start { end } else { end + 24.0 } }];
        for &(from, to) in &breaks {
            let from = if from < start { from + 24.0 } else { from };
            let to = from + (to - from).rem_euclid(24.0);
            parts = parts
                .into_iter()
                .flat_map(|it| [it.start..it.end.min(from), it.start.max(to)..it.end])
                .filter(|it| !it.is_empty())
                .collect();
        }
        let hours: f64 = parts.iter().map(|part| part.end - part.start).sum();
        Shift {
            owner: Owner::of(sheet, row),
            days,
            parts,
            worked: (1.0 - untimed / hours).max(0.0),
        }
    };
    Ok(times.into_iter().map(shift).collect())
}

/// In hours.
fn break_length(text: &str, (sheet, row): (&Sheet, usize), findings: &mut Findings) -> Option<f64> {
    if let Some(hours) = read_hours(text) {
        return Some(hours);
    }
    let (figure, unit) = spelling::split_ending(text).unwrap_or((text, ""));
    let figure = spelling::read(figure)?.with(DecimalMark::Point);
    let unit = match unit {
        "" if figure == 0.0 => "h".to_owned(),
        "" => {
            let error = sheet.error_in(
                row,
                "breaks",
                format!("the break {} has no unit", quote(text)),
                "Write it as in 30 min.",
            );
            findings.ask(Question::new(
                "breaks",
                error,
                [("min", "Breaks are in minutes"), ("h", "Breaks are in hours")],
            ))
        }
        unit => unit.to_owned(),
    };
    Some(figure * Measure::Time.unit_in(&unit)?.of?.in_units_of(Base::HOUR)?)
}

pub(super) fn read_holidays(
    sheet: &Sheet,
    timeline: &Timeline,
    findings: &mut Findings,
) -> Vec<(Owner, Range<NaiveDate>)> {
    let holiday = |row: usize| {
        let first = timeline.date_in(sheet, row, "date", findings)?.date();
        let last = timeline.date_in(sheet, row, "end", findings).map_or(first, |end| end.date());
        if last < first {
            findings.errors.push(sheet.error_in(
                row,
                "end",
                "it ends before it starts".to_owned(),
                "Correct one of the two.",
            ));
        }
        Some((Owner::of(sheet, row), first..last + Days::new(1)))
    };
    (0..sheet.rows.len()).filter_map(holiday).collect()
}

pub(super) enum Downtime {
    Between(Stretch),
    /// So many hours of work, from a day on.
    Lasting(NaiveDate, f64),
}

pub(super) fn read_downtime(
    sheet: &Sheet,
    hour: f64,
    timeline: &Timeline,
    findings: &mut Findings,
) -> Vec<(Owner, Downtime)> {
    let downtime = |row: usize| {
        let day = timeline.date_in(sheet, row, "date", findings).map(|it| it.date());
        let [from, to] = ["start", "end"].map(|column| read_hours(&name(sheet, row, column)));
        let start = match day.zip(from) {
            Some((day, hour)) => at_hour(day, hour),
            None => timeline.date_in(sheet, row, "start", findings).or(day.map(midnight))?,
        };
        let end = match to {
            Some(hour) => Some(at_hour(start.date(), hour))
                .map(|end| if end > start { end } else { end + Days::new(1) }),
            None => timeline
                .date_in(sheet, row, "end", findings)
                .map(|end| if end == midnight(end.date()) { end + Days::new(1) } else { end }),
        };
        if end.is_some_and(|end| end <= start) {
            findings.errors.push(sheet.error_in(
                row,
                "end",
                "it ends before it starts".to_owned(),
                "Correct one of the two.",
            ));
        }
        let downtime = match (end, number(sheet, row, "duration").map(|time| time / hour)) {
            (Some(end), _) => Downtime::Between(start..end),
            (None, Some(hours)) if start == midnight(start.date()) => {
                Downtime::Lasting(start.date(), hours)
            }
            (None, Some(hours)) => Downtime::Between(
                start..start + (at_hour(start.date(), hours) - midnight(start.date())),
            ),
            (None, None) => Downtime::Between(start..midnight(start.date() + Days::new(1))),
        };
        Some((Owner::of(sheet, row), downtime))
    };
    (0..sheet.rows.len()).filter_map(downtime).collect()
}
