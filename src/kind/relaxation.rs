//! The groups of rules that may leave an instance without a plan, and how each is loosened.

use super::room::OVERFULL_START;
use crate::tables::SETTINGS;

#[derive(Clone, Copy)]
pub(crate) struct Relaxation {
    /// In the planner's words, such as "the safety stock".
    pub rule: &'static str,
    pub table: &'static str,
    pub column: &'static str,
    pub way: Way,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Way {
    /// An empty cell asks for nothing, as 0 does.
    Clear,
    /// An empty cell sets no limit, where 0 is the tightest.
    ClearCap,
    Raise,
    /// The time of each resource in each period.
    AddTime,
    /// A setting becomes `allowed`, with these words.
    Allow(&'static str),
}

impl Relaxation {
    pub const OVERFULL_START: Self = Self::new(
        "the opening stock, which overfills a store",
        (SETTINGS, OVERFULL_START.name),
        Way::Allow("Let the stock that exists stay until it is used up"),
    );

    pub const fn new(
        rule: &'static str,
        (table, column): (&'static str, &'static str),
        way: Way,
    ) -> Self {
        Self { rule, table, column, way }
    }
}
