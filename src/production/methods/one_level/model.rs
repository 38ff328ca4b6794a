//! The capacitated lot-sizing problem (CLSP) in its facility-location form, the transportation
//! model of Denizel and Süral, with alternative operations, backlog and overtime. Its LP is far
//! tighter than that of lots and stocks. z[r,t,k] is what operation r makes in period t for the
//! need of k:
//!
//! ```text
//! min  sum of setup_cost y + (unit_cost + cost of being early or late) z + overtime_cost o
//! sum over r, t of z[r,t,k] = need[k]
//! z[r,t,k] <= need[k] y[r,t],  y binary
//! sum over r on m, k of unit_time z[r,t,k] + setup_time y[r,t] <= capacity[m,t] + o[m,t]
//! ```

use super::levels::{levels, stock_cost};
use super::needs::Needs;
use crate::engine::linear::{LinearModel, Variable};
use crate::factory::model::Item;
use crate::production::methods::residual_capacity::{can_run, residual_capacity};
use crate::production::{Instance, Lot, Plan};

pub struct LotModel {
    pub model: LinearModel,
    slots: Vec<Facility>,
}

/// A lot that could be made.
struct Facility {
    lot: Lot,
    setup: Variable,
    /// The units made for each period it may serve.
    parts: Vec<Variable>,
}

/// Units that cost the same to have early or late: as a rule, one period's need.
struct Layer {
    units: f64,
    /// By period, the cost of a unit's stock or backlog if it is made then. `None` if it cannot be.
    costs: Vec<Option<f64>>,
    /// The same if it is never made.
    cost_if_left: Option<f64>,
}

fn layers(item: &Item, needs: &Needs) -> Vec<Layer> {
    let periods = needs.by_period.len();
    let Some(balanced_at) = &needs.balanced_at else {
        let layer = |(due, &units): (usize, &f64)| {
            let cost = |made: usize| {
                (made <= due || item.backlog_cost.is_some())
                    .then(|| stock_cost(item, due as f64 - made as f64))
            };
            Layer { units, costs: (0..periods).map(cost).collect(), cost_if_left: None }
        };
        return needs
            .by_period
            .iter()
            .enumerate()
            .filter(|(_, units)| **units > 0.0)
            .map(layer)
            .collect();
    };
    let layer = |pair: &[f64]| {
        let is_due = |period: usize| balanced_at[period] >= pair[1];
        let surplus =
            |period: usize, made: usize| f64::from(period >= made) - f64::from(is_due(period));
        let cost = |made: usize| {
            Some((0..periods).map(|period| stock_cost(item, surplus(period, made))).sum())
        };
        Layer {
            units: pair[1] - pair[0],
            costs: (0..periods).map(cost).collect(),
            cost_if_left: cost(periods).filter(|_| !is_due(periods - 1)),
        }
    };
    levels(balanced_at).windows(2).map(layer).collect()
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
        let free = residual_capacity(instance);
        for (item, needs) in needs.iter().enumerate() {
            lots.add_item(instance, item, needs, &free, &mut loads);
        }
        for (at, (resource, loads)) in instance.resources.iter().zip(loads).enumerate() {
            for (period, mut load) in loads.into_iter().enumerate() {
                if let Some(cost) = resource.overtime_cost {
                    load.push((
                        lots.model.add_continuous(
                            format!("overtime_{at}_{period}"),
                            cost,
                            f64::INFINITY,
                        ),
                        -1.0,
                    ));
                }
                lots.model.at_most(format!("capacity_{at}_{period}"), load, free[at][period]);
            }
        }
        Some(lots)
    }

    fn add_item(
        &mut self,
        instance: &Instance,
        at: usize,
        needs: &Needs,
        free: &[Vec<f64>],
        loads: &mut [Vec<Vec<(Variable, f64)>>],
    ) {
        let (item, model, periods) = (&instance.items[at], &mut self.model, instance.periods.len());
        model.fixed_cost += needs.fixed_cost;
        let layers = layers(item, needs);
        let mut supplies = vec![Vec::new(); layers.len()];
        for (operation, period) in
            item.operations.iter().flat_map(|op| (0..periods).map(move |t| (op, t)))
        {
            let served: Vec<(usize, f64)> = layers
                .iter()
                .enumerate()
                .filter_map(|(at, layer)| Some((at, layer.costs[period]?)))
                .collect();
            if served.is_empty() || !can_run(instance, item, operation, period) {
                continue;
            }
            let (resource, id) =
                (operation.resource, format!("{at}_{}_{period}", operation.resource));
            let setup = model.add_integer(format!("setup_{id}"), operation.setup_cost, 1.0);
            loads[resource][period].push((setup, operation.setup_time));
            let mut parts = Vec::new();
            for &(due, cost) in &served {
                let part = model.add_continuous(
                    format!("make_{id}_{due}"),
                    operation.unit_cost + cost,
                    f64::INFINITY,
                );
                let link = vec![(part, 1.0), (setup, -layers[due].units)];
                model.at_most(format!("needs_setup_{id}_{due}"), link, 0.0);
                loads[resource][period].push((part, operation.unit_time));
                supplies[due].push((part, 1.0));
                parts.push(part);
            }
            // Only a hard capacity caps a lot; with overtime the cap would cut off plans.
            let room = free[resource][period] - operation.setup_time;
            let most_time =
                operation.unit_time * served.iter().map(|&(due, _)| layers[due].units).sum::<f64>();
            if instance.resources[resource].overtime_cost.is_none() && room < most_time {
                let run = parts.iter().map(|&part| (part, operation.unit_time));
                model.at_most(format!("lot_fits_{id}"), run.chain([(setup, -room)]), 0.0);
            }
            self.slots.push(Facility {
                lot: Lot { item: at, resource, period, quantity: 0.0 },
                setup,
                parts,
            });
        }
        for (due, (layer, mut supply)) in layers.iter().zip(supplies).enumerate() {
            supply.extend(layer.cost_if_left.map(|cost| {
                (model.add_continuous(format!("leave_{at}_{due}"), cost, f64::INFINITY), 1.0)
            }));
            model.equal(format!("demand_{at}_{due}"), supply, layer.units);
        }
    }

    pub fn plan(&self, instance: &Instance, solution: &[f64]) -> Plan {
        let lot = |slot: &Facility| Lot {
            quantity: slot.parts.iter().map(|part| part.value(solution)).sum(),
            ..slot.lot
        };
        Plan::tidy(
            instance,
            self.slots.iter().filter(|slot| slot.setup.value(solution) > 0.5).map(lot).collect(),
        )
    }

    pub fn start(&self, plan: &Plan) -> Vec<(Variable, f64)> {
        let place = |lot: &Lot| (lot.item, lot.resource, lot.period);
        let made: std::collections::HashSet<_> = plan.lots.iter().map(place).collect();
        let value = |slot: &Facility| (slot.setup, f64::from(made.contains(&place(&slot.lot))));
        self.slots.iter().map(value).collect()
    }
}
