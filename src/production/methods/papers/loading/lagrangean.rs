//! Prices join what the lots ask for and what the facilities would like to make. Both sides are
//! solved by rules of thumb, so their sum steers the prices and is no bound.

use super::allowed_size;
use super::walk::LoadingState;
use crate::engine::{Random, Search};
use crate::production::methods::papers::on_plant;
use crate::production::methods::plant::Plant;
use crate::production::methods::residual_capacity::{largest_fit, residual_capacity};
use crate::production::{Instance, Plan};

const MOST_STEPS: u32 = 150;
const PATIENCE: u32 = 4;
/// The paper's 50,000 for its 2,400 slots.
const MOVES_PER_SLOT: usize = 21;

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    on_plant(instance, search, |plant, search| {
        let walk = LoadingState {
            moves: MOVES_PER_SLOT * plant.slots.len(),
            temperature: 2.5,
            patience: 50,
        };
        // By item and period.
        let mut prices = vec![0.0; plant.routes_of.len() * plant.periods];
        let (mut step, mut best, mut stalls, mut upper) =
            (2.0, f64::NEG_INFINITY, 0, f64::INFINITY);
        for _ in 0..MOST_STEPS {
            if search.is_over() {
                return;
            }
            let (lots, mut excess, cost) = size_lots(plant, &prices);
            let value = cost + load_facilities(plant, &prices, &mut excess);
            upper =
                upper.min(walk.run(plant, spread(plant, lots, &mut search.random), search).cost);
            stalls = if value > best { 0 } else { stalls + 1 };
            best = best.max(value);
            if stalls == PATIENCE {
                (step, stalls) = (0.75 * step, 0);
            }
            let length = excess.iter().map(|units| units * units).sum::<f64>().max(1e-9);
            prices.iter_mut().zip(excess).for_each(|(price, units)| {
                *price += units * step * (upper - value).abs().min(upper) / length
            });
        }
    });
}

fn largest_lot(plant: &Plant, slot: usize) -> f64 {
    let fits = plant
        .route_at(slot)
        .operation
        .map_or(f64::INFINITY, |it| largest_fit(plant.instance, it, slot % plant.periods));
    fits.min(plant.slots[slot].most)
}

/// Each need goes to the period where its price and holding are least and a facility has room.
/// Returns the lots by slot, the same by item and period, and their cost.
fn size_lots(plant: &Plant, prices: &[f64]) -> (Vec<f64>, Vec<f64>, f64) {
    let (mut totals, mut cost) = (vec![0.0; prices.len()], 0.0);
    let lots = plant.explode(|at, needs, lots| {
        let (first, holding) = (at * plant.periods, plant.instance.items[at].holding_cost);
        let roomiest = |period: usize| {
            let free = plant.slots_in(at, period).filter(|&slot| plant.slots[slot].is_free());
            free.map(|slot| (slot, largest_lot(plant, slot))).max_by(|a, b| a.1.total_cmp(&b.1))
        };
        let slots: Vec<_> = (0..plant.periods).map(roomiest).collect();
        for (due, &need) in needs.iter().enumerate().filter(|(_, need)| **need > 0.0) {
            let rate = |period: usize| prices[first + period] + holding * (due - period) as f64;
            let open = (0..=due).rev().filter_map(|period| Some((period, slots[period]?)));
            let rank = |&(period, (slot, most)): &(usize, (usize, f64))| {
                (period < due && lots[slot] + need > most, rate(period))
            };
            let Some((period, (slot, _))) =
                open.reduce(|best, next| if rank(&next) < rank(&best) { next } else { best })
            else {
                continue;
            };
            lots[slot] = allowed_size(plant, slot, lots[slot] + need);
            totals[first + period] += need;
            cost += rate(period) * need;
        }
    });
    (lots, totals, cost)
}

/// In each period, items and facilities are paired by what a full lot earns at the prices. Those
/// lots are taken from `excess`. Returns their cost.
fn load_facilities(plant: &Plant, prices: &[f64], excess: &mut [f64]) -> f64 {
    let place = |slot: usize| plant.route_at(slot).item * plant.periods + slot % plant.periods;
    let cost =
        |slot: usize| plant.slots[slot].setup_cost - prices[place(slot)] * largest_lot(plant, slot);
    let mut pairs: Vec<(usize, f64)> =
        (0..plant.slots.len()).map(|slot| (slot, cost(slot))).filter(|pair| pair.1 < 0.0).collect();
    pairs.sort_by(|a, b| a.1.total_cmp(&b.1));
    let (mut has_lot, mut is_busy, mut total) =
        (vec![false; prices.len()], vec![false; plant.routes_on.len() * plant.periods], 0.0);
    for (slot, cost) in pairs {
        let facility = plant
            .route_at(slot)
            .resource()
            .map(|resource| resource * plant.periods + slot % plant.periods);
        if !has_lot[place(slot)]
            && facility.is_none_or(|at| !std::mem::replace(&mut is_busy[at], true))
        {
            has_lot[place(slot)] = true;
            excess[place(slot)] -= largest_lot(plant, slot);
            total += cost;
        }
    }
    total
}

/// Puts the lots, in random order, each on the facility with the most time left.
fn spread(plant: &Plant, mut lots: Vec<f64>, random: &mut Random) -> Vec<f64> {
    let mut room = residual_capacity(plant.instance);
    let mut order: Vec<(usize, f64)> = (0..lots.len())
        .filter(|&slot| plant.slots[slot].is_free())
        .map(|slot| (slot, std::mem::take(&mut lots[slot])))
        .filter(|lot| lot.1 > 0.0)
        .collect();
    random.shuffle(&mut order);
    for (own, units) in order {
        let period = own % plant.periods;
        let left = |slot: usize| {
            plant.route_at(slot).resource().map_or(0.0, |resource| room[resource][period])
        };
        let free = plant
            .slots_in(plant.route_at(own).item, period)
            .filter(|&slot| plant.slots[slot].is_free());
        let slot = free.max_by(|&a, &b| left(a).total_cmp(&left(b))).unwrap_or(own);
        plant.route_at(slot).holds().for_each(|hold| {
            room[hold.resource][period] -= hold.setup_time + hold.unit_time * units
        });
        lots[slot] += units;
    }
    lots
}
