//! Generators: two of our own with believable names, and those of eight papers.

mod assembly;
mod bicycles;
mod families;
mod loading;
mod multi_level;
mod parallel_machines;
mod perishable;
mod single_machine;
mod trigeiro_like;
mod uncertain_setups;
mod valves;

use crate::engine::Random;
use crate::factory::draft::{cents, nth_name};
use crate::factory::structure::layered_links;
use crate::kind::Generator;
use crate::production::Draft;
use crate::tables::Cell;

pub(super) const GENERATORS: &[Generator] = &[
    valves::GENERATOR,
    bicycles::GENERATOR,
    multi_level::GENERATOR,
    parallel_machines::GENERATOR,
    single_machine::GENERATOR,
    assembly::GENERATOR,
    perishable::GENERATOR,
    uncertain_setups::GENERATOR,
    families::GENERATOR,
    loading::GENERATOR,
];

fn weeks(count: usize) -> Draft {
    Draft::new((1..=count).map(|week| Cell::from(&format!("Week {week}"))).collect())
}

/// It starts low and peaks in the middle, so that there is time to build stock.
fn weekly_demand(mean: f64, weeks: usize, season: f64, random: &mut Random) -> Vec<f64> {
    let draw = |week: usize| {
        let phase = std::f64::consts::TAU * (week as f64 + 0.5) / weeks as f64;
        let quantity = mean * (1.0 - season * phase.cos()) * random.between(0.6, 1.4);
        if random.chance(0.12) { 0.0 } else { (quantity / 5.0).round() * 5.0 }
    };
    (0..weeks).map(draw).collect()
}

/// The first period by whose end the loads have come to more than this capacity in each.
fn first_overload(loads: impl Iterator<Item = f64>, capacity: f64) -> Option<usize> {
    let mut room = 0.0;
    loads.into_iter().position(|load| {
        room += capacity - load;
        room < 0.0
    })
}
