//! What must be rewritten before names, dates and units are settled.

use super::name;
use super::shifts::{begin_day_with_shifts, read_dotted_times};
use crate::tables::import::Intake;
use crate::tables::spelling::unit::{Base, Unit};
use crate::tables::{Cell, Findings, Sheet};
use std::collections::HashSet;

pub(crate) fn prepare(intake: &mut Intake) {
    intake.sheets.edit("shifts", |shifts, _| read_dotted_times(shifts, intake.findings));
    begin_day_with_shifts(intake);
    let Intake { sheets, findings, .. } = intake;
    sheets.edit("bom", |bom, _| find_parents_by_level(bom, findings));
    sheets.edit("capacity", |capacity, _| multiply_shifts(capacity, findings));
}

/// An indented list names no parents: each row belongs to the nearest one above of a lower level.
fn find_parents_by_level(bom: &mut Sheet, findings: &mut Findings) {
    if !bom.fills("level") || bom.fills("parent") {
        return;
    }
    let level_in = |row: usize| depth(bom.cell(row, "level"));
    let Some(levels) = (0..bom.rows.len()).map(level_in).collect::<Option<Vec<_>>>() else {
        return;
    };
    let (mut is_kept, mut seen) = (vec![true; levels.len()], HashSet::new());
    // Each with its level, and whether its components are listed here for the first time.
    let mut above: Vec<(usize, String, bool)> = Vec::new();
    for (row, &level) in levels.iter().enumerate() {
        above.truncate(above.partition_point(|it| it.0 < level));
        let has_components = levels.get(row + 1).is_some_and(|&next| next > level);
        match above.last() {
            Some((_, parent, is_new)) => {
                bom.put(row, "parent", parent);
                is_kept[row] = *is_new;
            }
            None => is_kept[row] = level > 0 && !has_components,
        }
        let own = name(bom, row, "component");
        above.push((level, own.clone(), has_components && seen.insert(own)));
    }
    findings.assume(format!(
        "{}: each quantity is for one unit of the item on the level above.",
        bom.place()
    ));
    bom.retain_rows(&is_kept);
}

/// `2`, `..2`, or the outline number `1.3`.
fn depth(cell: &Cell) -> Option<usize> {
    let text = cell.text();
    match text.trim_matches(['.', ' ', '*']).split('.').collect::<Vec<_>>()[..] {
        [level] => level.parse().ok(),
        ref outline => Some(outline.len()),
    }
}

/// Hours of a shift, times shifts a day, times days a week.
fn multiply_shifts(capacity: &mut Sheet, findings: &mut Findings) {
    const FACTORS: [&str; 3] = ["hours_per_shift", "shifts_per_day", "days_per_week"];
    if !FACTORS.iter().any(|column| capacity.fills(column)) {
        return;
    }
    for row in 0..capacity.rows.len() {
        let [hours, shifts, days] = FACTORS.map(|column| capacity.cell(row, column).figure());
        let (time, unit) = match (capacity.cell(row, "time"), hours) {
            (Cell::Measured(time, unit), _) => (*time, *unit),
            (Cell::Empty, Some(hours)) => {
                let over = shifts.or(days).map(|_| Base::DAY);
                (hours * shifts.unwrap_or(1.0), Unit { over, ..Base::HOUR.into() })
            }
            _ => continue,
        };
        let total = match days.filter(|_| unit.over == Some(Base::DAY)) {
            Some(days) => Cell::Measured(time * days, Unit { over: Some(Base::WEEK), ..unit }),
            None => Cell::Measured(time, unit),
        };
        capacity.put(row, "time", total);
    }
    findings.assume(format!(
        "{}: a time that is not given is the hours of a shift, times the shifts, times the days.",
        capacity.place()
    ));
}
