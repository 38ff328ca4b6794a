//! The master problem: the cheapest weighting of each block's columns within the shared limits.
//!
//! microlp gives no prices and cannot add a column to a solved model, and this is solved
//! thousands of times a second. So it has a primal simplex of its own, with generalised upper
//! bounds (Dantzig and Van Slyke, 1967): one *key* column per block takes whatever weight the
//! others leave, so the basis has a row per limit and none per block. Any limit may overflow at a
//! price, so every basis is feasible. Bounds are computed from the prices alone, and stay true
//! whatever rounding does here.

mod pivoting;
mod rebuilding;

use super::basis::Inverse;
use super::pool::Pool;
use super::{Column, Limit, Range};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Variable {
    Slack(usize),
    Overflow(usize),
    Column(usize),
}

pub(super) struct Master {
    pub pool: Pool,
    pub limits: Vec<Limit>,
    /// What overflow costs for the time being: at most the limit's overflow price.
    pub dual_caps: Vec<f64>,
    pub duals: Vec<f64>,
    /// Includes the penalties on overflow and on barred columns.
    pub value: f64,
    /// What a barred column costs extra.
    pub bar_penalty: f64,
    pub steps: u64,
    keys: Vec<usize>,
    key_weights: Vec<f64>,
    basic: Vec<Variable>,
    /// Of the basic variables. Slack and overflow are in units of their limit's scale.
    weights: Vec<f64>,
    inverse: Inverse,
    /// How fast each basic variable falls as the entering one rises; `key_rates` likewise.
    direction: Vec<f64>,
    key_rates: Vec<f64>,
    moved_keys: Vec<usize>,
    scratch: Vec<f64>,
    pivots: u64,
    next_rebuild: u64,
    next_block: usize,
}

impl Master {
    /// `keys` holds one entry of the pool for each block.
    pub fn new(limits: Vec<Limit>, pool: Pool, keys: Vec<usize>) -> Self {
        let (rows, blocks) = (limits.len(), keys.len());
        let mut master = Self {
            pool,
            dual_caps: limits.iter().map(Limit::first_cap).collect(),
            limits,
            duals: vec![0.0; rows],
            value: 0.0,
            bar_penalty: 0.0,
            steps: 0,
            keys,
            key_weights: vec![1.0; blocks],
            basic: (0..rows).map(Variable::Slack).collect(),
            weights: vec![0.0; rows],
            inverse: Inverse::new(rows),
            direction: vec![0.0; rows],
            key_rates: vec![0.0; blocks],
            moved_keys: Vec::new(),
            scratch: vec![0.0; rows],
            pivots: 0,
            next_rebuild: 0,
            next_block: 0,
        };
        master.keys.iter().for_each(|&key| master.pool.entries[key].is_basic = true);
        master.start_from_keys();
        master
    }

    pub fn add(&mut self, block: usize, column: &mut Column) {
        self.pool.add(block, column, self.pivots);
    }

    pub fn restrict(&mut self, block: usize, ranges: &[Range]) {
        self.steps += self.pool.restrict(block, ranges);
    }

    /// The priced cost that a new column of this block must beat.
    #[inline]
    pub fn cost_to_beat(&self, block: usize) -> f64 {
        let key = &self.pool.entries[self.keys[block]];
        key.column.priced_cost(&self.duals) + if key.is_barred { self.bar_penalty } else { 0.0 }
    }

    /// Savings below this are rounding noise.
    pub fn tolerance(&self) -> f64 {
        let priced = self.duals.iter().zip(&self.limits).map(|(p, limit)| p.abs() * limit.scale);
        1e-10 * self.value.abs() + 1e-12 * priced.fold(1e-3, f64::max)
    }

    /// Each column in use, as its entry in the pool and its weight.
    pub fn in_use(&self) -> impl Iterator<Item = (usize, f64)> {
        let keys = self.keys.iter().copied().zip(self.key_weights.iter().copied());
        keys.filter(|&(_, weight)| weight > 1e-9).chain(self.in_use_beside_keys())
    }

