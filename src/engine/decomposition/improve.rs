//! The main loop: large-neighbourhood search for cheaper plans, in turns with the tree search for
//! a higher bound.

use super::neighbourhood::Neighbourhood;
use super::solver::{Leaf, Probe, Solver, just_below};
use super::tree::Tree;
use super::{Blocks, Range, knob};
use crate::engine::Search;

impl<B: Blocks> Solver<B> {
    /// Runs until the search is over, `goes_on` says no, or no better decisions exist.
    pub fn improve(
        &mut self,
        search: &mut Search<B::Plan>,
        goes_on: impl Fn(&Search<B::Plan>) -> bool,
    ) {
        if let Some(leaf) = self.best.as_mut().filter(|leaf| leaf.breaks_limit)
            && search.best().is_some()
        {
            // It must not hide the plans that lie between its value and the best plan's cost.
            leaf.value = leaf.value.max(search.standing().cost());
        }
        let mut tree = Tree::new(self.root.bound);
        let mut neighbourhoods = Neighbourhood::all(&self.decisions);
        let mut current = self.best.clone();
        let (mut failures, mut record) = (0, self.best_value());
        let mut tree_credit = 0.0;
        for turn in 0.. {
            if search.is_over() || !goes_on(search) || tree.is_exhausted() {
                break;
            }
            let before = search.budget.steps();
            if self.best_value() < record {
                (current, record, failures) = (self.best.clone(), self.best_value(), 0);
            }
            if let Some(leaf) = &current {
                let neighbourhood = &mut neighbourhoods[turn % knob("shapes", 4.0) as usize];
                let is_stuck = failures >= knob("stuck", 20.0) as usize;
                failures += 1;
                if let Some(found) = self.revise(leaf, neighbourhood, is_stuck, search) {
                    neighbourhood.stats[1] += u64::from(found.value < leaf.value);
                    current = Some(found);
                }
                neighbourhood.stats[0] += 1;
                neighbourhood.stats[2] += (search.budget.steps() - before) / 1000;
            } else {
                self.dive(search);
            }
            search.budget.spend(1_000);
            {
                tree_credit += knob("tree", 0.25) * (search.budget.steps() - before) as f64;
                if tree_credit > knob("credit", 5e6) {
                    let before = search.budget.steps();
                    self.grow(&mut tree, tree_credit as u64, search);
                    tree_credit -= (search.budget.steps() - before) as f64;
                }
            }
        }
        if knob("log", 0.0) > 0.0 { eprintln!("{neighbourhoods:?}\nsolves {} rounds {} pivots {} steps {} best {}", self.relaxation.solves, self.relaxation.rounds, self.relaxation.master.pivots, search.budget.steps()/1000000, self.best_value()); }
    }

    /// Searches near a leaf for a cheaper one. When stuck, forces one decision to change and
    /// accepts a slightly dearer leaf, as annealing does.
    fn revise(
        &mut self,
        leaf: &Leaf,
        neighbourhood: &mut Neighbourhood,
        is_stuck: bool,
        search: &mut Search<B::Plan>,
    ) -> Option<Leaf> {
        let disagrees = |block: usize, at: usize| {
            (self.root_means[block][at] - f64::from(leaf.decisions[block][at])).abs() > 1e-3
        };
        let reopened = neighbourhood.draw(&self.decisions, disagrees, &mut search.random);
        for (block, decisions) in self.decisions.iter().enumerate() {
            search.budget.spend(50 + 5 * decisions.len() as u64);
            for (at, decision) in decisions.iter().enumerate() {
                let kept = Range::only(leaf.decisions[block][at]);
                let range = if reopened[block][at] { decision.range } else { kept };
                self.relaxation.set_range(block, at, range);
            }
        }
        let mut probe = Probe { cutoff: just_below(leaf.value), nodes_left: knob("nodes", 60.0) as usize, found: None };
        let mut value = self.solve_quickly(probe.cutoff, search).value;
        if is_stuck && value.is_finite() && search.random.chance(knob("kick", 0.5)) {
            let splits = self.relaxation.splits();
            if !splits.is_empty() {
                let split = splits[search.random.below(splits.len())];
                let was_below = leaf.decisions[split.block][split.decision] <= split.below;
                let side = if was_below { super::branching::Side::Up } else { super::branching::Side::Down };
                let range = self.relaxation.range(split.block, split.decision);
                self.relaxation.set_range(split.block, split.decision, split.narrow(range, side));
                let gap = (self.best_value() - self.root.bound).max(0.0);
                probe.cutoff = (leaf.value + search.random.exponential(knob("temp", 0.05) * gap)).min(self.best_value() + knob("roof", 0.3) * gap);
                value = self.solve_quickly(probe.cutoff, search).value;
            }
        }
        if value < probe.cutoff {
            self.explore(value, &mut probe, search);
        }
        neighbourhood.adapt(probe.nodes_left > 0);
        probe.found
    }
}
