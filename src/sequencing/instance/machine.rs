//! A resource with what only sequencing knows of it.

use crate::factory::model::{Changeovers, Resource};
use std::ops::Deref;

#[derive(Clone, Debug)]
pub struct Machine {
    /// A copy of the plant's, which the searches then have at hand.
    pub(super) resource: Resource,
    /// In the order of their items.
    pub operations: Vec<usize>,
    pub changeovers: Changeovers,
    /// The operation that it is set up for at the start.
    pub first_setup: Option<usize>,
    pub idle_loses_setup: bool,
    pub idle_cost: f64,
    pub maintenance: Option<Maintenance>,
    pub has_lot_pins: bool,
}

/// Time, cost and what is restored are for one step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Maintenance {
    pub wear_limit: f64,
    pub initial_wear: f64,
    pub time: f64,
    pub cost: f64,
    pub restores: f64,
    pub keeps_setup: bool,
    pub overlaps_changeover: bool,
}

impl Deref for Machine {
    type Target = Resource;

    fn deref(&self) -> &Resource {
        &self.resource
    }
}

impl Machine {
    /// Whether a setup can outlast this period. Without any time, the resource pauses in it.
    pub fn may_carry_from(&self, period: usize) -> bool {
        self.carries_setups && !(self.idle_loses_setup && self.capacity[period] == 0.0)
    }

    /// Whether some changeover depends on the item before.
    pub fn has_matrix(&self) -> bool {
        !self.changeovers.matrix.is_empty()
    }

    /// With all overtime. It may be infinite.
    pub fn latest_end(&self, period: usize) -> f64 {
        self.capacity[period] + self.most_overtime
    }
}
