//! The main loop: large-neighbourhood search for cheaper plans, in turns with the tree search for
//! a higher bound.

use super::branching::Side;
use super::neighbourhood::Neighbourhood;
use super::node_queue::NodeQueue;
use super::solver::{Leaf, Probe, Solver, just_below};
use super::{Blocks, Range};
use crate::engine::Search;

const NODES_PER_NEIGHBOURHOOD: usize = 60;
/// The tree's work for each unit of the neighbourhoods', and its shortest turn in steps.
const TREE_SHARE: f64 = 0.25;
const SHORTEST_TREE_TURN: f64 = 3e6;
/// After this many neighbourhoods without a new best, every other one is entered with a kick.
const FAILURES_BEFORE_KICKS: usize = 20;
/// How much dearer a kick may leave the plan, as shares of the gap to the root bound: than before,
/// on average; and than the best, at most.
const KICK_ALLOWANCE: f64 = 0.05;
const KICK_CEILING: f64 = 0.3;

impl<B: Blocks> Solver<B> {
    /// Runs until the search is over, `goes_on` says no, or no better decisions exist.
    pub fn improve(
        &mut self,
        search: &mut Search<B::Plan>,
        goes_on: impl Fn(&Search<B::Plan>) -> bool,
    ) {
        if let Some(leaf) = self.best.as_mut().filter(|leaf| !leaf.broken_periods.is_empty())
            && search.best().is_some()
        {
            // It must not hide the plans that lie between its value and the best plan's cost.
            leaf.value = leaf.value.max(search.incumbent().cost());
        }
        let mut node_queue = NodeQueue::new(self.root_bound);
        let mut neighbourhoods = Neighbourhood::all(&self.relaxation.decisions);
        let (mut current, mut record) = (self.best.clone(), self.best_value());
        let (mut failures, mut tree_credit) = (0, 0.0);
        while !search.is_over() && goes_on(search) && !node_queue.is_exhausted() {
            let before = search.budget.steps();
            self.follow_hint(search);
            if self.best_value() < record {
                (current, record, failures) = (self.best.clone(), self.best_value(), 0);
            }
            if let Some(leaf) = &current {
                failures += 1;
                neighbourhoods.rotate_left(1);
                let kicks = failures > FAILURES_BEFORE_KICKS && search.random.chance(0.5);
                current = self.revise(leaf, &mut neighbourhoods[0], kicks, search).or(current);
            } else {
                self.dive(search);
            }
            search.budget.spend(10_000);

            let after = search.budget.steps();
            tree_credit += TREE_SHARE * (after - before) as f64;
            if tree_credit > SHORTEST_TREE_TURN && search.should_prove() {
                self.grow(&mut node_queue, tree_credit as u64, search);
                tree_credit -= (search.budget.steps() - after) as f64;
            }
        }
    }

    /// Searches near a leaf for a cheaper one, or after a kick for one that is not much dearer.
    fn revise(
        &mut self,
        leaf: &Leaf,
        neighbourhood: &mut Neighbourhood,
        kicks: bool,
        search: &mut Search<B::Plan>,
    ) -> Option<Leaf> {
        let disagrees = |block: usize, at: usize| {
            (self.root_means[block][at] - f64::from(leaf.decisions[block][at])).abs() > 1e-3
        };
        let reopened =
            neighbourhood.draw(&self.relaxation.decisions, disagrees, &mut search.random);
        self.relaxation.set_ranges(|block, at, decision| {
            if reopened[block][at] {
                decision.range
            } else {
                Range::only(leaf.decisions[block][at])
            }
        });
        let mut probe = Probe {
            cutoff: just_below(leaf.value),
            nodes_left: NODES_PER_NEIGHBOURHOOD,
            found: None,
        };
        let mut value = self.solve_quickly(probe.cutoff, search).value;
        if kicks && value.is_finite() && self.kick(leaf, search) {
            let gap = (self.best_value() - self.root_bound).max(0.0);
            let allowed = leaf.value + search.random.exponential(KICK_ALLOWANCE * gap);
            probe.cutoff = allowed.min(self.best_value() + KICK_CEILING * gap);
            value = self.solve_quickly(probe.cutoff, search).value;
        }
        if value < probe.cutoff {
            self.explore(value, &mut probe, search);
        }
        neighbourhood.adapt(probe.nodes_left > 0);
        probe.found
    }

    /// Forces one split decision away from its value in the leaf. False if none is split.
    fn kick(&mut self, leaf: &Leaf, search: &mut Search<B::Plan>) -> bool {
        let splits = self.relaxation.splits();
        let Some(split) = splits.get(search.random.below(splits.len().max(1))) else {
            return false;
        };
        let was_below = leaf.decisions[split.block][split.decision] <= split.below;
        let range = self.relaxation.range(split.block, split.decision);
        let away = split.narrow(range, if was_below { Side::Up } else { Side::Down });
        self.relaxation.set_bounds(split.block, split.decision, away);
        true
    }
}
