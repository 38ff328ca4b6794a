//! Annealing for a search that ruins a part of its plan and recreates it.

use crate::delivery::Plan;
use crate::engine::local_search::{
    CoolingSchedule, Neighbourhood, Parameters, PenaltyParameters, PenaltyUpdate, Restart,
    Solutions, Temperature, anneal,
};
use crate::engine::{Random, Search};

/// The searches count the turns of their inner loops.
pub const STEPS_PER_TURN: u64 = 3;

const PARAMETERS: Parameters = Parameters {
    moves_per_look: 20,
    max_steps_per_batch: 600_000,
    moves_per_copy: 3,
    penalties: PenaltyParameters {
        looks_per_update: 5,
        decrease: 0.9,
        increase: (1.15, 1.15),
        strict_increase: 1.5,
        strict_from: 0.9,
        ..PenaltyParameters::FIXED
    },
    restart: Restart::FromBest { looks: 150, increase: 4.0 },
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
    fn try_move(&mut self, temperature: Temperature, search: &mut Search<Plan>) -> bool {
        let allowed = RuinAndRecreate::cost(self) + temperature.allowance(&mut search.random);
        self.change(&mut search.random);
        let is_kept = RuinAndRecreate::cost(self) <= allowed;
        if !is_kept {
            self.undo();
        }
        self.keep();
        search.budget.spend(STEPS_PER_TURN * self.take_steps());
        is_kept
    }

    fn is_feasible(&self) -> bool {
        RuinAndRecreate::is_feasible(self)
    }

    fn scale(&self, has_been_feasible: bool) -> f64 {
        RuinAndRecreate::scale(self).max(if has_been_feasible { 0.0 } else { self.fault_scale() })
    }

    fn update_penalties(&mut self, update: &PenaltyUpdate, _: &mut Search<Plan>) {
        self.reprice(update.factor);
    }
}

impl<S: RuinAndRecreate> Solutions<Plan> for S {
    type Solution = Self;

    fn cost(&self) -> f64 {
        RuinAndRecreate::cost(self)
    }

    fn solution(&mut self) -> Self {
        self.clone()
    }

    fn go_to(&mut self, solution: &Self, _: &mut Search<Plan>) {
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
