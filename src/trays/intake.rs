//! What reading does for a hospital's export: owning costs by the year, and blanks under a limit.

use super::schema::NOT_MODELLED;
use crate::tables::calendar::read_date;
use crate::tables::import::{Import, Intake, KEEP, Sheets};
use crate::tables::spelling::unit::Base;
use crate::tables::{
    Cell, Entry, Findings, InputError, Question, SETTINGS, quote, some_of, without_noise,
};
use std::collections::HashSet;

pub(super) const IMPORT: Import =
    Import { feeds: &[], not_modelled: NOT_MODELLED, prepare: |_| {}, complete, doubt };

const OWNING: [(&str, &str); 3] =
    [(SETTINGS, "tray_cost"), (SETTINGS, "tray_type_cost"), ("instruments", "ownership_cost")];

/// Brings each owning cost to the time that the others are for.
fn complete(intake: &mut Intake) {
    let Intake { sheets, findings, .. } = intake;
    let is_yearly = sheets.setting("owning_costs").text().eq_ignore_ascii_case("year");
    let mut days = if is_yearly { Some(365.0) } else { sheets.setting("schedule_days").number() };
    for (table, column) in OWNING {
        sheets.edit(table, |sheet, others| {
            for row in 0..sheet.rows.len() {
                let Cell::Measured(cost, unit) = *sheet.cell(row, column) else { continue };
                let Some(length) = unit.over.and_then(|over| over.in_units_of(Base::DAY)) else {
                    continue;
                };
                let place = sheet.error_in(row, column, format!("{column} is {unit}"), "");
                let days = *days.get_or_insert_with(|| schedule_days(others, place, findings));
                sheet.put(row, column, without_noise(cost * days / length));
                findings.assume(format!(
                    "{column} is {unit}, and is charged for {days} of its {} days.",
                    without_noise(length)
                ));
            }
        });
    }
}

/// From its first date to its last. `place` says what needs it.
fn schedule_days(sheets: &Sheets, place: InputError, findings: &mut Findings) -> f64 {
    let schedule = sheets.get("schedule");
    let names: HashSet<_> =
        (0..schedule.rows.len()).map(|row| schedule.cell(row, "day").text()).collect();
    let dates: Vec<_> =
        names.iter().map(|name| read_date(name)).collect::<Option<_>>().unwrap_or_default();
    if let Some((first, last)) = dates.iter().min().zip(dates.iter().max()) {
        return (last.date() - first.date()).num_days() as f64 + 1.0;
    }
    let cause = format!("{}, and it is not known how many days the schedule is for", place.cause);
    let error = InputError { cause, remedy: "Give the setting schedule_days.".to_owned(), ..place };
    let usual = if names.is_empty() { 365 } else { names.len() };
    let question = Question::new(
        "schedule_days",
        error,
        [(usual.to_string(), format!("It is for {usual} days"))],
    );
    findings.ask(question.or_enter(Entry::Number)).parse().unwrap_or(usual as f64)
}

/// An instrument without a weight would pass any limit.
fn doubt(sheets: &mut Sheets, findings: &mut Findings) {
    sheets.doubt_no_demand(&["schedule", "peaks"], findings);
    for (column, limit) in [("weight", "max_weight"), ("volume", "max_volume")] {
        sheets.edit("instruments", |instruments, others| {
            let rows = || 0..instruments.rows.len();
            let blank: Vec<usize> =
                rows().filter(|&row| instruments.cell(row, column).is_empty()).collect();
            let largest =
                rows().filter_map(|row| instruments.cell(row, column).number()).reduce(f64::max);
            let (Some(&first), Some(largest), false) =
                (blank.first(), largest, others.setting(limit).is_empty())
            else {
                return;
            };
            let names = some_of(
                blank.iter().map(|&row| quote(&instruments.cell(row, "instrument").text())),
                3,
            );
            let error = instruments.error_in(
                first,
                column,
                format!("there is a {limit}, and no {column} for {names}"),
                "Enter it.",
            );
            let choices = [
                (largest.to_string(), format!("Take the largest of the others, {largest}")),
                (KEEP.to_owned(), "Take 0".to_owned()),
            ];
            if let Ok(figure) = findings
                .ask(Question::new(column, error, choices).or_enter(Entry::Number))
                .parse::<f64>()
            {
                blank.into_iter().for_each(|row| instruments.put(row, column, figure));
            }
        });
    }
}
