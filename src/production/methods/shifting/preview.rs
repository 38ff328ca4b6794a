//! Moves that are only estimated and then taken back, for a search that costs the best of them
//! exactly.

use super::LotState;
use crate::engine::Search;
use crate::production::Plan;

/// What an overload by an average lot adds to the price of such a lot: in what a lot costs, and
/// in that price. It stands for the room that other lots could make.
const WEIGHT: (f64, f64) = (1.0, 1.0);

impl LotState<'_> {
    /// Takes these lots, and the prices of time by resource and period.
    pub fn follow(&mut self, lots: Vec<f64>, duals: &[f64]) {
        self.loads.iter_mut().for_each(|load| load.time = 0.0);
        self.set_lots(lots);
        let (cost, times) = self.averages();
        for (at, (load, &dual)) in self.loads.iter_mut().zip(duals).enumerate() {
            let time = times[at / self.plant.periods];
            let rise = WEIGHT.0 * cost + WEIGHT.1 * dual * time;
            load.set_multiplier(dual, rise / (time * time).max(1e-12));
        }
        self.steps += 30 * self.lots.len() as u64;
    }

    /// Draws a move, and lists the slots that it would open or close. Returns about what it would
    /// add to the cost.
    pub fn preview(&mut self, switched: &mut Vec<(usize, bool)>, search: &mut Search<Plan>) -> f64 {
        let (plant, random) = (self.plant, &mut search.random);
        let (route, period) = (random.below(plant.routes.len()), random.below(plant.periods));
        let habits = self.move_setups(route, period, random);
        let added = habits.map_or(f64::INFINITY, |habits| self.complete(habits, random));
        switched.clear();
        switched.extend(self.setups.switched());
        self.undo();
        search.budget.spend(60 + std::mem::take(&mut self.steps));
        added
    }
}
