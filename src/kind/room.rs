//! The room in a store, which may start fuller than it should be.

use crate::report::exceeds;
use crate::tables::Accepts::OneOf;
use crate::tables::{Column, Tables};

pub(crate) const OVERFULL_START: Column = Column::new(
    "overfull_start",
    OneOf(&["forbidden", "allowed"]),
    "Whether a store may be above its capacity until the stock that it starts with is used up",
)
.if_absent("forbidden");

#[derive(Clone, Debug, Default)]
pub(crate) struct Room {
    /// At the end of each period.
    pub by_period: Vec<f64>,
    /// Whether the stock that exists keeps the store above its capacity.
    pub starts_overfull: bool,
}

/// Of one thing in a store, by period.
pub(crate) struct Held {
    /// What demand leaves of the stock that exists, if nothing is added.
    pub left: Vec<f64>,
    pub safety_stock: Vec<f64>,
}

impl Room {
    pub fn new(
        tables: &Tables,
        capacity: f64,
        periods: usize,
        things: impl Iterator<Item = Held>,
    ) -> Self {
        // By period: what is left, the safety stocks, and the larger of the two for each thing.
        let mut sums = vec![[0.0; 3]; periods];
        for Held { left, safety_stock } in things.take_while(|_| capacity.is_finite()) {
            for (sums, (left, safety)) in sums.iter_mut().zip(left.into_iter().zip(safety_stock)) {
                let parts = [left.max(0.0), safety, left.max(safety)];
                sums.iter_mut().zip(parts).for_each(|(sum, part)| *sum += part);
            }
        }
        // Safety stocks that would not fit an empty store are not the opening stock's fault.
        let needed =
            || sums.iter().map(|&[left, safety, both]| if safety > capacity { left } else { both });
        let is_allowed = tables.setting(OVERFULL_START.name) == "allowed";
        Self {
            by_period: needed()
                .map(|it| if is_allowed { it.max(capacity) } else { capacity })
                .collect(),
            starts_overfull: needed().any(|needed| exceeds(needed, capacity)),
        }
    }
}

/// By period, what is left of an opening stock after these net outflows. It is negative once that
/// is used up.
pub(crate) fn left_after(mut stock: f64, outflows: impl Iterator<Item = f64>) -> Vec<f64> {
    let close = |outflow: f64| {
        stock -= outflow;
        stock
    };
    outflows.map(close).collect()
}
