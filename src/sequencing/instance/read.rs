//! From validated tables to an instance.

use super::{Instance, Item, Machine, Maintenance, Operation, Settings, Tool};
use crate::factory::clock::Clock;
use crate::factory::model::{Changeovers, Factory, Order};
use crate::kind::room::{Held, Room, left_after};
use crate::sequencing::schema::{
    ITEMS, MAINTENANCE, OPERATIONS, PINS, PLANNED, POSITION, RESOURCES, SETTINGS,
};
use crate::tables::{Row, Tables};
use std::collections::BTreeMap;

impl Instance {
    pub(in crate::sequencing) fn new(tables: &Tables) -> Self {
        let (mut factory, row) = (Factory::new(tables), tables.rows(&SETTINGS).first());
        for (resource, row) in factory.resources.iter_mut().zip(tables.rows(&RESOURCES)) {
            resource.carries_setups = row.text("setup_carry_over") != "no";
        }
        let (settings, periods) = (Settings::new(row), factory.periods.len());
        let stored = factory.items.iter().map(held);
        let mut instance = Self {
            machines: machines(tables, &factory),
            operations: Vec::new(),
            operations_of: vec![Vec::new(); factory.items.len()],
            tools: Vec::new(),
            warehouse: Room::new(tables, settings.warehouse_capacity, periods, stored),
            planned: tables.rows(&PLANNED).iter().map(|row| planned(row, &factory)).collect(),
            clock: Clock::new(tables, row.map_or(0.0, |row| row.number("day_start"))),
            settings,
            factory,
        };
        instance.add_operations(tables);
        instance.add_tools(tables);
        for at in 0..instance.machines.len() {
            let item = instance.resources[at].initial_setup;
            instance.machines[at].first_setup = item.and_then(|it| instance.operation_of(it, at));
        }
        instance.note_pins();
        for row in tables.rows(&PINS).iter().filter(|row| row.text("decision") == POSITION.word) {
            if let Some(at) = instance.operation_of(row.index("item"), row.index("resource")) {
                let pins = &mut instance.operations[at].position_pins;
                pins.insert(row.index("period"), row.number("quantity"));
            }
        }
        instance
    }

    fn add_operations(&mut self, tables: &Tables) {
        let items = &self.factory.items;
        for (item, item_row) in tables.rows(&ITEMS).iter().enumerate() {
            for &good in [item].iter().chain(&items[item].earlier_steps) {
                for own in &items[good].operations {
                    let (row, machine) =
                        (&tables.rows(&OPERATIONS)[own.row], &mut self.machines[own.resource]);
                    let (at, place) = (self.operations.len(), machine.operations.len());
                    self.operations.push(Operation {
                        item,
                        good,
                        resource: own.resource,
                        place,
                        unit_time: own.unit_time,
                        unit_cost: own.unit_cost,
                        min_run: row.optional("min_run").unwrap_or(item_row.number("min_run")),
                        wear: row.number("wear"),
                        setup: machine.changeovers.first[place],
                        tools: Vec::new(),
                        position_pins: BTreeMap::new(),
                    });
                    machine.operations.push(at);
                    self.operations_of[good].push(at);
                }
            }
        }
    }

    /// Those that are named, and each resource that runs hold throughout and that has no more time
    /// than their machines. One that only a single machine uses can never be in the way.
    fn add_tools(&mut self, tables: &Tables) {
        let mut holders = BTreeMap::<Result<&str, usize>, Vec<usize>>::new();
        for (at, it) in self.operations.iter().enumerate() {
            let Some(own) = self.items[it.good].operation_on(it.resource) else { continue };
            let named =
                Some(tables.rows(&OPERATIONS)[own.row].text("tool")).filter(|it| !it.is_empty());
            let held = own.holds().filter(|hold| hold.unit_time >= own.unit_time);
            for key in named.map(Ok).into_iter().chain(held.map(|hold| Err(hold.resource))) {
                holders.entry(key).or_default().push(at);
            }
        }
        for (key, mut operations) in holders {
            operations.dedup();
            let mut machines: Vec<usize> =
                operations.iter().map(|&at| self.operations[at].resource).collect();
            machines.dedup();
            let is_single = |resource: usize| {
                self.resources[resource].capacity.iter().enumerate().all(|(period, &time)| {
                    let mut others = machines.iter().filter(|&&at| at != resource);
                    machines.contains(&resource)
                        || others.any(|&at| time <= self.resources[at].capacity[period])
                })
            };
            if machines.len() > 1 && key.err().is_none_or(is_single) {
                let name = key.unwrap_or_else(|at| &self.resources[at].name).to_owned();
                operations.iter().for_each(|&at| self.operations[at].tools.push(self.tools.len()));
                self.tools.push(Tool { name, is_resource: key.is_err() });
            }
        }
    }
}

impl Settings {
    fn new(row: Option<&Row>) -> Self {
        let text = |column: &str| row.map_or("", |row| row.text(column));
        let limit =
            |column: &str| row.and_then(|row| row.optional(column)).unwrap_or(f64::INFINITY);
        Self {
            allows_final_surplus: text("final_surplus") != "forbidden",
            warehouse_capacity: limit("warehouse_capacity"),
            streams_lots: text("lot_transfer") == "streaming",
            repeats_lots: text("repeat_lots") != "no",
            most_lots: limit("max_lots_per_period") as usize,
            most_changeovers: limit("max_changeovers_per_period") as usize,
        }
    }
}

fn held(item: &Item) -> Held {
    let outflows = item.demand.iter().zip(&item.receipts).map(|(due, received)| due - received);
    Held { left: left_after(item.initial_stock, outflows), safety_stock: item.safety_stock.clone() }
}

fn planned(row: &Row, factory: &Factory) -> Order {
    let (item, resource) = (row.index("item"), row.given("resource"));
    let item = resource.map_or(item, |at| factory.step_on(item, at));
    Order { item, resource, period: row.index("period"), quantity: row.number("quantity") }
}

fn machines(tables: &Tables, factory: &Factory) -> Vec<Machine> {
    let machine = |(at, (row, changeovers)): (usize, (&Row, Changeovers))| Machine {
        resource: factory.resources[at].clone(),
        operations: Vec::new(),
        changeovers,
        first_setup: None,
        idle_loses_setup: row.is_yes("idle_loses_setup"),
        idle_cost: row.number("idle_cost"),
        maintenance: None,
        has_lot_pins: false,
    };
    let rows = tables.rows(&RESOURCES).iter().zip(Changeovers::all(tables, factory));
    let mut machines: Vec<Machine> = rows.enumerate().map(machine).collect();
    for row in tables.rows(&MAINTENANCE) {
        let wear_limit = row.number("wear_limit");
        machines[row.index("resource")].maintenance = Some(Maintenance {
            wear_limit,
            initial_wear: row.number("initial_wear"),
            time: row.number("time"),
            cost: row.number("cost"),
            restores: row.optional("restores").map_or(wear_limit, |step| step.min(wear_limit)),
            keeps_setup: row.text("keeps_setup") != "no",
            overlaps_changeover: row.is_yes("during_changeover"),
        });
    }
    machines
}
