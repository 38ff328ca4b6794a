//! Solving the model a block of slots at a time. A block's setups are whole, those of earlier
//! blocks are fixed, and the rest stay relaxed.

use super::relaxation::Relaxation;
use crate::engine::Search;
use crate::engine::linear::Variable;
use crate::engine::simplex::{BranchAndBound, Solution};
use crate::production::Plan;

pub struct Block {
    pub slots: Vec<usize>,
    /// Those of its slots that are fixed once it is solved. The others come again.
    pub settled: Vec<usize>,
    pub most_nodes: usize,
    /// The share of the budget at which its search stops.
    pub until: f64,
}

impl Relaxation<'_> {
    /// Offers the plan, and returns its true cost. `between` is called with each block's position
    /// once that block is fixed. Nothing stays fixed.
    pub fn solve_blocks(
        &mut self,
        blocks: &[Block],
        between: &dyn Fn(&mut Self, usize, &mut Search<Plan>),
        search: &mut Search<Plan>,
    ) -> Option<f64> {
        let (mut fixed, mut last): (Vec<Vec<Variable>>, Option<Solution>) = (Vec::new(), None);
        for (at, block) in blocks.iter().enumerate() {
            let (mut integers, mut settled) = (
                self.model.decisions(block.slots.iter().copied()),
                self.model.decisions(block.settled.iter().copied()),
            );
            last = loop {
                let tree = BranchAndBound {
                    integers: &integers,
                    cutoff: f64::INFINITY,
                    most_nodes: block.most_nodes,
                    until: block.until,
                    insists: true,
                };
                let best = tree.explore(&mut self.lp, search).best;
                // A dead end: the block before is solved again with this one.
                let Some(before) = fixed.pop_if(|_| best.is_none() && !search.is_over()) else {
                    break best;
                };
                self.release(&before);
                integers.extend(&before);
                settled.extend(before);
            };
            let Some(solution) = &last else { break };
            self.fix(&settled, solution);
            fixed.push(settled);
            between(self, at, search);
        }
        self.release(&fixed.concat());
        self.offer(&last?, search)
    }
}

/// Runs of this length that overlap, each with the part that the next one does not cover.
pub fn windows(
    count: usize,
    length: usize,
    step: usize,
) -> Vec<(std::ops::Range<usize>, std::ops::Range<usize>)> {
    let starts =
        (0..count).step_by(step).take_while(|&start| start == 0 || start + length - step < count);
    starts
        .map(|start| {
            (
                start..count.min(start + length),
                start..if start + length >= count { count } else { start + step },
            )
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::windows;

    #[test]
    fn windows_tile_as_the_papers_say() {
        assert_eq!(windows(10, 3, 2).len(), 5);
        assert_eq!(windows(6, 3, 2), [(0..3, 0..2), (2..5, 2..4), (4..6, 4..6)]);
        assert_eq!(windows(9, 4, 3), [(0..4, 0..3), (3..7, 3..6), (6..9, 6..9)]);
        assert_eq!(windows(1, 3, 2), [(0..1, 0..1)]);
    }
}
