//! What a plan adds up to: stocks, loads and times. For the checker and the views.

use super::plan::Trip;
use super::{Instance, Plan};
use crate::factory::ledger as plant;

/// By place, item and period.
pub(super) struct Ledger {
    items: usize,
    periods: usize,
    /// What is delivered, and at the plant what reaches stock.
    received: Vec<f64>,
    /// At the period's end. Negative for a backlog.
    stock: Vec<f64>,
}

impl Ledger {
    pub fn new(instance: &Instance, plan: &Plan) -> Self {
        let (items, periods, plant) =
            (instance.items.len(), instance.periods.len(), instance.plant);
        let mut received = vec![0.0; instance.places.len() * items * periods];
        let mut stock = received.clone();
        let at =
            |place: usize, item: usize, period: usize| (place * items + item) * periods + period;
        for (&(call, item), units) in &plan.deliveries {
            received[at(call.customer, item, call.period)] += units;
        }
        let stores = instance.places.iter().flat_map(|place| &place.stores);
        for (store, (stock, received)) in
            stores.zip(stock.chunks_mut(periods).zip(received.chunks(periods)))
        {
            let mut level = store.initial_stock;
            for period in 0..periods {
                level += received[period] - store.demand[period];
                stock[period] = level;
            }
        }
        let own = plant::Ledger::new(&instance.shipping(plan), &plan.at_plant().releases());
        for (item, made) in instance.factory.items.iter().enumerate() {
            for (period, receipts) in made.receipts.iter().enumerate() {
                received[at(plant, item, period)] = own.flows[item].arrived[period] + receipts;
                stock[at(plant, item, period)] = own.stock[item][period];
            }
        }
        Self { items, periods, received, stock }
    }

    pub fn received(&self, place: usize, item: usize) -> &[f64] {
        &self.received[(place * self.items + item) * self.periods..][..self.periods]
    }

    pub fn stock(&self, place: usize, item: usize) -> &[f64] {
        &self.stock[(place * self.items + item) * self.periods..][..self.periods]
    }
}

pub(super) fn load(instance: &Instance, plan: &Plan, trip: &Trip) -> f64 {
    let unloaded = trip.stops.iter().flat_map(|&stop| plan.unloaded(trip.call(stop)));
    unloaded.fold(0.0, |load, (item, units)| load + instance.items[item].size * units)
}

pub(super) fn length(instance: &Instance, trip: &Trip) -> f64 {
    trip.legs(instance.plant).map(|(from, to)| instance.roads.distance(from, to)).sum()
}

#[derive(Clone, Copy)]
pub(super) struct Arrival {
    pub place: usize,
    /// When the vehicle left the place before.
    pub set_off: f64,
    pub arrives: f64,
    /// After any wait for the window.
    pub unloads: f64,
}

/// At each stop, and last back at the plant.
pub(super) fn arrivals(instance: &Instance, trip: &Trip) -> Vec<Arrival> {
    let mut clock = trip.departure;
    let arrival = |(from, place): (usize, usize)| {
        let (set_off, arrives) = (clock, clock + instance.roads.time(from, place));
        let unloads = arrives.max(instance.places[place].opens);
        clock = unloads + instance.places[place].service_time;
        Arrival { place, set_off, arrives, unloads }
    };
    trip.legs(instance.plant).map(arrival).collect()
}

/// Of the runs for one customer.
#[derive(Clone, Copy)]
pub(super) struct Goods {
    pub ready: f64,
    /// When the first of them expires, and its item.
    pub expires: Option<(f64, usize)>,
}

/// By place.
pub(super) fn goods(instance: &Instance, plan: &Plan) -> Vec<Goods> {
    let mut all = vec![Goods { ready: 0.0, expires: None }; instance.places.len()];
    for activity in &plan.activities {
        let Some((Some(customer), _)) = activity.made() else { continue };
        let (goods, expiry) =
            (&mut all[customer], activity.start + instance.items[activity.item].shelf_life);
        goods.ready = goods.ready.max(activity.end);
        if expiry < goods.expires.map_or(f64::INFINITY, |(first, _)| first) {
            goods.expires = Some((expiry, activity.item));
        }
    }
    all
}

/// To order, by resource: how long it works, and when it is done.
pub(super) fn work(instance: &Instance, plan: &Plan) -> Vec<(f64, f64)> {
    let mut work = vec![(0.0, 0.0_f64); instance.resources.len()];
    for activity in &plan.activities {
        let (busy, done) = &mut work[activity.resource];
        (*busy, *done) = (*busy + activity.end - activity.start, done.max(activity.end));
    }
    work
}
