//! Orders: their priorities, the forecasts that they consume, and those that are under way.

use super::{name, number};
use crate::tables::calendar::midnight;
use crate::tables::import::{Intake, Timeline, days_of_row};
use crate::tables::spelling::heading::plain;
use crate::tables::spelling::words::list;
use crate::tables::{Cell, Sheet, without_noise};
use std::collections::HashMap;
use std::ops::RangeInclusive;

/// From the first to be served.
const PRIORITIES: [&[&str]; 4] = [
    list!("urgent critical rush highest dringend eilig urgente"),
    list!("high a hoch haute alta hoog"),
    list!("normal medium standard b mittel moyenne normale media"),
    list!("low c niedrig basse baja bassa laag"),
];

pub(super) fn number_priorities(intake: &mut Intake) {
    let Intake { sheets, findings, .. } = intake;
    sheets.edit("demand", |demand, _| {
        let (Some(at), mut has_words) = (demand.find("priority"), false) else { return };
        for cell in demand.rows.iter_mut().filter_map(|row| row.get_mut(at)) {
            let Cell::Text(text) = &*cell else { continue };
            let word = plain(text);
            if let Some(rank) = PRIORITIES.iter().position(|words| words.contains(&&*word)) {
                (*cell, has_words) = ((rank as f64).into(), true);
            }
        }
        if has_words {
            let ranks = "urgent is 0, high or A is 1, normal or B is 2, and low or C is 3";
            findings.assume(format!("{}: among the priorities, {ranks}.", demand.place()));
        }
    });
}

pub(super) fn consume_forecast(intake: &mut Intake) {
    let Intake { sheets, findings, timeline, .. } = intake;
    let mut forecast = sheets.get("forecast").clone();
    if forecast.is_blank() {
        return;
    }
    let by_customer = forecast.find("customer").is_some();
    let periods = timeline.positions();
    let key = |sheet: &Sheet, row: usize| {
        let customer = if by_customer { name(sheet, row, "customer") } else { String::new() };
        Some((
            name(sheet, row, "item"),
            customer,
            *periods.get(&*sheet.cell(row, "period").text())?,
        ))
    };
    sheets.edit("demand", |demand, _| {
        let mut ordered = HashMap::<_, f64>::new();
        for row in 0..demand.rows.len() {
            key(demand, row).into_iter().for_each(|key| {
                *ordered.entry(key).or_default() += number(demand, row, "quantity").unwrap_or(0.0)
            });
        }
        let mut is_kept = vec![true; forecast.rows.len()];
        for (row, is_kept) in is_kept.iter_mut().enumerate() {
            let (Some((item, customer, first)), Some(mut left)) =
                (key(&forecast, row), number(&forecast, row, "quantity"))
            else {
                continue;
            };
            let (span, share) = span_of(&forecast, row, first, timeline);
            left *= share;
            for period in span.clone() {
                let open = ordered.entry((item.clone(), customer.clone(), period)).or_default();
                let taken = open.min(left).max(0.0);
                (*open, left) = (*open - taken, left - taken);
            }
            *is_kept = left > 0.0 || demand.rows.is_empty();
            forecast.put(row, "quantity", without_noise(left / span.clone().count() as f64));
            for period in span.skip(1).filter(|_| left > 0.0) {
                forecast.rows.push(forecast.rows[row].clone());
                forecast.origin.spots.push(forecast.origin.spots[row]);
                forecast.put(forecast.rows.len() - 1, "period", &*timeline.periods[period]);
            }
        }
        if !demand.is_blank() {
            findings.assume(format!(
                "{}: the orders of the same item and time consume the forecast.",
                forecast.place()
            ));
        }
        if is_kept.len() < forecast.rows.len() {
            findings.assume(format!(
                "{}: a week or month is spread evenly over its periods.",
                forecast.place()
            ));
        }
        is_kept.resize(forecast.rows.len(), true);
        forecast.retain_rows(&is_kept);
        demand.append(forecast);
    });
}

/// The periods that a row is for, and the share of its days that is not over at the start.
fn span_of(
    forecast: &Sheet,
    row: usize,
    first: usize,
    timeline: &Timeline,
) -> (RangeInclusive<usize>, f64) {
    let (Some(days), Some(calendar)) = (days_of_row(forecast, row), &timeline.calendar) else {
        return (first..=first, 1.0);
    };
    let last = calendar.period_of(midnight(days.end.pred_opt().unwrap_or(days.end)));
    let ahead = days.end - days.start.max(calendar.edges[0].date());
    let share = ahead.num_days() as f64 / (days.end - days.start).num_days() as f64;
    (first..=last.clamp(first, calendar.len() - 1), share)
}

pub(super) fn add_receipts(intake: &mut Intake) {
    for (table, remark) in
        [("purchase_orders", ""), ("work_orders", ", and take no more time or components")]
    {
        let orders = intake.sheets.get(table).clone();
        if !orders.is_blank() {
            intake.findings.assume(format!(
                "{}: the open orders arrive when they are due{remark}.",
                orders.place()
            ));
            intake.sheets.edit("receipts", |receipts, _| receipts.append(orders));
        }
    }
}
