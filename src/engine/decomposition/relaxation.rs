//! Column generation within the present ranges of the decisions.

use super::master::Master;
use super::pool::Pool;
use super::warm_up::warm_up;
use super::{Blocks, Column, Decision, Effort, Range};
use crate::engine::Search;

/// The master hands control back after this many steps, so that a stop gets through.
const MASTER_SLICE: u64 = 20_000_000;
/// Against cycling: a relaxation that needs more rounds without progress is left as it is.
const MOST_IDLE_ROUNDS: usize = 60;
/// Each is tenfold. More would cost the prices their precision.
const MOST_PENALTY_RAISES: u8 = 4;

/// How far the first solve's pricing leans from the master's prices towards the centre.
const ROOT_SMOOTHING: f64 = 0.8;
/// The dense inverse takes 72 MB at this size. Beyond it, only the warm-up's bound is found.
const MOST_LIMITS: usize = 3_000;
/// Quick rounds price at most this many blocks in turn, beside those that are in play.
pub(super) const FOCUS: usize = 120;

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

impl Goal {
    pub const QUICK: Self =
        Self { cutoff: f64::INFINITY, precision: 3e-5, effort: Effort::Quick, until: 1.0 };
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Relaxed {
    /// The master's value. Infinite if it was cut off or has no solution within the ranges.
    pub value: f64,
    /// Holds for every plan within the ranges, if the effort was a proof.
    pub bound: f64,
}

pub(super) struct Relaxation<B> {
    pub blocks: B,
    pub master: Master,
    /// The prices with the best bound lately. Pricing leans towards them, which damps the swings
    /// of the master's prices (Wentges, 1997).
    pub centre: Vec<f64>,
    pub decisions: Vec<Vec<Decision>>,
    ranges: Vec<Vec<Range>>,
    changed: Vec<bool>,
    /// The blocks that changed for the latest solve, or have been split since.
    in_play: Vec<bool>,
    next_in_turn: usize,
    trial: Vec<f64>,
    /// The bound at the centre, until the first solve takes it.
    first_bound: Option<f64>,
    column: Column,
    first_bar_penalty: f64,
    penalty_raises: Vec<u8>,
}

impl<B: Blocks> Relaxation<B> {
    /// `None` if some block has no column, or the limits are too many for a dense basis.
    pub fn new(mut blocks: B, search: &mut Search<B::Plan>) -> Option<Self> {
        let (limits, decisions) = (blocks.limits(), blocks.decisions());
        let ranges: Vec<Vec<Range>> =
            decisions.iter().map(|block| block.iter().map(|d| d.range).collect()).collect();
        let mut pool = Pool::new(ranges.len(), B::SPARE_COLUMNS);
        let rounds = B::WARM_UP_ROUNDS * if limits.len() > MOST_LIMITS { 10 } else { 1 };
        let start = warm_up(&mut blocks, &limits, &ranges, &mut pool, rounds, search)?;
        (limits.len() <= MOST_LIMITS).then(|| Self {
            blocks,
            penalty_raises: vec![0; limits.len()],
            master: Master::new(limits, pool, start.latest),
            first_bound: Some(start.bound),
            trial: start.duals.clone(),
            centre: start.duals,
            changed: vec![false; ranges.len()],
            first_bar_penalty: 0.3 * (start.bound.abs() / ranges.len() as f64).max(1e-3),
            in_play: vec![false; ranges.len()],
            next_in_turn: 0,
            decisions,
            ranges,
            column: Column::default(),
        })
    }

    pub fn range(&self, block: usize, decision: usize) -> Range {
        self.ranges[block][decision]
    }

    pub fn set_bounds(&mut self, block: usize, decision: usize, range: Range) {
        let old = std::mem::replace(&mut self.ranges[block][decision], range);
        self.changed[block] |= old != range;
    }

    /// `range` gets each decision's block, its position there and its description.
    pub fn set_ranges(&mut self, range: impl Fn(usize, usize, &Decision) -> Range) {
        for block in 0..self.decisions.len() {
            self.master.steps += 30 + 2 * self.decisions[block].len() as u64;
            for at in 0..self.decisions[block].len() {
                self.set_bounds(block, at, range(block, at, &self.decisions[block][at]));
            }
        }
    }

