//! What reading does for a department's export: times of day, expired stock and washer time.

use super::schema::TIME_OF_DAY;
use crate::tables::import::states::drop_expired;
use crate::tables::import::{Import, Intake};
use crate::tables::spelling::moment::{DateOrder, Moment};
use crate::tables::spelling::time::{read_hours, write_hours};
use crate::tables::{NotModelled, PERIODS, without_noise};

pub(super) const IMPORT: Import = Import {
    feeds: &[],
    not_modelled: &[NotModelled { rule: "lead times", signs: &["lead_time", "leadtime"] }],
    prepare,
    complete,
    doubt: |sheets, findings| sheets.doubt_no_demand(&["demand"], findings),
};

/// A date and a time in columns of their own name one moment, which decides the shift.
fn prepare(intake: &mut Intake) {
    for table in ["demand", "returns"] {
        intake.sheets.edit(table, |sheet, _| {
            for row in 0..sheet.rows.len() {
                let [day, time] = ["period", TIME_OF_DAY.name].map(|it| sheet.cell(row, it).text());
                let moment = read_hours(&time).map(|it| format!("{day} {}", write_hours(it)));
                let is_date = |it: &String| {
                    let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
                    orders
                        .iter()
                        .any(|&order| matches!(Moment::read(it, order), Some(Moment::Date(_))))
                };
                if let Some(moment) = moment.filter(is_date) {
                    sheet.put(row, "period", &moment);
                }
            }
        });
    }
}

fn complete(intake: &mut Intake) {
    drop_expired(intake, "stock");
    let Intake { sheets, findings, timeline, .. } = intake;
    let positions = timeline.positions();
    sheets.edit(PERIODS, |periods, _| {
        for row in 0..periods.rows.len() {
            let period = positions.get(&*periods.cell(row, "period").text()).copied();
            let Some((period, (time, per))) =
                period.zip(timeline.capacity_in(periods.cell(row, "washer_time")))
            else {
                continue;
            };
            let place = || periods.error_in(row, "washer_time", String::new(), "");
            let per = per.or_else(|| timeline.capacity_span(place, findings));
            let share =
                timeline.share(period, per, &|_| true, &mut || timeline.workdays(place, findings));
            periods.put(
                row,
                "washer_time",
                if share == 1.0 { time } else { without_noise(time * share) },
            );
        }
    });
}
