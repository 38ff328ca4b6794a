//! Cycles of a network. Sending a unit round one turns a flow into another flow.

use super::Network;
use crate::engine::Random;

/// Arcs, each with +1 if the cycle follows it and -1 if it goes against it.
pub(crate) type Cycle = Vec<(usize, i64)>;

impl Network {
    /// Grows a spanning forest from the arcs in this order, and returns the cycle that each
    /// remaining arc closes.
    pub fn fundamental_cycles(&self, arcs: &[usize]) -> Vec<Cycle> {
        let mut forest = Forest { parents: vec![None; self.supplies.len()] };
        arcs.iter().filter_map(|&arc| forest.add(self, arc)).collect()
    }

    /// A whole flow that is less than a unit from `flows` on every arc, and equal to it on average.
    pub fn round(&self, flows: &[f64], random: &mut Random) -> Vec<i64> {
        let mut flows = flows.to_vec();
        let is_fractional = |flow: f64| (flow - flow.round()).abs() > 1e-5;
        loop {
            let mut forest = Forest { parents: vec![None; self.supplies.len()] };
            let mut fractional = (0..flows.len()).filter(|&arc| is_fractional(flows[arc]));
            let Some(cycle) = fractional.find_map(|arc| forest.add(self, arc)) else {
                return flows.iter().map(|flow| flow.round() as i64).collect();
            };
            let room = |way: i64| {
                let to_next = |&(arc, sign): &(usize, i64)| {
                    let fraction = flows[arc] - flows[arc].floor();
                    if sign == way { 1.0 - fraction } else { fraction }
                };
                cycle.iter().map(to_next).fold(1.0, f64::min)
            };
            let (forth, back) = (room(1), room(-1));
            let amount = if random.chance(back / (forth + back)) { forth } else { -back };
            cycle.iter().for_each(|&(arc, sign)| flows[arc] += sign as f64 * amount);
        }
    }

    pub fn is_balanced(&self, flows: &[i64]) -> bool {
        let mut left = self.supplies.clone();
        for (arc, &flow) in flows.iter().enumerate() {
            let (from, to) = self.ends(arc);
            left[from] -= flow;
            left[to] += flow;
        }
        left[1..].iter().all(|&units| units == 0) && flows.iter().all(|&flow| flow >= 0)
    }
}

struct Forest {
    /// Each node's parent, and the arc to it.
    parents: Vec<Option<(usize, usize)>>,
}

impl Forest {
    /// Joins two trees by the arc, or returns the cycle that it closes within one.
    fn add(&mut self, network: &Network, arc: usize) -> Option<Cycle> {
        let (from, to) = network.ends(arc);
        self.make_root(from);
        let (mut cycle, mut node) = (vec![(arc, 1)], to);
        while let Some((parent, link)) = self.parents[node] {
            cycle.push((link, if network.ends(link).0 == node { 1 } else { -1 }));
            node = parent;
        }
        if node == from {
            return Some(cycle);
        }
        self.parents[from] = Some((to, arc));
        None
    }

    fn make_root(&mut self, mut node: usize) {
        let mut below = None;
        while let Some((parent, arc)) = std::mem::replace(&mut self.parents[node], below) {
            (below, node) = (Some((node, arc)), parent);
        }
    }
}
