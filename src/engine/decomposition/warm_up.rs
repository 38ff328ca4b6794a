//! First prices by the volume algorithm (Barahona and Anbil, 2000). Column generation that starts
//! near the right prices needs a fraction of the rounds.

use super::pool::Pool;
use super::{Blocks, Column, Effort, Limit, Range};
use crate::engine::Search;

pub(super) struct WarmUp {
    pub duals: Vec<f64>,
    pub bound: f64,
    /// Each block's entry in the pool from the last round.
    pub latest: Vec<usize>,
}

/// Fills the pool on the way. `None` if some block has no column at all, or the search is over.
pub(super) fn warm_up<B: Blocks>(
    blocks: &mut B,
    limits: &[Limit],
    ranges: &[Vec<Range>],
    pool: &mut Pool,
    rounds: u64,
    search: &mut Search<B::Plan>,
) -> Option<WarmUp> {
    let zeros = vec![0.0; limits.len()];
    let mut best =
        WarmUp { duals: zeros.clone(), bound: f64::NEG_INFINITY, latest: vec![0; ranges.len()] };
    let (mut duals, mut mean_excess, mut stride) = (zeros.clone(), zeros, 0.1_f64);
    let mut column = Column::default();
    let last_share = search.after(0.15);
    for round in 0..rounds {
        let mut excess: Vec<f64> = limits.iter().map(|limit| -limit.capacity).collect();
        let mut bound = dot(&duals, &excess);
        for (block, ranges) in ranges.iter().enumerate() {
            bound += blocks.price(block, &duals, ranges, Effort::Proof, &mut column)?;
            column.usage.iter().for_each(|&(limit, used)| excess[limit as usize] += used);
            best.latest[block] = pool.add(block, &mut column, round);
            search.budget.spend(blocks.take_steps());
            if block % 16 == 15 && search.is_over() {
                return None;
            }
        }
        let fresh = if round == 0 { 1.0 } else { 0.2 };
        mean_excess.iter_mut().zip(&excess).for_each(|(mean, new)| *mean += fresh * (new - *mean));
        if bound > best.bound {
            (best.bound, stride) = (bound, (1.3 * stride).min(2.0));
            best.duals.copy_from_slice(&duals);
            search.raise_bound(bound);
        } else {
            stride *= 0.8;
        }

        // Only the directions in which a price may move count towards the step's length.
        let slope = |(limit, &excess): (usize, &f64)| {
            let at_top = best.duals[limit] >= limits[limit].first_cap();
            let is_stuck = if excess < 0.0 { best.duals[limit] <= 0.0 } else { at_top };
            if is_stuck { 0.0 } else { excess / limits[limit].scale }
        };
        let slopes: Vec<f64> = mean_excess.iter().enumerate().map(slope).collect();
        let steepness = dot(&slopes, &slopes);
        if steepness < 1e-18 || search.is_over() || search.budget.share_used() > last_share {
            break;
        }
        let length = stride * 0.1 * best.bound.abs().max(1e-3) / steepness;
        for (at, limit) in limits.iter().enumerate() {
            let furthest = 0.1 * limit.usual_price;
            let change = (length * slopes[at] / limit.scale).clamp(-furthest, furthest);
            duals[at] = (best.duals[at] + change).clamp(0.0, limit.first_cap());
        }
    }
    // The master dates columns by its pivots, which start from 0.
    pool.entries.iter_mut().for_each(|entry| entry.last_used = 0);
    Some(best)
}

/// Raises the bound to what the blocks would cost if nothing were scarce. Quick, and weak.
pub(crate) fn bound_without_limits<B: Blocks>(blocks: &mut B, search: &mut Search<B::Plan>) {
    let (duals, mut column) = (vec![0.0; blocks.limits().len()], Column::default());
    let mut bound = 0.0;
    for (block, decisions) in blocks.decisions().iter().enumerate() {
        let ranges: Vec<Range> = decisions.iter().map(|decision| decision.range).collect();
        bound += blocks.price(block, &duals, &ranges, Effort::Proof, &mut column).unwrap_or(0.0);
        search.budget.spend(blocks.take_steps());
        // At prices of 0 no block costs less than nothing, so a part of the sum is a bound too.
        if search.budget.is_spent() {
            break;
        }
    }
    search.raise_bound(bound);
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}
