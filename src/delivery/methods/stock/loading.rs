//! Putting what a customer gets in one period onto vehicles.

use super::Schedule;
use crate::delivery::methods::routing::Opening;
use crate::delivery::plan::Call;
use crate::engine::Random;

/// The routes that could take a customer in one period.
#[derive(Clone, Default)]
pub struct Offers {
    pub openings: Vec<Opening>,
    may_split: bool,
}

impl Offers {
    /// For a load that starts on this vehicle, with its overload or its further stops.
    #[inline]
    pub fn cost(&self, opening: &Opening, load: f64, price: f64) -> f64 {
        let rest = load - opening.room;
        opening.cost
            + if rest > 0.0 { (price * rest).min(self.cost_elsewhere(opening, rest)) } else { 0.0 }
    }

    /// An estimate, which takes the cheapest other vehicle as often as the rest needs.
    fn cost_elsewhere(&self, opening: &Opening, rest: f64) -> f64 {
        if !self.may_split || opening.room <= 0.0 {
            return f64::INFINITY;
        }
        let others = self
            .openings
            .iter()
            .filter(|it| it.room > 0.0 && (it.vehicle != opening.vehicle || it.position == IDLE));
        others.map(|it| it.cost.max(1e-9) * (rest / it.room).ceil()).fold(f64::INFINITY, f64::min)
    }
}

/// In place of a position: the vehicle has no stop yet, and another like it may be idle too.
const IDLE: usize = usize::MAX;

impl Schedule<'_> {
    /// A vehicle that stops there already costs nothing.
    pub fn gather_offers(
        &mut self,
        (period, customer): (usize, usize),
        random: &mut Random,
        offers: &mut Offers,
    ) {
        let network = self.needs.network;
        offers.may_split = self.needs.instance.settings.splits_deliveries;
        offers.openings.clear();
        self.tours.openings((period, customer), random, |_, _| true, &mut offers.openings);
        let has_visit = self.visits[customer].iter().any(|visit| visit.period == period);
        for opening in offers.openings.iter_mut().filter(|_| has_visit || offers.may_split) {
            let (class, rank) = network.ranks[opening.vehicle];
            if self.find_visit(Call { period, vehicle: opening.vehicle, customer }).is_some() {
                opening.cost = 0.0;
            } else if self.tours.stops(period, opening.vehicle).is_empty()
                && rank + 1 < network.classes[class].len()
            {
                opening.position = IDLE;
            }
        }
    }

    /// `wanted` is by item, and is in the plant's outflow already. What no vehicle may take leaves
    /// that again.
    pub fn deliver(
        &mut self,
        place: (usize, usize),
        wanted: &mut [f64],
        offers: &mut Offers,
        price: f64,
        random: &mut Random,
    ) {
        let (needs, (period, customer)) = (self.needs, place);
        let call = |opening: &Opening| Call { period, vehicle: opening.vehicle, customer };
        let mut used = Vec::new();
        loop {
            let load = needs.load(wanted);
            let cost = |opening: &Opening| {
                let items = wanted.iter().enumerate().filter(|_| needs.has_pins[customer]);
                let barred: f64 = items
                    .filter(|&(item, _)| needs.is_pinned(call(opening), item))
                    .map(|(_, units)| units)
                    .sum();
                offers.cost(opening, load, price) + needs.penalty * barred
            };
            let costed = offers.openings.iter().map(|it| (cost(it), *it));
            let Some((_, opening)) =
                costed.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|_| load > needs.dust)
            else {
                break;
            };
            let rest = load - opening.room;
            let goes_on = rest > 0.0 && offers.cost_elsewhere(&opening, rest) < price * rest;
            let position = if opening.position == IDLE { 0 } else { opening.position };
            let visit = self
                .find_visit(call(&opening))
                .unwrap_or_else(|| self.add_visit(call(&opening), position));
            let (mut room, mut taken) = (if goes_on { opening.room } else { f64::INFINITY }, 0.0);
            let units = &mut self.units.edit(customer)[visit * needs.items..][..needs.items];
            for (at, item) in needs
                .instance
                .items
                .iter()
                .enumerate()
                .filter(|it| !needs.is_pinned(call(&opening), it.0))
            {
                let part = if room.is_finite() {
                    wanted[at].min(item.at_most(room.max(0.0) / item.size))
                } else {
                    wanted[at]
                };
                (units[at], wanted[at]) = (units[at] + part, wanted[at] - part);
                (room, taken) = (room - part * item.size, taken + part * item.size);
            }
            self.add_load(customer, visit, taken);
            self.steps += 20 + 4 * (needs.items + offers.openings.len()) as u64;
            if !offers.may_split || taken >= load - needs.dust {
                break;
            }
            used.push(opening.vehicle);
            self.gather_offers(place, random, offers);
            offers.openings.retain(|it| !used.contains(&it.vehicle));
        }
        for (item, &units) in wanted.iter().enumerate().filter(|(_, units)| **units != 0.0) {
            self.lots.send(needs, item, period, -units);
            self.restocked.push(customer);
        }
    }
}
