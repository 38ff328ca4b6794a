//! Simulated annealing, for a search that ruins a part of its plan and recreates it.

use crate::delivery::Plan;
use crate::engine::{Pace, Random, Search, glide};

/// Neighbourhoods count the turns of their inner loops.
pub const STEPS_PER_TURN: u64 = 3;
const MOVES_PER_LOOK: u32 = 20;
const MOST_STEPS_PER_LOOK: u64 = 200_000;
const LOOKS_PER_PRICING: u32 = 5;
/// A search that breaks rules for longer has lost its way, and goes back to its best.
const MOST_LOOKS_ASTRAY: u32 = 150;
/// From this part of a cooling on, the price of breaking a rule only rises.
const STRICT_FROM: f64 = 0.9;

pub trait Neighbourhood: Clone {
    /// Makes one random change, which must then be kept or undone.
    fn change(&mut self, random: &mut Random);
    fn keep(&mut self);
    fn undo(&mut self);
    /// With the price of the rules that it breaks.
    fn cost(&self) -> f64;
    fn is_feasible(&self) -> bool;
    /// Multiplies that price, within limits of its own.
    fn reprice(&mut self, factor: f64);
    /// The usual cost of a small change.
    fn scale(&self) -> f64;
    /// The price of a small fault, which stands in for that until a feasible state is met.
    fn fault_scale(&self) -> f64;
    fn plan(&self) -> Plan;
    fn take_steps(&mut self) -> u64;
}

#[derive(Clone, Copy)]
pub struct CoolingSchedule {
    /// The first and the last temperature, in usual costs of a change.
    pub span: (f64, f64),
    pub most_moves: f64,
    /// The share of the budget at which it ends.
    pub until: f64,
}

pub fn offer(plan: Plan, search: &mut Search<Plan>) -> Option<f64> {
    search.budget.spend(
        5_000
            + (500 * (plan.deliveries.len() + plan.lots.len()) + 6_000 * plan.activities.len())
                as u64,
    );
    search.offer(plan)
}

/// Offers its better plans as it goes. The search ends at its best feasible state, if it met one.
pub fn cool<W: Neighbourhood>(
    neighbourhood: &mut W,
    cooling: CoolingSchedule,
    search: &mut Search<Plan>,
) {
    let pace = Pace::new(&search.budget, cooling.most_moves, cooling.until);
    let mut least = if neighbourhood.is_feasible() { neighbourhood.cost() } else { f64::INFINITY };
    // Without a copy, the search itself is at the least cost.
    let (mut best, mut offered, mut next_offer) = (None::<W>, f64::INFINITY, 0);
    let (mut moves, mut looks, mut feasible_looks, mut looks_astray) = (0.0, 0, 0, 0);
    while let Some(progress) = pace.progress(moves, search) {
        let scale = neighbourhood.scale().max(if least.is_finite() {
            0.0
        } else {
            neighbourhood.fault_scale()
        });
        let (temperature, mut steps) = (scale * glide(cooling.span, progress), 0);
        for _ in 0..MOVES_PER_LOOK {
            let allowed = neighbourhood.cost() + search.random.exponential(temperature);
            neighbourhood.change(&mut search.random);
            if neighbourhood.cost() > allowed {
                neighbourhood.undo();
            } else if neighbourhood.is_feasible() && neighbourhood.cost() < least * (1.0 - 1e-12) {
                (least, best) = (neighbourhood.cost(), None);
            } else if best.is_none() && least.is_finite() {
                best.insert(neighbourhood.clone()).undo();
            }
            neighbourhood.keep();
            (moves, steps) = (moves + 1.0, steps + neighbourhood.take_steps());
            if steps > MOST_STEPS_PER_LOOK {
                break;
            }
        }
        search.budget.spend(STEPS_PER_TURN * steps);
        (looks, feasible_looks) =
            (looks + 1, feasible_looks + u32::from(neighbourhood.is_feasible()));
        looks_astray = if neighbourhood.is_feasible() { 0 } else { looks_astray + 1 };
        if let Some(best) = best.as_ref().filter(|_| looks_astray > MOST_LOOKS_ASTRAY) {
            neighbourhood.clone_from(best);
            neighbourhood.reprice(4.0);
        }
        if looks == LOOKS_PER_PRICING {
            let may_fall = least.is_finite() && progress < STRICT_FROM;
            neighbourhood.reprice(match (2 * feasible_looks > looks, may_fall) {
                (true, true) => 0.9,
                (true, false) => 1.0,
                (false, true) => 1.15,
                (false, false) => 1.5,
            });
            (looks, feasible_looks) = (0, 0);
        }
        let before = search.budget.steps();
        if least < offered.min(search.incumbent().cost()) && before >= next_offer {
            offer(best.as_ref().unwrap_or(neighbourhood).plan(), search);
            (offered, next_offer) = (least, before + 30 * (search.budget.steps() - before));
        }
    }
    if let Some(best) = best {
        *neighbourhood = best;
    }
    if least < offered.min(search.incumbent().cost()) {
        offer(neighbourhood.plan(), search);
    }
}
