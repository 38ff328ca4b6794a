//! What the grids of lots share.

use crate::production::{Instance, Lot};
use crate::report::format::{amount, fixed, labelled};

const MOST_CELLS_PER_PAGE: usize = 800;
const MOST_LINES: usize = 12;

pub(super) fn rows_per_page(instance: &Instance) -> usize {
    (MOST_CELLS_PER_PAGE / instance.periods.len()).clamp(1, 40)
}

/// Short enough for a cell.
pub(super) fn units(quantity: f64) -> String {
    if quantity < 100.0 { amount(quantity) } else { fixed(quantity, 0) }
}

/// For a tooltip.
pub(super) fn lines_of(instance: &Instance, lots: &[&Lot]) -> String {
    let line = |lot: &&Lot| {
        format!("{}: {}", labelled("Item", &instance.items[lot.item].name), amount(lot.quantity))
    };
    let more = (lots.len() > MOST_LINES).then(|| format!("and {} more", lots.len() - MOST_LINES));
    lots.iter().take(MOST_LINES).map(line).chain(more).collect::<Vec<_>>().join("\n")
}
