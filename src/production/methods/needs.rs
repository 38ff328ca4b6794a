//! What is left to make once the opening stock is used up. Methods plan only this.

use crate::production::Instance;
use crate::production::instance::{Item, Operation};

pub(super) struct Needs {
    pub by_period: Vec<f64>,
    /// What holding the opening stock costs until it is used. No plan can change it.
    pub fixed_cost: f64,
}

impl Needs {
    pub fn of(item: &Item) -> Self {
        let (mut stock, mut fixed_cost) = (item.initial_stock, 0.0);
        let net = |&demand: &f64| {
            let short = demand - stock;
            stock = (-short).max(0.0);
            fixed_cost += item.holding_cost * stock;
            // A stock of 0.3 covers 0.1 and 0.2, though binary arithmetic says otherwise.
            if short > 1e-12 * item.initial_stock.max(1.0) { short } else { 0.0 }
        };
        Self { by_period: item.demand.iter().map(net).collect(), fixed_cost }
    }

    pub fn total(&self) -> f64 {
        self.by_period.iter().sum()
    }
}

/// False where not even the setup fits into a hard capacity.
pub(super) fn can_run(instance: &Instance, operation: &Operation, period: usize) -> bool {
    let resource = &instance.resources[operation.resource];
    let left = resource.capacity[period] - operation.setup_time;
    resource.overtime_cost.is_some() || left > 0.0 || (left == 0.0 && operation.unit_time == 0.0)
}
