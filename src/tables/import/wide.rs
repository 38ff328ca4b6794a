//! Which columns of a wide table each stand for a period or a thing.

use super::layout::Layout;
use super::names::Names;
use crate::tables::spelling::moment::{DateOrder, Moment};
use crate::tables::spelling::name;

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
    let is_known = |&column: &usize| {
        is_defined(column)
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
