//! What a plan does to each resource and each stock, period by period. The checker judges this,
//! and the views draw it.

use super::{Instance, Plan};

/// Relative to the amounts involved, anything smaller is left over from rounding.
const DUST: f64 = 1e-12;

pub(super) struct Ledger {
    /// By resource and period.
    pub loads: Vec<Vec<Load>>,
    /// By item, at the end of each period. Negative for a backlog.
    pub stock: Vec<Vec<f64>>,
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
}

impl Ledger {
    pub fn new(instance: &Instance, plan: &Plan) -> Self {
        let periods = instance.periods.len();
        let mut loads = vec![vec![Load::default(); periods]; instance.resources.len()];
        let mut made = vec![vec![0.0; periods]; instance.items.len()];
        for lot in &plan.lots {
            made[lot.item][lot.period] += lot.quantity;
            if let Some(operation) = instance.items[lot.item].operation_on(lot.resource) {
                let load = &mut loads[lot.resource][lot.period];
                load.setup += operation.setup_time;
                load.run += operation.unit_time * lot.quantity;
            }
        }
        let stock = instance.items.iter().zip(&made).map(|(item, made)| {
            let (mut supplied, mut due) = (item.initial_stock, 0.0);
            let closing = |(made, demand): (&f64, &f64)| {
                (supplied, due) = (supplied + made, due + demand);
                if (supplied - due).abs() <= DUST * due { 0.0 } else { supplied - due }
            };
            made.iter().zip(&item.demand).map(closing).collect()
        });
        Self { loads, stock: stock.collect() }
    }
}
