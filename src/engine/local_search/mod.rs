//! Simulated annealing and threshold accepting, for any search that may break rules at a penalty.
//! A kind gives its moves as a [`Neighbourhood`], and its tuning as [`Parameters`].

mod annealer;
mod penalties;

pub(crate) use annealer::{CoolingSchedule, Parameters, anneal};
pub(crate) use penalties::PenaltyParameters;

use super::{Random, Search};

/// A solution under search, with the moves that lead away from it. `P` is the kind's plan.
pub(crate) trait Neighbourhood<P> {
    type Solution;

    /// Makes one random move, and keeps it if it adds no more than the allowance.
    fn try_move(&mut self, allowance: f64, random: &mut Random) -> bool;

    /// With the penalties for the rules that it breaks.
    fn cost(&self) -> f64;

    fn is_feasible(&self) -> bool;

    /// The cost that a temperature of 1 stands for.
    fn scale(&self, has_been_feasible: bool) -> f64;

    /// Multiplies the penalties, within limits of its own.
    fn scale_penalties(&mut self, factor: f64);

    /// The work since it was last asked.
    fn take_steps(&mut self) -> u64;

    fn solution(&mut self) -> Self::Solution;

    fn go_to(&mut self, solution: &Self::Solution);

    /// Makes a plan of the solution, by this share of the budget, and gives it to the search.
    fn offer(&mut self, solution: &Self::Solution, until: f64, search: &mut Search<P>);
}
