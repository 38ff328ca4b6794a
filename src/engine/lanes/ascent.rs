//! Maximises a concave function within ranges, by projected L-BFGS. The caller works out the
//! function at each trial. There is no line search, so that all lanes keep in step: a trial that
//! fails still tells of the curvature, and the next one is shorter.

use super::{LANES, Lanes, dot, lane_of, set_lane};

/// The steps that are remembered. They outlast a restart, since the next function is much alike.
const MEMORY: usize = 8;

pub(crate) struct Ascent {
    ranges: Vec<(f32, f32)>,
    /// The best since the last restart.
    point: Vec<Lanes>,
    value: Lanes,
    gradient: Vec<Lanes>,
    trial: Vec<Lanes>,
    /// The newest comes first.
    pairs: Vec<Pair>,
    /// What the quasi-Newton step is multiplied by. 0 after a restart.
    stride: Lanes,
    /// The step for a gradient of 1, by the latest pair.
    reach: Lanes,
}

/// A step, and what the gradient fell by.
#[derive(Clone)]
struct Pair {
    step: Vec<Lanes>,
    fall: Vec<Lanes>,
    /// 1 over their product, or 0 in a lane that ignores the pair.
    weight: Lanes,
}

impl Ascent {
    /// All lanes start at 0, which must be in each range.
    pub fn new(ranges: Vec<(f32, f32)>) -> Self {
        let zeros = vec![Lanes::ZERO; ranges.len()];
        let pair = Pair { step: zeros.clone(), fall: zeros.clone(), weight: Lanes::ZERO };
        Self {
            ranges,
            point: zeros.clone(),
            value: Lanes::ZERO,
            gradient: zeros.clone(),
            trial: zeros,
            pairs: vec![pair; MEMORY],
            stride: Lanes::ZERO,
            reach: Lanes::ZERO,
        }
    }

    /// For a lane whose function has changed.
    pub fn restart(&mut self, lane: usize, point: &[f32]) {
        self.trial.iter_mut().zip(point).for_each(|(trial, &value)| set_lane(trial, lane, value));
        set_lane(&mut self.stride, lane, 0.0);
    }

    pub fn trial(&self) -> &[Lanes] {
        &self.trial
    }

    pub fn values(&self) -> [f32; LANES] {
        self.value.to_array()
    }

    /// How fast the value changes as the point is scaled. At the top, only ranges keep that from 0.
    pub fn slope(&self, lane: usize) -> f32 {
        let places = self.point.iter().zip(&self.gradient).zip(&self.ranges);
        let slope = |((&point, &gradient), &range): ((&Lanes, &Lanes), _)| {
            is_stuck(point, gradient, range).select(Lanes::ZERO, point * gradient)
        };
        lane_of(places.map(slope).fold(Lanes::ZERO, |sum, slope| sum + slope), lane)
    }

    pub fn point(&self, lane: usize) -> impl Iterator<Item = f32> {
        self.point.iter().map(move |&lanes| lane_of(lanes, lane))
    }

    /// The work of one [`Self::advance`].
    pub fn steps(&self) -> u64 {
        (2 * MEMORY * self.ranges.len()) as u64
    }

    /// Takes the function's value and gradient at the trial, and makes the next trial. `least_reach` is
    /// the shortest step for a gradient of 1, in a direction of which nothing is known.
    pub fn advance(&mut self, value: Lanes, gradient: &[Lanes], least_reach: f32) {
        let is_fresh = self.stride.simd_eq(Lanes::ZERO);
        let is_better = is_fresh | value.simd_gt(self.value);
        self.pairs.rotate_right(1);
        let pair = &mut self.pairs[0];
        let (mut promise, mut bend) = (Lanes::ZERO, Lanes::ZERO);
        for (at, &new) in gradient.iter().enumerate() {
            let (step, old) = (self.trial[at] - self.point[at], self.gradient[at]);
            // What stays at the end of its range takes no part.
            let fall = step.simd_eq(Lanes::ZERO).select(Lanes::ZERO, old - new);
            (pair.step[at], pair.fall[at]) = (step, fall);
            (promise, bend) = (promise + step * old, bend + step * fall);
            self.point[at] = is_better.select(self.trial[at], self.point[at]);
            self.gradient[at] = is_better.select(new, old);
        }
        let is_curved = !is_fresh & bend.simd_gt(promise.abs() * 0.02 + 1e-8 * least_reach);
        pair.weight = is_curved.select(Lanes::ONE / bend, Lanes::ZERO);
        self.reach = is_curved.select(bend / dot(&pair.fall, &pair.fall), self.reach);
        let is_steep = !is_fresh & bend.simd_lt(promise * 0.2);
        let onwards = is_steep.select((self.stride * 3.0).fast_min(Lanes::splat(1e6)), Lanes::ONE);
        let back = (self.stride.fast_min(Lanes::ONE) * 0.5).fast_max(Lanes::splat(1e-6));
        self.stride = is_better.select(onwards, back);
        // After several failures, what it remembers misleads it.
        let is_misled = self.stride.simd_lt(Lanes::splat(0.1));
        self.pairs[1..]
            .iter_mut()
            .for_each(|it| it.weight = is_misled.select(Lanes::ZERO, it.weight));
        self.value = is_better.select(value, self.value);
        self.make_trial(self.reach.fast_max(Lanes::splat(least_reach)));
    }

    /// The two-loop recursion.
    fn make_trial(&mut self, reach: Lanes) {
        let places = || self.point.iter().zip(&self.gradient).zip(&self.ranges);
        let (direction, mut factors) = (&mut self.trial, [Lanes::ZERO; MEMORY]);
        for (direction, ((&point, &gradient), &range)) in direction.iter_mut().zip(places()) {
            *direction = is_stuck(point, gradient, range).select(Lanes::ZERO, gradient);
        }
        for (pair, factor) in self.pairs.iter().zip(&mut factors) {
            *factor = pair.weight * dot(&pair.step, direction);
            add_multiple(direction, -*factor, &pair.fall);
        }
        direction.iter_mut().for_each(|direction| *direction *= reach);
        for (pair, &factor) in self.pairs.iter().zip(&factors).rev() {
            let factor = factor - pair.weight * dot(&pair.fall, direction);
            add_multiple(direction, factor, &pair.step);
        }
        for (trial, ((&point, &gradient), &range)) in direction.iter_mut().zip(places()) {
            let moved = (point + *trial * self.stride).fast_max(Lanes::splat(range.0));
            *trial = is_stuck(point, gradient, range)
                .select(point, moved.fast_min(Lanes::splat(range.1)));
        }
    }
}

/// Whether the gradient points out of the range.
fn is_stuck(point: Lanes, gradient: Lanes, (lower, upper): (f32, f32)) -> Lanes {
    (point.simd_le(Lanes::splat(lower)) & gradient.simd_le(Lanes::ZERO))
        | (point.simd_ge(Lanes::splat(upper)) & gradient.simd_ge(Lanes::ZERO))
}

fn add_multiple(sums: &mut [Lanes], factor: Lanes, terms: &[Lanes]) {
    sums.iter_mut().zip(terms).for_each(|(sum, &term)| *sum += factor * term);
}
