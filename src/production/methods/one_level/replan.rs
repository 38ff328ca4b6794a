//! Improves a plan one item at a time, within the time that the other items leave. It needs no
//! master problem, so it also serves plants with too many resources and periods for one.

use super::needs::{Needs, free_lots};
use crate::engine::Search;
use crate::factory::model::Operation;
use crate::production::methods::residual_capacity::residual_capacity;
use crate::production::{Instance, Lot, Plan};

const MOST_PASSES: usize = 12;
/// Keeps a pass linear in the number of periods.
const LONGEST_LS_SPAN: usize = 26;

pub(super) fn improve(instance: &Instance, search: &mut Search<Plan>) {
    let Some(plan) = search.best() else { return };
    let mut plant = Plant { instance, room: residual_capacity(instance) };
    let mut lots = vec![Vec::new(); instance.items.len()];
    free_lots(instance, plan).for_each(|lot| lots[lot.item].push(*lot));
    lots.iter().for_each(|lots| plant.book(lots, 1.0));
    let needs: Vec<Needs> = instance.items.iter().map(Needs::of).collect();
    let last_share = search.after(0.1);
    for _ in 0..MOST_PASSES {
        let before = search.incumbent().cost();
        for (item, lots) in lots.iter_mut().enumerate() {
            plant.book(lots, -1.0);
            let needs = &needs[item].by_period;
            let (cost, fresh) = plant.cheapest_lots(item, needs);
            if cost < plant.cost_of(item, needs, lots) {
                *lots = fresh;
            }
            plant.book(lots, 1.0);
            search.budget.spend(
                (2 * needs.len() * LONGEST_LS_SPAN * instance.items[item].operations.len()) as u64,
            );
        }
        search.offer(Plan::tidy(instance, lots.concat()));
        if search.incumbent().cost() > 0.999 * before
            || search.is_over()
            || search.budget.share_used() > last_share
        {
            break;
        }
    }
}

struct Plant<'a> {
    instance: &'a Instance,
    /// By resource and period. Negative in overtime.
    room: Vec<Vec<f64>>,
}

impl Plant<'_> {
    fn book(&mut self, lots: &[Lot], sign: f64) {
        for lot in lots {
            if let Some(operation) = self.instance.items[lot.item].operation_on(lot.resource) {
                let time = operation.setup_time + operation.unit_time * lot.quantity;
                self.room[lot.resource][lot.period] -= sign * time;
            }
        }
    }

    /// Infinite if the lot does not fit.
    fn lot_cost(&self, operation: &Operation, period: usize, quantity: f64) -> f64 {
        let time = operation.setup_time + operation.unit_time * quantity;
        let beyond = time - self.room[operation.resource][period].max(0.0);
        let overtime_cost = self.instance.resources[operation.resource].overtime_cost;
        let overtime = if beyond > 1e-9 * time {
            beyond * overtime_cost.unwrap_or(f64::INFINITY)
        } else {
            0.0
        };
        operation.setup_cost + operation.unit_cost * quantity + overtime
    }

    fn cost_of(&self, item: usize, needs: &[f64], lots: &[Lot]) -> f64 {
        let item = &self.instance.items[item];
        let (mut change, mut cost, mut stock): (Vec<f64>, _, _) =
            (needs.iter().map(|need| -need).collect(), 0.0, 0.0);
        for lot in lots {
            change[lot.period] += lot.quantity;
            cost += item
                .operation_on(lot.resource)
                .map_or(0.0, |op| self.lot_cost(op, lot.period, lot.quantity));
        }
        for change in change {
            stock += change;
            cost += if stock < 0.0 {
                -stock * item.backlog_cost.unwrap_or(0.0)
            } else {
                stock * item.holding_cost
            };
        }
        cost
    }

    /// The cheapest lots that each cover whole periods, on time.
    fn cheapest_lots(&self, at: usize, needs: &[f64]) -> (f64, Vec<Lot>) {
        let item = &self.instance.items[at];
        // By the first period that is left to cover: the cost, its lot, and the period after it.
        let mut best = vec![(0.0, None, needs.len()); needs.len() + 1];
        for period in (0..needs.len()).rev() {
            let without_lot = if needs[period] == 0.0 { best[period + 1].0 } else { f64::INFINITY };
            best[period] = (without_lot, None, period + 1);
            let (mut quantity, mut holding) = (0.0, 0.0);
            for (last, &need) in needs.iter().enumerate().skip(period).take(LONGEST_LS_SPAN) {
                quantity += need;
                holding += need * item.holding_cost * (last - period) as f64;
                for operation in item
                    .operations
                    .iter()
                    .filter(|op| self.instance.pin(item, op.resource, period).is_none())
                {
                    let cost =
                        self.lot_cost(operation, period, quantity) + holding + best[last + 1].0;
                    if cost < best[period].0 {
                        best[period] = (
                            cost,
                            Some(Lot { item: at, resource: operation.resource, period, quantity }),
                            last + 1,
                        );
                    }
                }
            }
        }
        let starts = std::iter::successors(Some(0), |&period| {
            (period < needs.len()).then(|| best[period].2)
        });
        (best[0].0, starts.filter_map(|period| best[period].1).collect())
    }
}
