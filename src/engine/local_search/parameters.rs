//! How a kind tunes the annealer.

use super::PenaltyParameters;

/// It ends at whichever of its two limits comes first.
#[derive(Clone, Copy)]
pub(crate) struct CoolingSchedule {
    /// The first and the last temperature, in the neighbourhood's scale.
    pub span: (f64, f64),
    pub max_moves: f64,
    /// The share of the budget at which it ends.
    pub until: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Parameters {
    /// Between two looks at the solution, for the penalties, a restart and an offer.
    pub moves_per_look: u32,
    /// A look's moves come in so many batches. Each begins with the budget and the temperature.
    pub batches_per_look: u32,
    /// A batch ends sooner once its moves have taken this much work.
    pub max_steps_per_batch: u64,
    /// Copying a better solution takes time, so at least this many moves lie between two copies.
    pub moves_per_copy: u64,
    /// Offers are so rare that they take at most one part in so many of the work.
    pub work_per_offer: u64,
    pub penalties: PenaltyParameters,
    pub restart: Restart,
    /// The progress, from 0 to 1, from which the temperature falls fast.
    pub quench_from: f64,
    /// The share of the temperature at which that quench ends.
    pub quench_depth: f64,
    /// Whether the temperature is a threshold, and not the mean of a random allowance.
    pub is_threshold: bool,
    /// Whether it ends at its first feasible solution.
    pub seeks_feasibility: bool,
    /// Whether the best solution is kept and offered even if it is infeasible, or seems dearer than
    /// the search's plan. That is for an offer that repairs it or finds its exact cost.
    pub offers_any_best: bool,
}

/// What a search does after so many infeasible looks in a row.
#[derive(Clone, Copy)]
pub(crate) enum Restart {
    Never,
    /// It multiplies the penalties by `increase`, and does both at each look until it stays feasible.
    FromBest {
        looks: u32,
        increase: f64,
    },
    /// From the last look that was feasible. The count then begins again.
    FromLastFeasible {
        looks: u32,
    },
}

impl Parameters {
    /// Plain annealing with fixed penalties, for a kind to change.
    pub const PLAIN: Self = Self {
        moves_per_look: 50,
        batches_per_look: 1,
        max_steps_per_batch: u64::MAX,
        moves_per_copy: 0,
        work_per_offer: 30,
        penalties: PenaltyParameters::FIXED,
        restart: Restart::Never,
        quench_from: 1.0,
        quench_depth: 0.05,
        is_threshold: false,
        seeks_feasibility: false,
        offers_any_best: false,
    };
}
