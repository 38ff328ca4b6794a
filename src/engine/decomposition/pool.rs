//! The columns that the master can choose from. Each block keeps a few; stale ones make room.

use super::{Column, Range};

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub column: Column,
    pub block: usize,
    /// Outside the present ranges. It may not enter the basis, and is penalised until it leaves.
    pub is_barred: bool,
    pub is_basic: bool,
    pub last_used: u64,
}

pub(super) struct Pool {
    pub entries: Vec<Entry>,
    by_block: Vec<Vec<usize>>,
    /// The entries of each block that are not barred.
    pub allowed: Vec<Vec<usize>>,
    spare_per_block: usize,
}

impl Pool {
    pub fn new(blocks: usize, spare_per_block: usize) -> Self {
        let by_block = vec![Vec::new(); blocks];
        Self { entries: Vec::new(), allowed: by_block.clone(), by_block, spare_per_block }
    }

    /// Takes the column, and leaves a spent one in its place so that its memory is used again.
    pub fn add(&mut self, block: usize, column: &mut Column, now: u64) -> usize {
        let idle = || self.by_block[block].iter().copied().filter(|&at| !self.entries[at].is_basic);
        let is_full = idle().count() >= self.spare_per_block;
        let stalest = idle().min_by_key(|&at| self.entries[at].last_used).filter(|_| is_full);
        let at = stalest.unwrap_or_else(|| {
            let column = Column::default();
            let entry = Entry { column, block, is_barred: true, is_basic: false, last_used: now };
            self.entries.push(entry);
            self.by_block[block].push(self.entries.len() - 1);
            self.entries.len() - 1
        });
        let entry = &mut self.entries[at];
        std::mem::swap(&mut entry.column, column);
        entry.last_used = now;
        if std::mem::take(&mut entry.is_barred) {
            self.allowed[block].push(at);
        }
        at
    }

    /// Returns the steps taken.
    pub fn restrict(&mut self, block: usize, ranges: &[Range]) -> u64 {
        self.allowed[block].clear();
        for &at in &self.by_block[block] {
            let entry = &mut self.entries[at];
            entry.is_barred = !entry.column.obeys(ranges);
            if !entry.is_barred {
                self.allowed[block].push(at);
            }
        }
        (self.by_block[block].len() * ranges.len()) as u64
    }

    /// The lowest priced cost among a block's allowed columns.
    pub fn cheapest(&self, block: usize, duals: &[f64]) -> f64 {
        let costs =
            self.allowed[block].iter().map(|&at| self.entries[at].column.priced_cost(duals));
        costs.fold(f64::INFINITY, f64::min)
    }
}
