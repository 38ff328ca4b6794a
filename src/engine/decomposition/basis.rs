//! The dense inverse of the master's working basis, which has one row per shared limit.

use crate::engine::simd::add_multiple;

pub(super) struct Inverse {
    size: usize,
    /// Column by column: the column of a limit says how its use moves each basic variable.
    cells: Vec<f64>,
    moving: Vec<(usize, f64)>,
}

impl Inverse {
    pub fn new(size: usize) -> Self {
        Self { size, cells: vec![0.0; size * size], moving: Vec::new() }
    }

    pub fn set_diagonal(&mut self, diagonal: impl Iterator<Item = f64>) {
        self.cells.fill(0.0);
        for (at, value) in diagonal.enumerate() {
            self.cells[at * self.size + at] = value;
        }
    }

    pub fn column(&self, limit: usize) -> &[f64] {
        &self.cells[limit * self.size..][..self.size]
    }

    #[inline]
    pub fn add_column(&self, limit: usize, factor: f64, sum: &mut [f64]) {
        if factor != 0.0 {
            add_multiple(sum, factor, self.column(limit));
        }
    }

    pub fn row(&self, position: usize) -> impl Iterator<Item = f64> {
        self.cells[position..].iter().step_by(self.size).copied()
    }

    /// Puts a variable with this direction at `position`. Returns the steps taken.
    pub fn pivot(&mut self, position: usize, direction: &[f64]) -> u64 {
        let reciprocal = 1.0 / direction[position];
        self.moving.clear();
        self.moving.extend(direction.iter().copied().enumerate().filter(|&(_, rate)| rate != 0.0));
        let is_sparse = 4 * self.moving.len() < self.size;
        let mut touched = 0;
        for column in self.cells.chunks_exact_mut(self.size) {
            if column[position] != 0.0 {
                let factor = column[position] * reciprocal;
                if is_sparse {
                    for &(row, rate) in &self.moving {
                        let cell = column[row] - factor * rate;
                        column[row] =
                            if cell.abs() <= 1e-13 * column[row].abs() { 0.0 } else { cell };
                    }
                } else {
                    add_multiple(column, -factor, direction);
                }
                column[position] = factor;
                touched += 1;
            }
        }
        (4 * self.size + touched * self.moving.len().min(self.size / 4)) as u64
    }

    /// Replaces the row at `position` by minus the sum of the rows of `group`.
    pub fn negate_sum(&mut self, position: usize, group: &[usize]) {
        for column in self.cells.chunks_exact_mut(self.size) {
            column[position] = -group.iter().map(|&row| column[row]).sum::<f64>();
        }
    }
}
