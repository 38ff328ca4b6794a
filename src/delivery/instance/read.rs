//! From validated tables to an instance.

use super::{Instance, Item, Pins, Place, Roads, Settings, Store, Vehicle};
use crate::delivery::plan::Call;
use crate::delivery::schema::{
    CUSTOMER_STOCK, DELIVERY, DEMAND, FIXED_ROUTES, ITEMS, PINS, PLACES, SETTINGS, STOP, VEHICLES,
};
use crate::factory::clock::Clock;
use crate::factory::model::{Changeovers, Factory};
use crate::kind::room::{Held, Room, left_after};
use crate::production;
use crate::tables::{Row, Tables};
use std::sync::OnceLock;

impl Instance {
    pub(in crate::delivery) fn new(tables: &Tables) -> Self {
        let settings = tables.rows(&SETTINGS).first();
        let setting = |column: &str| settings.map_or("", |row| row.text(column));
        let plant = settings.map_or(0, |row| row.index("plant"));
        let is_to_order = setting("make_to") == "order";
        let factory = factory(tables, is_to_order);
        let changeovers = if is_to_order { Changeovers::all(tables, &factory) } else { Vec::new() };
        let mut instance = Self {
            is_plain: false,
            periods: Vec::new(),
            items: tables.rows(&ITEMS).iter().map(item).collect(),
            resources: Vec::new(),
            families: Vec::new(),
            operations: Vec::new(),
            places: places(tables, plant, factory.periods.len()),
            plant,
            plant_rooms: Vec::new(),
            roads: Roads::new(
                tables,
                settings.and_then(|row| row.optional("speed")).unwrap_or(1.0),
            ),
            vehicles: tables.rows(&VEHICLES).iter().map(vehicle).collect(),
            settings: Settings {
                is_to_order,
                splits_orders: setting("split_orders") != "no",
                splits_deliveries: setting("split_deliveries") == "yes",
                allows_final_backlog: setting("final_backlog") == "allowed",
                skips_stops: setting("skip_stops") == "yes",
            },
            pins: pins(tables),
            clock: None,
            by_the_rule: OnceLock::new(),
            factory: production::Instance(factory),
        };
        instance.flatten(&changeovers);
        instance.add_customer_lives(tables);
        instance.keep_materials_at_the_plant();
        instance.plant_rooms =
            (0..instance.items.len()).map(|item| instance.room_for(item, tables)).collect();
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
        let made = &self.factory.items[item];
        let mut left = left_after(own.initial_stock, made.receipts.iter().map(|units| -units));
        for store in self.customers().map(|at| &self.places[at].stores[item]) {
            let theirs = left_after(store.initial_stock, store.demand.iter().copied());
            left.iter_mut().zip(theirs).for_each(|(left, theirs)| *left += theirs.min(0.0));
        }
        let held = Held { left, safety_stock: made.safety_stock.clone() };
        Room::new(tables, own.most, periods, [held].into_iter())
    }

    /// No customer takes a component or a by-product that none of them uses.
    fn keep_materials_at_the_plant(&mut self) {
        let delivered = self.delivered_items();
        for (at, item) in self.factory.items.iter().enumerate() {
            if item.parents.len() + item.sources.len() > 0 && delivered.binary_search(&at).is_err()
            {
                self.customers().for_each(|customer| self.places[customer].stores[at].most = 0.0);
            }
        }
    }

    /// An item that ages and has no such life is still not left with a customer who never uses it.
    fn add_customer_lives(&mut self, tables: &Tables) {
        let periods = self.periods.len();
        for (item, row) in tables.rows(&ITEMS).iter().enumerate() {
            let given = row.optional("customer_life").map(|life| (life as usize).min(periods));
            let Some(life) = given.or(self.factory.items[item].ageing.as_ref().map(|_| periods))
            else {
                continue;
            };
            for customer in self.customers() {
                limit_to_life(&mut self.places[customer].stores[item], &self.items[item], life);
            }
        }
    }

    /// With the same customers, and another plant that makes only these of the items. `rooms` is by
    /// item of that plant.
    pub(in crate::delivery) fn with_plant(
        &self,
        factory: Factory,
        items: &[usize],
        rooms: Vec<Room>,
    ) -> Self {
        let mut other = Self {
            factory: production::Instance(factory),
            items: items.iter().map(|&at| self.items[at].clone()).collect(),
            plant_rooms: rooms,
            by_the_rule: OnceLock::new(),
            ..self.clone()
        };
        for place in &mut other.places {
            place.stores = items.iter().map(|&at| place.stores[at].clone()).collect();
        }
        let stores = other.places[self.plant].stores.iter_mut();
        for ((store, item), room) in stores.zip(&other.factory.items).zip(&other.plant_rooms) {
            store.initial_stock = item.initial_stock;
            store.most = room.by_period.iter().copied().fold(f64::INFINITY, f64::min);
        }
        let pin = |(&(call, item), &units)| Some(((call, items.binary_search(&item).ok()?), units));
        other.pins.deliveries = self.pins.deliveries.iter().filter_map(pin).collect();
        other.flatten(&[]);
        other
    }
}

fn factory(tables: &Tables, is_to_order: bool) -> Factory {
    let mut factory = Factory::new(tables);
    for item in &mut factory.items {
        item.demand.fill(0.0);
        // Within one day nothing is held, and a shelf life is a time.
        if is_to_order {
            (item.holding_cost, item.ageing) = (0.0, None);
        }
    }
    factory
}

/// `life` is in periods. The opening stock that cannot be used within it is lost at once.
fn limit_to_life(store: &mut Store, item: &Item, life: usize) {
    let periods = store.demand.len();
    let used = |first: usize| store.demand[first..periods.min(first + life)].iter().sum::<f64>();
    if life < periods {
        store.initial_stock = store.initial_stock.min(used(0));
    }
    // The last whole unit may outlast the horizon.
    let net = store.demand.iter().sum::<f64>() - store.initial_stock;
    let rest = |first: usize| if first + life >= periods { item.at_least(net) - net } else { 0.0 };
    store.usable = (0..periods).map(|first| used(first) + rest(first).max(0.0)).collect();
}

fn or_no_limit(row: &Row, column: &str) -> f64 {
    row.optional(column).unwrap_or(f64::INFINITY)
}

fn item(row: &Row) -> Item {
    Item {
        size: row.optional("size").unwrap_or(1.0),
        is_whole: row.is_yes("whole_units"),
        shelf_life: or_no_limit(row, "shelf_life"),
        min_run: row.number("min_run"),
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
        usable: Vec::new(),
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

/// Those of the plant are the factory's.
fn pins(tables: &Tables) -> Pins {
    let mut pins = Pins::default();
    for row in tables.rows(&PINS) {
        let (word, quantity) = (row.text("decision"), row.number("quantity"));
        pins.deliveries.extend(
            (word == DELIVERY.word).then(|| ((Call::of(row), row.index("item")), quantity)),
        );
        pins.stops.extend((word == STOP.word).then(|| (Call::of(row), quantity)));
    }
    pins
}
