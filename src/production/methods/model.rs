//! The facility-location model (the transportation model of Denizel and Süral), extended to
//! alternative operations, backlog and overtime. It says where each period's need is made, which
//! gives a far tighter LP than lots and stocks do.

use super::needs::{Needs, can_run};
use crate::engine::linear::Relation::{AtMost, Equal};
use crate::engine::linear::{LinearModel, Variable};
use crate::production::{Instance, Lot, Plan};

pub(in crate::production) struct LotModel {
    pub model: LinearModel,
    slots: Vec<Slot>,
}

/// A lot that could be made.
struct Slot {
    lot: Lot,
    setup: Variable,
    /// The units made for each period it may serve.
    parts: Vec<Variable>,
}

impl LotModel {
    /// `None` if the model would be too large.
    pub fn new(instance: &Instance) -> Option<Self> {
        let periods = instance.periods.len();
        let needs: Vec<Needs> = instance.items.iter().map(Needs::of).collect();
        let size = instance.items.iter().zip(&needs).map(|(item, needs)| {
            let sources = |due: usize| if item.backlog_cost.is_some() { periods } else { due + 1 };
            let due = (0..periods).filter(|&due| needs.by_period[due] > 0.0);
            item.operations.len() as u64 * due.map(sources).sum::<usize>() as u64
        });
        if size.sum::<u64>() > LinearModel::MOST_VARIABLES as u64 {
            return None;
        }

        let mut lots = Self { model: LinearModel::default(), slots: Vec::new() };
        let mut loads = vec![vec![Vec::new(); periods]; instance.resources.len()];
        for (item, needs) in needs.iter().enumerate() {
            lots.add_item(instance, item, needs, &mut loads);
        }
        for (at, (resource, loads)) in instance.resources.iter().zip(loads).enumerate() {
            for (period, mut load) in loads.into_iter().enumerate() {
                if let Some(cost) = resource.overtime_cost {
                    load.push((lots.model.amount(format!("overtime_{at}_{period}"), cost), -1.0));
                }
                lots.model.require(
                    format!("capacity_{at}_{period}"),
                    load,
                    AtMost,
                    resource.capacity[period],
                );
            }
        }
        Some(lots)
    }

    fn add_item(
        &mut self,
        instance: &Instance,
        at: usize,
        needs: &Needs,
        loads: &mut [Vec<Vec<(Variable, f64)>>],
    ) {
        let (item, model, periods) = (&instance.items[at], &mut self.model, instance.periods.len());
        model.fixed_cost += needs.fixed_cost;
        let mut supplies = vec![Vec::new(); periods];
        for (operation, period) in
            item.operations.iter().flat_map(|op| (0..periods).map(move |t| (op, t)))
        {
            let first_due = if item.backlog_cost.is_some() { 0 } else { period };
            let served: Vec<usize> =
                (first_due..periods).filter(|&due| needs.by_period[due] > 0.0).collect();
            if served.is_empty() || !can_run(instance, operation, period) {
                continue;
            }
            let (resource, id) =
                (operation.resource, format!("{at}_{}_{period}", operation.resource));
            let setup = model.count(format!("setup_{id}"), operation.setup_cost, 1.0);
            loads[resource][period].push((setup, operation.setup_time));
            let mut parts = Vec::new();
            for &due in &served {
                let rate =
                    if due < period { item.backlog_cost.unwrap_or(0.0) } else { item.holding_cost };
                let cost = operation.unit_cost + rate * due.abs_diff(period) as f64;
                let part = model.amount(format!("make_{id}_{due}"), cost);
                let link = vec![(part, 1.0), (setup, -needs.by_period[due])];
                model.require(format!("needs_setup_{id}_{due}"), link, AtMost, 0.0);
                loads[resource][period].push((part, operation.unit_time));
                supplies[due].push((part, 1.0));
                parts.push(part);
            }
            // Only a hard capacity caps a lot; with overtime the cap would cut off plans.
            let room = instance.resources[resource].capacity[period] - operation.setup_time;
            let most_time =
                operation.unit_time * served.iter().map(|&due| needs.by_period[due]).sum::<f64>();
            if instance.resources[resource].overtime_cost.is_none() && room < most_time {
                let run = parts.iter().map(|&part| (part, operation.unit_time));
                model.require(
                    format!("lot_fits_{id}"),
                    run.chain([(setup, -room)]).collect(),
                    AtMost,
                    0.0,
                );
            }
            self.slots.push(Slot {
                lot: Lot { item: at, resource, period, quantity: 0.0 },
                setup,
                parts,
            });
        }
        for (due, supply) in supplies.into_iter().enumerate() {
            model.require(format!("demand_{at}_{due}"), supply, Equal, needs.by_period[due]);
        }
    }

    pub(super) fn plan(&self, solution: &[f64]) -> Plan {
        let lot = |slot: &Slot| Lot {
            quantity: slot.parts.iter().map(|part| part.value(solution)).sum(),
            ..slot.lot
        };
        Plan::tidy(
            self.slots.iter().filter(|slot| slot.setup.value(solution) > 0.5).map(lot).collect(),
        )
    }

    pub(super) fn start(&self, plan: &Plan) -> Vec<(Variable, f64)> {
        let place = |lot: &Lot| (lot.item, lot.resource, lot.period);
        let made: std::collections::HashSet<_> = plan.lots.iter().map(place).collect();
        let value = |slot: &Slot| (slot.setup, f64::from(made.contains(&place(&slot.lot))));
        self.slots.iter().map(value).collect()
    }
}
