//! Reads the master's solution: what it mixes, and which decisions it leaves unsettled.

use super::relaxation::Relaxation;
use super::{Decision, Mix};

/// A decision whose mean over the columns in use is not settled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Split {
    pub block: usize,
    pub decision: usize,
    pub mean: f64,
    /// Columns in use lie on both sides of this: at most it, and above it.
    pub below: i32,
    /// Its value in the block's heaviest column.
    pub heaviest: i32,
    pub period: usize,
    pub is_minor: bool,
}

impl<B> Relaxation<B> {
    /// The decisions on which the columns in use disagree.
    pub fn splits(&self) -> Vec<Split> {
        let entries = &self.master.pool.entries;
        let mut shared: Vec<(usize, f64)> = self.master.in_use_beside_keys().collect();
        shared.sort_by_key(|&(at, _)| entries[at].block);
        let mut splits = Vec::new();
        for group in shared.chunk_by(|a, b| entries[a.0].block == entries[b.0].block) {
            let block = entries[group[0].0].block;
            let key_weight = 1.0 - group.iter().map(|(_, weight)| weight).sum::<f64>();
            let mut columns: Vec<(&[i32], f64)> = group
                .iter()
                .map(|&(at, weight)| (&*entries[at].column.decisions, weight))
                .collect();
            if key_weight > 1e-9 {
                columns.push((&self.master.key(block).decisions, key_weight));
            }
            columns.sort_by(|a, b| b.1.total_cmp(&a.1));
            for (decision, &first) in columns[0].0.iter().enumerate() {
                if columns.iter().all(|(values, _)| values[decision] == first) {
                    continue;
                }
                let values = || columns.iter().map(|&(values, weight)| (values[decision], weight));
                let mean: f64 = values().map(|(value, weight)| f64::from(value) * weight).sum();
                let (least, most) = values()
                    .fold((first, first), |(a, b), (value, _)| (a.min(value), b.max(value)));
                let below = (mean.floor() as i32).clamp(least, most - 1);
                let Decision { period, is_minor, .. } = self.decisions[block][decision];
                splits.push(Split {
                    block,
                    decision,
                    mean,
                    below,
                    heaviest: first,
                    period,
                    is_minor,
                });
            }
        }
        splits
    }

    /// The weighted mean of each block's columns, with the decisions of its heaviest column.
    pub fn mixes(&self) -> Vec<Mix> {
        let mut mixes = vec![Mix::default(); self.decisions.len()];
        let mut heaviest = vec![0.0; self.decisions.len()];
        for (at, weight) in self.master.in_use() {
            let entry = &self.master.pool.entries[at];
            let mix = &mut mixes[entry.block];
            if weight > heaviest[entry.block] {
                heaviest[entry.block] = weight;
                mix.decisions.clone_from(&entry.column.decisions);
            }
            mix.quantities.resize(entry.column.quantities.len(), 0.0);
            let quantities = mix.quantities.iter_mut().zip(&entry.column.quantities);
            quantities.for_each(|(sum, quantity)| *sum += weight * quantity);
        }
        mixes
    }
}
