//! Sparse matrices and vectors.

/// Anything smaller is taken for a zero that rounding has spoilt.
pub(super) const NOISE: f64 = 1e-13;

pub(super) type Entry = (usize, f64);

/// The rows of a matrix, or its columns.
#[derive(Clone, Default)]
pub(super) struct Lines {
    ends: Vec<usize>,
    pub entries: Vec<Entry>,
}

impl Lines {
    /// From triples of line, position and value.
    pub fn gather(
        count: usize,
        triples: impl Iterator<Item = (usize, usize, f64)> + Clone,
    ) -> Self {
        let mut ends = vec![0; count + 1];
        triples.clone().for_each(|(line, ..)| ends[line + 1] += 1);
        (0..count).for_each(|line| ends[line + 1] += ends[line]);
        let (mut next, mut entries) = (ends.clone(), vec![(0, 0.0); ends[count]]);
        for (line, at, value) in triples {
            entries[next[line]] = (at, value);
            next[line] += 1;
        }
        Self { ends, entries }
    }

    #[inline]
    pub fn line(&self, at: usize) -> &[Entry] {
        &self.entries[self.ends[at]..self.ends[at + 1]]
    }

    pub fn triples(&self) -> impl Iterator<Item = (usize, usize, f64)> + Clone {
        (0..self.ends.len() - 1)
            .flat_map(|line| self.line(line).iter().map(move |&(at, value)| (line, at, value)))
    }
}

/// A set of positions, one bit each, so that its members can be visited in order.
#[derive(Clone, Default)]
pub(super) struct Marks(pub Vec<u64>);

impl Marks {
    pub fn new(size: usize) -> Self {
        Self(vec![0; size.div_ceil(64)])
    }

    #[inline]
    pub fn set(&mut self, at: usize) {
        self.0[at / 64] |= 1 << (at % 64);
    }

    /// Visits the members in order, and keeps those for which `visit` is true.
    #[inline]
    pub fn retain(&mut self, mut visit: impl FnMut(usize) -> bool) {
        for (block, word) in self.0.iter_mut().enumerate() {
            let mut left = *word;
            while left != 0 {
                let bit = left.trailing_zeros() as usize;
                left &= left - 1;
                if !visit(64 * block + bit) {
                    *word &= !(1 << bit);
                }
            }
        }
    }
}

/// A vector that knows where it may differ from 0.
#[derive(Clone, Default)]
pub(super) struct Scatter {
    pub values: Vec<f64>,
    pub marks: Marks,
}

impl Scatter {
    pub fn new(size: usize) -> Self {
        Self { values: vec![0.0; size], marks: Marks::new(size) }
    }

    #[inline]
    pub fn add(&mut self, at: usize, value: f64) {
        self.values[at] += value;
        self.marks.set(at);
    }

    /// Moves its entries into the list, and is 0 afterwards.
    pub fn drain_into(&mut self, entries: &mut Vec<Entry>) {
        entries.clear();
        self.marks.retain(|at| {
            let value = std::mem::take(&mut self.values[at]);
            if value.abs() > NOISE {
                entries.push((at, value));
            }
            false
        });
    }
}
