//! How far a figure may be past its limit. This is the one rule for all kinds.

/// For amounts of this size: room for a plan whose figures were rounded, but never for a whole unit.
pub(crate) fn tolerance(size: f64) -> f64 {
    1e-9 + (1e-6 * size).min(1e-3) + 1e-13 * size
}

/// The part of the tolerance that binary arithmetic alone can use up.
pub(super) fn noise(size: f64) -> f64 {
    tolerance(size).min(2e-7 + 1e-9 * size)
}

/// Times and loads start from 0, so a limit counts as at least 1.
pub(super) fn size_of(limit: f64) -> f64 {
    limit.abs().max(1.0)
}

/// Whether `actual` is above `limit` by more than the tolerance.
pub(crate) fn exceeds(actual: f64, limit: f64) -> bool {
    actual.is_nan() || actual - limit > tolerance(size_of(limit))
}

/// The same for a sum of whole units, in which nothing can have been rounded.
pub(crate) fn exceeds_in_whole_units(actual: f64, limit: f64) -> bool {
    actual.is_nan() || actual - limit > noise(size_of(limit))
}
