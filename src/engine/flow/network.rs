//! Nodes with supplies, joined by arcs of unlimited capacity.

#[derive(Clone, Debug)]
pub(crate) struct Network {
    /// Negative for a demand. The root supplies or absorbs whatever the others leave.
    pub(super) supplies: Vec<i64>,
    pub(super) tails: Vec<u32>,
    pub(super) heads: Vec<u32>,
}

impl Network {
    pub const ROOT: usize = 0;

    pub fn new() -> Self {
        Self { supplies: vec![0], tails: Vec::new(), heads: Vec::new() }
    }

    pub fn add_node(&mut self, supply: i64) -> usize {
        self.supplies.push(supply);
        self.supplies.len() - 1
    }

    pub fn add_supply(&mut self, node: usize, supply: i64) {
        self.supplies[node] += supply;
    }

    pub fn add_arc(&mut self, from: usize, to: usize) -> usize {
        self.tails.push(from as u32);
        self.heads.push(to as u32);
        self.tails.len() - 1
    }

    pub(super) fn ends(&self, arc: usize) -> (usize, usize) {
        (self.tails[arc] as usize, self.heads[arc] as usize)
    }
}