    pub fn in_use_beside_keys(&self) -> impl Iterator<Item = (usize, f64)> {
        self.basic.iter().zip(&self.weights).filter_map(|(variable, &weight)| match variable {
            Variable::Column(at) if weight > 1e-9 => Some((*at, weight)),
            _ => None,
        })
    }

    pub fn key(&self, block: usize) -> &Column {
        &self.pool.entries[self.keys[block]].column
    }

    pub fn uses_barred_column(&self) -> bool {
        self.in_use().any(|(at, _)| self.pool.entries[at].is_barred)
    }

    fn overflowing(&self) -> impl Iterator<Item = usize> {
        self.basic.iter().zip(&self.weights).filter_map(|(variable, &weight)| match *variable {
            Variable::Overflow(row) if weight > 1e-9 => Some(row),
            _ => None,
        })
    }

    pub fn broken_hard_limits(&self) -> Vec<usize> {
        self.overflowing().filter(|&row| self.limits[row].is_hard).collect()
    }

    /// Raises the caps of the limits that overflow too cheaply. Returns whether there were any.
    pub fn raise_dual_caps(&mut self) -> bool {
        let is_low = |&row: &usize| self.dual_caps[row] < self.limits[row].overflow_price;
        let low: Vec<usize> = self.overflowing().filter(is_low).collect();
        for &row in &low {
            self.dual_caps[row] = (8.0 * self.dual_caps[row]).min(self.limits[row].overflow_price);
        }
        !low.is_empty()
    }

    /// Lowers the caps again, to a little above the present prices.
    pub fn lower_dual_caps(&mut self) {
        for ((cap, limit), price) in self.dual_caps.iter_mut().zip(&self.limits).zip(&self.duals) {
            *cap = cap.min(limit.first_cap().max(2.0 * price));
        }
    }

    /// Pivots until no column of the pool helps, or about `most_steps` are spent. Returns whether
    /// it finished.
    pub fn optimise(&mut self, most_steps: u64) -> bool {
        let last_step = self.steps + most_steps;
        self.compute_duals();
        let mut tolerance = self.tolerance();
        let mut must_recompute = false;
        while let Some((entering, saving)) = self.choose_entering(tolerance) {
            // Updating the prices past a large penalty leaves them with few correct digits.
            must_recompute |= saving > 1e3 * self.value.abs();
            if !self.pivot(entering, saving) || self.pivots >= self.next_rebuild {
                self.rebuild();
                self.compute_duals();
                tolerance = self.tolerance();
            }
            if self.steps >= last_step {
                return false;
            }
        }
        if must_recompute {
            self.compute_duals();
        }
        true
    }

    fn cost_of(&self, at: usize) -> f64 {
        let entry = &self.pool.entries[at];
        entry.column.cost + if entry.is_barred { self.bar_penalty } else { 0.0 }
    }

    fn compute_duals(&mut self) {
        self.value = self.keys.iter().map(|&key| self.cost_of(key)).sum();
        for position in 0..self.basic.len() {
            self.scratch[position] = match self.basic[position] {
                Variable::Slack(_) => 0.0,
                Variable::Overflow(row) => self.dual_caps[row] * self.limits[row].scale,
                Variable::Column(at) => {
                    self.cost_of(at) - self.cost_of(self.keys[self.pool.entries[at].block])
                }
            };
            self.value += self.scratch[position] * self.weights[position];
        }
        for (row, price) in self.duals.iter_mut().enumerate() {
            let terms = self.inverse.column(row).iter().zip(&self.scratch);
            *price = -terms.map(|(cell, cost)| cell * cost).sum::<f64>();
        }
        self.steps += (self.basic.len().pow(2) + 2 * self.keys.len()) as u64;
    }

    fn block_of(&self, variable: Variable) -> Option<usize> {
        if let Variable::Column(at) = variable { Some(self.pool.entries[at].block) } else { None }
    }

    fn mark(&mut self, variable: Variable, is_basic: bool) {
        if let Variable::Column(at) = variable {
            let entry = &mut self.pool.entries[at];
            (entry.is_basic, entry.last_used) = (is_basic, self.pivots);
        }
    }
}
