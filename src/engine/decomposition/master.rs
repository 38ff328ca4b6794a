//! The master problem: the cheapest weighting of each block's columns within the shared limits.
//!
//! microlp gives no prices and cannot add a column to a solved model, and this is solved
//! thousands of times a second. So it has a primal simplex of its own, with generalised upper
//! bounds (Dantzig and Van Slyke, 1967): one *key* column per block takes whatever weight the
//! others leave, so the basis has a row per limit and none per block. Any limit may overflow at a
//! price, so every basis is feasible. Bounds are computed from the prices alone, and stay true
//! whatever rounding does here.

use super::basis::Inverse;
use super::pool::Pool;
use super::{Column, Limit, Range};

const SMALLEST_PIVOT: f64 = 1e-9;
/// How far a weight may dip below 0 in exchange for a larger, safer pivot.
const WEIGHT_TOLERANCE: f64 = 1e-10;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Variable {
    Slack(usize),
    Overflow(usize),
    Column(usize),
}

#[derive(Clone, Copy)]
enum Leaving {
    Position(usize),
    KeyOf(usize),
}

pub(super) struct Master {
    pub pool: Pool,
    pub limits: Vec<Limit>,
    /// What overflow costs for the time being: at most the limit's overflow price.
    pub price_caps: Vec<f64>,
    pub prices: Vec<f64>,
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
            price_caps: limits.iter().map(Limit::first_cap).collect(),
            limits,
            prices: vec![0.0; rows],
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
    pub fn cost_to_beat(&self, block: usize) -> f64 {
        let key = &self.pool.entries[self.keys[block]];
        key.column.priced_cost(&self.prices) + if key.is_barred { self.bar_penalty } else { 0.0 }
    }

