//! Simulated annealing and threshold accepting, for any search that may break rules at a penalty.
//! A kind gives its moves as a [`Neighbourhood`], and its tuning as [`Parameters`].

mod annealer;
mod best;
mod parameters;
mod penalties;

pub(crate) use annealer::{Temperature, anneal, anneal_and_sample};
pub(crate) use parameters::{CoolingSchedule, Parameters, Restart};
pub(crate) use penalties::{PenaltyParameters, PenaltyUpdate};

use super::Search;

/// A solution under search, with the moves that lead away from it. `P` is the kind's plan.
/// Its methods charge their work to the search's budget.
pub(crate) trait Neighbourhood<P> {
    /// Makes one random move, and keeps it if it adds no more than the temperature allows.
    fn try_move(&mut self, temperature: Temperature, search: &mut Search<P>) -> bool;

    /// Whether it pays no penalty.
    fn is_feasible(&self) -> bool;

    /// The cost that a temperature of 1 stands for.
    fn scale(&self, has_been_feasible: bool) -> f64;

    /// Before the first move, and then whenever the penalty manager says so.
    fn update_penalties(&mut self, update: &PenaltyUpdate, search: &mut Search<P>);

    /// Whether it has lost its solution, as when the budget ends within an LP.
    fn has_failed(&self) -> bool {
        false
    }
}

/// A neighbourhood that knows its cost after every move, so that the annealer can keep its best.
pub(crate) trait Solutions<P>: Neighbourhood<P> {
    type Solution;

    /// With the penalties for the rules that it breaks.
    fn cost(&self) -> f64;

    /// Whether it breaks a rule, and what it truly costs, which is no less than [`Self::cost`].
    fn verdict(&self) -> (bool, f64) {
        (!self.is_feasible(), self.cost())
    }

    fn solution(&mut self) -> Self::Solution;

    fn go_to(&mut self, solution: &Self::Solution, search: &mut Search<P>);

    /// Makes a plan of the solution, by this share of the budget, and gives it to the search.
    fn offer(&mut self, solution: &Self::Solution, until: f64, search: &mut Search<P>);
}
