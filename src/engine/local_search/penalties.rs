//! The penalty manager. Penalties rise while a search is mostly infeasible and fall while it is
//! mostly feasible, so that it moves along the edge, where the best solutions are.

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
    };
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

    /// Notes one look. Returns the factor for the penalties, if an update is due.
    pub fn look(
        &mut self,
        is_feasible: bool,
        has_been_feasible: bool,
        progress: f64,
    ) -> Option<f64> {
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
        Some(match own.accelerates {
            true => libm::pow(factor, self.streak.1).clamp(FASTEST.0, FASTEST.1),
            false => factor,
        })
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
            accelerates: false,
        });
        for (looks, has_been_feasible, progress, factor) in [
            ([true, true, false], true, 0.1, 0.5),
            ([true, false, false], true, 0.1, 2.0),
            ([false; 3], false, 0.1, 4.0),
            ([true; 3], true, 0.95, 1.0),
            ([false; 3], true, 0.95, 4.0),
        ] {
            let factors = looks.map(|it| manager.look(it, has_been_feasible, progress));
            assert_eq!(factors, [None, None, Some(factor)]);
        }
    }
}
