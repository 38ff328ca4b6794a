//! The words of the table of pins that all kinds share.

use crate::report::Subject;

pub const PINS: &str = "pins";
/// In a frozen period, every decision that has no pin is 0.
pub const FREEZE: &str = "freeze";
/// The column that says whether a freeze has set a pin.
pub const SET_BY: &str = "set_by";

/// Whether the two are pinned and unpinned together, in a kind that pins the column `whole` as a
/// whole.
pub fn is_one_pin(whole: Option<&str>, one: &Subject, other: &Subject) -> bool {
    whole.map_or_else(|| one.is_same(other), |whole| one.name(whole) == other.name(whole))
}