    /// Savings below this are rounding noise.
    pub fn tolerance(&self) -> f64 {
        let priced = self.prices.iter().zip(&self.limits).map(|(p, limit)| p.abs() * limit.scale);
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
    pub fn raise_price_caps(&mut self) -> bool {
        let is_low = |&row: &usize| self.price_caps[row] < self.limits[row].overflow_price;
        let low: Vec<usize> = self.overflowing().filter(is_low).collect();
        for &row in &low {
            self.price_caps[row] =
                (8.0 * self.price_caps[row]).min(self.limits[row].overflow_price);
        }
        !low.is_empty()
    }

    /// Lowers the caps again, to a little above the present prices.
    pub fn lower_price_caps(&mut self) {
        for ((cap, limit), price) in self.price_caps.iter_mut().zip(&self.limits).zip(&self.prices)
        {
            *cap = cap.min(limit.first_cap().max(2.0 * price));
        }
    }

    /// Pivots until no column of the pool helps, or about `most_steps` are spent. Returns whether
    /// it finished.
    pub fn optimise(&mut self, most_steps: u64) -> bool {
        let last_step = self.steps + most_steps;
        self.compute_prices();
        let mut tolerance = self.tolerance();
        let mut must_recompute = false;
        while let Some((entering, saving)) = self.choose_entering(tolerance) {
            // Updating the prices past a large penalty leaves them with few correct digits.
            must_recompute |= saving > 1e3 * self.value.abs();
            if !self.pivot(entering, saving) || self.pivots >= self.next_rebuild {
                self.rebuild();
                self.compute_prices();
                tolerance = self.tolerance();
            }
            if self.steps >= last_step {
                return false;
            }
        }
        if must_recompute {
            self.compute_prices();
        }
        true
    }

    fn cost_of(&self, at: usize) -> f64 {
        let entry = &self.pool.entries[at];
        entry.column.cost + if entry.is_barred { self.bar_penalty } else { 0.0 }
    }

    fn compute_prices(&mut self) {
        self.value = self.keys.iter().map(|&key| self.cost_of(key)).sum();
        for position in 0..self.basic.len() {
            self.scratch[position] = match self.basic[position] {
                Variable::Slack(_) => 0.0,
                Variable::Overflow(row) => self.price_caps[row] * self.limits[row].scale,
                Variable::Column(at) => {
                    self.cost_of(at) - self.cost_of(self.keys[self.pool.entries[at].block])
                }
            };
            self.value += self.scratch[position] * self.weights[position];
        }
        for (row, price) in self.prices.iter_mut().enumerate() {
            let terms = self.inverse.column(row).iter().zip(&self.scratch);
            *price = -terms.map(|(cell, cost)| cell * cost).sum::<f64>();
        }
        self.steps += (self.basic.len().pow(2) + 2 * self.keys.len()) as u64;
    }

    /// A variable that lowers the value, and by how much per unit.
    fn choose_entering(&mut self, tolerance: f64) -> Option<(Variable, f64)> {
        let (mut best, mut best_saving) = (None, tolerance);
        for (row, (limit, &price)) in self.limits.iter().zip(&self.prices).enumerate() {
            let (variable, saving) = if price < 0.0 {
                (Variable::Slack(row), -price * limit.scale)
            } else {
                (Variable::Overflow(row), (price - self.price_caps[row]) * limit.scale)
            };
            if saving > best_saving && !self.basic.contains(&variable) {
                (best, best_saving) = (Some(variable), saving);
            }
        }
        // Once there is a candidate, looking on may cost about as much as the pivot will.
        let enough = self.steps + 100 + self.basic.len().pow(2) as u64 / 8;
        for _ in 0..self.keys.len() {
            let block = self.next_block;
            self.next_block = if block + 1 == self.keys.len() { 0 } else { block + 1 };
            let to_beat = self.cost_to_beat(block);
            self.steps += 10;
            for &at in &self.pool.allowed[block] {
                let entry = &self.pool.entries[at];
                if entry.is_basic {
                    continue;
                }
                self.steps += 4 + entry.column.usage.len() as u64;
                let saving = to_beat - entry.column.priced_cost(&self.prices);
                if saving > best_saving {
                    (best, best_saving) = (Some(Variable::Column(at)), saving);
                }
            }
            if best.is_some() && self.steps >= enough {
                break;
            }
        }
        best.map(|variable| (variable, best_saving))
    }

    fn block_of(&self, variable: Variable) -> Option<usize> {
        if let Variable::Column(at) = variable { Some(self.pool.entries[at].block) } else { None }
    }

    fn compute_direction(&mut self, entering: Variable) {
        self.direction.fill(0.0);
        let mut add =
            |row: usize, factor| self.inverse.add_column(row, factor, &mut self.direction);
        match entering {
            Variable::Slack(row) => add(row, self.limits[row].scale),
            Variable::Overflow(row) => add(row, -self.limits[row].scale),
            Variable::Column(at) => {
                let entry = &self.pool.entries[at];
                let key = &self.pool.entries[self.keys[entry.block]].column;
                // The difference first: most of it cancels.
                self.scratch.fill(0.0);
                entry
                    .column
                    .usage
                    .iter()
                    .for_each(|&(row, used)| self.scratch[row as usize] = used);
                key.usage.iter().for_each(|&(row, used)| self.scratch[row as usize] -= used);
                self.scratch.iter().enumerate().for_each(|(row, &factor)| add(row, factor));
                self.steps += (self.basic.len() * (4 + key.usage.len() / 4)) as u64;
            }
        }
        // What should have cancelled must not make the inverse dense.
        self.direction.iter_mut().filter(|rate| rate.abs() < 1e-14).for_each(|rate| *rate = 0.0);
    }

    fn compute_key_rates(&mut self, entering: Variable) {
        self.moved_keys.drain(..).for_each(|block| self.key_rates[block] = 0.0);
        let basic =
            self.basic.iter().zip(&self.direction).map(|(&variable, rate)| (variable, -rate));
        for (variable, rate) in basic.chain([(entering, 1.0)]) {
            if let (Variable::Column(at), true) = (variable, rate != 0.0) {
                let block = self.pool.entries[at].block;
                // A rate that cancels to exactly 0 would list its block twice.
                if self.key_rates[block] == 0.0 {
                    self.moved_keys.push(block);
                    self.key_rates[block] = f64::MIN_POSITIVE;
                }
                let sum = self.key_rates[block] + rate;
                self.key_rates[block] = if sum == 0.0 { f64::MIN_POSITIVE } else { sum };
            }
        }
    }

    /// Harris's ratio test: of the variables that reach 0 first, or nearly, the fastest falling.
    fn choose_leaving(&self) -> Option<(Leaving, f64)> {
        let falling = || {
            let positions = self.weights.iter().zip(&self.direction).enumerate();
            let positions = positions.map(|(at, (&w, &rate))| (Leaving::Position(at), w, rate));
            let keys = self.moved_keys.iter();
            let keys = keys.map(|&b| (Leaving::KeyOf(b), self.key_weights[b], self.key_rates[b]));
            positions.chain(keys).filter(|&(_, _, rate)| rate > SMALLEST_PIVOT)
        };
        let reach =
            |(_, weight, rate): (Leaving, f64, f64)| (weight.max(0.0) + WEIGHT_TOLERANCE) / rate;
        let furthest = falling().map(reach).fold(f64::INFINITY, f64::min);
        let near = falling().filter(|&(_, weight, rate)| weight <= furthest * rate);
        let (leaving, weight, rate) = near.max_by(|a, b| a.2.total_cmp(&b.2))?;
        Some((leaving, weight.max(0.0) / rate))
    }

    /// False if rounding has spoilt the basis.
    fn pivot(&mut self, entering: Variable, saving: f64) -> bool {
        self.pivots += 1;
        self.steps += 100 + 12 * self.basic.len() as u64;
        self.compute_direction(entering);
        self.compute_key_rates(entering);
        let Some((leaving, length)) = self.choose_leaving() else { return false };
        self.value -= saving * length;
        self.weights.iter_mut().zip(&self.direction).for_each(|(w, rate)| *w -= length * rate);
        for &block in &self.moved_keys {
            self.key_weights[block] -= length * self.key_rates[block];
        }
        self.mark(entering, true);
        let position = match leaving {
            Leaving::Position(position) => position,
            Leaving::KeyOf(block) => match (self.hand_key_over(block), entering) {
                (Some(position), _) => position,
                (None, Variable::Column(at)) => {
                    self.mark(Variable::Column(self.keys[block]), false);
                    (self.keys[block], self.key_weights[block]) = (at, 1.0);
                    return true;
                }
                (None, _) => return false,
            },
        };
        self.mark(self.basic[position], false);
        (self.basic[position], self.weights[position]) = (entering, length);
        self.steps += self.inverse.pivot(position, &self.direction);
        let change = self.prices.iter_mut().zip(self.inverse.row(position));
        change.for_each(|(price, cell)| *price += saving * cell);
        true
    }

    /// Swaps a block's key with another of its basic columns, if it has one, and returns the old
    /// key's new position.
    fn hand_key_over(&mut self, block: usize) -> Option<usize> {
        let is_in_block = |&position: &usize| self.block_of(self.basic[position]) == Some(block);
        let group: Vec<usize> = (0..self.basic.len()).filter(is_in_block).collect();
        let &position =
            group.iter().max_by(|&&a, &&b| self.weights[a].total_cmp(&self.weights[b]))?;
        let Variable::Column(new_key) = self.basic[position] else { return None };
        self.inverse.negate_sum(position, &group);
        self.basic[position] = Variable::Column(std::mem::replace(&mut self.keys[block], new_key));
        std::mem::swap(&mut self.weights[position], &mut self.key_weights[block]);
        self.direction[position] = self.key_rates[block];
        Some(position)
    }

    fn mark(&mut self, variable: Variable, is_basic: bool) {
        if let Variable::Column(at) = variable {
            let entry = &mut self.pool.entries[at];
            (entry.is_basic, entry.last_used) = (is_basic, self.pivots);
        }
    }

    /// The capacity that the keys alone leave.
    fn room(&self) -> Vec<f64> {
        let mut room: Vec<f64> = self.limits.iter().map(|limit| limit.capacity).collect();
        for &key in &self.keys {
            let usage = &self.pool.entries[key].column.usage;
            usage.iter().for_each(|&(row, used)| room[row as usize] -= used);
        }
        room
    }

    /// The basis that always exists: every key at weight 1, and slack or overflow on every limit.
    fn start_from_keys(&mut self) {
        for (row, room) in self.room().into_iter().enumerate() {
            self.mark(self.basic[row], false);
            self.basic[row] =
                if room < 0.0 { Variable::Overflow(row) } else { Variable::Slack(row) };
            self.weights[row] = room.abs() / self.limits[row].scale;
        }
        self.key_weights.fill(1.0);
        self.invert_without_columns();
    }

    fn invert_without_columns(&mut self) {
        let mut diagonal: Vec<f64> = self.limits.iter().map(|limit| 1.0 / limit.scale).collect();
        for variable in &self.basic {
            if let Variable::Overflow(row) = *variable {
                diagonal[row] = -diagonal[row];
            }
        }
        self.inverse.set_diagonal(diagonal.into_iter());
        self.next_rebuild = self.pivots + 200 + 4 * self.basic.len() as u64;
    }

    /// Computes the inverse and the weights afresh, to shed rounding errors.
    fn rebuild(&mut self) {
        let before = self.basic.clone();
        if !self.invert() || !self.compute_weights() {
            self.basic = before;
            self.start_from_keys();
        }
    }

    fn invert(&mut self) -> bool {
        self.invert_without_columns();
        let mut placed = vec![None; self.basic.len()];
        for &variable in &self.basic {
            if let Variable::Slack(row) | Variable::Overflow(row) = variable {
                placed[row] = Some(variable);
            }
        }
        for variable in self.basic.clone().into_iter().filter(|v| matches!(v, Variable::Column(_)))
        {
            self.compute_direction(variable);
            let size = |&position: &usize| self.direction[position].abs();
            let free = (0..placed.len()).filter(|&position| placed[position].is_none());
            let position = free.max_by(|a, b| size(a).total_cmp(&size(b)));
            let Some(position) = position.filter(|at| size(at) > 1e-11) else { return false };
            self.steps += self.inverse.pivot(position, &self.direction);
            placed[position] = Some(variable);
        }
        self.basic = placed.into_iter().flatten().collect();
        self.basic.len() == self.limits.len()
    }

    fn compute_weights(&mut self) -> bool {
        self.weights.fill(0.0);
        for (row, room) in self.room().into_iter().enumerate() {
            self.inverse.add_column(row, room, &mut self.weights);
        }
        self.key_weights.fill(1.0);
        for position in 0..self.basic.len() {
            if let Some(block) = self.block_of(self.basic[position]) {
                self.key_weights[block] -= self.weights[position];
            }
        }
        self.weights.iter().chain(&self.key_weights).all(|&weight| weight > -1e-6)
    }
}
