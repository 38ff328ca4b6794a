//! Pitakaso and others: ants choose an order of the items, and each order is solved in blocks of
//! items by periods. A parent's setup cost is raised by a share of its components'.

use super::on_relaxation;
use crate::engine::{Random, Search};
use crate::production::methods::blocks::{Block, windows};
use crate::production::methods::model::echelon::Form;
use crate::production::methods::plant::Plant;
use crate::production::methods::relaxation::Relaxation;
use crate::production::{Instance, Plan};
use std::ops::Range;

/// By the items in a block, the most periods that it may have.
const MOST_PERIODS: [usize; 12] = [15, 13, 10, 9, 8, 6, 5, 5, 4, 3, 3, 2];
/// The trails grow with the square of this.
const MOST_ITEMS: usize = 2_000;
const FIRST_ANTS: usize = 20;
const ANTS: usize = 5;
const PERSISTENCE: f64 = 0.9;
const MOST_ROUNDS: usize = 50;
const MOST_NODES: usize = 60;

#[derive(Clone, Copy)]
struct Traits {
    /// The share of the components' setup costs, and how much more of it the first items get.
    share: f64,
    tilt: f64,
    items: usize,
    periods: usize,
}

impl Traits {
    fn draw(random: &mut Random) -> Self {
        let items = 1 + random.below(MOST_PERIODS.len());
        Self {
            share: random.between(0.0, 0.5),
            tilt: random.between(-1.0, 1.0),
            items,
            periods: 2 + random.below(MOST_PERIODS[items - 1] - 1),
        }
    }

    fn varied(self, random: &mut Random) -> Self {
        let [share, tilt] =
            [self.share, self.tilt].map(|value| value * [0.95, 1.0, 1.05][random.below(3)]);
        let items = (self.items + random.below(3) - 1).clamp(1, MOST_PERIODS.len());
        Self {
            share,
            tilt: tilt.clamp(-1.0, 1.0),
            items,
            periods: (self.periods + random.below(3) - 1).clamp(1, MOST_PERIODS[items - 1]),
        }
    }

    fn share_at(self, position: usize, count: usize) -> f64 {
        self.share
            * (1.0
                + self.tilt * (count as f64 - 1.0 - 2.0 * position as f64)
                    / (count.max(2) - 1) as f64)
    }
}

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    on_relaxation(instance, Some(Form::Improved), search, |mut relaxation, search| {
        let (plant, count) = (relaxation.model.plant, instance.items.len());
        if count > MOST_ITEMS {
            return;
        }
        // By position and item, as a share of the most that a trail can hold.
        let mut trails = vec![vec![1.0; count]; count];
        let (mut base, mut best) = (None::<Traits>, (f64::INFINITY, Vec::new()));
        for _ in 0..MOST_ROUNDS {
            let mut leader = (f64::INFINITY, base);
            for _ in 0..base.map_or(FIRST_ANTS, |_| ANTS) {
                if search.is_over() {
                    return;
                }
                let traits = match base {
                    Some(base) => base.varied(&mut search.random),
                    None => Traits::draw(&mut search.random),
                };
                let order = draw_order(plant, &trails, &mut search.random);
                let cost = solve(&mut relaxation, &order, traits, search).unwrap_or(f64::INFINITY);
                leader = if cost < leader.0 { (cost, Some(traits)) } else { leader };
                best = if cost < best.0 { (cost, order) } else { best };
            }
            base = leader.1;
            trails
                .iter_mut()
                .flatten()
                .for_each(|trail| *trail = f64::max(PERSISTENCE * *trail, 0.5 / count as f64));
            best.1.iter().zip(&mut trails).for_each(|(&item, trail)| {
                trail[item] = (trail[item] + 1.0 - PERSISTENCE).min(1.0)
            });
        }
    });
}

fn setup_cost(plant: &Plant, item: usize) -> f64 {
    plant.slots[plant.slots_of(item)].first().map_or(0.0, |slot| slot.setup_cost)
}

/// Parents before their components.
fn draw_order(plant: &Plant, trails: &[Vec<f64>], random: &mut Random) -> Vec<usize> {
    let items = &plant.instance.items;
    let mut open_parents: Vec<usize> = items.iter().map(|item| item.parents.len()).collect();
    let mut ready: Vec<usize> = (0..items.len()).filter(|&at| open_parents[at] == 0).collect();
    let mut scents = vec![0.0; items.len()];
    let place = |trail: &Vec<f64>| {
        scents.iter_mut().zip(trail).for_each(|(scent, trail)| *scent += trail);
        let weights: Vec<f64> =
            ready.iter().map(|&at| scents[at] * (setup_cost(plant, at) + 1e-9)).collect();
        let item = ready.swap_remove(random.weighted(&weights));
        for link in &items[item].components {
            open_parents[link.item] -= 1;
            ready.extend((open_parents[link.item] == 0).then_some(link.item));
        }
        item
    };
    trails.iter().map(place).collect()
}

fn solve(
    relaxation: &mut Relaxation,
    order: &[usize],
    traits: Traits,
    search: &mut Search<Plan>,
) -> Option<f64> {
    let (plant, model, mut costs) = (relaxation.model.plant, &relaxation.model, Vec::new());
    let mut with_parts = vec![0.0; order.len()];
    for (position, &at) in order.iter().enumerate().rev() {
        let items = &plant.instance.items;
        let parts: f64 = items[at]
            .components
            .iter()
            .map(|link| with_parts[link.item] / items[link.item].parents.len() as f64)
            .sum();
        with_parts[at] = setup_cost(plant, at) + parts;
        let extra = traits.share_at(position, order.len()) * parts;
        costs.extend(plant.slots_of(at).filter_map(|slot| {
            Some((model.slots[slot].setup?, plant.slots[slot].setup_cost + extra))
        }));
    }
    relaxation.lp.set_costs(costs.into_iter());

    let slots = |items: &[usize], periods: Range<usize>| {
        items
            .iter()
            .flat_map(|&at| periods.clone().flat_map(move |period| plant.slots_in(at, period)))
            .collect()
    };
    let mut blocks = Vec::new();
    for (band, settled_band) in windows(order.len(), traits.items, traits.items - traits.items / 5)
    {
        for (window, settled) in
            windows(plant.periods, traits.periods, traits.periods - 3 * traits.periods / 5)
        {
            let (slots, settled) =
                (slots(&order[band.clone()], window), slots(&order[settled_band.clone()], settled));
            blocks.push(Block { slots, settled, most_nodes: MOST_NODES, until: 0.5 });
        }
    }
    relaxation.solve_blocks(&blocks, &|_, _, _| {}, search)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_first_item_gets_the_most_of_a_positive_tilt_and_one_item_needs_no_tilt() {
        let traits = super::Traits { share: 0.5, tilt: 0.5, items: 1, periods: 1 };
        assert_eq!(
            [traits.share_at(0, 6), traits.share_at(5, 6), traits.share_at(0, 1)],
            [0.75, 0.25, 0.5]
        );
    }
}
