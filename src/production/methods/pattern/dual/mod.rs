//! What a pattern costs, without an LP. With prices on time and on the stock that is there anyway,
//! each unit that is needed takes its cheapest way through the open setups. The highest total that
//! any prices give is the LP's optimum, and any prices give a lower bound.

mod builder;
#[cfg(test)]
mod tests;

use super::Setups;
use super::tracks::Tracks;
use crate::engine::lanes::{Lanes, Recursion, set_lane};
use crate::factory::model::{Cost, Item};
use crate::production::methods::plant::Plant;
use builder::{Builder, Supply, supplies};

/// The unit cost of a lot that has no setup.
const SHUT: f32 = 1e20;
/// What a period's need from nowhere costs, or a period's load beyond a limit, in the dearest lots.
const HARD: f64 = 1e3;

/// Its variables are the prices, each scaled so that the total bends about as much along each: those
/// of time by resource and period, and then those of the supplies.
pub struct Dual {
    /// Its inputs are the variables, and then by track and period [`SHUT`] or 0.
    recursion: Recursion,
    pub ranges: Vec<(f32, f32)>,
    /// By variable, what is there of the thing that it prices.
    available: Vec<f32>,
    charges: Vec<Charge>,
    gradient: Vec<Lanes>,
    periods: usize,
    /// Of holding the safety stocks.
    fixed_cost: f32,
}

/// A setup, which is paid in each period in which one of its tracks is open.
struct Charge {
    tracks: Vec<usize>,
    /// By period.
    costs: Vec<f32>,
    /// Each with the variable of its resource's first period.
    times: Vec<(usize, f32)>,
}

/// Whether the cost of a lot is in proportion to its size, once its setup is paid.
pub fn applies(plant: &Plant) -> bool {
    let instance = plant.instance;
    let is_plain = |item: &Item| {
        (item.sizes.least <= item.sizes.multiple && item.sizes.most == f64::INFINITY)
            && (!item.is_unsplit && item.most_late_share.is_none())
    };
    instance.items.iter().all(is_plain)
        && !(instance.has_ageing() || instance.has_setup_spread() || instance.has_side_flows())
        && instance.resources.iter().all(|resource| !resource.carries_setups)
        && plant.slots.iter().all(|slot| slot.pin.is_none_or(|pin| pin == 0.0))
        && !super::batches::coarse_items(plant).contains(&true)
}

impl Dual {
    pub fn new(plant: &Plant, tracks: &Tracks) -> Self {
        let (instance, periods, supplies) = (plant.instance, plant.periods, supplies(plant));
        let builder = Builder::new(plant, tracks, &supplies);
        let (mut ranges, mut available) = (Vec::new(), Vec::new());
        for ((resource, load), unit) in
            instance.resources.iter().zip(plant.usual_loads()).zip(&builder.time_units)
        {
            let hard = HARD * plant.dearest_lot / load;
            for (period, capacity) in resource.capacity.iter().enumerate() {
                let overtime = Cost::Overtime(ranges.len() / periods);
                let is_endless = resource.most_overtime == f64::INFINITY;
                let most = if is_endless { instance.cost(overtime, period) } else { hard };
                ranges.push((0.0, (most * unit) as f32));
                available.push((capacity / unit) as f32);
            }
        }
        for &Supply { item, period, units } in &supplies {
            // What is never used is held to the end.
            let holding = |period| instance.cost(Cost::Holding(item), period);
            let least = -(period.saturating_sub(1)..periods).map(holding).sum::<f64>();
            let need = plant.usual_need[item];
            ranges.push(((least * need) as f32, (HARD * plant.dearest_lot) as f32));
            available.push((units / need) as f32);
        }
        let safety_costs = instance.items.iter().enumerate().flat_map(|(at, item)| {
            let cost = move |(period, units)| units * instance.cost(Cost::Holding(at), period);
            item.safety_stock.iter().enumerate().map(cost)
        });
        let fixed_cost = safety_costs.sum::<f64>() as f32;
        let (charges, gradient) = (builder.charges(), vec![Lanes::ZERO; ranges.len()]);
        Self {
            recursion: builder.recursion(),
            ranges,
            available,
            charges,
            gradient,
            periods,
            fixed_cost,
        }
    }

    /// Takes one track and period from the pattern.
    pub fn follow(&mut self, lane: usize, setups: Setups, track: usize, period: usize) {
        let gate = &mut self.recursion.inputs()[self.ranges.len() + track * self.periods + period];
        set_lane(gate, lane, if setups.is_open(track, period) { 0.0 } else { SHUT });
    }

    /// The work of one [`Self::at`].
    pub fn steps(&self) -> u64 {
        self.recursion.steps() + (2 * self.charges.len() * self.periods) as u64
    }

    /// The total and its gradient. Two ways share an item's units if a period's need would cost
    /// within `smoothing` of the same by both.
    pub fn at(&mut self, prices: &[Lanes], smoothing: f32) -> (Lanes, &[Lanes]) {
        self.recursion.inputs()[..prices.len()].copy_from_slice(prices);
        let mut total = self.recursion.total(smoothing) + self.fixed_cost;
        let used = self.recursion.gradient().iter().zip(&self.available);
        for ((gradient, &price), (&used, &available)) in
            self.gradient.iter_mut().zip(prices).zip(used)
        {
            *gradient = used - available;
            total -= price * available;
        }
        let gates = &self.recursion.inputs()[prices.len()..];
        for charge in &self.charges {
            for (period, &cost) in charge.costs.iter().enumerate() {
                let gates = charge.tracks.iter().map(|track| gates[track * self.periods + period]);
                let paid = Lanes::ONE - gates.fold(Lanes::ONE, Lanes::fast_min);
                total += paid * cost;
                for &(first, time) in &charge.times {
                    self.gradient[first + period] += paid * time;
                    total += paid * time * prices[first + period];
                }
            }
        }
        (total, &self.gradient)
    }
}
