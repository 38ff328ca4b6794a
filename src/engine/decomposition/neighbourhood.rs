//! Which decisions to reopen while the rest stay as they are.

use super::Decision;
use super::relaxation::FOCUS;
use crate::engine::Random;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    /// A few periods of every block.
    Periods,
    /// Every period of a few blocks.
    Blocks,
    /// Some periods of some blocks.
    Patch,
    /// Where the plan differs from the relaxation, and around there.
    Disagreement,
}

/// A shape, with a size that adapts so that its searches just about finish.
#[derive(Clone, Debug)]
pub(super) struct Neighbourhood {
    pub shape: Shape,
    /// The share of all decisions to reopen.
    pub share: f64,
}

impl Neighbourhood {
    pub fn all(decisions: &[Vec<Decision>]) -> [Self; 4] {
        let open = decisions.iter().flatten().filter(|decision| !decision.range.is_fixed()).count();
        let share = (40.0 / open.max(1) as f64).min(1.0);
        [Shape::Periods, Shape::Blocks, Shape::Patch, Shape::Disagreement]
            .map(|shape| Self { shape, share })
    }

    pub fn adapt(&mut self, was_searched_whole: bool) {
        self.share = (self.share * if was_searched_whole { 1.03 } else { 0.9 }).min(1.0);
    }

    /// For each block and decision, whether it is reopened. `disagrees` says where the plan
    /// differs from the relaxation.
    pub fn draw(
        &self,
        decisions: &[Vec<Decision>],
        disagrees: impl Fn(usize, usize) -> bool,
        random: &mut Random,
    ) -> Vec<Vec<bool>> {
        let periods = decisions.iter().flatten().map(|d| d.period + 1).max().unwrap_or(1);
        let period_share = match self.shape {
            Shape::Periods => self.share,
            Shape::Blocks => 1.0,
            Shape::Patch => self.share.sqrt(),
            Shape::Disagreement => (2.5 * self.share).min(1.0),
        };
        let width = ((period_share * periods as f64 + random.share()) as usize).max(2).min(periods);
        // Windows may hang over either end, so that the first and last periods get their turn.
        let first = random.below(periods - width + 1 + 2 * (width / 3)).saturating_sub(width / 3);
        let first = first.min(periods - width);
        let window = first..first + width;

        let block_share = match self.shape {
            Shape::Disagreement => 1.0,
            _ => self.share * periods as f64 / width as f64,
        };
        // Major blocks are drawn apart, or a few of them would rarely meet among many minor ones.
        let mut order: Vec<usize> = (0..decisions.len()).collect();
        random.shuffle(&mut order);
        let is_minor = |&block: &usize| {
            decisions[block].iter().all(|decision| decision.is_minor || decision.range.is_fixed())
        };
        let (minor, major): (Vec<usize>, Vec<usize>) = order.into_iter().partition(is_minor);
        let mut some_of = |blocks: Vec<usize>, share: f64| {
            let count = (share * blocks.len() as f64 + random.share()) as usize;
            blocks.into_iter().take(count.clamp(2, FOCUS))
        };
        let drawn = some_of(major, block_share).chain(some_of(minor, 3.0 * block_share));

        let mut reopened: Vec<Vec<bool>> = decisions.iter().map(|d| vec![false; d.len()]).collect();
        for block in drawn {
            for (at, decision) in decisions[block].iter().enumerate() {
                reopened[block][at] = window.contains(&decision.period)
                    && (self.shape != Shape::Disagreement
                        || disagrees(block, at)
                        || random.chance(0.5 * self.share));
            }
        }
        reopened
    }
}
