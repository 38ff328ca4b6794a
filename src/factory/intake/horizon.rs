//! Periods at the end that nobody gave a capacity, as happens when they are added after a roll.

use super::{name, names_in};
use crate::tables::import::Intake;
use crate::tables::{PERIODS, some_of};

pub(super) fn note_periods_without_capacity(intake: &mut Intake) {
    let (periods, listed) =
        (intake.sheets.get(PERIODS), names_in(intake.sheets.get("capacity"), "period"));
    // A row without a period holds for all.
    if listed.is_empty() || listed.contains("") {
        return;
    }
    let names: Vec<String> =
        (0..periods.rows.len()).map(|row| name(periods, row, "period")).collect();
    let Some(last) = names.iter().rposition(|period| listed.contains(period)) else { return };
    if last + 1 < names.len() {
        intake.findings.note(format!(
            "The capacity has no row after period {}, so nothing can be made in {}. Add rows for those periods, with a time of 0 if they are closed.",
            names[last],
            some_of(names[last + 1..].iter().cloned(), 5)
        ));
    }
}
