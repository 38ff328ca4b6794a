//! One cooling of a neighbourhood.

use super::Neighbourhood;
use super::penalties::{PenaltyManager, PenaltyParameters};
use crate::engine::{Pace, Search, glide};

/// A quench ends at this share of the temperature.
const QUENCH_DEPTH: f64 = 0.05;
/// Offers are so rare that they take at most one part in so many of the work.
const WORK_PER_OFFER: u64 = 30;
/// By which the penalties rise when the search goes back to its best.
const RESTART_INCREASE: f64 = 4.0;

/// It ends at whichever of its two limits comes first.
#[derive(Clone, Copy)]
pub(crate) struct CoolingSchedule {
    /// The first and the last temperature, in the neighbourhood's scale.
    pub span: (f64, f64),
    pub most_moves: f64,
    /// The share of the budget at which it ends.
    pub until: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Parameters {
    /// Between two looks at the budget, the temperature and the penalties.
    pub moves_per_look: u32,
    /// A look comes sooner once the moves have taken this much work.
    pub most_steps_per_look: u64,
    /// Copying a better solution takes time, so at least this many moves lie between two copies.
    pub moves_per_copy: u64,
    pub penalties: PenaltyParameters,
    /// After so many infeasible looks in a row, the search goes back to its best solution.
    pub most_infeasible_looks: u32,
    /// The progress, from 0 to 1, from which the temperature falls fast.
    pub quench_from: f64,
    /// Whether the temperature is a threshold, and not the mean of a random allowance.
    pub is_threshold: bool,
    /// Whether it ends at its first feasible solution.
    pub seeks_feasibility: bool,
}

impl Parameters {
    /// Plain annealing with fixed penalties, for a kind to change.
    pub const PLAIN: Self = Self {
        moves_per_look: 50,
        most_steps_per_look: u64::MAX,
        moves_per_copy: 0,
        penalties: PenaltyParameters::FIXED,
        most_infeasible_looks: u32::MAX,
        quench_from: 1.0,
        is_threshold: false,
        seeks_feasibility: false,
    };

    fn quench(&self, progress: f64) -> f64 {
        match progress > self.quench_from {
            true => {
                glide((1.0, QUENCH_DEPTH), (progress - self.quench_from) / (1.0 - self.quench_from))
            }
            false => 1.0,
        }
    }
}

/// The cheapest feasible solution so far.
struct Best<S> {
    solution: Option<S>,
    cost: f64,
    is_offered: bool,
    /// The steps of the budget before which it is not offered again.
    next_offer: u64,
}

impl<S> Best<S> {
    /// Returns whether the neighbourhood's solution is better.
    fn consider<P>(&mut self, neighbourhood: &mut impl Neighbourhood<P, Solution = S>) -> bool {
        let cost = neighbourhood.cost();
        let is_better = cost < self.cost * (1.0 - 1e-10) && neighbourhood.is_feasible();
        if is_better {
            (self.solution, self.cost) = (Some(neighbourhood.solution()), cost);
            self.is_offered = false;
        }
        is_better
    }

    fn offer<P>(
        &mut self,
        neighbourhood: &mut impl Neighbourhood<P, Solution = S>,
        until: f64,
        search: &mut Search<P>,
    ) {
        let is_news = !self.is_offered && self.cost < search.incumbent().cost();
        if let Some(solution) = self.solution.as_ref().filter(|_| is_news) {
            let before = search.budget.steps();
            neighbourhood.offer(solution, until, search);
            self.next_offer = before + WORK_PER_OFFER * (search.budget.steps() - before);
            self.is_offered = true;
        }
    }
}

/// Returns the cheapest feasible solution that it met, with its cost. That has been offered.
pub(crate) fn anneal<P, N: Neighbourhood<P>>(
    neighbourhood: &mut N,
    schedule: CoolingSchedule,
    parameters: &Parameters,
    search: &mut Search<P>,
) -> Option<(N::Solution, f64)> {
    let pace = Pace::new(&search.budget, schedule.most_moves, schedule.until);
    let mut penalties = PenaltyManager::new(parameters.penalties);
    let mut best = Best { solution: None, cost: f64::INFINITY, is_offered: true, next_offer: 0 };
    best.consider(neighbourhood);
    let (mut moves, mut next_copy, mut infeasible_looks) = (0_u64, 0, 0_u32);
    while parameters.moves_per_look > 0
        && !(parameters.seeks_feasibility && best.solution.is_some())
        && let Some(progress) = pace.progress(moves as f64, search)
    {
        let scale = neighbourhood.scale(best.solution.is_some());
        let temperature = scale * glide(schedule.span, progress) * parameters.quench(progress);
        let mut steps = 0;
        for _ in 0..parameters.moves_per_look {
            let allowance = match parameters.is_threshold {
                true => temperature,
                false => search.random.exponential(temperature),
            };
            let has_moved = neighbourhood.try_move(allowance, &mut search.random);
            moves += 1;
            if ((has_moved && moves > next_copy) || moves == next_copy)
                && best.consider(neighbourhood)
            {
                next_copy = moves + parameters.moves_per_copy;
            }
            steps += neighbourhood.take_steps();
            if steps > parameters.most_steps_per_look {
                break;
            }
        }
        search.budget.spend(steps);

        let is_feasible = neighbourhood.is_feasible();
        infeasible_looks = if is_feasible { 0 } else { infeasible_looks.saturating_add(1) };
        let is_astray = infeasible_looks > parameters.most_infeasible_looks;
        if let Some(solution) = best.solution.as_ref().filter(|_| is_astray) {
            neighbourhood.go_to(solution);
            neighbourhood.scale_penalties(RESTART_INCREASE);
        }
        if let Some(factor) = penalties.look(is_feasible, best.solution.is_some(), progress) {
            neighbourhood.scale_penalties(factor);
        }
        if search.budget.steps() >= best.next_offer {
            best.offer(neighbourhood, schedule.until, search);
        }
    }
    best.consider(neighbourhood);
    best.offer(neighbourhood, schedule.until, search);
    best.solution.map(|solution| (solution, best.cost))
}
