//! A basis as two triangles and a list of later pivots. Solving with it takes time only for the
//! entries that are not 0, and the last pivots can be taken back.

use super::elimination::Elimination;
use super::sparse::{Entry, Lines, Marks, NOISE, Scatter};

const NONE: usize = usize::MAX;

/// Rows and basic variables are both counted in the order of their elimination.
#[derive(Clone, Default)]
pub(super) struct Factor {
    pub place_of_row: Vec<usize>,
    pub row_at: Vec<usize>,
    pub steps: u64,
    /// The steps that the updates have cost since the last elimination.
    wear: u64,
    lower: [Triangle; 2],
    upper: [Triangle; 2],
    updates: Vec<Update>,
    entries: Vec<UpdateEntry>,
    /// By place, its newest entry in an update.
    newest: Vec<usize>,
    sums: Vec<f64>,
    elimination: Elimination,
}

/// A pivot since the last elimination.
#[derive(Clone, Copy)]
struct Update {
    place: usize,
    pivot: f64,
    first_entry: usize,
}

#[derive(Clone, Copy)]
struct UpdateEntry {
    value: f64,
    place: u32,
    update: u32,
    older: usize,
}

#[derive(Clone, Default)]
struct Triangle {
    /// Divided by the diagonal.
    lines: Lines,
    inverse_diagonal: Vec<f64>,
    /// The lines that change a vector.
    active: Marks,
}

impl Triangle {
    /// By columns, and by rows.
    fn both_ways(diagonal: &[f64], entries: &[(usize, usize, f64)]) -> [Self; 2] {
        [false, true].map(|by_rows| {
            let triples = entries.iter().map(|&(row, column, value)| {
                let (line, at) = if by_rows { (row, column) } else { (column, row) };
                (line, at, value / diagonal[line])
            });
            let (lines, mut active) =
                (Lines::gather(diagonal.len(), triples), Marks::new(diagonal.len()));
            (0..diagonal.len())
                .filter(|&at| diagonal[at] != 1.0 || !lines.line(at).is_empty())
                .for_each(|at| active.set(at));
            Self {
                lines,
                inverse_diagonal: diagonal.iter().map(|value| 1.0 / value).collect(),
                active,
            }
        })
    }

    /// Returns the steps taken.
    fn sweep<const UPWARDS: bool>(&self, vector: &mut Scatter) -> u64 {
        let blocks = self.active.0.len();
        let mut steps = blocks / 4;
        for turn in 0..blocks {
            let block = if UPWARDS { turn } else { blocks - 1 - turn };
            let mut open = self.active.0[block];
            while let left @ 1.. = vector.marks.0[block] & open {
                let bit = if UPWARDS { left.trailing_zeros() } else { left.ilog2() } as usize;
                open &= !(1 << bit);
                let at = 64 * block + bit;
                let value = vector.values[at];
                if value.abs() > NOISE {
                    vector.values[at] = value * self.inverse_diagonal[at];
                    let line = self.lines.line(at);
                    line.iter().for_each(|&(other, factor)| vector.add(other, -factor * value));
                    steps += 3 + line.len();
                }
            }
        }
        steps as u64
    }
}

impl Factor {
    /// Puts `basic` in the order of elimination. Where it is singular or short, variables are
    /// dropped and the slacks of rows come in, which are numbered from `first_slack`.
    pub fn renew(
        &mut self,
        size: usize,
        columns: &Lines,
        basic: &mut Vec<usize>,
        first_slack: usize,
    ) {
        self.elimination.run(size, columns, basic);
        let Elimination { pivots, lower, upper, .. } = &self.elimination;
        let mut place_of_column = vec![NONE; basic.len()];
        self.place_of_row = vec![NONE; size];
        for (place, &(row, column, _)) in pivots.iter().enumerate() {
            (self.place_of_row[row], place_of_column[column]) = (place, place);
        }
        self.row_at = pivots.iter().map(|&(row, ..)| row).collect();
        *basic = pivots.iter().map(|&(_, column, _)| basic[column]).collect();
        for (row, place) in
            self.place_of_row.iter_mut().enumerate().filter(|(_, place)| **place == NONE)
        {
            *place = basic.len();
            self.row_at.push(row);
            basic.push(first_slack + row);
        }
        let mut diagonal: Vec<f64> = pivots.iter().map(|&(.., value)| value).collect();
        diagonal.resize(size, 1.0);
        let lower: Vec<_> =
            lower.iter().map(|&(step, row, value)| (self.place_of_row[row], step, value)).collect();
        let upper =
            upper.iter().map(|&(step, column, value)| (step, place_of_column[column], value));
        let upper: Vec<_> =
            upper.filter(|&(_, place, value)| place != NONE && value.abs() > NOISE).collect();
        self.lower = Triangle::both_ways(&vec![1.0; size], &lower);
        self.upper = Triangle::both_ways(&diagonal, &upper);
        self.updates.clear();
        self.entries.clear();
        self.newest = vec![NONE; size];
        self.steps += self.renewal_steps();
        self.wear = 0;
    }

