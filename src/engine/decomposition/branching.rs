//! Which decision to settle next, learnt from what settling it has cost before (pseudo-costs).

use super::splits::Split;
use super::{Decision, Range};
use crate::engine::Random;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Side {
    Down,
    Up,
}

impl Side {
    pub fn other(self) -> Self {
        if self == Self::Down { Self::Up } else { Self::Down }
    }
}

impl Split {
    /// How far the mean must move to reach this side.
    pub fn distance(&self, side: Side) -> f64 {
        let fraction = (self.mean - f64::from(self.below)).clamp(1e-6, 1.0 - 1e-6);
        if side == Side::Down { fraction } else { 1.0 - fraction }
    }

    pub fn narrow(&self, range: Range, side: Side) -> Range {
        match side {
            Side::Down => Range { most: range.most.min(self.below), ..range },
            Side::Up => Range { least: range.least.max(self.below + 1), ..range },
        }
    }
}

pub(super) struct Branching {
    /// By block, decision and side: the mean rise in value per unit moved, and its sample size.
    history: Vec<Vec<[(f32, f32); 2]>>,
}

impl Branching {
    pub fn new(decisions: &[Vec<Decision>]) -> Self {
        let guess = |decision: &Decision| [(decision.weight as f32, 0.0); 2];
        Self { history: decisions.iter().map(|block| block.iter().map(guess).collect()).collect() }
    }

    pub fn record(&mut self, split: &Split, side: Side, rise: f64) {
        // Later samples count for more: they come from near the present plan.
        const MEMORY: f32 = 12.0;
        if rise.is_finite() {
            let (mean, samples) = &mut self.history[split.block][split.decision][side as usize];
            *samples = (*samples + 1.0).min(MEMORY);
            let per_unit = rise.max(0.0) / split.distance(side).max(0.05);
            *mean += (per_unit as f32 - *mean) / *samples;
        }
    }

    pub fn expected_rise(&self, split: &Split, side: Side) -> f64 {
        let (mean, _) = self.history[split.block][split.decision][side as usize];
        f64::from(mean).max(1e-9) * split.distance(side)
    }

    pub fn cheaper_side(&self, split: &Split) -> Side {
        let [down, up] = [Side::Down, Side::Up].map(|side| self.expected_rise(split, side));
        if down < up { Side::Down } else { Side::Up }
    }

    /// The split that is expected to raise the value most on both sides, with a preference for
    /// major decisions and for early ones, whose rounding later periods can still make up for.
    pub fn choose(&self, splits: &[Split], random: &mut Random) -> Option<Split> {
        let earliest = splits.iter().map(|split| split.period).min()?;
        let score = |split: &Split| {
            let both = self.expected_rise(split, Side::Down) * self.expected_rise(split, Side::Up);
            let urgency = 0.7_f64.powi((split.period - earliest) as i32)
                * if split.is_minor { 1e-3 } else { 1.0 };
            (both * urgency * random.between(0.8, 1.25), *split)
        };
        splits.iter().map(score).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, split)| split)
    }
}
