//! The best solution of a cooling: keeping it, offering it, and going back to it.

use super::annealer::{Look, Observer};
use super::{Parameters, Restart, Solutions};
use crate::engine::Search;

pub(super) struct Best<'a, S> {
    parameters: &'a Parameters,
    /// The share of the budget by which an offer must be made.
    until: f64,
    solution: Option<S>,
    /// A feasible solution beats any that is not.
    is_infeasible: bool,
    cost: f64,
    is_offered: bool,
    /// The count of moves, and the steps of the budget, before which there is no copy and no offer.
    next_copy: u64,
    next_offer: u64,
    /// Kept only for a restart from it.
    last_feasible: Option<S>,
    infeasible_looks: u32,
}

impl<'a, S> Best<'a, S> {
    pub fn new<P>(
        neighbourhood: &mut impl Solutions<P, Solution = S>,
        parameters: &'a Parameters,
        until: f64,
    ) -> Self {
        let keeps_last = matches!(parameters.restart, Restart::FromLastFeasible { .. });
        let mut best = Self {
            parameters,
            until,
            solution: None,
            is_infeasible: true,
            cost: f64::INFINITY,
            is_offered: true,
            next_copy: 0,
            next_offer: 0,
            last_feasible: (keeps_last && !neighbourhood.verdict().0)
                .then(|| neighbourhood.solution()),
            infeasible_looks: 0,
        };
        best.consider(neighbourhood);
        best
    }

    /// Offers the best solution, and returns it with its cost.
    pub fn finish<P>(
        mut self,
        neighbourhood: &mut impl Solutions<P, Solution = S>,
        search: &mut Search<P>,
    ) -> Option<(S, f64)> {
        if !neighbourhood.has_failed() {
            self.consider(neighbourhood);
            self.offer(neighbourhood, search);
        }
        self.solution.map(|solution| (solution, self.cost))
    }

    /// Returns whether the neighbourhood's solution is better.
    fn consider<P>(&mut self, neighbourhood: &mut impl Solutions<P, Solution = S>) -> bool {
        let target = self.cost * (1.0 - 1e-10);
        if !self.is_infeasible && neighbourhood.cost() >= target {
            return false;
        }
        let (is_infeasible, cost) = neighbourhood.verdict();
        let is_better = (is_infeasible, cost) < (self.is_infeasible, target)
            && (self.parameters.offers_any_best || !is_infeasible);
        if is_better {
            self.solution = Some(neighbourhood.solution());
            (self.is_infeasible, self.cost, self.is_offered) = (is_infeasible, cost, false);
        }
        is_better
    }

    fn offer<P>(
        &mut self,
        neighbourhood: &mut impl Solutions<P, Solution = S>,
        search: &mut Search<P>,
    ) {
        let is_promising = self.parameters.offers_any_best || self.cost < search.incumbent().cost();
        if let Some(solution) = self.solution.as_ref().filter(|_| is_promising && !self.is_offered)
        {
            let before = search.budget.steps();
            neighbourhood.offer(solution, self.until, search);
            let work = search.budget.steps() - before;
            self.next_offer = before + self.parameters.work_per_offer * work;
            self.is_offered = true;
        }
    }
}

impl<P, N: Solutions<P>> Observer<P, N> for Best<'_, N::Solution> {
    fn has_been_feasible(&self) -> bool {
        !self.is_infeasible
    }

    #[inline]
    fn after_move(&mut self, neighbourhood: &mut N, is_kept: bool, moves: u64) {
        let is_due = (is_kept && moves > self.next_copy) || moves == self.next_copy;
        if is_due && self.consider(neighbourhood) {
            self.next_copy = moves + self.parameters.moves_per_copy;
        }
    }

    fn look(&mut self, neighbourhood: &mut N, look: Look, search: &mut Search<P>) {
        if search.budget.steps() >= self.next_offer {
            self.offer(neighbourhood, search);
        }
        self.infeasible_looks =
            if look.is_feasible { 0 } else { self.infeasible_looks.saturating_add(1) };
        match self.parameters.restart {
            Restart::FromBest { looks, increase } if self.infeasible_looks > looks => {
                if let Some(solution) = &self.solution {
                    neighbourhood.go_to(solution, search);
                    let update = self.parameters.penalties.by_factor(increase, look.progress);
                    neighbourhood.update_penalties(&update, search);
                }
            }
            Restart::FromLastFeasible { .. } if look.is_feasible => {
                self.last_feasible = Some(neighbourhood.solution());
            }
            Restart::FromLastFeasible { looks } if self.infeasible_looks >= looks => {
                self.infeasible_looks = 0;
                if let Some(solution) = &self.last_feasible {
                    neighbourhood.go_to(solution, search);
                }
            }
            _ => {}
        }
    }
}
