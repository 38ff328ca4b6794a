//! A basis as LU factors and an eta file, the product form of its later pivots. `ftran` and `btran`
//! take time only for the entries that are not 0, and the last pivots can be taken back.

use super::elimination::LuElimination;
use super::sparse::{Entry, Lines, Marks, NOISE, Scatter};

const NONE: usize = usize::MAX;

/// Rows and basic variables are both counted in the order of their elimination.
#[derive(Clone, Default)]
pub(super) struct LuFactors {
    pub place_of_row: Vec<usize>,
    pub row_at: Vec<usize>,
    pub steps: u64,
    /// The steps that the etas have cost since the last factorization.
    wear: u64,
    lower: [Triangle; 2],
    upper: [Triangle; 2],
    etas: Vec<Eta>,
    entries: Vec<EtaEntry>,
    /// By place, its newest entry in an eta.
    newest: Vec<usize>,
    sums: Vec<f64>,
    elimination: LuElimination,
}

/// A pivot since the last factorization.
#[derive(Clone, Copy)]
struct Eta {
    place: usize,
    pivot: f64,
    first_entry: usize,
}

#[derive(Clone, Copy)]
struct EtaEntry {
    value: f64,
    place: u32,
    eta: u32,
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

impl LuFactors {
    /// Puts `basic` in the order of elimination. Where it is singular or short, variables are
    /// dropped and the slacks of rows come in, which are numbered from `first_slack`.
    pub fn refactorize(
        &mut self,
        size: usize,
        columns: &Lines,
        basic: &mut Vec<usize>,
        first_slack: usize,
    ) {
        self.elimination.run(size, columns, basic);
        let LuElimination { pivots, lower, upper, .. } = &self.elimination;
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
        self.etas.clear();
        self.entries.clear();
        self.newest = vec![NONE; size];
        self.steps += self.factorization_steps();
        self.wear = 0;
    }

    /// Whether the etas have cost as much as a new factorization would.
    pub fn is_worn(&self) -> bool {
        self.wear > self.factorization_steps()
    }

    fn spend_on_etas(&mut self, steps: usize) {
        (self.steps, self.wear) = (self.steps + steps as u64, self.wear + steps as u64);
    }

    fn factorization_steps(&self) -> u64 {
        40 * (self.row_at.len()
            + self.lower[0].lines.entries.len()
            + self.upper[0].lines.entries.len()) as u64
    }

    pub fn eta_count(&self) -> usize {
        self.etas.len()
    }

    /// Solves B x = a in place, for a column a of the matrix.
    pub fn ftran(&mut self, vector: &mut Scatter) {
        self.steps += self.lower[0].sweep::<true>(vector) + self.upper[0].sweep::<false>(vector);
        let mut steps = self.etas.len();
        for (at, eta) in self.etas.iter().enumerate() {
            if vector.values[eta.place].abs() > NOISE {
                let value = vector.values[eta.place] / eta.pivot;
                vector.values[eta.place] = value;
                let end = self.etas.get(at + 1).map_or(self.entries.len(), |next| next.first_entry);
                for entry in &self.entries[eta.first_entry..end] {
                    vector.add(entry.place as usize, -entry.value * value);
                }
                steps += end - eta.first_entry;
            }
        }
        self.spend_on_etas(steps);
    }

    /// Solves B' y = c, from the entries of c by place.
    pub fn btran(&mut self, given: impl Iterator<Item = Entry>, vector: &mut Scatter) {
        self.sums.clear();
        self.sums.resize(self.etas.len(), 0.0);
        given.for_each(|(place, value)| self.pass_on(place, value, vector));
        for at in (0..self.etas.len()).rev() {
            let Eta { place, pivot, .. } = self.etas[at];
            let (value, sum) = (vector.values[place], self.sums[at]);
            if value != 0.0 || sum.abs() > NOISE {
                self.pass_on(place, (value - sum) / pivot - value, vector);
            }
        }
        self.spend_on_etas(self.etas.len());
        self.steps += self.upper[1].sweep::<true>(vector) + self.lower[1].sweep::<false>(vector);
    }

    /// Changes one entry, and with it the vector's product with each eta.
    fn pass_on(&mut self, place: usize, change: f64, vector: &mut Scatter) {
        vector.add(place, change);
        let (mut next, mut steps) = (self.newest[place], 0);
        while let Some(entry) = self.entries.get(next) {
            self.sums[entry.eta as usize] += change * entry.value;
            next = entry.older;
            steps += 2;
        }
        self.spend_on_etas(steps);
    }

    /// `column` is the solved column of the variable that comes in at `place`.
    pub fn update(&mut self, place: usize, pivot: f64, column: &[Entry]) {
        let eta = self.etas.len() as u32;
        self.etas.push(Eta { place, pivot, first_entry: self.entries.len() });
        for &(other, value) in column.iter().filter(|entry| entry.0 != place) {
            let older = std::mem::replace(&mut self.newest[other], self.entries.len());
            self.entries.push(EtaEntry { value, place: other as u32, eta, older });
        }
    }

    /// Takes back all but the first etas.
    pub fn truncate(&mut self, etas: usize) {
        let Some(first) = self.etas.get(etas) else { return };
        for entry in self.entries.drain(first.first_entry..).rev() {
            self.newest[entry.place as usize] = entry.older;
        }
        self.etas.truncate(etas);
    }
}
