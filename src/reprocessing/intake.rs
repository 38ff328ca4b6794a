//! What reading does for a department's export: expired stock, and washer time by the day or week.

use crate::tables::import::states::drop_expired;
use crate::tables::import::{Import, Intake};
use crate::tables::{NotModelled, PERIODS, without_noise};

pub(super) const IMPORT: Import = Import {
    feeds: &[],
    not_modelled: &[NotModelled { rule: "lead times", signs: &["lead_time", "leadtime"] }],
    prepare: |_| {},
    complete,
    doubt: |sheets, findings| sheets.doubt_no_demand(&["demand"], findings),
};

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
