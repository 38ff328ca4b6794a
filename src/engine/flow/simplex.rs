//! The network simplex method. It keeps its tree between solves, so a small change of costs takes
//! a few pivots.

use super::Network;

#[derive(Clone, Debug)]
pub(crate) struct Simplex {
    /// The network, and after its own arcs a stand-in between each node and the root.
    network: Network,
    own_arcs: usize,
    costs: Vec<f64>,
    flows: Vec<i64>,
    /// Of each node: its parent in the tree, and the arc to it.
    parents: Vec<u32>,
    parent_arcs: Vec<u32>,
    /// The same again, each parent before its children.
    branches: Vec<Branch>,
    potentials: Vec<f64>,
    /// Per node, the latest pass that visited it.
    visited: Vec<u64>,
    pass: u64,
    /// The branches that a pivot has moved.
    moved: Vec<Branch>,
    pub steps: u64,
}

#[derive(Clone, Copy, Debug)]
struct Branch {
    node: u32,
    parent: u32,
    arc: u32,
    /// 1 if the arc points down, and else -1.
    sign: f32,
}

impl Simplex {
    pub fn new(network: &Network) -> Self {
        let (nodes, own_arcs) = (network.supplies.len(), network.tails.len());
        let (mut network, mut flows, mut parent_arcs) =
            (network.clone(), vec![0; own_arcs], vec![0]);
        for node in 1..nodes {
            // Empty arcs point to the root, which with the choice of the leaving arc rules out
            // cycling (Cunningham, 1976).
            let supply = network.supplies[node];
            let (from, to) = if supply < 0 { (Network::ROOT, node) } else { (node, Network::ROOT) };
            parent_arcs.push(network.add_arc(from, to) as u32);
            flows.push(supply.abs());
        }
        let mut simplex = Self {
            network,
            own_arcs,
            costs: vec![0.0; flows.len()],
            flows,
            parents: vec![0; nodes],
            parent_arcs,
            branches: Vec::new(),
            potentials: vec![0.0; nodes],
            visited: vec![0; nodes],
            pass: 0,
            moved: Vec::new(),
            steps: 0,
        };
        simplex.branches = (1..nodes).map(|node| simplex.branch(node)).collect();
        simplex
    }

    pub fn costs_mut(&mut self) -> &mut [f64] {
        &mut self.costs[..self.own_arcs]
    }

    pub fn flows(&self) -> &[i64] {
        &self.flows[..self.own_arcs]
    }

    /// A cost above that of any path over arcs of the present costs.
    pub fn prohibitive_cost(&self) -> f64 {
        1.0 + 2.0 * self.costs[..self.own_arcs].iter().sum::<f64>()
    }

    /// Whether anything flows over an arc that costs this much or more.
    pub fn uses_cost(&self, cost: f64) -> bool {
        let mut tree = self.parent_arcs[1..].iter().map(|&arc| arc as usize);
        tree.any(|arc| self.flows[arc] > 0 && self.costs[arc] >= cost)
    }

    /// Finds a cheapest flow and returns its cost. No cost may be negative or above `prohibitive`.
    pub fn solve(&mut self, prohibitive: f64) -> f64 {
        self.costs[self.own_arcs..].fill(2.0 * prohibitive);
        let tolerance = 1e-14 * prohibitive;
        self.compute_potentials(0);
        loop {
            self.steps += (40 + self.own_arcs + 4 * self.parents.len()) as u64;
            if !self.steepest_arc(tolerance).is_some_and(|arc| self.pivot(arc)) {
                let mut total = 0.0;
                for &arc in &self.parent_arcs[1..] {
                    total += self.costs[arc as usize] * self.flows[arc as usize] as f64;
                }
                return total;
            }
        }
    }

