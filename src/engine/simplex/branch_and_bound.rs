//! Depth-first branch and bound on an LP, for the small subproblems of a larger search.

use super::{Cut, Lp, LpEnd};
use crate::engine::Search;
use crate::engine::linear::Variable;

pub(crate) struct BranchAndBound<'a> {
    pub integers: &'a [Variable],
    /// Only solutions that cost less are of interest.
    pub cutoff: f64,
    pub most_nodes: usize,
    /// The share of the budget at which it stops.
    pub until: f64,
    /// Whether it goes beyond those two limits until it has a solution.
    pub insists: bool,
}

#[derive(Clone)]
pub(crate) struct Solution {
    pub cost: f64,
    pub values: Vec<f64>,
}

pub(crate) struct MipResult {
    pub best: Option<Solution>,
    /// Whether nothing cheaper than the best, or else the cutoff, is left.
    pub is_complete: bool,
}

type Range = (f64, f64);

#[derive(Clone, Copy)]
struct Branch {
    /// A position among the whole variables.
    integer: usize,
    range: Range,
    is_up: bool,
    distance: f64,
    /// The objective of its parent, and the length that the trail had there.
    bound: f64,
    depth: usize,
}

impl<'a> BranchAndBound<'a> {
    /// A node is dropped unless it can save this share of the cutoff.
    pub const LEAST_GAIN: f64 = 2e-7;

    /// Without a limit on the nodes, so that only the budget keeps the tree from being whole.
    pub fn exhaustive(integers: &'a [Variable], cutoff: f64, until: f64) -> Self {
        Self { integers, cutoff, most_nodes: usize::MAX, until, insists: false }
    }

    /// Leaves the ranges as they were.
    pub fn explore<P>(self, lp: &mut Lp, search: &mut Search<P>) -> MipResult {
        self.explore_cutting(lp, search, &|_| Vec::new())
    }

    /// For a model that lacks some of its rows. `separate` gives those that a solution breaks, and
    /// is asked once the whole variables are whole.
    pub fn explore_cutting<P>(
        mut self,
        lp: &mut Lp,
        search: &mut Search<P>,
        separate: &dyn Fn(&Lp) -> Vec<Cut>,
    ) -> MipResult {
        let mut result = MipResult { best: None, is_complete: true };
        let mut trail: Vec<(Variable, Range)> = Vec::new();
        let (mut open, mut pseudocosts) =
            (vec![None::<Branch>], Pseudocosts::new(self.integers.len()));
        while let Some(node) = open.pop() {
            let cutoff = self.cutoff * (1.0 - Self::LEAST_GAIN);
            if node.is_some_and(|branch| branch.bound >= cutoff) {
                continue;
            }
            let may_stop = !self.insists || result.best.is_some();
            if search.is_over()
                || (may_stop && (self.most_nodes == 0 || search.is_past(self.until)))
            {
                result.is_complete = false;
                break;
            }
            self.most_nodes = self.most_nodes.saturating_sub(1);
            if let Some(Branch { integer, range, depth, .. }) = node {
                widen(lp, &mut trail, depth);
                narrow(lp, &mut trail, self.integers[integer], range);
            }
            let end = lp.solve_in(cutoff, search);
            search.budget.spend(100 + 8 * self.integers.len() as u64);
            result.is_complete &= end != LpEnd::Unfinished;
            let reached = if end == LpEnd::Optimal { lp.objective() } else { cutoff };
            node.iter().for_each(|branch| pseudocosts.learn(branch, reached));
            if end != LpEnd::Optimal || reached >= cutoff {
                continue;
            }
            if let Some(integer) = pseudocosts.most_promising(self.integers, lp) {
                self.fix_by_reduced_cost(lp, &mut trail);
                open.extend(self.branches(integer, lp, trail.len()).map(Some));
                continue;
            }
            let cuts = separate(lp);
            if cuts.is_empty() {
                self.cutoff = reached;
                result.best = Some(Solution { cost: reached, values: lp.values() });
            } else {
                add_everywhere(lp, &trail, &cuts);
                open.push(node);
            }
        }
        widen(lp, &mut trail, 0);
        result
    }

