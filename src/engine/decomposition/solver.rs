//! The state that all phases share, the root bound, and depth-first search.

use super::branching::Branching;
use super::relaxation::{Goal, Relaxation, Relaxed};
use super::{Blocks, Column, Decision, Effort, Mix, Range};
use crate::engine::Search;

/// The most of the budget that goes into the first prices.
const ROOT_SHARE: f64 = 0.4;

/// Whole decisions for every block, and the master's value with them.
#[derive(Clone, Debug)]
pub(super) struct Leaf {
    pub decisions: Vec<Vec<i32>>,
    pub value: f64,
    /// The periods in which a hard limit is broken.
    pub broken_periods: Vec<usize>,
}

pub(crate) struct Solver<B> {
    pub(super) relaxation: Relaxation<B>,
    pub(super) branching: Branching,
    pub(super) best: Option<Leaf>,
    /// Each decision's mean when none is restricted.
    pub(super) root_means: Vec<Vec<f64>>,
    pub(super) root_bound: f64,
    /// Once set, the decisions' ranges no longer admit every plan, and no bound may be claimed.
    pub(super) is_restricted: bool,
}

impl<B: Blocks> Solver<B> {
    /// Finds prices and raises the search's bound. `None` if there is nothing more to be done here.
    pub fn start(blocks: B, search: &mut Search<B::Plan>) -> Option<Self> {
        let mut relaxation = Relaxation::new(blocks, search)?;
        let goal = Goal {
            cutoff: f64::INFINITY,
            precision: 1e-5,
            effort: Effort::Proof,
            until: ROOT_SHARE,
        };
        let root_bound = relaxation.solve(goal, search).bound;
        let mixes = relaxation.mixes();
        // Worth a try: on a large instance, the first dive may not finish in time.
        if !search.is_over() {
            relaxation.blocks.realise(&mixes, &relaxation.centre, search);
        }
        let whole = |mix: Mix| mix.decisions.into_iter().map(f64::from).collect();
        let mut root_means: Vec<Vec<f64>> = mixes.into_iter().map(whole).collect();
        for split in relaxation.splits() {
            root_means[split.block][split.decision] = split.mean;
        }
        let branching = Branching::new(&relaxation.decisions);
        Some(Self {
            relaxation,
            branching,
            best: None,
            root_means,
            root_bound,
            is_restricted: false,
        })
    }

    /// The mean of each decision of a block when none is restricted.
    pub fn root_means(&self, block: usize) -> &[f64] {
        &self.root_means[block]
    }

    /// Limits a decision for all later phases, and returns its range before.
    pub fn restrict(&mut self, block: usize, decision: usize, range: Range) -> Range {
        self.is_restricted = true;
        std::mem::replace(&mut self.relaxation.decisions[block][decision].range, range)
    }

    pub(super) fn best_value(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |leaf| leaf.value)
    }

    pub(super) fn solve_quickly(&mut self, cutoff: f64, search: &mut Search<B::Plan>) -> Relaxed {
        self.relaxation.solve(Goal { cutoff, ..Goal::QUICK }, search)
    }

    /// Takes the master's solution, which has no splits. If it is the best so far, makes it a plan.
    pub(super) fn reach_leaf(&mut self, value: f64, search: &mut Search<B::Plan>) -> Leaf {
        let mixes = self.relaxation.mixes();
        let decisions = mixes.iter().map(|mix| mix.decisions.clone()).collect();
        let master = &self.relaxation.master;
        let broken = master.broken_hard_limits().into_iter();
        let leaf = Leaf {
            decisions,
            value,
            broken_periods: broken.map(|row| master.limits[row].period).collect(),
        };
        if value < self.best_value() {
            self.best = Some(leaf.clone());
            self.relaxation.blocks.realise(&mixes, &self.relaxation.master.duals, search);
        }
        leaf
    }

    /// Finds the best quantities for the decisions of a plan made elsewhere, and searches on from
    /// them if they are the best so far. Blocks that can no longer follow it decide afresh.
    pub fn adopt(&mut self, plan: &B::Plan, search: &mut Search<B::Plan>) {
        let Relaxation { blocks, decisions, centre, .. } = &mut self.relaxation;
        let (mut kept, mut column) = (Vec::new(), Column::default());
        for (block, (values, decisions)) in
            blocks.decisions_in(plan).iter().zip(&*decisions).enumerate()
        {
            let nearest = |(&value, decision): (&i32, &Decision)| {
                Range::only(value.clamp(decision.range.least, decision.range.most))
            };
            let ranges: Vec<Range> = values.iter().zip(decisions).map(nearest).collect();
            kept.push(
                blocks.price(block, centre, &ranges, Effort::Proof, &mut column).map(|_| ranges),
            );
        }
        self.relaxation.set_ranges(|block, at, decision| {
            kept[block].as_ref().map_or(decision.range, |ranges| ranges[at])
        });
        self.descend(search);
    }

    pub(super) fn follow_hint(&mut self, search: &mut Search<B::Plan>) {
        if let Some(plan) = search.take_hint() {
            self.adopt(&plan, search);
        }
    }

    pub fn blocks(&mut self) -> &mut B {
        &mut self.relaxation.blocks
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
            self.relaxation.set_bounds(split.block, split.decision, split.narrow(range, side));
            let child = self.solve_quickly(probe.cutoff, search);
            let reached = if child.value.is_finite() { child.value } else { child.bound };
            let most = 2.0 * (probe.cutoff - self.root_bound).abs();
            self.branching.record(&split, side, (reached - value).min(most));
            if child.value < probe.cutoff {
                self.explore(child.value, probe, search);
            }
        }
        self.relaxation.set_bounds(split.block, split.decision, range);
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
