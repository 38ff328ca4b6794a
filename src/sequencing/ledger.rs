//! What a plan adds up to: the flows of goods, and the use of time. For the checker and the views.

use super::plan::{Activity, Task};
use super::{Instance, Plan};

/// By good and period.
pub(super) struct Ledger {
    pub made: Vec<Vec<f64>>,
    pub bought: Vec<Vec<f64>>,
    /// By the runs of its parents.
    pub used: Vec<Vec<f64>>,
    /// At the period's end. Negative for a backlog.
    pub stock: Vec<Vec<f64>>,
}

impl Ledger {
    pub fn new(instance: &Instance, plan: &Plan) -> Self {
        let zeros = vec![vec![0.0; instance.periods.len()]; instance.goods.len()];
        let mut ledger =
            Self { made: zeros.clone(), bought: zeros.clone(), used: zeros.clone(), stock: zeros };
        for (lot, quantity) in plan.activities.iter().filter_map(Activity::lot) {
            let Some(at) = instance.operation_of(lot.item, lot.resource) else { continue };
            let good = instance.operations[at].good;
            ledger.made[good][lot.period] += quantity;
            for &(component, each) in &instance.goods[good].components {
                ledger.used[component][lot.period] += each * quantity;
            }
        }
        plan.purchases.iter().for_each(|it| ledger.bought[it.item][it.period] += it.quantity);
        for (at, good) in instance.goods.iter().enumerate() {
            let mut stock = good.initial_stock;
            for period in 0..instance.periods.len() {
                stock +=
                    ledger.made[at][period] + ledger.bought[at][period] + good.receipts[period];
                stock -= ledger.used[at][period] + good.demand[period];
                ledger.stock[at][period] = stock;
            }
        }
        ledger
    }
}

/// Of one resource in one period. Maintenance during a changeover counts as maintenance.
#[derive(Clone, Copy, Default)]
pub(super) struct Load {
    pub run: f64,
    pub changeover: f64,
    pub maintenance: f64,
}

impl Load {
    pub fn of(shift: &[Activity]) -> Self {
        let (mut load, mut busy_until) = (Self::default(), f64::NEG_INFINITY);
        for activity in shift {
            let time = (activity.end - activity.start.max(busy_until)).max(0.0);
            busy_until = busy_until.max(activity.end);
            *match activity.task {
                Task::Changeover { .. } => &mut load.changeover,
                Task::Maintenance { .. } => &mut load.maintenance,
                _ => &mut load.run,
            } += time;
        }
        load
    }

    pub fn total(self) -> f64 {
        self.run + self.changeover + self.maintenance
    }
}

/// A resource's activities in order, each with the wear that it leaves.
pub(super) fn wear_after_each<'a>(
    instance: &'a Instance,
    plan: &'a Plan,
    resource: usize,
) -> impl Iterator<Item = (&'a Activity, f64)> {
    let maintenance = instance.resources[resource].maintenance;
    let (mut wear, restores) = maintenance.map_or((0.0, 0.0), |it| (it.initial_wear, it.restores));
    plan.activities.iter().filter(move |it| it.resource == resource).map(move |activity| {
        wear = match activity.task {
            Task::Run { item, quantity } => {
                wear + instance
                    .operation_of(item, resource)
                    .map_or(0.0, |at| instance.operations[at].wear * quantity)
            }
            Task::Maintenance { steps } => (wear - steps * restores).max(0.0),
            _ => wear,
        };
        (activity, wear)
    })
}
