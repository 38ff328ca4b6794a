//! Choosing the setups for an outflow that is given.

use super::{Lots, Needs};
use crate::engine::wagner_whitin::{LotOption, WagnerWhitin};
use crate::engine::{Random, mean};

const MOVES_PER_SLOT: usize = 60;
/// For one choice of all setups.
const MOST_STEPS: u64 = 1_500_000;

impl Lots {
    /// Opens or closes a setup, or moves it to the next period or to another resource. At times
    /// its whole family or resource goes with it.
    pub fn stir(&mut self, needs: &Needs, random: &mut Random) {
        let (instance, periods) = (needs.instance, needs.periods);
        if self.slots.is_empty() {
            return;
        }
        let mut slot = random.below(self.slots.len());
        if random.chance(0.6) {
            slot = (slot..self.slots.len())
                .chain(0..slot)
                .find(|&at| self.slots[at].is_open)
                .unwrap_or(slot);
        }
        let (chosen, period, was_open) = (slot / periods, slot % periods, self.slots[slot].is_open);
        let (operation, breadth) = (&instance.operations[chosen], random.below(6));
        let goes_too = |&&at: &&usize| match breadth {
            0 => true,
            1 | 2 if operation.family.is_some() => {
                instance.operations[at].family == operation.family
            }
            _ => at == chosen,
        };
        let target = random.below(4);
        for &at in instance.resources[operation.resource].operations.iter().filter(goes_too) {
            let alternatives = &instance.items[instance.operations[at].item].operations;
            let moved_to = match target {
                0 if period > 0 => Some(at * periods + period - 1),
                1 if period + 1 < periods => Some(at * periods + period + 1),
                2 => Some(alternatives[random.below(alternatives.len())])
                    .filter(|&other| other != at)
                    .map(|other| other * periods + period),
                _ => None,
            };
            if let Some(other) =
                moved_to.filter(|_| self.slots[at * periods + period].is_open == was_open)
            {
                self.set(other, was_open);
            }
            self.set(at * periods + period, !was_open);
        }
    }

    pub fn set(&mut self, slot: usize, is_open: bool) {
        if !self.slots[slot].is_pinned {
            (self.slots[slot].is_open, self.is_stale) = (is_open, true);
        }
    }

    pub fn pattern(&self) -> Vec<bool> {
        self.slots.iter().map(|slot| slot.is_open).collect()
    }

    pub fn set_pattern(&mut self, pattern: &[bool]) {
        pattern.iter().enumerate().for_each(|(slot, &is_open)| self.set(slot, is_open));
    }

    /// Anneals all setups, from each item's best if there were no limits. They count `weight`
    /// times their cost, so that more than 1 stands for customers who take goods early.
    pub fn choose_setups(&mut self, needs: &Needs, weight: f64, random: &mut Random) {
        let value =
            |lots: &Self| lots.cost + (weight - 1.0) * lots.setup_cost + needs.penalty * lots.fault;
        self.set_pattern(&vec![true; self.slots.len()]);
        self.refresh(needs);
        let mut kept = self.clone();
        self.set_pattern(&self.unlimited_pattern(needs, weight));
        self.refresh(needs);
        let mut best = if value(self) < value(&kept) { self.clone() } else { kept.clone() };
        kept.copy_from(&best);
        let scale = 0.1 * weight * mean(needs.instance.operations.iter().map(|it| it.setup.cost));
        let moves = (MOVES_PER_SLOT * self.slots.len())
            .min(MOST_STEPS as usize / (1 + 4 * (self.slots.len() + self.flows.len())));
        for done in 0..moves {
            self.copy_from(&kept);
            self.stir(needs, random);
            self.refresh(needs);
            if value(self)
                <= value(&kept)
                    + random.exponential(scale * 0.01_f64.powf(done as f64 / moves as f64))
            {
                kept.copy_from(self);
                if value(self) < value(&best) {
                    best.copy_from(self);
                }
            }
        }
        self.copy_from(&best);
    }

    fn unlimited_pattern(&self, needs: &Needs, weight: f64) -> Vec<bool> {
        let (instance, periods) = (needs.instance, needs.periods);
        let (mut pattern, mut solver) = (vec![false; self.slots.len()], WagnerWhitin::default());
        let mut members = vec![0.0; instance.families.len()];
        instance
            .operations
            .iter()
            .filter_map(|it| it.family)
            .for_each(|family| members[family] += 1.0);
        for (item, flows) in self.flows.chunks(periods).enumerate() {
            let ids = (0..periods).flat_map(|period| {
                instance.items[item].operations.iter().map(move |at| at * periods + period)
            });
            solver.slots.clear();
            solver.slots.extend(ids.filter(|&id| !self.slots[id].is_pinned).filter_map(|id| {
                let (operation, period) = (&instance.operations[id / periods], id % periods);
                let share = operation
                    .family
                    .map_or(0.0, |family| instance.families[family].cost / members[family]);
                (instance.resources[operation.resource].capacity[period] > operation.setup.time)
                    .then_some(LotOption {
                        id,
                        period,
                        setup_cost: weight * (operation.setup.cost + share),
                        unit_cost: operation.unit_cost,
                    })
            }));
            let net: Vec<f64> = flows.iter().map(|flow| flow.need).collect();
            if solver.solve(&net, needs.holding_cost(instance.plant, item), None).is_finite() {
                solver.lots().for_each(|(slot, _)| pattern[slot.id] = true);
            }
        }
        pattern
    }
}
