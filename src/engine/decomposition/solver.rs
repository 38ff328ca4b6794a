//! The state that all phases share, the root bound, and the two ways down to whole decisions.

use super::branching::{Branching, Side};
use super::relaxation::{Goal, Relaxation, Relaxed};
use super::{Blocks, Decision, Effort, Range, knob};
use crate::engine::Search;

/// Whole decisions for every block, and the master's value with them.
#[derive(Clone, Debug)]
pub(super) struct Leaf {
    pub decisions: Vec<Vec<i32>>,
    pub value: f64,
    pub breaks_limit: bool,
}

pub(crate) struct Solver<B> {
    pub(super) relaxation: Relaxation<B>,
    pub(super) decisions: Vec<Vec<Decision>>,
    pub(super) branching: Branching,
    pub(super) best: Option<Leaf>,
    /// Each decision's mean when none is restricted.
    pub(super) root_means: Vec<Vec<f64>>,
    pub(super) root: Relaxed,
    /// Once set, `decisions` no longer admits every plan, and no bound may be claimed.
    pub(super) is_restricted: bool,
}

impl<B: Blocks> Solver<B> {
    /// Finds prices and raises the search's bound. `None` if the problem does not decompose.
    pub fn start(blocks: B, search: &mut Search<B::Plan>) -> Option<Self> {
        let decisions = blocks.decisions();
        let ranges = decisions.iter().map(|block| block.iter().map(|d| d.range).collect()).collect();
        let mut solver = Self {
            relaxation: Relaxation::new(blocks, ranges, search)?,
            branching: Branching::new(&decisions),
            decisions,
            best: None,
            root_means: Vec::new(),
            root: Relaxed { value: f64::INFINITY, bound: f64::NEG_INFINITY },
            is_restricted: false,
        };
        let goal = Goal { cutoff: f64::INFINITY, precision: 1e-5, effort: Effort::Proof, until: 0.4 };
        solver.root = solver.relaxation.solve(goal, search);
        search.raise_bound(solver.root.bound);
        if knob("log", 0.0) > 0.0 { eprintln!("root {:?} rounds {} pivots {} at {:?} steps {}", solver.root, solver.relaxation.rounds, solver.relaxation.master.pivots, search.budget.elapsed(), search.budget.steps()/1000000); }
        let whole = |mix: super::Mix| mix.decisions.into_iter().map(f64::from).collect();
        solver.root_means = solver.relaxation.mixes().into_iter().map(whole).collect();
        for split in solver.relaxation.splits() {
            solver.root_means[split.block][split.decision] = split.mean;
        }
        Some(solver)
    }

    /// The mean of each decision of a block when none is restricted.
    pub fn root_means(&self, block: usize) -> &[f64] {
        &self.root_means[block]
    }

    /// Limits a decision for all later phases, and returns its range before.
    pub fn restrict(&mut self, block: usize, decision: usize, range: Range) -> Range {
        self.is_restricted = true;
        std::mem::replace(&mut self.decisions[block][decision].range, range)
    }

