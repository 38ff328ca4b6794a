//! Which columns of a wide table each stand for a period or a thing.

use super::layout::Layout;
use super::names::{Defined, Names};
use crate::tables::spelling::moment::{DateOrder, Moment, is_overdue};
use crate::tables::spelling::name;
use crate::tables::{DAY, TableSchema};

/// Fewer columns of numbers under unknown headings may well be something else.
const FEWEST_FREE_LABELS: usize = 3;

/// `taken` are the columns that are read as something else.
pub(super) fn columns_across(
    layout: &Layout,
    taken: &[usize],
    names: &Names,
    are_periods: bool,
) -> Vec<usize> {
    let heading = |column: usize| layout.heading(column).text();
    let is_defined = |column: usize| names.meant_by(&name::read(&heading(column))).is_some();
    let is_free = |&column: &usize| {
        !taken.contains(&column)
            && !layout.heading(column).is_empty()
            && (is_defined(column) || !name::is_total(&heading(column)))
    };
    let moment =
        |column: usize| Moment::read(&heading(column), DateOrder::DayFirst).filter(|_| are_periods);
    let mut free: Vec<usize> = (0..layout.labels.len()).filter(is_free).collect();
    if free.iter().filter_map(|&column| moment(column)).any(|moment| moment.is_calendar_step()) {
        let is_subtotal = |moment: Moment| match moment {
            Moment::Counted(word, number) => word == "q" || word == "fy" || number > 1900,
            other => !other.is_calendar_step(),
        };
        free.retain(|&column| is_defined(column) || !moment(column).is_some_and(is_subtotal));
    }
    let may_hold_numbers =
        |column: usize| layout.holds_numbers(column) || layout.filled(column).next().is_none();
    let has_periods = free.iter().any(|&column| is_defined(column) || moment(column).is_some());
    let is_known = |&column: &usize| {
        is_defined(column)
            || (are_periods && is_overdue(&heading(column)) && has_periods)
            || moment(column)
                .is_some_and(|moment| moment.is_calendar_step() || may_hold_numbers(column))
    };
    let known: Vec<usize> = free.iter().copied().filter(is_known).collect();
    let (Some(&first), Some(&last)) = (known.first(), known.last()) else {
        free.retain(|&column| layout.holds_numbers(column));
        let are_labels = are_periods && names.is_empty() && free.len() >= FEWEST_FREE_LABELS;
        return if are_labels { free } else { Vec::new() };
    };
    // A mistyped heading among the others must become an error, not a skipped column.
    let is_among = |column: usize| (first..last).contains(&column) && layout.holds_numbers(column);
    free.retain(|&column| known.binary_search(&column).is_ok() || is_among(column));
    free
}

/// Which of a table's two columns of names stands in the headings, if the sheet is a matrix of the
/// two. `found` has the sheet's columns for each of the table's.
pub(super) fn matrix_headings(
    layout: &Layout,
    schema: &TableSchema,
    defined: &Defined,
    found: &[Vec<usize>],
) -> Option<usize> {
    let across = match [0, 1, 2].map(|at| found[at].is_empty()) {
        _ if !layout.sheet.form.is_spreadsheet() => return None,
        [true, false, true] => 0,
        [false, true, true] => 1,
        _ => return None,
    };
    let (column, taken) = (&schema.columns[across], found.concat());
    let names = defined.names_in(schema, column);
    if !names.is_empty() {
        return (!columns_across(layout, &taken, names, false).is_empty()).then_some(across);
    }
    let is_figure = |at: &usize| {
        !taken.contains(at)
            && layout.holds_numbers(*at)
            && !name::is_bare_total(&layout.labels[*at])
    };
    let figures: Vec<usize> = (0..layout.labels.len()).filter(is_figure).collect();
    // Nothing else would show that the figures of a log without dates were taken for days.
    let fits = |&at: &usize| {
        column.name != DAY || Moment::read(&layout.labels[at], DateOrder::DayFirst).is_some()
    };
    (figures.len() > 1 && figures.iter().all(fits)).then_some(across)
}
