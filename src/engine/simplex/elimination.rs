//! Gaussian elimination of a sparse basis, with pivots that keep it sparse.

use super::sparse::{Entry, Lines};

const SMALLEST_PIVOT: f64 = 1e-10;
/// A pivot is at least this share of the largest entry in its column.
const THRESHOLD: f64 = 0.1;

/// Columns are counted by their place among the basic variables.
#[derive(Clone, Default)]
pub(super) struct LuElimination {
    /// Row, column and value, in order. A singular basis has fewer than it has rows.
    pub pivots: Vec<(usize, usize, f64)>,
    /// Step, row and multiplier.
    pub lower: Vec<(usize, usize, f64)>,
    /// Step, column and value.
    pub upper: Vec<(usize, usize, f64)>,
    rows: Vec<Vec<Entry>>,
    /// The rows in which each column has had an entry.
    columns: Vec<Vec<usize>>,
    counts: Vec<usize>,
    /// Columns by the count that they once had.
    by_count: Vec<Vec<usize>>,
    single_rows: Vec<usize>,
    place_in_row: Vec<usize>,
}

impl LuElimination {
    pub fn run(&mut self, size: usize, matrix: &Lines, basic: &[usize]) {
        self.load(size, matrix, basic);
        while let Some((row, column)) = self.next_pivot() {
            self.eliminate(row, column);
        }
    }

    fn load(&mut self, size: usize, matrix: &Lines, basic: &[usize]) {
        [&mut self.pivots, &mut self.lower, &mut self.upper].into_iter().for_each(Vec::clear);
        self.rows.resize(size, Vec::new());
        self.columns.resize(basic.len(), Vec::new());
        self.by_count.resize(64, Vec::new());
        self.place_in_row.resize(basic.len(), usize::MAX);
        self.rows.iter_mut().for_each(Vec::clear);
        self.counts.clear();
        for (column, &variable) in basic.iter().enumerate() {
            self.columns[column].clear();
            for &(row, value) in matrix.line(variable) {
                self.rows[row].push((column, value));
                self.columns[column].push(row);
            }
            self.counts.push(self.columns[column].len());
            self.file(column);
        }
        self.single_rows.extend((0..size).filter(|&row| self.rows[row].len() == 1));
    }

    fn file(&mut self, column: usize) {
        if self.counts[column] > 0 {
            self.by_count[self.counts[column].min(63)].push(column);
        }
    }

    fn value(&self, row: usize, column: usize) -> f64 {
        self.rows[row].iter().find(|entry| entry.0 == column).map_or(0.0, |entry| entry.1.abs())
    }

    fn next_pivot(&mut self) -> Option<(usize, usize)> {
        loop {
            if self.by_count[1].is_empty()
                && let Some(row) = self.single_rows.pop()
            {
                match self.rows[row][..] {
                    [(column, value)] if value.abs() > 1e-5 => return Some((row, column)),
                    _ => continue,
                }
            }
            let count = self.by_count.iter().position(|columns| !columns.is_empty())?;
            let column = self.by_count[count].pop()?;
            if self.counts[column].min(63) != count {
                continue;
            }
            let rows = || self.columns[column].iter().copied();
            let largest = rows().map(|row| self.value(row, column)).fold(0.0, f64::max);
            let stable = rows().filter(|&row| self.value(row, column) >= THRESHOLD * largest);
            if largest > SMALLEST_PIVOT {
                return stable.min_by_key(|&row| self.rows[row].len()).map(|row| (row, column));
            }
        }
    }

    fn eliminate(&mut self, pivot_row: usize, pivot_column: usize) {
        let step = self.pivots.len();
        let mut others = std::mem::take(&mut self.rows[pivot_row]);
        let pivot = take_entry(&mut others, pivot_column).unwrap_or(1.0);
        self.pivots.push((pivot_row, pivot_column, pivot));
        self.counts[pivot_column] = 0;
        for at in 0..self.columns[pivot_column].len() {
            let row = self.columns[pivot_column][at];
            if let Some(value) = take_entry(&mut self.rows[row], pivot_column) {
                self.lower.push((step, row, value / pivot));
                self.subtract(row, value / pivot, &others);
                self.single_rows.extend((self.rows[row].len() == 1).then_some(row));
            }
        }
        for (column, value) in others.drain(..) {
            self.upper.push((step, column, value));
            self.counts[column] -= 1;
            self.file(column);
        }
        self.rows[pivot_row] = others;
    }

    fn subtract(&mut self, row: usize, multiplier: f64, others: &[Entry]) {
        if others.is_empty() {
            return;
        }
        let entries = &mut self.rows[row];
        entries.iter().enumerate().for_each(|(at, entry)| self.place_in_row[entry.0] = at);
        for &(column, value) in others {
            if let Some(entry) = entries.get_mut(self.place_in_row[column]) {
                entry.1 -= multiplier * value;
            } else {
                entries.push((column, -multiplier * value));
                self.columns[column].push(row);
                self.counts[column] += 1;
            }
        }
        entries.iter().for_each(|entry| self.place_in_row[entry.0] = usize::MAX);
    }
}

fn take_entry(entries: &mut Vec<Entry>, column: usize) -> Option<f64> {
    let at = entries.iter().position(|entry| entry.0 == column)?;
    Some(entries.swap_remove(at).1)
}
