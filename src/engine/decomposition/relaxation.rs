//! Column generation within the present ranges of the decisions.

use super::master::Master;
use super::pool::Pool;
use super::warm_up::warm_up;
use super::{Blocks, Column, Effort, Mix, Range, knob};
use crate::engine::Search;

/// The master hands control back after this many steps, so that a stop gets through.
const MASTER_SLICE: u64 = 20_000_000;
/// Against cycling: a relaxation that needs more rounds without progress is left as it is.
const MOST_IDLE_ROUNDS: usize = 60;
/// Each is tenfold. More would cost the prices their precision.
const MOST_PENALTY_RAISES: u8 = 4;

/// When to stop generating columns.
#[derive(Clone, Copy, Debug)]
pub(super) struct Goal {
    /// Nothing at or above this value is of interest.
    pub cutoff: f64,
    /// The gap between value and bound that is close enough, as a share of the value.
    pub precision: f64,
    pub effort: Effort,
    /// The share of the budget at which to settle for what there is.
    pub until: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Relaxed {
    /// The master's value. Infinite if it was cut off or has no solution within the ranges.
    pub value: f64,
    /// Holds for every plan within the ranges, if the effort was a proof.
    pub bound: f64,
}

/// A decision whose mean over the columns in use is not settled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Split {
    pub block: usize,
    pub decision: usize,
    pub mean: f64,
    /// Columns in use lie on both sides of this: at most it, and above it.
    pub below: i32,
}

pub(super) struct Relaxation<B> {
    pub blocks: B,
    pub master: Master,
    /// The prices with the best bound lately. Pricing leans towards them, which damps the swings
    /// of the master's prices (Wentges, 1997).
    pub centre: Vec<f64>,
    ranges: Vec<Vec<Range>>,
    changed: Vec<bool>,
    trial: Vec<f64>,
    column: Column,
    first_bar_penalty: f64,
    penalty_raises: Vec<u8>,
    pub rounds: u64,
    pub solves: u64,
}

impl<B: Blocks> Relaxation<B> {
    /// `None` if some block has no column, or the limits are too many for a dense basis.
    pub fn new(mut blocks: B, ranges: Vec<Vec<Range>>, search: &mut Search<B::Plan>) -> Option<Self> {
        const MOST_LIMITS: usize = 3_000;
        let limits = blocks.limits();
        let mut pool = Pool::new(ranges.len(), knob("pool", 12.0) as usize);
        let rounds = if limits.len() > MOST_LIMITS { 500 } else { knob("warm", 60.0) as u64 };
        let start = warm_up(&mut blocks, &limits, &ranges, &mut pool, rounds, search)?;
        if B::QUICK_IS_PROOF {
            search.raise_bound(start.estimate);
        }
        if knob("log", 0.0) > 0.0 { eprintln!("warm {} at {:?}", start.estimate, search.budget.elapsed()); }
        (limits.len() <= MOST_LIMITS).then(|| Self {
            blocks,
            penalty_raises: vec![0; limits.len()],
            master: Master::new(limits, pool, start.latest),
            trial: start.prices.clone(),
            centre: start.prices,
            changed: vec![false; ranges.len()],
            first_bar_penalty: knob("bar", 0.3) * (start.estimate.abs() / ranges.len() as f64).max(1e-3),
            ranges,
            column: Column::default(),
            rounds: 0,
            solves: 0,
        })
    }

    pub fn range(&self, block: usize, decision: usize) -> Range {
        self.ranges[block][decision]
    }

    pub fn set_range(&mut self, block: usize, decision: usize, range: Range) {
        let old = std::mem::replace(&mut self.ranges[block][decision], range);
        self.changed[block] |= old != range;
    }

    pub fn solve(&mut self, goal: Goal, search: &mut Search<B::Plan>) -> Relaxed {
        self.solves += 1;
        if !self.apply_ranges() {
            return Relaxed { value: f64::INFINITY, bound: f64::INFINITY };
        }
        self.master.bar_penalty = self.first_bar_penalty;
        if goal.effort == Effort::Proof && !B::QUICK_IS_PROOF {
            self.generate(Goal { effort: Effort::Quick, ..goal }, search);
        }
        let mut relaxed = self.generate(goal, search);
        // Whole decisions that beat the best plan by breaking a hard limit show that its penalty
        // is too low.
        while search.best().is_some() && relaxed.value < search.standing().cost() {
            let mut broken = self.master.broken_hard_limits();
            broken.retain(|&row| self.penalty_raises[row] < MOST_PENALTY_RAISES);
            if broken.is_empty() || !self.splits().is_empty() {
                break;
            }
            for row in broken {
                self.master.limits[row].overflow_price *= 10.0;
                self.penalty_raises[row] += 1;
            }
            relaxed = self.generate(goal, search);
        }
        relaxed
    }

    /// False if some block has no column within its ranges.
    fn apply_ranges(&mut self) -> bool {
        for block in 0..self.ranges.len() {
            if !self.changed[block] {
                continue;
            }
            let (ranges, column) = (&self.ranges[block], &mut self.column);
            self.master.restrict(block, ranges);
            let Some(cost) = self.blocks.price(block, &self.centre, ranges, Effort::Proof, column)
            else {
                return false;
            };
            if cost < self.master.pool.cheapest(block, &self.centre) {
                self.master.add(block, column);
            }
            self.changed[block] = false;
        }
        true
    }