    /// Whether the updates have cost as much as a new elimination would.
    pub fn is_worn(&self) -> bool {
        self.wear > self.renewal_steps()
    }

    fn spend_on_updates(&mut self, steps: usize) {
        (self.steps, self.wear) = (self.steps + steps as u64, self.wear + steps as u64);
    }

    fn renewal_steps(&self) -> u64 {
        40 * (self.row_at.len()
            + self.lower[0].lines.entries.len()
            + self.upper[0].lines.entries.len()) as u64
    }

    pub fn update_count(&self) -> usize {
        self.updates.len()
    }

    /// From a column of the matrix to its mix of basic columns.
    pub fn solve(&mut self, vector: &mut Scatter) {
        self.steps += self.lower[0].sweep::<true>(vector) + self.upper[0].sweep::<false>(vector);
        let mut steps = self.updates.len();
        for (at, update) in self.updates.iter().enumerate() {
            if vector.values[update.place].abs() > NOISE {
                let value = vector.values[update.place] / update.pivot;
                vector.values[update.place] = value;
                let end =
                    self.updates.get(at + 1).map_or(self.entries.len(), |next| next.first_entry);
                for entry in &self.entries[update.first_entry..end] {
                    vector.add(entry.place as usize, -entry.value * value);
                }
                steps += end - update.first_entry;
            }
        }
        self.spend_on_updates(steps);
    }

    /// The same for the transposed basis, from entries by place.
    pub fn solve_transposed(&mut self, given: impl Iterator<Item = Entry>, vector: &mut Scatter) {
        self.sums.clear();
        self.sums.resize(self.updates.len(), 0.0);
        given.for_each(|(place, value)| self.pass_on(place, value, vector));
        for at in (0..self.updates.len()).rev() {
            let Update { place, pivot, .. } = self.updates[at];
            let (value, sum) = (vector.values[place], self.sums[at]);
            if value != 0.0 || sum.abs() > NOISE {
                self.pass_on(place, (value - sum) / pivot - value, vector);
            }
        }
        self.spend_on_updates(self.updates.len());
        self.steps += self.upper[1].sweep::<true>(vector) + self.lower[1].sweep::<false>(vector);
    }

    /// Changes one entry, and with it the vector's product with each update.
    fn pass_on(&mut self, place: usize, change: f64, vector: &mut Scatter) {
        vector.add(place, change);
        let (mut next, mut steps) = (self.newest[place], 0);
        while let Some(entry) = self.entries.get(next) {
            self.sums[entry.update as usize] += change * entry.value;
            next = entry.older;
            steps += 2;
        }
        self.spend_on_updates(steps);
    }

    /// `column` is the solved column of the variable that comes in at `place`.
    pub fn update(&mut self, place: usize, pivot: f64, column: &[Entry]) {
        let update = self.updates.len() as u32;
        self.updates.push(Update { place, pivot, first_entry: self.entries.len() });
        for &(other, value) in column.iter().filter(|entry| entry.0 != place) {
            let older = std::mem::replace(&mut self.newest[other], self.entries.len());
            self.entries.push(UpdateEntry { value, place: other as u32, update, older });
        }
    }

    /// Takes back all but the first updates.
    pub fn truncate(&mut self, updates: usize) {
        let Some(first) = self.updates.get(updates) else { return };
        for entry in self.entries.drain(first.first_entry..).rev() {
            self.newest[entry.place as usize] = entry.older;
        }
        self.updates.truncate(updates);
    }
}
