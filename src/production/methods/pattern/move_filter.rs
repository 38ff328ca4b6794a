//! Picks the changes of a pattern that are worth an LP. Of random ones, the LP rejects 99 in 100. A
//! lot state with the LP's lots and prices estimates a move in a hundredth of the time, and passes
//! on those that may do.

use super::{Change, Costing};
use crate::engine::Search;
use crate::engine::local_search::Temperature;
use crate::production::Plan;
use crate::production::methods::plant::Plant;
use crate::production::methods::shifting::LotState;
use std::hash::{DefaultHasher, Hash, Hasher};

/// The costs are in what a lot costs on average.
struct FilterParameters {
    /// For one move that reaches the LP.
    max_previews: usize,
    /// The size of the table of rejected moves.
    remembered: usize,
    /// How far an estimate may be above the allowance.
    doubt: f64,
    /// How much more a rejected move must be allowed to be tried again.
    retry_margin: f64,
    /// What each change of the pattern takes off that.
    fading: f64,
    /// Setups that cost next to nothing would else take most of the moves.
    chance_of_a_trifle: f64,
}

const FILTER: FilterParameters = FilterParameters {
    max_previews: 200,
    remembered: 1 << 16,
    doubt: 0.25,
    retry_margin: 0.5,
    fading: 0.02,
    chance_of_a_trifle: 0.15,
};

pub struct MoveFilter<'a> {
    lot_state: LotState<'a>,
    switched: Vec<(usize, bool)>,
    /// By a hash of the move: the allowance that it needs, plus what had faded when it failed.
    rejected: Vec<f64>,
    faded: f64,
}

/// Whether a lot state's estimates hold. They know too little of shared setups, of what is left of
/// a lot and of overruns.
pub fn applies(plant: &Plant) -> bool {
    let instance = plant.instance;
    !plant.is_tiny()
        && instance.families.is_empty()
        && !instance.has_ageing()
        && !instance.has_setup_spread()
        && instance.resources.iter().all(|resource| !resource.carries_setups)
        && !super::batches::coarse_items(plant).contains(&true)
}

impl<'a> MoveFilter<'a> {
    pub fn new(costing: &Costing<'a>) -> Self {
        let mut move_filter = Self {
            lot_state: LotState::new(costing.plant, lots_of(costing)),
            switched: Vec::new(),
            rejected: vec![0.0; FILTER.remembered],
            faded: 0.0,
        };
        move_filter.follow(costing);
        move_filter
    }

    /// After the LP's solution has changed.
    pub fn follow(&mut self, costing: &Costing) {
        let dual = |time: &Option<_>| time.map_or(0.0, |time| costing.lp.worth(time).max(0.0));
        let duals: Vec<f64> = costing.model.extra_time.iter().map(dual).collect();
        self.lot_state.follow(lots_of(costing), &duals);
    }

    /// Tries the first promising move in the LP. True if it is kept.
    pub fn try_move(
        &mut self,
        costing: &mut Costing,
        temperature: Temperature,
        cost_per_lot: f64,
        search: &mut Search<Plan>,
    ) -> bool {
        for _ in 0..FILTER.max_previews {
            let allowance = temperature.allowance(&mut search.random);
            let estimate = self.lot_state.preview(&mut self.switched, search);
            let is_trifle = self.switched.len() == 1 && estimate.abs() < 0.5 * temperature.value;
            if self.switched.is_empty()
                || estimate > allowance + FILTER.doubt * cost_per_lot
                || (is_trifle && !search.random.chance(FILTER.chance_of_a_trifle))
            {
                continue;
            }
            let (memory, allowed) = (self.memory(), allowance / cost_per_lot + self.faded);
            if allowed < self.rejected[memory] {
                continue;
            }
            let changes: Vec<Change> =
                self.switched.iter().map(|&(slot, is_open)| Change::Open(slot, is_open)).collect();
            if !costing.try_changes(&changes, costing.cost() + allowance, search) {
                self.rejected[memory] = allowed + FILTER.retry_margin;
                return false;
            }
            self.faded += FILTER.fading;
            // A lot state knows a setup only by its lot.
            costing.close_idle_setups(search);
            self.follow(costing);
            return true;
        }
        false
    }

    fn memory(&self) -> usize {
        let mut hasher = DefaultHasher::new();
        // As u32, so that 32-bit and 64-bit targets take the same path.
        self.switched.iter().for_each(|&(slot, is_open)| (slot as u32, is_open).hash(&mut hasher));
        (hasher.finish() % FILTER.remembered as u64) as usize
    }
}

fn lots_of(costing: &Costing) -> Vec<f64> {
    (0..costing.plant.slots.len()).map(|slot| costing.lot(slot)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Random;
    use crate::kind::{Arguments, Kind, search_alone};
    use crate::production::Instance;
    use crate::production::brute_force::instance_of;
    use crate::production::methods::pattern::moves::Mover;
    use crate::production::methods::planner::Planner;
    use crate::tables::Book;

    #[test]
    fn the_lp_keeps_far_more_filtered_moves_than_random_ones() {
        let generator = Instance::GENERATORS.iter().find(|it| it.name == "multi-level").unwrap();
        let arguments = Arguments::parse(generator, &[("class", "D")]).unwrap();
        let sheets = (generator.build)(&arguments, &mut Random::new(1));
        let instance = instance_of(&Book::new("production", sheets), 0);
        let plant = Plant::new(&instance);
        assert!(applies(&plant));
        let start = search_alone(&instance, 600, |search| {
            Planner::start(&plant, search).round(0, 1.0, search)
        });
        let [random, scouted] = [false, true].map(|is_filtered| {
            let mut kept = 0;
            search_alone(&instance, 1_000_000, |search| {
                let mut costing =
                    Costing::new(&plant, start.as_ref().unwrap(), 1.0, search).unwrap();
                let (mut move_filter, mut mover) = (MoveFilter::new(&costing), Mover::default());
                let lot = costing.cost_per_lot();
                let temperature = Temperature { value: 0.1 * lot, is_threshold: false };
                for _ in 0..500 {
                    kept += u32::from(match is_filtered {
                        true => move_filter.try_move(&mut costing, temperature, lot, search),
                        false => mover.try_move(&mut costing, temperature, search),
                    });
                }
            });
            kept
        });
        assert!(scouted > 3 * random, "{scouted} against {random}");
    }
}
