//! The master's basis from scratch: at the start, and whenever rounding has worn it.

use super::{Master, Variable};

impl Master {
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
    pub(super) fn start_from_keys(&mut self) {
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
    pub(super) fn rebuild(&mut self) {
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
