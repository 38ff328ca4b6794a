//! From validated tables to an instance.

use super::{Instance, Item, Operation, Pins, Place, Resource, Roads, Settings, Store, Vehicle};
use crate::delivery::plan::{Call, Lot};
use crate::delivery::schema::{
    CAPACITY, CUSTOMER_STOCK, DELIVERY, DEMAND, FIXED_ROUTES, ITEMS, LOT, OPERATIONS, PERIODS,
    PINS, PLACES, RESOURCES, SETTINGS, SETUP_FAMILIES, STOP, VEHICLES,
};
use crate::factory::clock::Clock;
use crate::factory::model::{Changeover, listed_changeovers};
use crate::kind::pins::frozen_periods;
use crate::kind::room::{Held, Room, left_after};
use crate::tables::calendar::time_unit;
use crate::tables::{Row, Tables};
use std::sync::OnceLock;

impl Instance {
    pub(in crate::delivery) fn new(tables: &Tables) -> Self {
        let (periods, settings) = (tables.names(&PERIODS), tables.rows(&SETTINGS).first());
        let setting = |column: &str| settings.map_or("", |row| row.text(column));
        let plant = settings.map_or(0, |row| row.index("plant"));
        let capacities = tables.by_period(&CAPACITY, "resource", "time");
        let resource = |(name, capacity)| Resource {
            name,
            capacity,
            initial_setup: None,
            operations: Vec::new(),
        };
        let mut instance = Self {
            items: tables.rows(&ITEMS).iter().map(item).collect(),
            resources: tables.names(&RESOURCES).into_iter().zip(capacities).map(resource).collect(),
            families: tables.rows(&SETUP_FAMILIES).iter().map(setup).collect(),
            operations: Vec::new(),
            places: places(tables, plant, periods.len()),
            plant,
            plant_rooms: Vec::new(),
            roads: Roads::new(
                tables,
                settings.and_then(|row| row.optional("speed")).unwrap_or(1.0),
            ),
            vehicles: tables.rows(&VEHICLES).iter().map(vehicle).collect(),
            settings: Settings {
                is_to_order: setting("make_to") == "order",
                splits_orders: setting("split_orders") != "no",
                splits_deliveries: setting("split_deliveries") == "yes",
                allows_final_backlog: setting("final_backlog") == "allowed",
                skips_stops: setting("skip_stops") == "yes",
            },
            pins: pins(tables, periods.len()),
            clock: None,
            time_unit: time_unit(tables).0,
            by_the_rule: OnceLock::new(),
            periods,
        };
        instance.plant_rooms =
            (0..instance.items.len()).map(|item| instance.room_for(item, tables)).collect();
        instance.add_operations(tables);
        instance.add_changeovers(tables);
        for row in tables.rows(&FIXED_ROUTES) {
            instance.vehicles[row.index("vehicle")].has_fixed_route = true;
            instance.places[row.index("customer")].fixed_route =
                Some((row.index("vehicle"), row.optional("position")));
        }
        if instance.settings.is_to_order {
            instance.clock =
                Clock::new(tables, settings.map_or(0.0, |row| row.number("day_start")));
        }
        instance
    }

    /// At the plant. Its stock leaves as the customers run out of their own.
    fn room_for(&self, item: usize, tables: &Tables) -> Room {
        let (own, periods) = (&self.places[self.plant].stores[item], self.periods.len());
        let mut left = vec![own.initial_stock; periods];
        for store in self.customers().map(|at| &self.places[at].stores[item]) {
            let theirs = left_after(store.initial_stock, store.demand.iter().copied());
            left.iter_mut().zip(theirs).for_each(|(left, theirs)| *left += theirs.min(0.0));
        }
        let held = Held { left, safety_stock: vec![0.0; periods] };
        Room::new(tables, own.most, periods, [held].into_iter())
    }

