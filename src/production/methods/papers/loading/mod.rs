//! Özdamar and Barbarosoğlu: lots and their facilities, by three searches that share one move.

pub mod annealing;
pub mod genetic;
pub mod lagrangean;
mod walk;

use crate::engine::Random;
use crate::production::methods::plant::Plant;

/// Lots that cover the needs, last stage first, each on a random facility.
fn random_lots(plant: &Plant, random: &mut Random) -> Vec<f64> {
    plant.explode(|at, needs, lots| {
        let mut last = None;
        for (period, need) in needs.iter().enumerate().filter(|(_, need)| **need > 0.0) {
            let free: Vec<usize> =
                plant.slots_in(at, period).filter(|&slot| plant.slots[slot].is_free()).collect();
            if !free.is_empty() && (last.is_none() || random.chance(0.7)) {
                last = Some(free[random.below(free.len())]);
            }
            last.into_iter()
                .for_each(|slot| lots[slot] = allowed_size(plant, slot, lots[slot] + need));
        }
    })
}

fn allowed_size(plant: &Plant, slot: usize, units: f64) -> f64 {
    let item = plant.item_at(slot);
    item.sizes.rounded_up(units).min(item.sizes.rounded_down(item.sizes.most))
}
