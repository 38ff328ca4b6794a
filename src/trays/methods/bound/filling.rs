//! The most that a tray can earn within its limits, if parts of an instrument may be held.

use crate::engine::{larger, simd};
use crate::trays::methods::problem::Problem;

/// A price for the room under one limit. Any such price bounds what a tray earns.
#[derive(Clone, Copy, Default)]
pub(super) struct Rent {
    limit: usize,
    per_unit: f64,
}

pub(super) struct Filling {
    /// Each limit's room, and each layer's size under it. The count comes first.
    limits: Vec<(f64, Vec<f64>)>,
    /// By layer, how much of it the last tray holds.
    pub held: Vec<f64>,
    ranked: Vec<(f64, usize)>,
}

impl Filling {
    pub fn new(problem: &Problem, layers: &[usize]) -> Self {
        let sizes = |limit: usize| {
            layers.iter().map(|&at| problem.units[at].size.figures()[limit]).collect()
        };
        let rooms =
            problem.room.figures().into_iter().enumerate().filter(|(_, room)| *room < 1e300);
        let limits = rooms.map(|(limit, room)| (room.max(0.0), sizes(limit))).collect();
        Self { limits, held: vec![0.0; layers.len()], ranked: Vec::new() }
    }

    /// At least what [`Self::fill`] gives, and far quicker.
    pub fn at_most(&self, gains: &[f64], rent: Rent) -> f64 {
        let (room, sizes) = &self.limits[rent.limit];
        let net = |gain: f64, size: f64| larger(gain - rent.per_unit * size, 0.0);
        rent.per_unit * room + simd::sum(gains, sizes, net)
    }

    /// Under the tightest limit, with the rent at which that limit just holds.
    pub fn fill(&mut self, gains: &[f64], steps: &mut u64) -> (f64, Rent) {
        let paying = || (0..gains.len()).filter(|&layer| gains[layer] > 0.0);
        let mut least = (self.at_most(gains, Rent::default()), Rent::default());
        self.held.iter_mut().zip(gains).for_each(|(held, gain)| *held = f64::from(*gain > 0.0));
        for (limit, (room, sizes)) in self.limits.iter().enumerate() {
            *steps += gains.len() as u64;
            if paying().map(|layer| sizes[layer]).sum::<f64>() <= *room {
                continue;
            }
            self.ranked.clear();
            self.ranked.extend(paying().map(|layer| (gains[layer] / sizes[layer], layer)));
            let best_first = |a: &(f64, usize), b: &(f64, usize)| b.0.total_cmp(&a.0);
            if limit == 0 {
                self.ranked.select_nth_unstable_by(*room as usize, best_first);
            } else {
                self.ranked.sort_unstable_by(best_first);
            }
            let (mut room, mut earned, mut per_unit) = (*room, 0.0, 0.0_f64);
            for (merit, layer) in &mut self.ranked {
                let size = sizes[*layer];
                let part = if size > 0.0 { (room / size).clamp(0.0, 1.0) } else { 1.0 };
                per_unit = if part < 1.0 { per_unit.max(*merit) } else { per_unit };
                (room, earned, *merit) = (room - size, earned + part * gains[*layer], part);
            }
            if earned < least.0 {
                least = (earned, Rent { limit, per_unit });
                self.ranked.iter().for_each(|&(part, layer)| self.held[layer] = part);
            }
            *steps +=
                gains.len() as u64 + self.ranked.len() as u64 * if limit == 0 { 5 } else { 12 };
        }
        least
    }
}
