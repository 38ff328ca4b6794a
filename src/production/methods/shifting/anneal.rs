//! Gives a lot state to the annealer. As it cools, capacity hardens.

use super::LotState;
use crate::engine::local_search::{
    CoolingSchedule, Neighbourhood, Parameters, PenaltyParameters, PenaltyUpdate, Temperature,
    anneal_and_sample,
};
use crate::engine::{Search, glide};
use crate::production::Plan;

/// Each pair is at stage 0 and at stage 1. A sweep has one move for each slot.
struct ShiftingParameters {
    /// In what a lot costs on average.
    temperature: (f64, f64),
    /// What an overload by an average lot adds to the price of such a lot, in the same unit.
    weight: (f64, f64),
    /// What that is multiplied by where demand may be late, whose cost makes an average lot dear.
    weight_with_backlog: f64,
    /// The share of the weight which stays in the multiplier after each sweep.
    multiplier_step: (f64, f64),
    max_moves_per_batch: u32,
    /// The average lot is measured anew after so many sweeps, up to this progress of a cooling.
    sweeps_per_average: u32,
    averages_until: f64,
}

const PARAMETERS: ShiftingParameters = ShiftingParameters {
    temperature: (1.2, 0.08),
    weight: (2.5, 300.0),
    weight_with_backlog: 0.5,
    multiplier_step: (0.16, 0.27),
    max_moves_per_batch: 2_000,
    sweeps_per_average: 16,
    averages_until: 0.3,
};

#[derive(Clone, Copy)]
pub struct Schedule {
    /// From 0, hot and soft, to 1, cold and hard.
    pub first_stage: f64,
    pub last_stage: f64,
    /// Scales the temperature.
    pub heat: f64,
    /// It ends after this many moves for each slot, or at this share of the budget.
    pub sweeps: f64,
    pub until: f64,
}

impl Schedule {
    /// Only shifts lots until they fit.
    pub const REPAIR: Self =
        Self { first_stage: 0.3, last_stage: 1.6, heat: 0.0, sweeps: 60.0, until: 1.0 };

    /// The part of a parameter's range that lies between its stages.
    fn part_of(&self, range: (f64, f64)) -> (f64, f64) {
        (glide(range, self.first_stage), glide(range, self.last_stage))
    }
}

impl LotState<'_> {
    /// `look` is called between the sweeps, with the stage. Returns the sweeps that it made.
    pub fn anneal(
        &mut self,
        schedule: Schedule,
        search: &mut Search<Plan>,
        mut look: impl FnMut(&Self, f64, &mut Search<Plan>),
    ) -> f64 {
        let Schedule { first_stage, last_stage, heat, sweeps, until } = schedule;
        let slots = self.lots.len() as u32;
        let parameters = Parameters {
            moves_per_look: slots,
            batches_per_look: slots.div_ceil(PARAMETERS.max_moves_per_batch),
            penalties: PenaltyParameters {
                looks_per_update: 1,
                min_weight: schedule.part_of(PARAMETERS.weight),
                multiplier_step: schedule.part_of(PARAMETERS.multiplier_step),
                ..PenaltyParameters::FIXED
            },
            ..Parameters::PLAIN
        };
        let span = schedule.part_of(PARAMETERS.temperature);
        let cooling = CoolingSchedule { span, max_moves: sweeps * f64::from(slots), until };
        let (lot_cost, lot_times) = self.averages();
        let mut shifts = Shifts { lot_state: self, heat, lot_cost, lot_times, sweeps: 0 };
        let moves =
            anneal_and_sample(&mut shifts, cooling, &parameters, search, |it, progress, search| {
                look(it.lot_state, first_stage + progress * (last_stage - first_stage), search);
            });
        (moves as f64 / f64::from(slots.max(1))).ceil()
    }
}

impl LotState<'_> {
    /// The cost and the times are those of an average lot.
    pub(super) fn update_multipliers(
        &mut self,
        (lot_cost, lot_times): (f64, &[f64]),
        update: &PenaltyUpdate,
    ) {
        for (loads, time) in self.loads.chunks_mut(self.plant.periods).zip(lot_times) {
            let weight = update.min_weight * lot_cost / (time * time).max(1e-12);
            loads.iter_mut().for_each(|load| load.update_multipliers(weight, update));
        }
    }
}

struct Shifts<'a, 'b> {
    lot_state: &'b mut LotState<'a>,
    heat: f64,
    /// Of an average lot. The times are by resource.
    lot_cost: f64,
    lot_times: Vec<f64>,
    sweeps: u32,
}

impl Neighbourhood<Plan> for Shifts<'_, '_> {
    #[inline]
    fn try_move(&mut self, temperature: Temperature, search: &mut Search<Plan>) -> bool {
        let (plant, random) = (self.lot_state.plant, &mut search.random);
        let place = (random.below(plant.routes.len()), random.below(plant.periods));
        let is_kept = self.lot_state.try_move(place, temperature, random);
        search.budget.spend(std::mem::take(&mut self.lot_state.steps));
        is_kept
    }

    fn is_feasible(&self) -> bool {
        !self.lot_state.is_overloaded()
    }

    fn scale(&self, _: bool) -> f64 {
        self.heat * self.lot_cost
    }

    fn update_penalties(&mut self, update: &PenaltyUpdate, _: &mut Search<Plan>) {
        self.sweeps += 1;
        if self.sweeps.is_multiple_of(PARAMETERS.sweeps_per_average)
            && update.progress < PARAMETERS.averages_until
        {
            (self.lot_cost, self.lot_times) = self.lot_state.averages();
        }
        let softness =
            if self.lot_state.plant.has_late_chains { PARAMETERS.weight_with_backlog } else { 1.0 };
        self.lot_state.update_multipliers((softness * self.lot_cost, &self.lot_times), update);
    }
}
