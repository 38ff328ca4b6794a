//! From the relaxation straight down to whole decisions: the first good plan.

use super::branching::Side;
use super::relaxation::Goal;
use super::solver::{Leaf, Solver};
use super::splits::Split;
use super::{Blocks, Range};
use crate::engine::Search;

/// A descent aims to take at most this share of the budget that is left.
const PACE: f64 = 0.5;

impl<B: Blocks> Solver<B> {
    /// If the decisions end up breaking a hard limit, those around it are made again.
    pub fn dive(&mut self, search: &mut Search<B::Plan>) {
        self.follow_hint(search);
        self.relaxation.set_ranges(|_, _, decision| decision.range);
        let Some(mut leaf) = self.descend(search) else { return };
        for reach in [1, 2, 4] {
            if leaf.broken_periods.is_empty() {
                break;
            }
            self.relaxation.set_ranges(|block, at, decision| {
                let is_near = leaf
                    .broken_periods
                    .iter()
                    .any(|period| period.abs_diff(decision.period) <= reach);
                if is_near { decision.range } else { Range::only(leaf.decisions[block][at]) }
            });
            leaf = self.descend(search).filter(|again| again.value < leaf.value).unwrap_or(leaf);
        }
    }

    /// Settles one decision at a time, or whole blocks in batches when the budget is short.
    pub(super) fn descend(&mut self, search: &mut Search<B::Plan>) -> Option<Leaf> {
        let start = search.budget.share_used();
        let deadline = start + PACE * (1.0 - start);
        let mut value = self
            .relaxation
            .solve(Goal { until: start + 0.2 * (deadline - start), ..Goal::QUICK }, search)
            .value;
        let (mut steps, mut batch) = (0.0, 1);
        while value.is_finite() && !search.is_over() {
            let mut splits = self.relaxation.splits();
            let Some(first) = self.branching.choose(&splits, &mut search.random) else {
                value = self.relaxation.solve(Goal::QUICK, search).value;
                if value.is_finite() && self.relaxation.splits().is_empty() {
                    return Some(self.reach_leaf(value, search));
                }
                continue;
            };
            let (open, before) = (splits.len(), search.budget.share_used());
            splits.retain(|split| split.is_minor == first.is_minor);
            if before > deadline {
                self.freeze_some_blocks(&splits, search);
            }
            let hurried =
                Goal { until: before + 0.2 * (deadline - before), precision: 1e-3, ..Goal::QUICK };
            let rushed =
                (batch > 2).then(|| self.settle_blocks(&splits, batch, hurried, search)).flatten();
            value = rushed.unwrap_or_else(|| self.settle_one(&first, value, Goal::QUICK, search));

            steps += 1.0;
            let now = search.budget.share_used();
            let steps_left = (deadline - now).max(1e-9) / ((now - start) / steps).max(1e-12);
            batch = (open as f64 / steps_left).ceil() as usize;
        }
        None
    }

    /// Settling one block often just splits another. Past the deadline, fewer and fewer may split.
    fn freeze_some_blocks(&mut self, splits: &[Split], search: &mut Search<B::Plan>) {
        let mut is_split = vec![false; self.root_means.len()];
        splits.iter().for_each(|split| is_split[split.block] = true);
        for (block, mix) in self.relaxation.mixes().iter().enumerate() {
            if !is_split[block] && search.random.chance(0.2) {
                for (at, &value) in mix.decisions.iter().enumerate() {
                    if splits[0].is_minor || !self.relaxation.decisions[block][at].is_minor {
                        self.relaxation.set_bounds(block, at, Range::only(value));
                    }
                }
            }
        }
    }

    /// Takes the side that looks cheaper, and tries the other if that turns out dear.
    fn settle_one(
        &mut self,
        split: &Split,
        value: f64,
        goal: Goal,
        search: &mut Search<B::Plan>,
    ) -> f64 {
        let range = self.relaxation.range(split.block, split.decision);
        let side = self.branching.cheaper_side(split);
        let other_expected = self.branching.expected_rise(split, side.other());
        let mut try_side = |side: Side| {
            self.relaxation.set_bounds(split.block, split.decision, split.narrow(range, side));
            let reached = self.relaxation.solve(goal, search).value;
            self.branching.record(split, side, reached - value);
            reached
        };
        let reached = try_side(side);
        if reached - value <= other_expected.max(goal.precision * value.abs()) {
            return reached;
        }
        let other = try_side(side.other());
        if other <= reached { other } else { try_side(side) }
    }

    /// Gives some blocks the decisions of their heaviest column, or if that is far from the mean,
    /// first narrows their ranges. `None`, with the ranges as they were, if a hard limit breaks.
    fn settle_blocks(
        &mut self,
        splits: &[Split],
        count: usize,
        goal: Goal,
        search: &mut Search<B::Plan>,
    ) -> Option<f64> {
        let broken = self.relaxation.master.broken_hard_limits().len();
        let (mut open, mut undo) = (splits.to_vec(), Vec::new());
        while undo.len() < count
            && let Some(chosen) = self.branching.choose(&open, &mut search.random)
        {
            let own: Vec<Split> =
                open.extract_if(.., |split| split.block == chosen.block).collect();
            let around_mean = |split: &Split| Range { least: split.below, most: split.below + 1 };
            let is_near = own.iter().all(|split| around_mean(split).contains(split.heaviest));
            for split in own {
                undo.push((split, self.relaxation.range(split.block, split.decision)));
                self.relaxation.set_bounds(
                    split.block,
                    split.decision,
                    if is_near { Range::only(split.heaviest) } else { around_mean(&split) },
                );
            }
        }
        let reached = self.relaxation.solve(goal, search).value;
        if reached.is_finite() && self.relaxation.master.broken_hard_limits().len() <= broken {
            return Some(reached);
        }
        undo.into_iter().for_each(|(split, range)| {
            self.relaxation.set_bounds(split.block, split.decision, range)
        });
        None
    }
}
