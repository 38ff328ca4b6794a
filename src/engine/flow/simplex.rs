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
    potentials: Vec<f64>,
    /// Per node, the latest pass that visited it.
    visited: Vec<u64>,
    pass: u64,
    path: Vec<u32>,
    pub steps: u64,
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
        Self {
            network,
            own_arcs,
            costs: vec![0.0; flows.len()],
            flows,
            parents: vec![0; nodes],
            parent_arcs,
            potentials: vec![0.0; nodes],
            visited: vec![0; nodes],
            pass: 0,
            path: Vec::new(),
            steps: 0,
        }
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
        loop {
            self.compute_potentials();
            let (mut entering, mut steepest) = (None, -tolerance);
            let ends = self.network.tails.iter().zip(&self.network.heads);
            for (arc, (cost, (&from, &to))) in
                self.costs[..self.own_arcs].iter().zip(ends).enumerate()
            {
                let reduced = cost + self.potentials[from as usize] - self.potentials[to as usize];
                if reduced < steepest {
                    (entering, steepest) = (Some(arc), reduced);
                }
            }
            self.steps += (40 + self.own_arcs + 4 * self.parents.len()) as u64;
            if !entering.is_some_and(|arc| self.pivot(arc)) {
                let tree = self.parent_arcs[1..].iter().map(|&arc| arc as usize);
                return tree.map(|arc| self.costs[arc] * self.flows[arc] as f64).sum();
            }
        }
    }

    #[inline]
    fn points_up(&self, node: usize) -> bool {
        self.network.tails[self.parent_arcs[node] as usize] as usize == node
    }

    fn compute_potentials(&mut self) {
        self.pass += 1;
        self.visited[Network::ROOT] = self.pass;
        for start in 1..self.parents.len() {
            let mut node = start;
            while self.visited[node] != self.pass {
                self.visited[node] = self.pass;
                self.path.push(node as u32);
                node = self.parents[node] as usize;
            }
            while let Some(node) = self.path.pop().map(|node| node as usize) {
                let cost = self.costs[self.parent_arcs[node] as usize];
                let above = self.potentials[self.parents[node] as usize];
                self.potentials[node] =
                    if self.points_up(node) { above - cost } else { above + cost };
            }
        }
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
        loop {
            std::mem::swap(&mut self.parents[node], &mut parent);
            std::mem::swap(&mut self.parent_arcs[node], &mut arc);
            if node == cut {
                return true;
            }
            (node, parent) = (parent as usize, node as u32);
        }
    }
}
