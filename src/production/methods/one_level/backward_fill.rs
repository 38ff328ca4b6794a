//! A first plan in milliseconds at any size: fill the periods from the last to the first, and push
//! what does not fit into earlier ones.

use super::needs::Needs;
use crate::engine::Search;
use crate::factory::model::Operation;
use crate::production::methods::residual_capacity::residual_capacity;
use crate::production::{Instance, Lot, Plan};

/// Tries a few degrees of patience, since long lots save setups but may not fit.
pub fn offer_plans(instance: &Instance, search: &mut Search<Plan>) {
    let needs: Vec<Needs> = instance.items.iter().map(Needs::of).collect();
    for patience in [0.0, 0.3, 0.6, 1.0] {
        search.offer(Filler::new(instance).fill(&needs, patience));
        search.budget.spend(200 * (needs.len() * instance.periods.len()) as u64);
        if search.is_over() {
            break;
        }
    }
}

struct Filler<'a> {
    instance: &'a Instance,
    /// By resource and period.
    room: Vec<Vec<f64>>,
    /// By item: what is still to be placed, and where it has lots.
    open: Vec<f64>,
    lots: Vec<Vec<Lot>>,
}

impl<'a> Filler<'a> {
    fn new(instance: &'a Instance) -> Self {
        let room = residual_capacity(instance);
        let items = instance.items.len();
        Self { instance, room, open: vec![0.0; items], lots: vec![Vec::new(); items] }
    }

    /// An item waits until holding its open demand has cost `patience` times a setup.
    fn fill(mut self, needs: &[Needs], patience: f64) -> Plan {
        let (items, periods) = (&self.instance.items, self.instance.periods.len());
        let first_open = self.instance.frozen.iter().position(|&is_frozen| !is_frozen).unwrap_or(0);
        let mut held = vec![0.0; items.len()];
        let mut order: Vec<usize> = (0..items.len()).collect();
        for period in (0..periods).rev() {
            for (at, item) in items.iter().enumerate() {
                self.open[at] += needs[at].by_period[period];
                held[at] += item.holding_cost * self.open[at];
            }
            // Large lots first: they lose the least time to setups. In the first period, those
            // that cannot be late.
            let rank = |item: usize| {
                let first = items[item].operations.first();
                let worth = first
                    .map_or(0.0, |op| self.open[item] * op.unit_time / op.setup_time.max(1e-9));
                (period == first_open && items[item].backlog_cost.is_none(), worth)
            };
            order.sort_by(|&a, &b| rank(b).0.cmp(&rank(a).0).then(rank(b).1.total_cmp(&rank(a).1)));
            for &item in &order {
                let setup_cost = items[item].operations.first().map_or(0.0, |op| op.setup_cost);
                if self.open[item] > 0.0
                    && (period == first_open || held[item] >= patience * setup_cost)
                {
                    let before = self.open[item];
                    self.place(item, period, false);
                    held[item] *= self.open[item] / before;
                }
            }
        }
        for item in order {
            let latest = if items[item].backlog_cost.is_some() { periods } else { 0 };
            (1..latest).for_each(|period| self.place(item, period, false));
            self.place(item, first_open, true);
        }
        Plan::tidy(self.instance, self.lots.concat())
    }

    /// Makes as much of the item's open demand in this period as fits.
    fn place(&mut self, item: usize, period: usize, in_overtime: bool) {
        if self.open[item] <= 0.0 {
            return;
        }
        let mut operations: Vec<&Operation> = self.instance.items[item].operations.iter().collect();
        operations.retain(|operation| {
            self.instance.pin(&self.instance.items[item], operation.resource, period).is_none()
        });
        operations.sort_by(|a, b| a.unit_time.total_cmp(&b.unit_time));
        for &Operation { resource, unit_time, setup_time, .. } in operations {
            let lots = &mut self.lots[item];
            let running =
                lots.iter().position(|lot| (lot.resource, lot.period) == (resource, period));
            let room =
                self.room[resource][period] - if running.is_some() { 0.0 } else { setup_time };
            let is_unlimited =
                in_overtime && self.instance.resources[resource].overtime_cost.is_some();
            let fits = if is_unlimited || unit_time * self.open[item] <= room {
                self.open[item]
            } else {
                room / unit_time
            };
            if fits > 0.0 {
                match running {
                    Some(at) => lots[at].quantity += fits,
                    None => lots.push(Lot { item, resource, period, quantity: fits }),
                }
                self.room[resource][period] = room - unit_time * fits;
                self.open[item] -= fits;
            }
        }
    }
}
