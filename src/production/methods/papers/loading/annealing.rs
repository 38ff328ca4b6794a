//! Annealing from several random starts.

use super::random_lots;
use super::walk::LoadingState;
use crate::engine::Search;
use crate::production::methods::papers::on_plant;
use crate::production::{Instance, Plan};

const STARTS: u32 = 10;
/// The paper's 1,200,000 for its 2,400 slots, and 300,000 for its small cases.
const MOVES_PER_SLOT: usize = 500;
const FEWEST_MOVES: usize = 300_000;

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    on_plant(instance, search, |plant, search| {
        let walk = LoadingState {
            moves: FEWEST_MOVES.max(MOVES_PER_SLOT * plant.slots.len()),
            temperature: plant.slots.len() as f64,
            patience: 0,
        };
        for _ in 0..STARTS {
            if !search.is_over() {
                walk.run(plant, random_lots(plant, &mut search.random), search);
            }
        }
    });
}
