//! The Lagrangean relaxation of Tempelmeier and Derstroff. Capacities and stocks have multipliers
//! in place of limits, which leaves a Wagner–Whitin problem for each item. Any multipliers give a
//! bound. [`Problem`] says what it takes into account.

mod problem;
mod rows;
mod scales;
mod subproblems;
mod totals;

pub(crate) use problem::{Item, Problem, Resource, Route, Slot};

use crate::engine::{Pace, Search};
use scales::Scales;
use subproblems::Subproblems;

/// A step's length is a share of the one that would reach the target if the bound were linear.
struct SubgradientParameters {
    /// That share: for steps that halve when they stall, and below which they have settled.
    first_step: f64,
    min_step: f64,
    /// Steps that settle by a schedule fall from a share of 1 to this.
    last_step: f64,
    /// The length of that schedule.
    steps_per_slot: f64,
    max_steps: f64,
    /// The target is at most this share above the bound. A plan that pays for much overtime would
    /// be too high a one.
    reach: f64,
    /// The share of the last direction that stays in the next, against zigzags.
    smoothing: f64,
    /// The usual violation of a capacity, in the usual load over the root of its number of routes.
    load_scale: f64,
}

const SUBGRADIENT: SubgradientParameters = SubgradientParameters {
    first_step: 2.0,
    min_step: 1e-3,
    last_step: 0.004,
    steps_per_slot: 10.0,
    max_steps: 4_000.0,
    reach: 0.3,
    smoothing: 0.9,
    load_scale: 0.6,
};

pub(crate) struct Multipliers {
    subproblems: Subproblems,
    usual_holding_cost: f64,
    step_share: f64,
    best_bound: f64,
    stalls: usize,
}

impl Multipliers {
    pub fn new(problem: Problem) -> Self {
        let scales = Scales::new(&problem);
        let mut subproblems = Subproblems::new(problem, &scales);
        let at_zero = subproblems.solve();
        subproblems.value_stock_at_cost();
        if subproblems.solve() <= at_zero {
            subproblems.rows.stocks.iter_mut().for_each(|row| row.multiplier = 0.0);
        }
        Self {
            subproblems,
            usual_holding_cost: scales.holding_cost,
            step_share: SUBGRADIENT.first_step,
            best_bound: f64::NEG_INFINITY,
            stalls: 0,
        }
    }

    /// Of a resource in a period.
    pub fn of_time(&self, resource: usize, period: usize) -> f64 {
        let Subproblems { problem, rows, .. } = &self.subproblems;
        rows.capacities[resource * problem.periods + period].multiplier
    }

    pub fn best_bound(&self) -> f64 {
        self.best_bound
    }

    pub fn has_settled(&self) -> bool {
        self.step_share < SUBGRADIENT.min_step
    }

    /// Ever smaller steps, up to this share of the budget.
    pub fn settle<P>(&mut self, until: f64, search: &mut Search<P>) {
        let problem = &self.subproblems.problem;
        let slots = (problem.routes.len() * problem.periods) as f64;
        let steps = SUBGRADIENT.max_steps.min(SUBGRADIENT.steps_per_slot * slots);
        let (pace, mut count) = (Pace::new(&search.budget, steps, until), 0.0);
        while !self.has_settled()
            && let Some(progress) = pace.progress(count, search)
        {
            self.step_share = SUBGRADIENT.last_step.powf(progress);
            self.step(usize::MAX, search);
            count += 1.0;
        }
    }

    /// Raises the bound and moves the multipliers. The step halves after `patience` rounds without
    /// gain.
    pub fn step<P>(&mut self, patience: usize, search: &mut Search<P>) {
        let bound = self.subproblems.solve();
        if self.subproblems.problem.is_relaxation && bound.is_finite() {
            search.raise_bound(bound - 1e-9 * bound.abs());
        }
        search.budget.spend(self.subproblems.take_steps());
        self.stalls = if bound > self.best_bound { 0 } else { self.stalls + 1 };
        self.best_bound = self.best_bound.max(bound);
        if self.stalls >= patience {
            (self.step_share, self.stalls) = (self.step_share / 2.0, 0);
        }
        let reach = SUBGRADIENT.reach * self.best_bound.abs().max(self.usual_holding_cost);
        let target = search.incumbent().cost().min(self.best_bound + reach);
        if !bound.is_finite()
            || !self.subproblems.rows.move_multipliers(self.step_share * (target - bound))
        {
            self.step_share = 0.0;
        }
    }

    /// Adds an item's cheapest lots for these needs to `lots`, at the multipliers of the last bound.
    /// Slots are numbered by route, and within it by period.
    pub fn size_lots(
        &mut self,
        item: usize,
        needs: &[f64],
        may_use: impl Fn(usize) -> bool,
        lots: &mut [f64],
    ) {
        self.subproblems.cheapest_lots(item, needs, may_use, lots);
    }
}
