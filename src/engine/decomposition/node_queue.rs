//! Best-first branch and price over all plans. It raises the bound, and on small instances closes
//! the gap.

use super::branching::Side;
use super::relaxation::Goal;
use super::solver::{Solver, just_below};
use super::splits::Split;
use super::{Blocks, Decision, Effort, Range};
use crate::engine::Search;
use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// About 60 MB.
const MOST_NODES: usize = 700_000;

struct Node {
    parent: Option<usize>,
    split: Split,
    side: Side,
}

/// A part of the plans that is still to be searched. `node` is `None` for all of them.
struct Open {
    bound: f64,
    node: Option<usize>,
}

impl Ord for Open {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.node.cmp(&other.node))
    }
}

impl PartialOrd for Open {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Open {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Open {}

pub(super) struct NodeQueue {
    nodes: Vec<Node>,
    open: BinaryHeap<Open>,
    /// The lowest bound among the parts that are done with.
    closed_bound: f64,
}

impl NodeQueue {
    pub fn new(root_bound: f64) -> Self {
        let open = BinaryHeap::from([Open { bound: root_bound, node: None }]);
        Self { nodes: Vec::new(), open, closed_bound: f64::INFINITY }
    }

    pub fn bound(&self) -> f64 {
        self.open.peek().map_or(self.closed_bound, |open| open.bound.min(self.closed_bound))
    }

    pub fn is_exhausted(&self) -> bool {
        self.open.is_empty()
    }
}

impl<B: Blocks> Solver<B> {
    pub(super) fn grow(
        &mut self,
        node_queue: &mut NodeQueue,
        steps: u64,
        search: &mut Search<B::Plan>,
    ) {
        let last_step = search.budget.steps() + steps;
        while search.budget.steps() < last_step
            && node_queue.nodes.len() < MOST_NODES
            && !search.is_over()
            && let Some(open) = node_queue.open.pop()
        {
            self.expand(node_queue, &open, search);
            if !self.is_restricted {
                search.raise_bound(node_queue.bound());
            }
        }
    }

    fn expand(&mut self, node_queue: &mut NodeQueue, open: &Open, search: &mut Search<B::Plan>) {
        let cutoff = just_below(self.best_value().min(search.incumbent().cost()));
        if open.bound >= cutoff {
            node_queue.closed_bound = node_queue.closed_bound.min(open.bound);
            return;
        }
        self.enter(node_queue, open.node);
        let mut goal = Goal { cutoff, precision: 1e-5, effort: Effort::Proof, until: 1.0 };
        let mut relaxed = self.relaxation.solve(goal, search);
        if relaxed.value.is_finite() && self.relaxation.splits().is_empty() {
            // A leaf's bound is final, so it must be tight.
            goal.precision = 1e-8;
            relaxed = self.relaxation.solve(goal, search);
        }
        let bound = relaxed.bound.max(open.bound);
        if let Some(node) = open.node.map(|at| &node_queue.nodes[at]) {
            self.branching.record(&node.split, node.side, bound.min(cutoff) - open.bound);
        }
        if relaxed.value.is_finite() {
            if let Some(split) =
                self.branching.choose(&self.relaxation.splits(), &mut search.random)
            {
                for side in [Side::Down, Side::Up] {
                    node_queue.open.push(Open { bound, node: Some(node_queue.nodes.len()) });
                    node_queue.nodes.push(Node { parent: open.node, split, side });
                }
                return;
            }
            self.reach_leaf(relaxed.value, search);
        }
        node_queue.closed_bound = node_queue.closed_bound.min(bound);
    }

    /// Sets the ranges to those of a node.
    fn enter(&mut self, node_queue: &NodeQueue, node: Option<usize>) {
        let full = |block: &Vec<Decision>| block.iter().map(|d| d.range).collect();
        let mut ranges: Vec<Vec<Range>> = self.relaxation.decisions.iter().map(full).collect();
        for at in std::iter::successors(node, |&at| node_queue.nodes[at].parent) {
            let Node { split, side, .. } = &node_queue.nodes[at];
            let range = &mut ranges[split.block][split.decision];
            *range = split.narrow(*range, *side);
        }
        self.relaxation.set_ranges(|block, at, _| ranges[block][at]);
    }
}
