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
use crate::kind::Generator;
use crate::production::draft::Draft;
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

fn cents(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

fn weeks(count: usize) -> Draft {
    Draft::new((1..=count).map(|week| Cell::from(&format!("Week {week}"))).collect())
}

/// From a list, and with a number once that runs out.
fn nth_name(names: &[&str], at: usize) -> String {
    match at / names.len() {
        0 => names[at].to_owned(),
        round => format!("{} {}", names[at % names.len()], round + 1),
    }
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

/// Links between levels of these widths, with items numbered from the top level down. Each item
/// below the top has a parent one level up, and each further parent has the given chance.
fn layered_links(widths: &[usize], shared: f64, random: &mut Random) -> Vec<(usize, usize, f64)> {
    let (mut links, mut first) = (Vec::new(), 0);
    for pair in widths.windows(2) {
        let below = first + pair[0];
        for at in 0..pair[1] {
            let parent = first + at * pair[0] / pair[1];
            links.push((parent, below + at, 1.0));
            let other = first + random.below(pair[0]);
            links.extend((other != parent && random.chance(shared)).then_some((
                other,
                below + at,
                1.0,
            )));
        }
        first = below;
    }
    links
}

/// The first period by whose end the loads have come to more than this capacity in each.
fn first_overload(loads: impl Iterator<Item = f64>, capacity: f64) -> Option<usize> {
    let mut room = 0.0;
    loads.into_iter().position(|load| {
        room += capacity - load;
        room < 0.0
    })
}
