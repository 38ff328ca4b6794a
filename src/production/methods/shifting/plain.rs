//! The moves of Özdamar and Barbarosoğlu. Part of one lot goes to the next period or facility,
//! within the stock that there is, and an overload has a fixed price.

use super::row::Habits;
use super::{LotState, Mark};
use crate::engine::{Random, Search};
use crate::production::Plan;
use crate::production::methods::plant::Plant;

/// What an overload by a whole period's load costs, in the dearest lots.
const PENALTY: f64 = 30.0;

impl<'a> LotState<'a> {
    /// What the lots lack is made earlier, and what they make in excess is dropped.
    pub fn with_fixed_prices(
        plant: &'a Plant<'a>,
        lots: Vec<f64>,
        search: &mut Search<Plan>,
    ) -> Self {
        let mut lot_state = Self::new(plant, lots);
        for (loads, usual) in lot_state.loads.chunks_mut(plant.periods).zip(plant.usual_loads()) {
            loads
                .iter_mut()
                .for_each(|load| load.charge(PENALTY * plant.dearest_lot / usual, usual));
        }
        (0..plant.routes_of.len()).for_each(|item| lot_state.touch(item, Mark::Shaken));
        lot_state.complete(Habits::default(), &mut search.random);
        lot_state.keep();
        search.budget.spend(100 * plant.size() as u64);
        lot_state
    }

    pub fn lots(&self) -> &[f64] {
        &self.lots
    }

    /// With the penalties.
    pub fn cost(&self) -> f64 {
        self.booked + self.loads.iter().map(|load| load.cost_since(0.0)).sum::<f64>()
    }

    pub fn is_overloaded(&self) -> bool {
        self.overloads().next().is_some()
    }

    /// Tries a move to one of these periods, counted from the lot's. It is kept if `accepts` likes
    /// what it adds to the cost, which is then returned.
    pub fn try_plain_move(
        &mut self,
        ways: &[isize],
        search: &mut Search<Plan>,
        accepts: impl FnOnce(f64, &mut Random) -> bool,
    ) -> Option<f64> {
        let random = &mut search.random;
        let change =
            self.shift_part(ways, random).map(|()| self.complete(Habits::default(), random));
        let kept = change.filter(|&change| accepts(change, random));
        if kept.is_some() {
            self.keep()
        } else {
            self.undo()
        }
        search.budget.spend(60 + std::mem::take(&mut self.steps));
        kept
    }

    fn shift_part(&mut self, ways: &[isize], random: &mut Random) -> Option<()> {
        let (plant, count) = (self.plant, self.lots.len());
        let slot = (0..count.min(30))
            .map(|_| random.below(count))
            .find(|&slot| self.lots[slot] > 0.0 && plant.slots[slot].is_free())?;
        let (at, item, from) =
            (plant.route_at(slot).item, plant.item_at(slot), slot % plant.periods);
        let to = from
            .checked_add_signed(ways[random.below(ways.len())])
            .filter(|to| to + item.lead_time < plant.periods)?;
        let max_units = self.lots[slot].min(self.stock_for(at, from, to));
        let overload = plant.route_at(slot).operation.map_or(0.0, |it| {
            -self.loads[it.resource * plant.periods + from].residual_capacity() / it.unit_time
        });
        // A random amount alone would never do away with a setup, or just fill a period.
        let units = match random.below(4) {
            0 if to != from && overload > 0.0 => max_units.min(overload),
            0 | 1 if to != from => max_units * random.share(),
            _ => max_units,
        };
        let open = || {
            plant.slots_in(at, to).filter(|&other| other != slot && plant.slots[other].is_free())
        };
        let cheapest = || {
            open().min_by(|&a, &b| {
                self.cost_of_new_lot(a, units).total_cmp(&self.cost_of_new_lot(b, units))
            })
        };
        let target = open().find(|&other| self.lots[other] > 0.0).or_else(cheapest)?;
        let (mut row, own) = self.edit(slot / plant.periods);
        (row.shift((own, from), (target / plant.periods - plant.routes_of[at].start, to), units)
            > 0.0)
            .then_some(())
    }

    /// The units that can go later by the item's own stock and backlog, or earlier by its
    /// components'.
    fn stock_for(&self, at: usize, from: usize, to: usize) -> f64 {
        let item = &self.plant.instance.items[at];
        if to > from {
            let place = self.stock_of(at).start + 1 + from + item.lead_time;
            return (self.stock[place] - self.rates[place].floor) / item.good_share;
        }
        let links = item.components.iter().filter(|_| to < from);
        let stocks = links.map(|link| {
            self.stock[self.stock_of(link.item).start + from.saturating_sub(link.periods_ahead)]
                / link.quantity
        });
        stocks.fold(f64::INFINITY, f64::min)
    }

    fn cost_of_new_lot(&self, slot: usize, units: f64) -> f64 {
        let (plant, own) = (self.plant, self.plant.slots[slot]);
        let times = plant.route_at(slot).holds().map(|hold| {
            let mut load = self.loads[hold.resource * plant.periods + slot % plant.periods];
            let before = load.time;
            load.time += hold.setup_time + hold.unit_time * units;
            load.cost_since(before)
        });
        own.setup_cost + own.unit_cost * units + times.sum::<f64>()
    }
}