    fn generate(&mut self, goal: Goal, search: &mut Search<B::Plan>) -> Relaxed {
        let smoothing = if self.solves == 1 { 0.5 } else { knob("smooth", 0.0) };
        let (mut bound, mut lean) = (f64::NEG_INFINITY, smoothing);
        let (mut idle_rounds, mut last_value) = (0, f64::INFINITY);
        loop {
            let is_optimal = self.master.optimise(MASTER_SLICE);
            search.budget.spend(std::mem::take(&mut self.master.steps) + self.blocks.take_steps());
            let value = self.master.value;
            idle_rounds = if value < last_value - 1e-12 * value.abs() { 0 } else { idle_rounds + 1 };
            last_value = value;
            let is_barred = self.master.uses_barred_column();
            let settle = |bound| Relaxed { value: if is_barred { f64::INFINITY } else { value }, bound };
            if search.is_over() || idle_rounds > MOST_IDLE_ROUNDS {
                return settle(bound);
            }
            if !is_optimal {
                continue;
            }
            let is_close = |bound: f64| value - bound <= goal.precision * value.abs();
            let mut added = false;
            if !is_close(bound) {
                let found;
                (found, added) = self.price_all(lean, goal.effort, search);
                if found > bound {
                    bound = found;
                    self.centre.copy_from_slice(&self.trial);
                }
                if knob("log", 0.0) > 1.0 { eprintln!("  {:?} value {value} found {found} bound {bound} pivots {} at {:?}", goal.effort, self.master.pivots, search.budget.elapsed()); }
            }
            if bound >= goal.cutoff {
                return Relaxed { value: f64::INFINITY, bound };
            }
            let is_late = goal.until < 1.0 && search.budget.share_used() > goal.until;
            if is_close(bound) || (!added && lean == 0.0) || is_late {
                if !is_barred {
                    return settle(bound);
                }
                self.master.bar_penalty *= 10.0;
            }
            lean = if added { smoothing } else { 0.0 };
        }
    }

    /// Prices every block between the master's prices and the centre. Returns the Lagrangean
    /// bound there, and whether the master got a column that it can use.
    fn price_all(&mut self, lean: f64, effort: Effort, search: &mut Search<B::Plan>) -> (f64, bool) {
        self.rounds += 1;
        let (mut bound, mut added) = (0.0, false);
        for (row, limit) in self.master.limits.iter().enumerate() {
            let price = lean * self.centre[row] + (1.0 - lean) * self.master.prices[row];
            self.trial[row] = price.clamp(0.0, limit.overflow_price);
            bound -= self.trial[row] * limit.capacity;
        }
        let mut size = -bound;
        let tolerance = self.master.tolerance();
        for (block, ranges) in self.ranges.iter().enumerate() {
            let column = &mut self.column;
            let Some(mut cost) = self.blocks.price(block, &self.trial, ranges, effort, column) else {
                return (f64::INFINITY, false);
            };
            if !B::QUICK_IS_PROOF {
                cost = cost.min(self.master.pool.cheapest(block, &self.trial));
                search.budget.spend(self.blocks.take_steps());
                if search.is_over() {
                    return (f64::NEG_INFINITY, false);
                }
            }
            bound += cost;
            size += cost.abs();
            if column.priced_cost(&self.master.prices) < self.master.cost_to_beat(block) - tolerance {
                self.master.add(block, column);
                added = true;
            }
        }
        // At high prices the bound is a small difference of large sums; stay below its error.
        (bound - 1e-14 * size, added)
    }

    /// The decisions on which the columns in use disagree.
    pub fn splits(&self) -> Vec<Split> {
        let entries = &self.master.pool.entries;
        let mut shared: Vec<(usize, f64)> = self.master.in_use_beside_keys().collect();
        shared.sort_by_key(|&(at, _)| entries[at].block);
        let mut splits = Vec::new();
        for group in shared.chunk_by(|a, b| entries[a.0].block == entries[b.0].block) {
            let block = entries[group[0].0].block;
            let key_weight = 1.0 - group.iter().map(|(_, weight)| weight).sum::<f64>();
            let mut columns: Vec<(&[i32], f64)> =
                group.iter().map(|&(at, weight)| (&*entries[at].column.decisions, weight)).collect();
            if key_weight > 1e-9 {
                columns.push((&self.master.key(block).decisions, key_weight));
            }
            for (decision, &first) in columns[0].0.iter().enumerate() {
                if columns.iter().all(|(values, _)| values[decision] == first) {
                    continue;
                }
                let values = || columns.iter().map(|&(values, weight)| (values[decision], weight));
                let mean: f64 = values().map(|(value, weight)| f64::from(value) * weight).sum();
                let (least, most) =
                    values().fold((first, first), |(a, b), (value, _)| (a.min(value), b.max(value)));
                let below = (mean.floor() as i32).clamp(least, most - 1);
                splits.push(Split { block, decision, mean, below });
            }
        }
        splits
    }

    /// The weighted mean of each block's columns, with the decisions of its heaviest column.
    pub fn mixes(&self) -> Vec<Mix> {
        let mut mixes = vec![Mix::default(); self.ranges.len()];
        let mut heaviest = vec![0.0; self.ranges.len()];
        for (at, weight) in self.master.in_use() {
            let entry = &self.master.pool.entries[at];
            let mix = &mut mixes[entry.block];
            if weight > heaviest[entry.block] {
                heaviest[entry.block] = weight;
                mix.decisions.clone_from(&entry.column.decisions);
            }
            mix.quantities.resize(entry.column.quantities.len(), 0.0);
            let quantities = mix.quantities.iter_mut().zip(&entry.column.quantities);
            quantities.for_each(|(sum, quantity)| *sum += weight * quantity);
        }
        mixes
    }
}
