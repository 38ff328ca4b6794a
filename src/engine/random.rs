//! Seeded randomness that gives the same numbers on 32-bit and 64-bit targets.

#[derive(Clone, Debug)]
pub(crate) struct Random(fastrand::Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    /// From 0 to `count` - 1. `count` must be positive.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        self.0.u32(..count as u32) as usize
    }

    /// Both ends included.
    pub fn whole(&mut self, low: i64, high: i64) -> i64 {
        self.0.i64(low..=high)
    }

    /// From 0 up to 1.
    #[inline]
    pub fn share(&mut self) -> f64 {
        self.0.f64()
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.share()
    }

    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.share() < probability
    }

    pub fn exponential(&mut self, mean: f64) -> f64 {
        -mean * (1.0 - self.share()).ln()
    }

    pub fn normal(&mut self, mean: f64, deviation: f64) -> f64 {
        let radius = self.exponential(2.0).sqrt();
        mean + deviation * radius * (std::f64::consts::TAU * self.share()).cos()
    }

    /// With a scale of 1, by the method of Marsaglia and Tsang.
    pub fn gamma(&mut self, shape: f64) -> f64 {
        if shape < 1.0 {
            return self.gamma(shape + 1.0) * self.share().powf(1.0 / shape);
        }
        let centre = shape - 1.0 / 3.0;
        loop {
            let draw = self.normal(0.0, 1.0);
            let factor = (1.0 + draw / (9.0 * centre).sqrt()).powi(3);
            let doubt = centre * (factor - 1.0 - factor.ln()) - 0.5 * draw * draw;
            if factor > 0.0 && (shape > 1e12 || self.exponential(1.0) > doubt) {
                return centre * factor;
            }
        }
    }

    /// The number of events, if so many are expected.
    pub fn poisson(&mut self, mean: f64) -> u32 {
        let (mut events, mut time) = (0, self.exponential(1.0));
        while time < mean {
            (events, time) = (events + 1, time + self.exponential(1.0));
        }
        events
    }

    /// A position, with a chance in proportion to its weight. There must be one.
    pub fn weighted(&mut self, weights: &[f64]) -> usize {
        let (mut left, mut last) = (self.share() * weights.iter().sum::<f64>(), None);
        for (at, weight) in weights.iter().enumerate().filter(|(_, weight)| **weight > 0.0) {
            (left, last) = (left - weight, Some(at));
            if left < 0.0 {
                break;
            }
        }
        last.unwrap_or_else(|| self.below(weights.len()))
    }

    pub fn shuffle<T>(&mut self, entries: &mut [T]) {
        for last in (1..entries.len()).rev() {
            entries.swap(last, self.below(last + 1));
        }
    }
}