    pub(super) fn best_value(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |leaf| leaf.value)
    }

    pub(super) fn release_all(&mut self) {
        for (block, decisions) in self.decisions.iter().enumerate() {
            for (at, decision) in decisions.iter().enumerate() {
                self.relaxation.set_range(block, at, decision.range);
            }
        }
    }

    pub(super) fn solve_quickly(&mut self, cutoff: f64, search: &mut Search<B::Plan>) -> Relaxed {
        let goal = Goal { cutoff, precision: knob("prec", 3e-5), effort: Effort::Quick, until: 1.0 };
        self.relaxation.solve(goal, search)
    }

    /// Takes the master's solution, which has no splits. If it is the best so far, makes it a plan.
    pub(super) fn reach_leaf(&mut self, value: f64, search: &mut Search<B::Plan>) -> Leaf {
        let mixes = self.relaxation.mixes();
        let decisions = mixes.iter().map(|mix| mix.decisions.clone()).collect();
        let breaks_limit = !self.relaxation.master.broken_hard_limits().is_empty();
        let leaf = Leaf { decisions, value, breaks_limit };
        if value < self.best_value() {
            self.best = Some(leaf.clone());
            self.relaxation.blocks.realise(&mixes, &self.relaxation.master.prices, search);
            if knob("log", 0.0) > 0.0 { eprintln!("leaf {value:.1} plan {:.1} solves {} at {:?}", search.standing().cost(), self.relaxation.solves, search.budget.elapsed()); }
        }
        leaf
    }

    /// Finds the best quantities for decisions made elsewhere, and searches on from them if they
    /// are the best so far.
    pub fn adopt(&mut self, decisions: &[Vec<i32>], search: &mut Search<B::Plan>) {
        for (block, values) in decisions.iter().enumerate() {
            for (at, &value) in values.iter().enumerate() {
                self.relaxation.set_range(block, at, Range::only(value));
            }
        }
        let value = self.solve_quickly(self.best_value(), search).value;
        if value.is_finite() {
            self.reach_leaf(value, search);
        }
    }

    pub fn blocks(&mut self) -> &mut B {
        &mut self.relaxation.blocks
    }

    /// Settles all decisions without looking back, in larger batches when the budget is short.
    pub fn dive(&mut self, search: &mut Search<B::Plan>) {
        self.release_all();
        let mut value = self.solve_quickly(f64::INFINITY, search).value;
        let deadline = search.budget.share_used() + knob("divet", 0.3) * (1.0 - search.budget.share_used());
        let mut batch = 1;
        while value.is_finite() && !search.is_over() {
            let mut splits = self.relaxation.splits();
            if splits.is_empty() {
                self.reach_leaf(value, search);
                return;
            }
            let (open, before) = (splits.len(), search.budget.share_used());
            let mut taken = Vec::new();
            while taken.len() < batch
                && let Some(split) = self.branching.choose(&splits, &mut search.random)
            {
                // One per block, since two sides chosen together may leave a block no column.
                splits.retain(|other| other.block != split.block);
                let range = self.relaxation.range(split.block, split.decision);
                let side = self.branching.cheaper_side(&split);
                self.relaxation.set_range(split.block, split.decision, split.narrow(range, side));
                taken.push((split, range, side));
            }
            let mut reached = self.solve_quickly(f64::INFINITY, search).value;
            if let [(split, range, side)] = taken[..] {
                self.branching.record(&split, side, reached - value);
                if reached - value > knob("strong", 1.0) * self.branching.expected_rise(&split, side.other()) {
                    let mut try_side = |side: Side| {
                        let narrowed = split.narrow(range, side);
                        self.relaxation.set_range(split.block, split.decision, narrowed);
                        self.solve_quickly(f64::INFINITY, search).value
                    };
                    let other = try_side(side.other());
                    reached = if other <= reached { other } else { try_side(side) };
                    self.branching.record(&split, side.other(), other - value);
                }
            }
            value = reached;
            let now = search.budget.share_used();
            let affordable = (deadline - now).max(1e-9) / (now - before).max(1e-12);
            batch = ((open as f64 / affordable).ceil() as usize).clamp(1, 2 * batch);
        }
    }

    /// Depth-first search within the present ranges, which it leaves as they were. Each leaf
    /// below the cutoff replaces `probe.found`.
    pub(super) fn explore(&mut self, value: f64, probe: &mut Probe, search: &mut Search<B::Plan>) {
        let splits = self.relaxation.splits();
        let Some(split) = self.branching.choose(&splits, &mut search.random) else {
            probe.cutoff = just_below(value);
            probe.found = Some(self.reach_leaf(value, search));
            return;
        };
        let range = self.relaxation.range(split.block, split.decision);
        let first = self.branching.cheaper_side(&split);
        let centre = self.relaxation.centre.clone();
        for side in [first, first.other()] {
            if probe.nodes_left == 0 || value >= probe.cutoff || search.is_over() {
                break;
            }
            probe.nodes_left -= 1;
            self.relaxation.centre.copy_from_slice(&centre);
            self.relaxation.set_range(split.block, split.decision, split.narrow(range, side));
            let child = self.solve_quickly(probe.cutoff, search);
            let reached = if child.value.is_finite() { child.value } else { child.bound };
            let most = 2.0 * (probe.cutoff - self.root.bound).abs();
            self.branching.record(&split, side, (reached - value).min(most));
            if child.value < probe.cutoff {
                self.explore(child.value, probe, search);
            }
        }
        self.relaxation.set_range(split.block, split.decision, range);
    }
}

pub(super) struct Probe {
    pub cutoff: f64,
    pub nodes_left: usize,
    pub found: Option<Leaf>,
}

/// The cutoff that admits only real improvements. The margin is within the gap that counts as
/// optimal.
pub(super) fn just_below(value: f64) -> f64 {
    if value.is_finite() { value - 4e-7 * value.abs() - 1e-12 } else { value }
}