    fn add_operations(&mut self, tables: &Tables) {
        for (at, row) in tables.rows(&OPERATIONS).iter().enumerate() {
            let (item, resource) = (row.index("item"), row.index("resource"));
            let is_own = |family: &Row| {
                ["setup_family", "resource"].iter().all(|it| family.given(it) == row.given(it))
            };
            self.operations.push(Operation {
                item,
                resource,
                unit_time: row.number("unit_time"),
                unit_cost: row.number("unit_cost"),
                setup: setup(row),
                family: tables.rows(&SETUP_FAMILIES).iter().position(is_own),
                rank: self.resources[resource].operations.len(),
                changeovers: Vec::new(),
            });
            self.items[item].operations.push(at);
            self.resources[resource].operations.push(at);
        }
        for item in &mut self.items {
            item.operations.sort_by(|&a, &b| {
                self.operations[a].unit_cost.total_cmp(&self.operations[b].unit_cost)
            });
        }
        for (at, row) in tables.rows(&RESOURCES).iter().enumerate() {
            self.resources[at].initial_setup =
                row.given("initial_setup").and_then(|item| self.operation_of(item, at));
        }
    }

    fn add_changeovers(&mut self, tables: &Tables) {
        for (row, at) in listed_changeovers(tables, self.resources.len()) {
            let ends = ["from_item", "to_item"].map(|it| self.operation_of(row.index(it), at));
            let [Some(from), Some(to)] = ends else { continue };
            let (rank, to) = (self.operations[from].rank, &mut self.operations[to]);
            to.changeovers.resize(self.resources[at].operations.len(), to.setup);
            to.changeovers[rank].amend(row);
        }
    }
}

fn setup(row: &Row) -> Changeover {
    Changeover { time: row.number("setup_time"), cost: row.number("setup_cost") }
}

fn or_no_limit(row: &Row, column: &str) -> f64 {
    row.optional(column).unwrap_or(f64::INFINITY)
}

fn item(row: &Row) -> Item {
    Item {
        name: row.text("item").to_owned(),
        size: row.optional("size").unwrap_or(1.0),
        is_whole: row.is_yes("whole_units"),
        shelf_life: or_no_limit(row, "shelf_life"),
        min_lot: row.number("min_lot"),
        operations: Vec::new(),
    }
}

fn vehicle(row: &Row) -> Vehicle {
    Vehicle {
        name: row.text("vehicle").to_owned(),
        load_limit: row.number("load_limit"),
        trip_cost: row.number("trip_cost"),
        distance_cost: row.optional("distance_cost").unwrap_or(1.0),
        has_fixed_route: false,
    }
}

fn places(tables: &Tables, plant: usize, periods: usize) -> Vec<Place> {
    let is_limited_at_end =
        tables.rows(&SETTINGS).iter().any(|row| row.text("max_stock_holds") == "period_end");
    let empty_store = |item: &Row| Store {
        initial_stock: 0.0,
        most: f64::INFINITY,
        is_limited_at_end,
        holding_cost: item.number("holding_cost"),
        backlog_cost: None,
        demand: vec![0.0; periods],
    };
    let place = |row: &Row| Place {
        name: row.text("place").to_owned(),
        opens: row.number("opens"),
        closes: or_no_limit(row, "closes"),
        service_time: row.number("service_time"),
        fixed_route: None,
        stores: tables.rows(&ITEMS).iter().map(empty_store).collect(),
    };
    let mut places: Vec<Place> = tables.rows(&PLACES).iter().map(place).collect();
    for (store, row) in places[plant].stores.iter_mut().zip(tables.rows(&ITEMS)) {
        (store.initial_stock, store.most) =
            (row.number("initial_stock"), or_no_limit(row, "max_stock"));
    }
    for row in tables.rows(&CUSTOMER_STOCK) {
        let store = &mut places[row.index("customer")].stores[row.index("item")];
        store.initial_stock = row.number("initial_stock") - row.number("initial_backlog");
        store.most = or_no_limit(row, "max_stock");
        store.holding_cost = row.optional("holding_cost").unwrap_or(store.holding_cost);
        store.backlog_cost = row.optional("backlog_cost");
    }
    for row in tables.rows(&DEMAND) {
        places[row.index("customer")].stores[row.index("item")].demand[row.index("period")] +=
            row.number("quantity");
    }
    places
}

fn pins(tables: &Tables, periods: usize) -> Pins {
    let mut pins = Pins { frozen: frozen_periods(tables, &PINS, periods), ..Pins::default() };
    for row in tables.rows(&PINS) {
        let (word, quantity) = (row.text("decision"), row.number("quantity"));
        pins.lots.extend((word == LOT.word).then(|| (Lot::of(row), quantity)));
        pins.deliveries.extend(
            (word == DELIVERY.word).then(|| ((Call::of(row), row.index("item")), quantity)),
        );
        pins.stops.extend((word == STOP.word).then(|| (Call::of(row), quantity)));
    }
    pins
}
