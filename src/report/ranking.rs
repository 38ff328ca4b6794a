//! When one plan counts as better than another, and when as the best.

use std::cmp::Ordering;

/// A plan is called optimal when the bound is this close to its cost.
pub(crate) const OPTIMALITY_GAP: f64 = 1e-6;

/// Two misses that are this close count as equal.
pub(crate) fn miss_tolerance(short: f64) -> f64 {
    OPTIMALITY_GAP * short.max(1.0)
}

/// The first level on which they differ decides.
pub(crate) fn compare_misses(one: &[f64], other: &[f64]) -> Ordering {
    let differs = |(one, other): &(&f64, &f64)| {
        (*one - *other).abs() > miss_tolerance(one.min(**other))
            || (**one == 0.0) != (**other == 0.0)
    };
    one.iter().zip(other).find(differs).map_or(Ordering::Equal, |(one, other)| one.total_cmp(other))
}
