//! The penalty manager. Penalties rise while a search is mostly infeasible and fall while it is
//! mostly feasible, so that it moves along the edge, where the best solutions are.
//!
//! A search has one weight for all its rules, a weight for each row, or an augmented Lagrangean
//! with a multiplier for each row. It keeps them itself, and changes them by a [`PenaltyUpdate`].

use crate::engine::glide;

/// The least and the largest factor that acceleration reaches.
const FASTEST: (f64, f64) = (0.82, 2.7);

#[derive(Clone, Copy)]
pub(crate) struct PenaltyParameters {
    /// How many looks at the search each update is based on.
    pub looks_per_update: u32,
    /// The factor after looks that were mostly feasible. At most 1.
    pub decrease: f64,
    /// The factor after the others, at the start and at the end of a cooling. At least 1.
    pub increase: (f64, f64),
    /// Until a feasible solution is known, and near the end, penalties rise by at least this and
    /// never fall.
    pub strict_increase: f64,
    /// The progress, from 0 to 1, at which that end begins.
    pub strict_from: f64,
    /// Whether the nth update in a row in one direction counts n times.
    pub accelerates: bool,
    /// The least weight of a row, at the start and at the end, in a unit of the search's own. It is
    /// the weight of an augmented Lagrangean.
    pub min_weight: (f64, f64),
    /// The share of a row's weighted violation that goes into its multiplier, likewise.
    pub multiplier_step: (f64, f64),
}

impl PenaltyParameters {
    /// They stay as they are.
    pub const FIXED: Self = Self {
        looks_per_update: u32::MAX,
        decrease: 1.0,
        increase: (1.0, 1.0),
        strict_increase: 1.0,
        strict_from: 1.0,
        accelerates: false,
        min_weight: (1.0, 1.0),
        multiplier_step: (1.0, 1.0),
    };

    pub fn by_factor(&self, factor: f64, progress: f64) -> PenaltyUpdate {
        PenaltyUpdate {
            factor,
            progress,
            min_weight: glide(self.min_weight, progress),
            increase: glide(self.increase, progress),
            decrease: self.decrease,
            multiplier_step: glide(self.multiplier_step, progress),
        }
    }
}

pub(crate) struct PenaltyUpdate {
    /// For a search with one weight.
    pub factor: f64,
    /// Of the cooling, from 0 to 1.
    pub progress: f64,
    pub min_weight: f64,
    increase: f64,
    decrease: f64,
    multiplier_step: f64,
}

impl PenaltyUpdate {
    /// The next weight of one row, which rises for as long as that row stays violated. `unit` is
    /// what `min_weight` counts in.
    pub fn weight(&self, weight: f64, is_violated: bool, unit: f64) -> f64 {
        (weight * if is_violated { self.increase } else { self.decrease })
            .max(self.min_weight * unit)
    }

    /// The next multiplier of one row, which drifts until that row is kept on average. A slack is a
    /// violation below 0.
    pub fn multiplier(&self, multiplier: f64, weight: f64, violation: f64) -> f64 {
        (multiplier + self.multiplier_step * weight * violation).max(0.0)
    }
}

pub(super) struct PenaltyManager {
    parameters: PenaltyParameters,
    looks: u32,
    feasible_looks: u32,
    /// Whether the last updates followed feasible looks, and how many in a row did the same.
    streak: (bool, f64),
}

impl PenaltyManager {
    pub fn new(parameters: PenaltyParameters) -> Self {
        let PenaltyParameters { looks_per_update, decrease, increase, strict_increase, .. } =
            parameters;
        debug_assert!(looks_per_update > 0 && decrease > 0.0 && decrease <= 1.0);
        debug_assert!(increase.0.min(increase.1).min(strict_increase) >= 1.0);
        Self { parameters, looks: 0, feasible_looks: 0, streak: (true, 0.0) }
    }

    /// Notes one look. Returns an update, if one is due.
    pub fn look(
        &mut self,
        is_feasible: bool,
        has_been_feasible: bool,
        progress: f64,
    ) -> Option<PenaltyUpdate> {
        self.looks += 1;
        self.feasible_looks += u32::from(is_feasible);
        let own = &self.parameters;
        if self.looks < own.looks_per_update {
            return None;
        }
        let is_mostly_feasible = 2 * self.feasible_looks > self.looks;
        (self.looks, self.feasible_looks) = (0, 0);
        let factor = match (is_mostly_feasible, has_been_feasible && progress < own.strict_from) {
            (true, true) => own.decrease,
            (true, false) => 1.0,
            (false, true) => glide(own.increase, progress),
            (false, false) => glide(own.increase, progress).max(own.strict_increase),
        };
        let before = if self.streak.0 == is_mostly_feasible { self.streak.1 } else { 0.0 };
        self.streak = (is_mostly_feasible, before + 1.0);
        let factor = match own.accelerates {
            true => libm::pow(factor, self.streak.1).clamp(FASTEST.0, FASTEST.1),
            false => factor,
        };
        Some(own.by_factor(factor, progress))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn penalties_follow_most_looks_and_never_fall_before_a_solution_or_near_the_end() {
        let mut manager = PenaltyManager::new(PenaltyParameters {
            looks_per_update: 3,
            decrease: 0.5,
            increase: (2.0, 2.0),
            strict_increase: 4.0,
            strict_from: 0.9,
            ..PenaltyParameters::FIXED
        });
        for (looks, has_been_feasible, progress, factor) in [
            ([true, true, false], true, 0.1, 0.5),
            ([true, false, false], true, 0.1, 2.0),
            ([false; 3], false, 0.1, 4.0),
            ([true; 3], true, 0.95, 1.0),
            ([false; 3], true, 0.95, 4.0),
        ] {
            let factors = looks.map(|it| manager.look(it, has_been_feasible, progress));
            assert_eq!(factors.map(|it| it.map(|it| it.factor)), [None, None, Some(factor)]);
        }
    }

    #[test]
    fn each_row_follows_its_own_violation_and_keeps_above_its_floor() {
        let parameters = PenaltyParameters {
            decrease: 0.5,
            increase: (2.0, 2.0),
            min_weight: (1.0, 4.0),
            multiplier_step: (0.25, 0.25),
            ..PenaltyParameters::FIXED
        };
        let update = parameters.by_factor(1.0, 0.5);
        let weights = [(20.0, true), (20.0, false), (8.0, false)];
        assert_eq!(weights.map(|it| update.weight(it.0, it.1, 3.0)), [40.0, 10.0, 6.0]);
        assert_eq!([2.0, -2.0, -9.0].map(|it| update.multiplier(5.0, 4.0, it)), [7.0, 3.0, 0.0]);
    }
}
