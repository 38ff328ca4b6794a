//! The capacities that a plan presses on.

use super::Planned;
use crate::kind::Usage;
use crate::protocol::bottlenecks::Bottleneck;
use crate::protocol::change::{NameRange, Target};

/// Each takes a run of its own.
const MOST_MEASURED: usize = 8;
const NEARLY_FULL: f64 = 0.95;

/// The fullest first.
pub fn candidates(planned: &Planned) -> Vec<Bottleneck> {
    let describe =
        |Usage { name, used, capacity, stated_in: (table, column), stated_for }: Usage| {
            let is_full = |(used, capacity): &(&f64, &f64)| {
                **capacity > 0.0 && **used >= NEARLY_FULL * **capacity
            };
            let (in_use, available) = (used.iter().sum::<f64>(), capacity.iter().sum::<f64>());
            let only =
                stated_for.iter().map(|(column, name)| NameRange::one(column, name)).collect();
            (available > 0.0).then(|| Bottleneck {
                name,
                full_periods: used.iter().zip(&capacity).filter(is_full).count(),
                usage: in_use / available,
                capacity: Target { table: table.to_owned(), column: column.to_owned(), only },
            })
        };
    let mut all: Vec<Bottleneck> = planned
        .instance
        .typed
        .usage_of_tables(&planned.tables)
        .into_iter()
        .filter_map(describe)
        .collect();
    all.sort_by(|a, b| b.full_periods.cmp(&a.full_periods).then(b.usage.total_cmp(&a.usage)));
    all.truncate(MOST_MEASURED);
    all
}
