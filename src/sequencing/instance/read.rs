//! From validated tables to an instance.

use super::{Changeover, Good, Instance, Maintenance, Operation, Resource, Settings};
use crate::factory::clock::Clock;
use crate::factory::goals::Goals;
use crate::factory::schema::listed_changeovers;
use crate::factory::schema::safety_stocks;
use crate::factory::structure::parents_first;
use crate::kind::pins::frozen_periods;
use crate::kind::room::{Held, Room, left_after};
use crate::sequencing::schema::{
    BOM, CAPACITY, DEMAND, ITEMS, LOT, MAINTENANCE, OPERATIONS, PERIODS, PINS, POSITION, PURCHASE,
    RECEIPTS, RESOURCES, SETTINGS,
};
use crate::tables::calendar::time_unit;
use crate::tables::{Row, Tables};
use std::collections::BTreeMap;

impl Instance {
    pub(in crate::sequencing) fn new(tables: &Tables) -> Self {
        let (periods, settings) = (tables.names(&PERIODS), tables.rows(&SETTINGS).first());
        let goods = items(tables, periods.len());
        let mut instance = Self {
            item_count: goods.len(),
            goods,
            resources: resources(tables),
            operations: Vec::new(),
            parents_first: Vec::new(),
            settings: Settings::new(settings),
            warehouse: Room::default(),
            goals: Goals::new(tables).into(),
            time_unit: time_unit(tables).0,
            frozen: frozen_periods(tables, &PINS, periods.len()),
            clock: None,
            periods,
        };
        let first_steps = instance.add_operations(tables);
        for row in tables.rows(&BOM).iter().filter(|row| row.number("quantity") > 0.0) {
            instance.link(
                first_steps[row.index("parent")],
                row.index("component"),
                row.number("quantity"),
            );
        }
        let links: Vec<_> = (instance.goods.iter().enumerate())
            .flat_map(|(parent, good)| {
                good.components.iter().map(move |&(component, _)| (parent, component))
            })
            .collect();
        instance.parents_first = parents_first(instance.goods.len(), &links).unwrap_or_default();
        for (at, row) in tables.rows(&RESOURCES).iter().enumerate() {
            instance.resources[at].initial_setup =
                row.given("initial_setup").and_then(|item| instance.operation_of(item, at));
        }
        instance.add_changeovers(tables);
        instance.add_pins(tables);
        let (capacity, held) =
            (instance.settings.warehouse_capacity, instance.goods.iter().map(Good::held));
        instance.warehouse = Room::new(tables, capacity, instance.periods.len(), held);
        let day_start = settings.map_or(0.0, |row| row.number("day_start"));
        instance.clock = Clock::new(tables, day_start);
        instance
    }

    /// Returns by item the good that its first step makes.
    fn add_operations(&mut self, tables: &Tables) -> Vec<usize> {
        let (items, step) = (tables.rows(&ITEMS), |row: &Row| row.number("route_step"));
        let mut rows: Vec<(usize, &Row)> = tables.rows(&OPERATIONS).iter().enumerate().collect();
        rows.sort_by(|(_, a), (_, b)| {
            a.index("item").cmp(&b.index("item")).then(step(b).total_cmp(&step(a)))
        });
        let mut first_steps: Vec<usize> = (0..self.item_count).collect();
        for (at, &(position, row)) in rows.iter().enumerate() {
            let (item, resource) = (row.index("item"), row.index("resource"));
            if at > 0 && rows[at - 1].1.index("item") == item && step(rows[at - 1].1) != step(row) {
                self.goods.push(self.goods[item].after_step(step(row)));
                let later = std::mem::replace(&mut first_steps[item], self.goods.len() - 1);
                self.link(later, first_steps[item], 1.0);
            }
            let good = first_steps[item];
            self.goods[good].initial_stock += row.number("initial_wip");
            self.goods[good].operations.push(at);
            self.operations.push(Operation {
                item,
                good,
                resource,
                place: self.resources[resource].operations.len(),
                row: position,
                unit_time: row.number("unit_time"),
                unit_cost: row.number("unit_cost"),
                min_lot: row.optional("min_lot").unwrap_or_else(|| items[item].number("min_lot")),
                wear: row.number("wear"),
                setup: Changeover {
                    time: row.number("setup_time"),
                    cost: row.number("setup_cost"),
                },
                lot_pins: BTreeMap::new(),
                position_pins: BTreeMap::new(),
            });
            self.resources[resource].operations.push(at);
        }
        first_steps
    }

    fn link(&mut self, parent: usize, component: usize, quantity: f64) {
        let add = |links: &mut Vec<(usize, f64)>, other: usize| match links
            .iter_mut()
            .find(|link| link.0 == other)
        {
            Some(link) => link.1 += quantity,
            None => links.push((other, quantity)),
        };
        add(&mut self.goods[parent].components, component);
        add(&mut self.goods[component].parents, parent);
    }

