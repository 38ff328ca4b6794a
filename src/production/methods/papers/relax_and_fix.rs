//! Akartunalı and Miller: (l,S) cuts, then windows of three periods, two of which are then fixed.

use super::on_relaxation;
use crate::engine::Search;
use crate::production::methods::blocks::{Block, windows};
use crate::production::methods::relaxation::Relaxation;
use crate::production::{Instance, Plan};
use std::ops::Range;

const WINDOW: usize = 3;
const STEP: usize = 2;
const MOST_NODES: usize = 5_000;

/// By window, its share of the time. The early ones decide most.
fn shares(count: usize) -> Vec<f64> {
    let weights: Vec<f64> = (0..count).map(|at| [1.75, 1.25, 0.75, 0.25][4 * at / count]).collect();
    weights.iter().map(|weight| weight / weights.iter().sum::<f64>()).collect()
}

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    on_relaxation(instance, None, search, |mut relaxation, search| {
        relaxation.fix_certain_and_search(search.after(0.1), search);
        let (plant, first) = (relaxation.model.plant, search.budget.share_used());
        let slots = |periods: Range<usize>| {
            (0..plant.slots.len())
                .filter(|slot| periods.contains(&(slot % plant.periods)))
                .collect()
        };
        let (windows, mut until) = (windows(plant.periods, WINDOW, STEP), first);
        let block = |(share, (whole, settled))| {
            until += share * (0.85 - first);
            Block { slots: slots(whole), settled: slots(settled), most_nodes: MOST_NODES, until }
        };
        let blocks: Vec<Block> =
            shares(windows.len()).into_iter().zip(windows).map(block).collect();
        let use_spare_time = |relaxation: &mut Relaxation, at: usize, search: &mut Search<Plan>| {
            if at > 0 {
                relaxation.fix_certain_and_search(blocks[at].until, search);
            }
        };
        relaxation.solve_blocks(&blocks, &use_spare_time, search);
    });
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_quarters_of_twelve_windows_get_the_papers_times() {
        let seconds: Vec<f64> = super::shares(12)
            .into_iter()
            .step_by(3)
            .map(|share| (18_000.0 * share).round() / 100.0)
            .collect();
        assert_eq!(seconds, [26.25, 18.75, 11.25, 3.75]);
    }
}