    fn fix_by_reduced_cost(&self, lp: &mut Lp, trail: &mut Vec<(Variable, Range)>) {
        let room = self.cutoff - lp.objective();
        for &variable in self.integers {
            let ((lower, upper), value) = (lp.bounds(variable), lp.value(variable));
            if lower < upper
                && lp.reduced_cost(variable).abs() > room
                && (value == lower || value == upper)
            {
                narrow(lp, trail, variable, (value, value));
            }
        }
    }

    /// The one to take first comes last. Rounding up opens a setup, which rarely ends a dive.
    fn branches(&self, integer: usize, lp: &Lp, depth: usize) -> [Branch; 2] {
        let ((lower, upper), value) =
            (lp.bounds(self.integers[integer]), lp.value(self.integers[integer]));
        let down = Branch {
            integer,
            range: (lower, value.floor()),
            is_up: false,
            distance: value.fract(),
            bound: lp.objective(),
            depth,
        };
        let up = Branch {
            range: (value.ceil(), upper),
            is_up: true,
            distance: 1.0 - value.fract(),
            ..down
        };
        if value.fract() > 0.3 { [down, up] } else { [up, down] }
    }
}

fn narrow(
    lp: &mut Lp,
    trail: &mut Vec<(Variable, Range)>,
    variable: Variable,
    (lower, upper): Range,
) {
    trail.push((variable, lp.bounds(variable)));
    lp.set_bounds(variable, lower, upper);
}

/// A row is sized by the ranges that its variables have, so those are the root's for a moment.
fn add_everywhere(lp: &mut Lp, trail: &[(Variable, Range)], cuts: &[Cut]) {
    let mut narrowed = Vec::new();
    trail.iter().rev().for_each(|&(variable, range)| narrow(lp, &mut narrowed, variable, range));
    lp.add_cuts(cuts);
    widen(lp, &mut narrowed, 0);
}

fn widen(lp: &mut Lp, trail: &mut Vec<(Variable, Range)>, depth: usize) {
    trail
        .drain(depth..)
        .rev()
        .for_each(|(variable, (lower, upper))| lp.set_bounds(variable, lower, upper));
}

/// What branching down and up has added to the objective, as sums and counts. The last entry is
/// for all variables together.
struct Pseudocosts(Vec<[(f64, f64); 2]>);

impl Pseudocosts {
    fn new(integers: usize) -> Self {
        Self(vec![[(0.0, 0.0); 2]; integers + 1])
    }

    fn learn(&mut self, branch: &Branch, reached: f64) {
        let gain = (reached - branch.bound).max(0.0) / branch.distance.max(0.05);
        for at in [branch.integer, self.0.len() - 1].into_iter().filter(|_| gain.is_finite()) {
            let (sum, count) = &mut self.0[at][usize::from(branch.is_up)];
            (*sum, *count) = (*sum + gain, *count + 1.0);
        }
    }

    /// Among the variables that are not whole. Setups go before counts of batches.
    fn most_promising(&self, integers: &[Variable], lp: &Lp) -> Option<usize> {
        let usual = self.0[integers.len()].map(|(sum, count)| (sum + 1e-9) / (count + 1.0));
        let score = |at: usize| {
            let share = lp.value(integers[at]).fract();
            let [down, up] = [0, 1]
                .map(|way| (self.0[at][way].0 + 0.1 * usual[way]) / (self.0[at][way].1 + 0.1));
            let is_open = share > 1e-9 && share < 1.0 - 1e-9;
            is_open.then(|| {
                ((lp.bounds(integers[at]).1 <= 1.0, down * share * up * (1.0 - share)), at)
            })
        };
        (0..integers.len())
            .filter_map(score)
            .reduce(|best, next| if next.0 > best.0 { next } else { best })
            .map(|(_, at)| at)
    }
}
