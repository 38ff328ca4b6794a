//! A delivery instance, with everything by position.

mod flat;
mod read;
mod roads;

pub(super) use flat::{Item, Operation, Resource};
pub(super) use roads::Roads;

use super::plan::{Call, Lot, Plan};
use crate::factory::clock::Clock;
use crate::factory::model::Changeover;
use crate::kind::room::Room;
use crate::production;
use crate::report::format::{amount, labelled};
use std::collections::BTreeMap;
use std::sync::OnceLock;

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    /// The plant with all its rules. It has no demand but what a plan ships.
    pub(super) factory: production::Instance,
    /// Whether the flat copies below hold all rules of a plant that makes to stock.
    pub(super) is_plain: bool,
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
    /// The simple rule's plan, which every run asks for twice.
    pub(super) by_the_rule: OnceLock<Option<Plan>>,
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
    /// By period: what is used while a delivery of that period keeps. Empty if it never expires.
    pub usable: Vec<f64>,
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

impl Store {
    /// The most that it may have in a period, after its delivery and before its demand.
    pub fn room(&self, period: usize) -> f64 {
        let room = self.most + if self.is_limited_at_end { self.demand[period] } else { 0.0 };
        self.usable.get(period).map_or(room, |usable| usable.min(room))
    }
}

impl Instance {
    /// The plant, with what a plan delivers as its demand.
    pub(super) fn shipping(&self, plan: &Plan) -> production::Instance {
        let mut plant = self.factory.clone();
        for (&(call, item), units) in &plan.deliveries {
            plant.items[item].demand[call.period] += units;
        }
        plant
    }

    /// The items that some customer uses, or that a pin sends.
    pub(super) fn delivered_items(&self) -> Vec<usize> {
        let is_used =
            |it: &Store| it.initial_stock != 0.0 || it.demand.iter().any(|&due| due > 0.0);
        let mut is_delivered: Vec<bool> = (0..self.items.len())
            .map(|item| self.customers().any(|at| is_used(&self.places[at].stores[item])))
            .collect();
        self.pins.deliveries.keys().for_each(|&(_, item)| is_delivered[item] = true);
        (0..self.items.len()).filter(|&item| is_delivered[item]).collect()
    }

    pub(super) fn plant_room(&self, item: usize, period: usize) -> f64 {
        self.plant_rooms[item].by_period[period]
    }

    pub(super) fn customers(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        let plant = self.plant;
        (0..self.places.len()).filter(move |&place| place != plant)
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
        labelled("Item", &self.factory.items[item].name)
    }

    pub(super) fn resource_words(&self, resource: usize) -> String {
        labelled("Resource", &self.factory.resources[resource].name)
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
