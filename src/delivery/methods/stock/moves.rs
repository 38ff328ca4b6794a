//! The changes that the search makes: to one period's routes, to some customers' whole calendars,
//! or to the setups.

use super::{Schedule, Scope};
use crate::delivery::methods::anneal::RuinAndRecreate;
use crate::engine::Random;

const USUAL_STOPS_RUINED: usize = 8;
const USUAL_CUSTOMERS_RUINED: usize = 5;

impl Schedule<'_> {
    pub fn ruin_and_recreate(&mut self, random: &mut Random) {
        self.steps += 100;
        let customers = &self.needs.network.customers;
        if customers.is_empty() {
            return self.lots.stir(self.needs, random);
        }
        let place = (random.below(self.needs.periods), customers[random.below(customers.len())]);
        let Scope::All(share) = self.scope else { return self.reroute(place, random) };
        match random.share() {
            draw if draw < 0.04 => self.lots.stir(self.needs, random),
            draw if draw < 0.04 + share => {
                if random.chance(0.05) {
                    self.lots.stir(self.needs, random);
                }
                let mut ruined = vec![place.1];
                self.strings(place, USUAL_CUSTOMERS_RUINED, random, &mut ruined);
                self.replan_all(&mut ruined, random);
            }
            _ => {
                self.reroute(place, random);
                self.balance_touched(share < 0.15 || random.chance(0.6));
            }
        }
    }

    fn strings(
        &self,
        place: (usize, usize),
        usual: usize,
        random: &mut Random,
        ruined: &mut Vec<usize>,
    ) {
        let takes_last = random.chance(0.5);
        let vehicle_of = |customer: usize| {
            let mut own = self.visits[customer].iter().filter(|visit| visit.period == place.0);
            (if takes_last { own.next_back() } else { own.next() }).map(|visit| visit.vehicle)
        };
        self.tours.strings(place, usual, vehicle_of, random, ruined);
    }

    /// A lower price lets a vehicle be overloaded, for shifts to mend.
    fn price_for_recreating(&self, random: &mut Random) -> f64 {
        match random.below(4) {
            _ if self.scope == Scope::Routes => self.overload_price,
            0 => self.overload_price * random.share().powi(2),
            1 => self.overload_price * 5.0,
            _ => self.overload_price,
        }
    }

    /// At random, the largest first, the farthest first or the nearest first.
    fn put_in_order(&self, customers: &mut [usize], random: &mut Random) {
        let (instance, rule) = (self.needs.instance, random.below(11));
        let key = |&customer: &usize| match rule {
            ..4 => -self.visits[customer].iter().map(|visit| visit.load).fold(0.0, f64::max),
            4 | 5 => -instance.roads.distance(instance.plant, customer),
            _ => instance.roads.distance(instance.plant, customer),
        };
        random.shuffle(customers);
        if rule < 7 {
            customers.sort_by(|a, b| key(a).total_cmp(&key(b)));
        }
    }

    pub fn replan_all(&mut self, customers: &mut [usize], random: &mut Random) {
        self.put_in_order(customers, random);
        let may_hoard = random.chance(if self.is_feasible() { 0.3 } else { 0.4 });
        let price = self.price_for_recreating(random);
        customers.iter().for_each(|&customer| self.withdraw(customer));
        customers.iter().for_each(|&customer| self.replan(customer, price, may_hoard, random));
        self.balance_touched(false);
    }

    fn balance_touched(&mut self, only_if_overloaded: bool) {
        let touched = self.tours.touched().filter(|&(period, vehicle)| {
            !only_if_overloaded || self.tours.room(period, vehicle) < 0.0
        });
        let mut touched: Vec<(usize, usize)> = touched.collect();
        touched.sort_unstable();
        self.refresh_lots();
        touched.into_iter().for_each(|(period, vehicle)| self.balance(period, vehicle));
    }

    /// Each customer keeps what it gets in the period.
    fn reroute(&mut self, place: (usize, usize), random: &mut Random) {
        let (period, items, mut ruined) =
            (place.0, self.needs.items, Vec::with_capacity(3 * USUAL_STOPS_RUINED));
        if self.needs.network.classes.len() > 1 && random.chance(0.1) {
            self.swap_vehicles(place, random);
        }
        self.strings(place, USUAL_STOPS_RUINED, random, &mut ruined);
        self.put_in_order(&mut ruined, random);
        let mut wanted = vec![0.0; ruined.len() * items];
        for (&customer, wanted) in ruined.iter().zip(wanted.chunks_mut(items)) {
            while let Some(at) =
                self.visits[customer].iter().position(|visit| visit.period == period)
            {
                wanted
                    .iter_mut()
                    .zip(&self.units[customer][at * items..])
                    .for_each(|(sum, units)| *sum += units);
                self.remove_visit(customer, at);
            }
            self.steps += 20 + (self.units[customer].len() / 3) as u64;
        }
        let price = self.price_for_recreating(random);
        for (&customer, wanted) in ruined.iter().zip(wanted.chunks_mut(items)) {
            self.bring((period, customer), wanted, price, random);
        }
    }

    /// As [`Self::deliver`], with the routes as they are now.
    pub fn bring(
        &mut self,
        place: (usize, usize),
        wanted: &mut [f64],
        price: f64,
        random: &mut Random,
    ) {
        let mut offers = std::mem::take(&mut self.calendar.offers[place.0]);
        self.add_required_visits(place.0, place.1, random);
        self.gather_offers(place, random, &mut offers);
        self.deliver(place, wanted, &mut offers, price, random);
        self.calendar.offers[place.0] = offers;
    }

    fn swap_vehicles(&mut self, (period, customer): (usize, usize), random: &mut Random) {
        let Some(own) = self.visits[customer].iter().find(|visit| visit.period == period) else {
            return;
        };
        let vehicles = [own.vehicle, random.below(self.needs.instance.vehicles.len())];
        if !self.tours.swap(period, vehicles) {
            return;
        }
        let mut customers = vehicles.map(|vehicle| self.tours.stops(period, vehicle)).concat();
        customers.sort_unstable();
        customers.dedup();
        for customer in customers {
            for visit in self
                .visits
                .edit(customer)
                .iter_mut()
                .filter(|it| it.period == period && vehicles.contains(&it.vehicle))
            {
                visit.vehicle = vehicles[0] + vehicles[1] - visit.vehicle;
            }
        }
    }
}
