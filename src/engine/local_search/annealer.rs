//! One cooling of a neighbourhood.

use super::best::Best;
use super::penalties::PenaltyManager;
use super::{CoolingSchedule, Neighbourhood, Parameters, Solutions};
use crate::engine::{Pace, Random, Search, glide};

#[derive(Clone, Copy)]
pub(crate) struct Temperature {
    /// In money.
    pub value: f64,
    pub is_threshold: bool,
}

impl Temperature {
    /// What one move may add to the cost: by the rule of Metropolis, or the threshold itself.
    #[inline]
    pub fn allowance(self, random: &mut Random) -> f64 {
        if self.is_threshold { self.value } else { random.exponential(self.value) }
    }
}

/// What takes solutions from a cooling.
pub(super) trait Observer<P, N> {
    fn has_been_feasible(&self) -> bool;
    /// `moves` counts this one.
    fn after_move(&mut self, neighbourhood: &mut N, is_kept: bool, moves: u64);
    fn look(&mut self, neighbourhood: &mut N, look: Look, search: &mut Search<P>);
}

#[derive(Clone, Copy)]
pub(super) struct Look {
    pub is_feasible: bool,
    /// From 0 to 1.
    pub progress: f64,
}

/// Returns the best solution that it met, with its cost. That has been offered.
pub(crate) fn anneal<P, N: Solutions<P>>(
    neighbourhood: &mut N,
    schedule: CoolingSchedule,
    parameters: &Parameters,
    search: &mut Search<P>,
) -> Option<(N::Solution, f64)> {
    let mut best = Best::new(neighbourhood, parameters, schedule.until);
    cool(neighbourhood, &mut best, schedule, parameters, search);
    best.finish(neighbourhood, search)
}

/// For a neighbourhood whose solutions take long to judge. `sample` gets it at each look, with the
/// progress from 0 to 1. Returns the number of moves.
pub(crate) fn anneal_and_sample<P, N: Neighbourhood<P>>(
    neighbourhood: &mut N,
    schedule: CoolingSchedule,
    parameters: &Parameters,
    search: &mut Search<P>,
    sample: impl FnMut(&N, f64, &mut Search<P>),
) -> u64 {
    cool(neighbourhood, &mut Sampler(sample), schedule, parameters, search)
}

struct Sampler<F>(F);

impl<P, N, F: FnMut(&N, f64, &mut Search<P>)> Observer<P, N> for Sampler<F> {
    fn has_been_feasible(&self) -> bool {
        false
    }

    fn after_move(&mut self, _: &mut N, _: bool, _: u64) {}

    fn look(&mut self, neighbourhood: &mut N, look: Look, search: &mut Search<P>) {
        self.0(neighbourhood, look.progress, search);
    }
}

/// Returns the number of moves.
fn cool<P, N: Neighbourhood<P>>(
    neighbourhood: &mut N,
    observer: &mut impl Observer<P, N>,
    schedule: CoolingSchedule,
    parameters: &Parameters,
    search: &mut Search<P>,
) -> u64 {
    let pace = Pace::new(&search.budget, schedule.max_moves, schedule.until);
    let mut penalties = PenaltyManager::new(parameters.penalties);
    let batches_per_look = parameters.batches_per_look.max(1);
    let moves_per_batch = parameters.moves_per_look.div_ceil(batches_per_look);
    let (mut moves, mut batches) = (0_u64, 0_u64);
    while moves_per_batch > 0
        && !(parameters.seeks_feasibility && observer.has_been_feasible())
        && let Some(progress) = pace.progress(moves as f64, search)
    {
        if batches == 0 {
            neighbourhood.update_penalties(&parameters.penalties.by_factor(1.0, progress), search);
        } else if batches.is_multiple_of(batches_per_look.into()) {
            let is_feasible = neighbourhood.is_feasible();
            observer.look(neighbourhood, Look { is_feasible, progress }, search);
            let update = penalties.look(is_feasible, observer.has_been_feasible(), progress);
            if let Some(update) = update.filter(|_| !neighbourhood.has_failed()) {
                neighbourhood.update_penalties(&update, search);
            }
        }
        if neighbourhood.has_failed() {
            break;
        }
        let scale = neighbourhood.scale(observer.has_been_feasible());
        let value = scale * glide(schedule.span, progress) * quench(parameters, progress);
        let temperature = Temperature { value, is_threshold: parameters.is_threshold };
        let last_step = search.budget.steps().saturating_add(parameters.max_steps_per_batch);
        let end = (moves + u64::from(moves_per_batch), last_step);
        moves = batch(neighbourhood, observer, temperature, moves, end, search);
        batches += 1;
    }
    moves
}

/// Moves until this count of all moves or of the budget's steps, and returns the count. A browser
/// optimises a function only for its next call, so this must not become a part of [`cool`].
#[inline(never)]
fn batch<P, N: Neighbourhood<P>>(
    neighbourhood: &mut N,
    observer: &mut impl Observer<P, N>,
    temperature: Temperature,
    mut moves: u64,
    (last_move, last_step): (u64, u64),
    search: &mut Search<P>,
) -> u64 {
    while moves < last_move && search.budget.steps() <= last_step {
        let is_kept = neighbourhood.try_move(temperature, search);
        moves += 1;
        observer.after_move(neighbourhood, is_kept, moves);
    }
    moves
}

fn quench(parameters: &Parameters, progress: f64) -> f64 {
    let Parameters { quench_from: from, quench_depth: depth, .. } = *parameters;
    if progress > from { glide((1.0, depth), (progress - from) / (1.0 - from)) } else { 1.0 }
}
