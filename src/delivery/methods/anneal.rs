//! Annealing for a search that ruins a part of its plan and recreates it.

use crate::delivery::Plan;
use crate::engine::local_search::{
    CoolingSchedule, Neighbourhood, Parameters, PenaltyParameters, anneal,
};
use crate::engine::{Random, Search};

/// The searches count the turns of their inner loops.
pub const STEPS_PER_TURN: u64 = 3;

const PARAMETERS: Parameters = Parameters {
    moves_per_look: 20,
    most_steps_per_look: 600_000,
    moves_per_copy: 3,
    penalties: PenaltyParameters {
        looks_per_update: 5,
        decrease: 0.9,
        increase: (1.15, 1.15),
        strict_increase: 1.5,
        strict_from: 0.9,
        accelerates: false,
    },
    most_infeasible_looks: 150,
    ..Parameters::PLAIN
};

pub trait RuinAndRecreate: Clone {
    /// Makes one random change, which must then be kept or undone.
    fn change(&mut self, random: &mut Random);
    fn keep(&mut self);
    fn undo(&mut self);
    /// With the penalties for the rules that it breaks.
    fn cost(&self) -> f64;
    fn is_feasible(&self) -> bool;
    /// Multiplies those penalties, within limits of its own.
    fn reprice(&mut self, factor: f64);
    /// The usual cost of a small change.
    fn scale(&self) -> f64;
    /// The penalty of a small fault, which stands in for that until a feasible state is met.
    fn fault_scale(&self) -> f64;
    fn plan(&self) -> Plan;
    fn take_steps(&mut self) -> u64;
}

impl<S: RuinAndRecreate> Neighbourhood<Plan> for S {
    type Solution = Self;

    fn try_move(&mut self, allowance: f64, random: &mut Random) -> bool {
        let allowed = RuinAndRecreate::cost(self) + allowance;
        self.change(random);
        let is_kept = RuinAndRecreate::cost(self) <= allowed;
        if !is_kept {
            self.undo();
        }
        self.keep();
        is_kept
    }

    fn cost(&self) -> f64 {
        RuinAndRecreate::cost(self)
    }

    fn is_feasible(&self) -> bool {
        RuinAndRecreate::is_feasible(self)
    }

    fn scale(&self, has_been_feasible: bool) -> f64 {
        RuinAndRecreate::scale(self).max(if has_been_feasible { 0.0 } else { self.fault_scale() })
    }

    fn scale_penalties(&mut self, factor: f64) {
        self.reprice(factor);
    }

    fn take_steps(&mut self) -> u64 {
        STEPS_PER_TURN * RuinAndRecreate::take_steps(self)
    }

    fn solution(&mut self) -> Self {
        self.clone()
    }

    fn go_to(&mut self, solution: &Self) {
        self.clone_from(solution);
    }

    fn offer(&mut self, solution: &Self, _: f64, search: &mut Search<Plan>) {
        offer(solution.plan(), search);
    }
}

pub fn offer(plan: Plan, search: &mut Search<Plan>) -> Option<f64> {
    search.budget.spend(
        5_000
            + (500 * (plan.deliveries.len() + plan.lots.len()) + 6_000 * plan.activities.len())
                as u64,
    );
    search.offer(plan)
}

/// Offers its better plans as it goes. It ends at its best feasible state, if it met one.
pub fn cool(
    state: &mut impl RuinAndRecreate,
    schedule: CoolingSchedule,
    search: &mut Search<Plan>,
) {
    if let Some((best, _)) = anneal(state, schedule, &PARAMETERS, search) {
        *state = best;
    }
}
