//! A duration that is a sum of independent gamma-distributed parts with one spread.

use statrs::function::erf::erfc;
use statrs::function::gamma::{checked_gamma_ur, ln_gamma};
use std::f64::consts::{SQRT_2, TAU};

/// Beyond this shape the incomplete gamma function is slow, and the normal curve is as close.
const NEARLY_NORMAL: f64 = 1e7;

/// Both must be above 0.
#[derive(Clone, Copy)]
pub(crate) struct Gamma {
    pub mean: f64,
    /// The variance over the mean.
    pub spread: f64,
}

impl Gamma {
    fn shape(self) -> f64 {
        self.mean / self.spread
    }

    fn deviation(self) -> f64 {
        self.mean.sqrt() * self.spread.sqrt()
    }

    pub fn chance_above(self, limit: f64) -> f64 {
        if limit <= 0.0 {
            1.0
        } else if self.shape() > NEARLY_NORMAL {
            erfc((limit - self.mean) / self.deviation() / SQRT_2) / 2.0
        } else {
            checked_gamma_ur(self.shape(), limit / self.spread).unwrap_or(0.0).max(0.0)
        }
    }

    /// The mean of how far it goes beyond the limit.
    pub fn expected_excess(self, limit: f64) -> f64 {
        if limit <= 0.0 {
            return self.mean - limit;
        }
        // The paper's formula, with its two incomplete gamma functions reduced to one.
        let (shape, scaled) = (self.shape(), limit / self.spread);
        let peak = if shape > NEARLY_NORMAL {
            self.deviation() * (-0.5 * ((limit - self.mean) / self.deviation()).powi(2)).exp()
                / TAU.sqrt()
        } else {
            self.mean * (shape * scaled.ln() - scaled - ln_gamma(shape + 1.0)).exp()
        };
        (peak + (self.mean - limit) * self.chance_above(limit)).max(self.mean - limit).max(0.0)
    }

    /// The limit that it passes with this chance, which must be above 0.
    pub fn passed_with(self, chance: f64) -> f64 {
        // No distribution reaches further, by Cantelli's inequality.
        let (mut low, mut high) = (0.0, self.mean + self.deviation() * (1.0 / chance - 1.0).sqrt());
        for _ in 0..40 {
            let middle = (low + high) / 2.0;
            (low, high) =
                if self.chance_above(middle) > chance { (middle, high) } else { (low, middle) };
        }
        high
    }

    /// What its longest outcomes, of this chance together, add to the mean.
    pub fn tail(self, chance: f64) -> f64 {
        let limit = self.passed_with(chance);
        (self.expected_excess(limit) + chance * limit).min(self.mean)
    }
}

#[cfg(test)]
mod tests {
    use super::Gamma;

    #[test]
    fn the_values_of_the_card_hold() {
        let cards = [
            (1.0, [10.7499, 3.9861, 0.9111], 12.5188),
            (16.0, [20.7208, 15.7465, 11.7529], 16.4788),
        ];
        for (spread, excesses, quantile) in cards {
            for (limit, excess) in [90.0, 100.0, 110.0].into_iter().zip(excesses) {
                assert!(
                    (Gamma { mean: 100.0, spread }.expected_excess(limit) - excess).abs() < 5e-5
                );
            }
            assert!((Gamma { mean: 10.0, spread }.passed_with(0.2) - quantile).abs() < 5e-5);
        }
        assert!((Gamma { mean: 10.0, spread: 16.0 }.passed_with(0.45) - 6.57).abs() < 5e-3);
        assert!(
            (Gamma { mean: 1.0, spread: 1.0 }.expected_excess(2.5) - (-2.5_f64).exp()).abs()
                < 1e-12
        );
    }

    #[test]
    fn the_excess_does_not_jump_where_the_normal_curve_takes_over() {
        let excess = |spread: f64| Gamma { mean: 1e7, spread }.expected_excess(1e7 + 2_000.0);
        assert!((excess(0.999_999) / excess(1.000_001) - 1.0).abs() < 1e-3);
    }

    #[test]
    fn extreme_figures_give_an_excess_within_its_limits() {
        let figures = [1e-300, 1e-12, 1e-3, 1.0, 1e6, 1e15];
        for (mean, spread) in figures.iter().flat_map(|&mean| figures.map(|spread| (mean, spread)))
        {
            for limit in figures {
                let excess = Gamma { mean, spread }.expected_excess(limit);
                assert!(
                    excess >= 0.0 && excess <= mean * (1.0 + 1e-6),
                    "{mean} {spread} {limit}: {excess}"
                );
            }
        }
    }
}