    fn steepest_arc(&self, tolerance: f64) -> Option<usize> {
        let (mut entering, mut steepest) = (None, -tolerance);
        let (count, potentials) = (self.own_arcs, &self.potentials[..]);
        let (tails, heads) = (&self.network.tails[..count], &self.network.heads[..count]);
        for (arc, cost) in self.costs[..count].iter().enumerate() {
            let reduced = cost + potentials[tails[arc] as usize] - potentials[heads[arc] as usize];
            if reduced < steepest {
                std::hint::cold_path();
                (entering, steepest) = (Some(arc), reduced);
            }
        }
        entering
    }

    #[inline]
    fn points_up(&self, node: usize) -> bool {
        self.network.tails[self.parent_arcs[node] as usize] as usize == node
    }

    fn branch(&self, node: usize) -> Branch {
        let sign = if self.points_up(node) { -1.0 } else { 1.0 };
        Branch { node: node as u32, parent: self.parents[node], arc: self.parent_arcs[node], sign }
    }

    /// From this branch on.
    fn compute_potentials(&mut self, first: usize) {
        let (potentials, costs) = (&mut self.potentials[..], &self.costs[..]);
        for branch in &self.branches[first..] {
            let rise = f64::from(branch.sign) * costs[branch.arc as usize];
            potentials[branch.node as usize] = potentials[branch.parent as usize] + rise;
        }
    }

    /// Puts the moved branches last, with all that hangs from them, and gives them new potentials.
    fn follow_moved(&mut self) {
        let (visited, pass, mut kept) = (&mut self.visited[..], self.pass, 0);
        for at in 0..self.branches.len() {
            let branch = self.branches[at];
            if visited[branch.node as usize] == pass {
                continue;
            }
            if visited[branch.parent as usize] == pass {
                visited[branch.node as usize] = pass;
                self.moved.push(branch);
            } else {
                self.branches[kept] = branch;
                kept += 1;
            }
        }
        self.branches.truncate(kept);
        self.branches.append(&mut self.moved);
        self.compute_potentials(kept);
    }

    fn common_ancestor(&mut self, mut first: usize, mut second: usize) -> usize {
        self.pass += 1;
        self.visited[Network::ROOT] = self.pass;
        while first != Network::ROOT {
            self.visited[first] = self.pass;
            first = self.parents[first] as usize;
        }
        while self.visited[second] != self.pass {
            second = self.parents[second] as usize;
        }
        second
    }

    /// False if nothing limits the cycle, which only rounding can make look profitable.
    fn pivot(&mut self, entering: usize) -> bool {
        let (from, to) = self.network.ends(entering);
        let top = self.common_ancestor(from, to);
        // The cycle runs from the top down to `from`, over the arc, and up from `to`. Of the arcs
        // that empty first, the last one on that way leaves.
        let (mut amount, mut leaving) = (i64::MAX, None);
        for (start, goes_up) in [(from, false), (to, true)] {
            let mut node = start;
            while node != top {
                let flow = self.flows[self.parent_arcs[node] as usize];
                if self.points_up(node) != goes_up && (flow < amount || (goes_up && flow == amount))
                {
                    (amount, leaving) = (flow, Some((node, start)));
                }
                node = self.parents[node] as usize;
            }
        }
        let Some((cut, mut node)) = leaving else { return false };
        self.flows[entering] += amount;
        for (mut node, goes_up) in [(from, false), (to, true)] {
            while node != top {
                let change = if self.points_up(node) == goes_up { amount } else { -amount };
                self.flows[self.parent_arcs[node] as usize] += change;
                node = self.parents[node] as usize;
            }
        }
        // The subtree that was cut off now hangs from the entering arc.
        let (mut parent, mut arc) = ((from + to - node) as u32, entering as u32);
        self.pass += 1;
        loop {
            std::mem::swap(&mut self.parents[node], &mut parent);
            std::mem::swap(&mut self.parent_arcs[node], &mut arc);
            self.visited[node] = self.pass;
            self.moved.push(self.branch(node));
            if node == cut {
                self.follow_moved();
                return true;
            }
            (node, parent) = (parent as usize, node as u32);
        }
    }
}
