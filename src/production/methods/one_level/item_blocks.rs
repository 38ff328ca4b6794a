//! Production as a decomposition: one block per item, one limit per resource and period, and one
//! decision per setup.

use super::levels;
use super::needs::Needs;
use crate::engine::Search;
use crate::engine::decomposition::{Blocks, Column, Decision, Effort, Limit, Mix, Range};
use crate::engine::wagner_whitin::{LotOption, WagnerWhitin};
use crate::factory::model::Factory;
use crate::factory::model::Item;
use crate::production::methods::residual_capacity::{can_run, residual_capacity};
use crate::production::{Instance, Lot, Plan};

/// An item's setups and quantities are numbered by period, and within it by operation.
pub(super) struct ItemBlocks<'a> {
    instance: &'a Instance,
    needs: Vec<Needs>,
    lot_sizer: WagnerWhitin,
}

impl<'a> ItemBlocks<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let needs = instance.items.iter().map(Needs::of).collect();
        Self { instance, needs, lot_sizer: WagnerWhitin::default() }
    }

    /// About the most that one lot can cost or save.
    fn stake(&self, item: &Item, needs: &Needs) -> f64 {
        let lot = needs.total() / self.instance.periods.len() as f64;
        let per_lot = item.operations.iter().map(|operation| {
            let overtime_cost = self.instance.resources[operation.resource].overtime_cost;
            let time = operation.setup_time + operation.unit_time * lot;
            operation.setup_cost + operation.unit_cost * lot + overtime_cost.unwrap_or(0.0) * time
        });
        per_lot.fold(0.0, f64::max) + lot * item.holding_cost.max(item.backlog_cost.unwrap_or(0.0))
    }
}