    pub fn solve(&mut self, goal: Goal, search: &mut Search<B::Plan>) -> Relaxed {
        if !self.apply_ranges() {
            return Relaxed { value: f64::INFINITY, bound: f64::INFINITY };
        }
        self.master.bar_penalty = self.first_bar_penalty;
        self.master.lower_dual_caps();
        let mut relaxed = self.generate(goal, search);
        // Whole decisions that beat the best plan by breaking a hard limit show that its penalty
        // is too low.
        while search.best().is_some() && relaxed.value < search.incumbent().cost() {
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
        self.in_play.copy_from_slice(&self.changed);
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
        // Later solves start near their optimum, where smoothing only adds rounds.
        let first_bound = self.first_bound.take();
        let smoothing = if first_bound.is_some() { ROOT_SMOOTHING } else { 0.0 };
        let (mut bound, mut lean) = (first_bound.unwrap_or(f64::NEG_INFINITY), smoothing);
        let (mut idle_rounds, mut last_value) = (0, f64::INFINITY);
        loop {
            let is_optimal = self.master.optimise(MASTER_SLICE);
            search.budget.spend(std::mem::take(&mut self.master.steps) + self.blocks.take_steps());
            let value = self.master.value;
            idle_rounds =
                if (value - last_value).abs() > 1e-12 * value.abs() { 0 } else { idle_rounds + 1 };
            last_value = value;
            let is_barred = self.master.uses_barred_column();
            let settle =
                |bound| Relaxed { value: if is_barred { f64::INFINITY } else { value }, bound };
            if search.is_over() || idle_rounds > MOST_IDLE_ROUNDS {
                let is_understated = self.master.raise_dual_caps();
                return if is_understated {
                    Relaxed { value: f64::INFINITY, bound }
                } else {
                    settle(bound)
                };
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
                    first_bound.inspect(|_| search.raise_bound(bound));
                }
            }
            if bound >= goal.cutoff {
                return Relaxed { value: f64::INFINITY, bound };
            }
            let is_late = goal.until < 1.0 && search.budget.share_used() > goal.until;
            if is_close(bound) || (!added && lean == 0.0) || is_late {
                if is_barred {
                    self.master.bar_penalty *= 10.0;
                } else if !self.master.raise_dual_caps() {
                    return settle(bound);
                }
            }
            lean = if added { smoothing } else { 0.0 };
        }
    }

    /// Prices every block between the master's prices and the centre. Returns the Lagrangean
    /// bound there, and whether the master got a column that it can use.
    fn price_all(
        &mut self,
        lean: f64,
        effort: Effort,
        search: &mut Search<B::Plan>,
    ) -> (f64, bool) {
        let (mut bound, mut added) = (0.0, false);
        for (row, limit) in self.master.limits.iter().enumerate() {
            let price = lean * self.centre[row] + (1.0 - lean) * self.master.duals[row];
            self.trial[row] = price.clamp(0.0, limit.overflow_price);
            bound -= self.trial[row] * limit.capacity;
        }
        let mut size = -bound;
        let tolerance = self.master.tolerance();
        let count = self.ranges.len();
        let is_focused = effort == Effort::Quick
            && count > 2 * FOCUS
            && self.master.broken_hard_limits().is_empty();
        if is_focused {
            self.master
                .in_use_beside_keys()
                .for_each(|(at, _)| self.in_play[self.master.pool.entries[at].block] = true);
            self.next_in_turn = (self.next_in_turn + FOCUS) % count;
        }
        for (block, ranges) in self.ranges.iter().enumerate() {
            if is_focused
                && !self.in_play[block]
                && (block + count - self.next_in_turn) % count >= FOCUS
            {
                bound += self.master.pool.cheapest(block, &self.trial);
                continue;
            }
            let column = &mut self.column;
            let Some(mut cost) = self.blocks.price(block, &self.trial, ranges, effort, column)
            else {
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
            if column.priced_cost(&self.master.duals) < self.master.cost_to_beat(block) - tolerance
            {
                self.master.add(block, column);
                added = true;
            }
        }
        // At high prices the bound is a small difference of large sums; stay below its error.
        (bound - 1e-14 * size, added)
    }
}
