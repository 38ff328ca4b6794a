//! The Lagrangean relaxation of Tempelmeier and Derstroff. Capacity and the stock of components
//! have prices in place of limits, which leaves a Wagner–Whitin problem for each item. Any prices
//! give a bound.

mod limits;
mod relaxed;

use super::one_level;
use super::plant::Plant;
use crate::engine::{Pace, Search};
use crate::production::Plan;
use relaxed::Relaxed;

const MOST_STEPS: f64 = 4_000.0;

pub struct Multipliers<'a> {
    relaxed: Relaxed<'a>,
    step_share: f64,
    best_bound: f64,
    stalls: usize,
}

/// The bound at the prices that a search would start from.
pub fn raise_first_bound(plant: &Plant, search: &mut Search<Plan>) {
    if one_level::applies(plant.instance) {
        one_level::raise_first_bound(plant.instance, search);
    } else {
        Multipliers::new(plant).step(1, search);
    }
}

/// Whether the plant has costs that the bound leaves out, or lots that its needs do not foretell.
pub fn are_weak(plant: &Plant) -> bool {
    let instance = plant.instance;
    plant.may_use_up_components
        || !instance.families.is_empty()
        || instance.has_side_flows()
        || instance.has_ageing()
        || instance.has_setup_spread()
        || instance.resources.iter().any(|resource| resource.carries_setups)
        || instance.items.iter().any(|item| item.backlog_cost.is_some() || item.sizes.least > 0.0)
}

impl<'a> Multipliers<'a> {
    pub fn new(plant: &'a Plant<'a>) -> Self {
        let mut relaxed = Relaxed::new(plant);
        let unpriced = relaxed.solve();
        relaxed.price_at_worth();
        if relaxed.solve() <= unpriced {
            relaxed.limits.stocks.iter_mut().for_each(|limit| limit.price = 0.0);
        }
        Self { relaxed, step_share: 2.0, best_bound: f64::NEG_INFINITY, stalls: 0 }
    }

    /// Of a resource in a period.
    pub fn of_time(&self, resource: usize, period: usize) -> f64 {
        self.relaxed.limits.capacities[resource * self.relaxed.plant.periods + period].price
    }

    pub fn has_settled(&self) -> bool {
        self.step_share < 1e-3
    }

    /// Ever smaller steps, up to this share of the budget.
    pub fn settle(&mut self, until: f64, search: &mut Search<Plan>) {
        let most_steps = MOST_STEPS.min(10.0 * self.relaxed.lots.len() as f64);
        let (pace, mut count) = (Pace::new(&search.budget, most_steps, until), 0.0);
        while !self.has_settled()
            && let Some(progress) = pace.progress(count, search)
        {
            self.step_share = 0.004_f64.powf(progress);
            self.step(usize::MAX, search);
            count += 1.0;
        }
    }

    /// Raises the bound and moves the prices. The step halves after `patience` rounds without gain.
    pub fn step(&mut self, patience: usize, search: &mut Search<Plan>) {
        let bound = self.relaxed.solve();
        if !self.relaxed.plant.instance.has_side_flows() {
            search.raise_bound(bound - 1e-9 * bound.abs());
        }
        search.budget.spend(self.relaxed.take_steps());
        self.stalls = if bound > self.best_bound { 0 } else { self.stalls + 1 };
        self.best_bound = self.best_bound.max(bound);
        if self.stalls >= patience {
            (self.step_share, self.stalls) = (self.step_share / 2.0, 0);
        }
        // A plan that pays for much overtime would be too high an aim.
        let reach = 0.3 * self.best_bound.abs().max(self.relaxed.usual_holding());
        let aim = search.incumbent().cost().min(self.best_bound + reach);
        if !bound.is_finite()
            || !self.relaxed.limits.move_multipliers(self.step_share * (aim - bound))
        {
            self.step_share = 0.0;
        }
    }

    /// Lots that meet each other's needs, sized level by level at the prices.
    pub fn exploded_lots(&mut self) -> Vec<f64> {
        self.relaxed.exploded_lots()
    }
}