impl Blocks for ItemBlocks<'_> {
    type Plan = Plan;

    const QUICK_IS_PROOF: bool = true;
    const SPARE_COLUMNS: usize = 4;
    const WARM_UP_ROUNDS: u64 = 60;

    fn limits(&self) -> Vec<Limit> {
        let Factory { periods, items, resources, .. } = &self.instance.0;
        let mut work = vec![0.0; resources.len()];
        let (mut stake, mut stakes) = (1e-3_f64, vec![1e-3; resources.len()]);
        for (item, needs) in items.iter().zip(&self.needs) {
            let own_stake = self.stake(item, needs);
            stake = stake.max(own_stake);
            for operation in &item.operations {
                let lot = needs.total() / periods.len() as f64;
                stakes[operation.resource] += own_stake;
                work[operation.resource] += operation.setup_time + operation.unit_time * lot;
            }
        }
        let limits =
            resources.iter().zip(work).zip(stakes).zip(residual_capacity(self.instance)).flat_map(
                |(((resource, work), stakes), free)| {
                    let scale = if work > 0.0 { work } else { 1.0 };
                    // An overload of a thousandth costs as much as the dearest lot.
                    let overflow_price = resource.overtime_cost.unwrap_or(1e3 * stake / scale);
                    let usual_price = stakes / scale;
                    let is_hard = resource.overtime_cost.is_none();
                    free.into_iter().enumerate().map(move |(period, capacity)| Limit {
                        capacity,
                        overflow_price,
                        is_hard,
                        usual_price,
                        period,
                        scale,
                    })
                },
            );
        limits.collect()
    }

    fn decisions(&self) -> Vec<Vec<Decision>> {
        let of_item = |(item, needs): (&Item, &Needs)| {
            let weight = 0.1 * self.stake(item, needs);
            let last_need = needs.by_period.iter().rposition(|&need| need > 0.0);
            let mut decisions = Vec::new();
            for period in 0..self.instance.periods.len() {
                let is_useful =
                    last_need.is_some_and(|last| period <= last || item.backlog_cost.is_some());
                for operation in &item.operations {
                    let is_possible = is_useful && can_run(self.instance, item, operation, period);
                    decisions.push(Decision {
                        range: Range::up_to(is_possible.into()),
                        period,
                        weight,
                        is_minor: false,
                    });
                }
            }
            decisions
        };
        self.instance.items.iter().zip(&self.needs).map(of_item).collect()
    }

    fn decisions_in(&self, plan: &Plan) -> Vec<Vec<i32>> {
        let (items, periods) = (&self.instance.items, self.instance.periods.len());
        let mut setups: Vec<Vec<i32>> =
            items.iter().map(|i| vec![0; periods * i.operations.len()]).collect();
        for lot in &plan.lots {
            let operations = &items[lot.item].operations;
            if let Some(at) = operations.iter().position(|op| op.resource == lot.resource) {
                setups[lot.item][lot.period * operations.len() + at] = 1;
            }
        }
        setups
    }

    fn price(
        &mut self,
        block: usize,
        prices: &[f64],
        ranges: &[Range],
        _: Effort,
        column: &mut Column,
    ) -> Option<f64> {
        let (item, needs) = (&self.instance.items[block], &self.needs[block]);
        let (periods, ways) = (needs.by_period.len(), item.operations.len());
        let mut priced = needs.fixed_cost;
        self.lot_sizer.slots.clear();
        for (period, ranges) in ranges.chunks_exact(ways.max(1)).enumerate() {
            for (way, (operation, range)) in item.operations.iter().zip(ranges).enumerate() {
                if range.most == 0 {
                    continue;
                }
                let price = prices[operation.resource * periods + period];
                let mut setup_cost = operation.setup_cost + price * operation.setup_time;
                if range.least == 1 {
                    priced += std::mem::take(&mut setup_cost);
                }
                let unit_cost = operation.unit_cost + price * operation.unit_time;
                self.lot_sizer.slots.push(LotOption {
                    id: period * ways + way,
                    period,
                    setup_cost,
                    unit_cost,
                });
            }
        }
        column.cost = needs.fixed_cost;
        column.quantities.clear();
        column.quantities.resize(ranges.len(), 0.0);
        self.lot_sizer.steps += 40 + 4 * ranges.len() as u64;
        priced += match &needs.balanced_at {
            None => size_lots(&mut self.lot_sizer, item, &needs.by_period, column),
            Some(balanced_at) => size_lots_by_level(&mut self.lot_sizer, item, balanced_at, column),
        };
        if !priced.is_finite() {
            return None;
        }

        column.decisions.clear();
        let setups = ranges.iter().zip(&column.quantities);
        column
            .decisions
            .extend(setups.map(|(range, &quantity)| range.least | i32::from(quantity > 0.0)));
        column.usage.clear();
        for slot in self.lot_sizer.slots.iter().filter(|slot| column.decisions[slot.id] == 1) {
            let (operation, quantity) =
                (&item.operations[slot.id - slot.period * ways], column.quantities[slot.id]);
            column.cost += operation.setup_cost + operation.unit_cost * quantity;
            let time = operation.setup_time + operation.unit_time * quantity;
            column.usage.push(((operation.resource * periods + slot.period) as u32, time));
        }
        Some(priced)
    }

    fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.lot_sizer.steps)
    }

    fn realise(&mut self, mixes: &[Mix], _: &[f64], search: &mut Search<Plan>) {
        let mut lots = Vec::new();
        for (item, mix) in mixes.iter().enumerate() {
            let operations = &self.instance.items[item].operations;
            for (at, &quantity) in mix.quantities.iter().enumerate().filter(|(_, q)| **q > 0.0) {
                let (period, resource) =
                    (at / operations.len(), operations[at % operations.len()].resource);
                lots.push(Lot { item, resource, period, quantity });
            }
        }
        search.budget.spend(200 * lots.len() as u64);
        search.offer(Plan::tidy(self.instance, lots));
    }
}

/// Writes the cheapest lots and the cost of their stock into the column. Returns their priced cost.
fn size_lots(sizer: &mut WagnerWhitin, item: &Item, needs: &[f64], column: &mut Column) -> f64 {
    let priced = sizer.solve(needs, item.holding_cost, item.backlog_cost);
    if priced.is_finite() {
        for (slot, served) in sizer.lots() {
            for due in served {
                column.cost +=
                    needs[due] * levels::stock_cost(item, due as f64 - slot.period as f64);
                column.quantities[slot.id] += needs[due];
            }
        }
    }
    priced
}

fn size_lots_by_level(
    sizer: &mut WagnerWhitin,
    item: &Item,
    balanced_at: &[f64],
    column: &mut Column,
) -> f64 {
    let priced = levels::cheapest(item, balanced_at, &sizer.slots, &mut column.quantities);
    sizer.steps += (2 * balanced_at.len() * (sizer.slots.len() + balanced_at.len())) as u64;
    let mut made = 0.0;
    for (lots, balance) in column.quantities.chunks(item.operations.len().max(1)).zip(balanced_at) {
        made += lots.iter().sum::<f64>();
        column.cost += levels::stock_cost(item, made - balance);
    }
    priced
}