    fn add_changeovers(&mut self, tables: &Tables) {
        for (row, at) in listed_changeovers(tables, self.resources.len()) {
            let ends = ["from_item", "to_item"].map(|it| self.operation_of(row.index(it), at));
            let [Some(from), Some(to)] = ends else { continue };
            let (resource, operations) = (&mut self.resources[at], &self.operations);
            if resource.changeovers.is_empty() {
                let usual: Vec<_> =
                    resource.operations.iter().map(|&to| operations[to].setup).collect();
                resource.changeovers = usual.repeat(usual.len());
            }
            resource.changeovers
                [operations[from].place * resource.operations.len() + operations[to].place]
                .amend(row);
        }
    }

    fn add_pins(&mut self, tables: &Tables) {
        for row in tables.rows(&PINS) {
            let (item, word) = (row.index("item"), row.text("decision"));
            let operation = row.given("resource").and_then(|at| self.operation_of(item, at));
            let pins = match operation {
                Some(at) if word == LOT.word => {
                    self.resources[row.index("resource")].has_lot_pins = true;
                    &mut self.operations[at].lot_pins
                }
                Some(at) if word == POSITION.word => &mut self.operations[at].position_pins,
                None if word == PURCHASE.word => &mut self.goods[item].purchase_pins,
                _ => continue,
            };
            pins.insert(row.index("period"), row.number("quantity"));
        }
    }
}

impl Settings {
    fn new(row: Option<&Row>) -> Self {
        let text = |column: &str| row.map_or("", |row| row.text(column));
        let limit =
            |column: &str| row.and_then(|row| row.optional(column)).unwrap_or(f64::INFINITY);
        Self {
            allows_final_backlog: text("final_backlog") == "allowed",
            allows_final_surplus: text("final_surplus") != "forbidden",
            warehouse_capacity: limit("warehouse_capacity"),
            streams_lots: text("lot_transfer") == "streaming",
            repeats_lots: text("repeat_lots") != "no",
            most_lots: limit("max_lots_per_period") as usize,
            most_changeovers: limit("max_changeovers_per_period") as usize,
        }
    }
}

impl Good {
    fn held(&self) -> Held {
        let outflows = self.demand.iter().zip(&self.receipts).map(|(due, received)| due - received);
        Held {
            left: left_after(self.initial_stock, outflows),
            safety_stock: self.safety_stock.clone(),
        }
    }

    fn plain(name: String, holding_cost: f64, is_whole: bool, periods: usize) -> Self {
        Self {
            name,
            holding_cost,
            initial_stock: 0.0,
            initial_backlog: 0.0,
            backlog_cost: None,
            purchase_price: None,
            min_purchase: 0.0,
            is_whole,
            demand: vec![0.0; periods],
            receipts: vec![0.0; periods],
            safety_stock: vec![0.0; periods],
            operations: Vec::new(),
            components: Vec::new(),
            parents: Vec::new(),
            purchase_pins: BTreeMap::new(),
        }
    }

    fn after_step(&self, step: f64) -> Self {
        let name = format!("{} after step {step}", self.name);
        Self::plain(name, self.holding_cost, self.is_whole, self.demand.len())
    }
}

fn items(tables: &Tables, periods: usize) -> Vec<Good> {
    let [demand, receipts] =
        [&DEMAND, &RECEIPTS].map(|it| tables.by_period(it, "item", "quantity"));
    let item = |((row, mut demand), receipts): ((&Row, Vec<f64>), Vec<f64>)| {
        demand[0] += row.number("initial_backlog");
        let name = row.text("item").to_owned();
        Good {
            initial_stock: row.number("initial_stock"),
            initial_backlog: row.number("initial_backlog"),
            backlog_cost: row.optional("backlog_cost"),
            purchase_price: row.optional("purchase_price"),
            min_purchase: row.optional("purchase_price").map_or(0.0, |_| row.number("min_lot")),
            demand,
            receipts,
            safety_stock: safety_stocks(row, periods),
            ..Good::plain(name, row.number("holding_cost"), row.is_yes("whole_units"), 0)
        }
    };
    tables.rows(&ITEMS).iter().zip(demand).zip(receipts).map(item).collect()
}

fn resources(tables: &Tables) -> Vec<Resource> {
    let resource = |(row, capacity): (&Row, Vec<f64>)| Resource {
        name: row.text("resource").to_owned(),
        capacity,
        operations: Vec::new(),
        changeovers: Vec::new(),
        initial_setup: None,
        carries_setups: row.text("setup_carry_over") != "no",
        idle_loses_setup: row.is_yes("idle_loses_setup"),
        idle_cost: row.number("idle_cost"),
        maintenance: None,
        has_lot_pins: false,
    };
    let capacities = tables.by_period(&CAPACITY, "resource", "time");
    let mut resources: Vec<_> =
        tables.rows(&RESOURCES).iter().zip(capacities).map(resource).collect();
    for row in tables.rows(&MAINTENANCE) {
        let wear_limit = row.number("wear_limit");
        resources[row.index("resource")].maintenance = Some(Maintenance {
            wear_limit,
            initial_wear: row.number("initial_wear"),
            time: row.number("time"),
            cost: row.number("cost"),
            restores: row.optional("restores").map_or(wear_limit, |step| step.min(wear_limit)),
            keeps_setup: row.text("keeps_setup") != "no",
            overlaps_changeover: row.is_yes("during_changeover"),
        });
    }
    resources
}
