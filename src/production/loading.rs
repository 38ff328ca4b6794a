//! What a plan does to each resource, period by period. The checker judges this, and the views
//! draw it.

use super::setups::Setups;
use super::{Instance, Plan};
use crate::engine::Gamma;
use crate::factory::ledger::{DUST, Ledger};
use crate::factory::model::Resource;

pub(super) struct Loading {
    /// By resource and period.
    pub loads: Vec<Vec<Load>>,
    pub setups: Setups,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Load {
    pub setup: f64,
    pub run: f64,
}

impl Load {
    pub fn total(self) -> f64 {
        self.setup + self.run
    }

    pub fn beyond(self, capacity: f64) -> f64 {
        if self.total() > capacity * (1.0 + DUST) { self.total() - capacity } else { 0.0 }
    }

    /// The overtime to expect, and the chance of any.
    pub fn overrun(self, resource: &Resource, period: usize) -> (f64, f64) {
        let capacity = resource.capacity[period];
        if resource.setup_spread == 0.0 || self.setup == 0.0 {
            return (self.beyond(capacity), f64::from(self.beyond(capacity) > 0.0));
        }
        let setups = Gamma { mean: self.setup, spread: resource.setup_spread };
        (setups.expected_excess(capacity - self.run), setups.chance_above(capacity - self.run))
    }
}

impl Loading {
    pub fn new(instance: &Instance, plan: &Plan, ledger: &Ledger) -> Self {
        let setups = Setups::new(instance, plan);
        let mut loads = loads(instance, plan, &setups);
        for (resource, period, time) in ledger.extra_times(instance) {
            loads[resource][period].run += time;
        }
        Self { loads, setups }
    }

    pub fn of(instance: &Instance, plan: &Plan) -> Self {
        Self::new(instance, plan, &Ledger::new(instance, &plan.releases()))
    }
}

fn loads(instance: &Instance, plan: &Plan, setups: &Setups) -> Vec<Vec<Load>> {
    let mut loads = vec![vec![Load::default(); instance.periods.len()]; instance.resources.len()];
    for lot in &plan.lots {
        let operation = instance.items[lot.item].operation_on(lot.resource);
        for hold in operation.into_iter().flat_map(|operation| operation.holds()) {
            let load = &mut loads[hold.resource][lot.period];
            load.setup += if setups.is_carried(lot) { 0.0 } else { hold.setup_time };
            load.run += hold.unit_time * lot.quantity;
        }
    }
    for &(family, period) in &setups.of_families {
        let family = &instance.families[family];
        loads[family.resource][period].setup += family.setup_time;
    }
    loads
}
