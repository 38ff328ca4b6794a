//! The pivots of the master's primal simplex.

use super::{Master, Variable};
use crate::engine::simd::add_multiple;
use crate::engine::{larger, smaller};

const SMALLEST_PIVOT: f64 = 1e-9;
/// How far a weight may dip below 0 in exchange for a larger, safer pivot.
const WEIGHT_TOLERANCE: f64 = 1e-10;

#[derive(Clone, Copy)]
enum Leaving {
    Position(usize),
    KeyOf(usize),
}

impl Master {
    /// A variable that lowers the value, and by how much per unit.
    pub(super) fn choose_entering(&mut self, tolerance: f64) -> Option<(Variable, f64)> {
        let (mut best, mut best_saving) = (None, tolerance);
        for (row, (limit, &price)) in self.limits.iter().zip(&self.duals).enumerate() {
            let (variable, saving) = if price < 0.0 {
                (Variable::Slack(row), -price * limit.scale)
            } else {
                (Variable::Overflow(row), (price - self.dual_caps[row]) * limit.scale)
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
                let saving = to_beat - entry.column.priced_cost(&self.duals);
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

    pub(super) fn compute_direction(&mut self, entering: Variable) {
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
        let reach = |(_, weight, rate): (Leaving, f64, f64)| {
            (larger(weight, 0.0) + WEIGHT_TOLERANCE) / rate
        };
        let furthest = falling().map(reach).fold(f64::INFINITY, smaller);
        let near = falling().filter(|&(_, weight, rate)| weight <= furthest * rate);
        let (leaving, weight, rate) = near.max_by(|a, b| a.2.total_cmp(&b.2))?;
        Some((leaving, weight.max(0.0) / rate))
    }

    /// False if rounding has spoilt the basis.
    pub(super) fn pivot(&mut self, entering: Variable, saving: f64) -> bool {
        self.pivots += 1;
        self.steps += 100 + 12 * self.basic.len() as u64;
        self.compute_direction(entering);
        self.compute_key_rates(entering);
        let Some((leaving, length)) = self.choose_leaving() else { return false };
        self.value -= saving * length;
        add_multiple(&mut self.weights, -length, &self.direction);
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
        let change = self.duals.iter_mut().zip(self.inverse.row(position));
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
}
