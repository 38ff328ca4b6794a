//! Simulated annealing on a lot state. As it cools, capacity hardens.

use super::LotState;
use crate::engine::{Pace, Search, glide};
use crate::production::Plan;

/// At the first and the last stage. The first two are in units of what a lot costs on average.
const TEMPERATURE: (f64, f64) = (1.2, 0.08);
/// What an overload by an average lot adds to the price of such a lot.
const STIFFNESS: (f64, f64) = (2.5, 300.0);
/// The share of that which stays in the price after each sweep.
const DRIFT: (f64, f64) = (0.16, 0.27);
const MOVES_PER_LOOK: usize = 2_000;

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
}

impl LotState<'_> {
    /// `look` is called after each sweep, with its stage. Returns the sweeps that it made.
    pub fn anneal(
        &mut self,
        schedule: Schedule,
        search: &mut Search<Plan>,
        mut look: impl FnMut(&Self, f64, &mut Search<Plan>),
    ) -> f64 {
        let (pace, mut averages) =
            (Pace::new(&search.budget, schedule.sweeps, schedule.until), self.averages());
        let mut sweep = 0_u32;
        while !self.lots.is_empty()
            && let Some(progress) = pace.progress(f64::from(sweep), search)
        {
            if sweep % 16 == 15 && progress < 0.3 {
                averages = self.averages();
            }
            let stage =
                schedule.first_stage + progress * (schedule.last_stage - schedule.first_stage);
            let (cost, times) = &averages;
            for (loads, time) in self.loads.chunks_mut(self.plant.periods).zip(times) {
                let stiffness = cost * glide(STIFFNESS, stage) / (time * time).max(1e-12);
                loads.iter_mut().for_each(|load| load.drift(stiffness, glide(DRIFT, stage)));
            }
            let temperature = schedule.heat * cost * glide(TEMPERATURE, stage);
            for count in 1..=self.lots.len() {
                self.try_move(temperature, &mut search.random);
                search.budget.spend(std::mem::take(&mut self.steps));
                if count % MOVES_PER_LOOK == 0 && search.is_over() {
                    break;
                }
            }
            look(self, stage, search);
            sweep += 1;
        }
        f64::from(sweep)
    }
}
