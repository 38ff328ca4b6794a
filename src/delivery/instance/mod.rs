//! A delivery instance, with everything by position.

mod read;
mod roads;

pub(super) use roads::Roads;

use super::plan::{Call, Lot, Plan};
use crate::factory::clock::Clock;
use crate::factory::model::Changeover;
use crate::kind::room::Room;
use crate::report::format::{amount, labelled};
use std::collections::BTreeMap;
use std::sync::OnceLock;

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub(super) periods: Vec<String>,
    pub(super) items: Vec<Item>,
    pub(super) resources: Vec<Resource>,
    /// One for each family and resource.
    pub(super) families: Vec<Changeover>,
    pub(super) operations: Vec<Operation>,
    pub(super) places: Vec<Place>,
    /// Its position among the places.
    pub(super) plant: usize,
    /// By item.
    pub(super) plant_rooms: Vec<Room>,
    pub(super) roads: Roads,
    pub(super) vehicles: Vec<Vehicle>,
    pub(super) settings: Settings,
    pub(super) pins: Pins,
    pub(super) clock: Option<Clock>,
    /// What its times count.
    pub(super) time_unit: &'static str,
    /// The simple rule's plan, which every run asks for twice.
    pub(super) by_the_rule: OnceLock<Option<Plan>>,
}

#[derive(Clone, Debug)]
pub(super) struct Item {
    pub name: String,
    pub size: f64,
    pub is_whole: bool,
    /// Infinite if it never expires.
    pub shelf_life: f64,
    pub min_lot: f64,
    /// The cheapest for a unit first.
    pub operations: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Resource {
    pub name: String,
    pub capacity: Vec<f64>,
    /// An operation.
    pub initial_setup: Option<usize>,
    pub operations: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Operation {
    pub item: usize,
    pub resource: usize,
    pub unit_time: f64,
    pub unit_cost: f64,
    pub setup: Changeover,
    pub family: Option<usize>,
    /// Its position among its resource's operations.
    rank: usize,
    /// By the rank of the operation before. Empty if none is listed.
    changeovers: Vec<Changeover>,
}

#[derive(Clone, Debug)]
pub(super) struct Place {
    pub name: String,
    pub opens: f64,
    pub closes: f64,
    pub service_time: f64,
    /// The vehicle whose fixed route it is on, and any position there.
    pub fixed_route: Option<(usize, Option<f64>)>,
    /// By item.
    pub stores: Vec<Store>,
}

/// Of one item at one place.
#[derive(Clone, Debug)]
pub(super) struct Store {
    /// Negative for a backlog.
    pub initial_stock: f64,
    pub most: f64,
    /// Whether that holds after a period's demand, and not before it.
    pub is_limited_at_end: bool,
    pub holding_cost: f64,
    pub backlog_cost: Option<f64>,
    /// By period.
    pub demand: Vec<f64>,
}

#[derive(Clone, Debug)]
pub(super) struct Vehicle {
    pub name: String,
    pub load_limit: f64,
    pub trip_cost: f64,
    pub distance_cost: f64,
    pub has_fixed_route: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub is_to_order: bool,
    pub splits_orders: bool,
    pub splits_deliveries: bool,
    pub allows_final_backlog: bool,
    pub skips_stops: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Pins {
    pub lots: BTreeMap<Lot, f64>,
    /// With the item.
    pub deliveries: BTreeMap<(Call, usize), f64>,
    pub stops: BTreeMap<Call, f64>,
    /// By period.
    pub frozen: Vec<bool>,
}

impl Item {
    /// The most of these units that can be made or delivered.
    pub fn at_most(&self, units: f64) -> f64 {
        if self.is_whole { (units + 1e-9).floor() } else { units }
    }

    pub fn at_least(&self, units: f64) -> f64 {
        if self.is_whole { (units - 1e-9).ceil() } else { units }
    }
}

impl Store {
    /// The most that it may have in a period, after its delivery and before its demand.
    pub fn room(&self, period: usize) -> f64 {
        self.most + if self.is_limited_at_end { self.demand[period] } else { 0.0 }
    }
}

impl Instance {
    pub(super) fn plant_room(&self, item: usize, period: usize) -> f64 {
        self.plant_rooms[item].by_period[period]
    }

    pub(super) fn customers(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        let plant = self.plant;
        (0..self.places.len()).filter(move |&place| place != plant)
    }

    pub(super) fn operation_of(&self, item: usize, resource: usize) -> Option<usize> {
        let mut own = self.items[item].operations.iter().copied();
        own.find(|&at| self.operations[at].resource == resource)
    }

    /// Between operations of one resource. Staying on one takes nothing.
    #[inline]
    pub(super) fn changeover(&self, from: Option<usize>, to: usize) -> Changeover {
        let operation = &self.operations[to];
        match from {
            Some(from) if from == to => Changeover::default(),
            Some(from) => {
                *operation.changeovers.get(self.operations[from].rank).unwrap_or(&operation.setup)
            }
            None => operation.setup,
        }
    }

    /// A freeze pins at 0 what has no pin of its own.
    pub(super) fn lot_pin(&self, operation: usize, period: usize) -> Option<f64> {
        let Operation { item, resource, .. } = self.operations[operation];
        let pin = self.pins.lots.get(&Lot { period, resource, item }).copied();
        pin.or(self.pins.frozen[period].then_some(0.0))
    }

    pub(super) fn delivery_pin(&self, call: Call, item: usize) -> Option<f64> {
        let pin = self.pins.deliveries.get(&(call, item)).copied();
        pin.or(self.pins.frozen[call.period].then_some(0.0))
    }

    /// Whether demand may still be open at the end of this period, and at what cost for a unit.
    pub(super) fn backlog_cost(&self, store: &Store, period: usize) -> Option<f64> {
        store
            .backlog_cost
            .filter(|_| self.settings.allows_final_backlog || period + 1 < self.periods.len())
    }

    pub(super) fn place_words(&self, place: usize) -> String {
        let name = &self.places[place].name;
        labelled(if place == self.plant { "Plant" } else { "Customer" }, name)
    }

    pub(super) fn item_words(&self, item: usize) -> String {
        labelled("Item", &self.items[item].name)
    }

    pub(super) fn resource_words(&self, resource: usize) -> String {
        labelled("Resource", &self.resources[resource].name)
    }

    pub(super) fn vehicle_words(&self, vehicle: usize) -> String {
        labelled("Vehicle", &self.vehicles[vehicle].name)
    }

    pub(super) fn period_words(&self, period: usize) -> String {
        labelled("Period", &self.periods[period])
    }

    /// The clock time, or else the time since the period began.
    pub(super) fn time_words(&self, time: f64) -> String {
        self.clock.as_ref().map_or_else(|| amount(time), |clock| clock.timings[0].words(time))
    }
}
