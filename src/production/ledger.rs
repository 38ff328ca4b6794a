//! What a plan does to each resource and each stock, period by period. The checker judges this,
//! and the views draw it.

use super::plan::Order;
use super::setups::Setups;
use super::{Instance, Plan};

/// Relative to the amounts involved, anything smaller is left over from rounding.
const DUST: f64 = 1e-12;

pub(super) struct Ledger {
    /// By resource and period.
    pub loads: Vec<Vec<Load>>,
    /// By item.
    pub flows: Vec<Flows>,
    /// By item, at the end of each period. Negative for a backlog.
    pub stock: Vec<Vec<f64>>,
    pub setups: Setups,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Load {
    pub setup: f64,
    pub run: f64,
}

/// Of one item, by period.
#[derive(Clone)]
pub(super) struct Flows {
    /// Lots and purchases, with their scrap.
    pub released: Vec<f64>,
    /// What of those reaches stock.
    pub arrived: Vec<f64>,
    /// Taken for the lots of parents.
    pub used: Vec<f64>,
    /// Taken from the opening stock, since it is needed before the first period.
    pub used_before: f64,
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
        let (setups, flows) = (Setups::new(instance, plan), flows(instance, plan));
        let stock = instance.items.iter().zip(&flows).map(|(item, flows)| {
            let (mut supplied, mut due) = (item.initial_stock, flows.used_before);
            let closing = |period: usize| {
                supplied += flows.arrived[period] + item.receipts[period];
                due += item.demand[period] + flows.used[period];
                if (supplied - due).abs() <= DUST * due { 0.0 } else { supplied - due }
            };
            (0..instance.periods.len()).map(closing).collect()
        });
        Self { loads: loads(instance, plan, &setups), stock: stock.collect(), flows, setups }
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

fn flows(instance: &Instance, plan: &Plan) -> Vec<Flows> {
    let none = || vec![0.0; instance.periods.len()];
    let mut flows = vec![
        Flows { released: none(), arrived: none(), used: none(), used_before: 0.0 };
        instance.items.len()
    ];
    for Order { item: at, period, quantity, .. } in plan.orders() {
        let item = &instance.items[at];
        flows[at].released[period] += quantity;
        if let Some(arrived) = flows[at].arrived.get_mut(period + item.lead_time) {
            *arrived += quantity * item.good_share;
        }
    }
    for lot in &plan.lots {
        for link in &instance.items[lot.item].components {
            let (flows, units) = (&mut flows[link.item], link.quantity * lot.quantity);
            match lot.period.checked_sub(link.periods_ahead) {
                Some(period) => flows.used[period] += units,
                None => flows.used_before += units,
            }
        }
    }
    flows
}
