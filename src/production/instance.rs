//! A production instance, with things numbered in the order of their tables.

use super::schema::{CAPACITY, DEMAND, ITEMS, OPERATIONS, PERIODS, PINS, RESOURCES};
use crate::kind::pins;
use crate::tables::{Row, Tables};
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub(super) periods: Vec<String>,
    pub(super) items: Vec<Item>,
    pub(super) resources: Vec<Resource>,
    /// By period.
    pub(super) frozen: Vec<bool>,
}

#[derive(Clone, Debug)]
pub(super) struct Item {
    pub name: String,
    pub holding_cost: f64,
    pub initial_stock: f64,
    /// `None` if the item may never be late.
    pub backlog_cost: Option<f64>,
    pub demand: Vec<f64>,
    /// At the end of each period.
    pub safety_stock: Vec<f64>,
    /// Quantities by period and resource.
    pub pins: BTreeMap<(usize, usize), f64>,
    /// Alternatives, each on another resource.
    pub operations: Vec<Operation>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Operation {
    pub resource: usize,
    pub unit_time: f64,
    pub setup_time: f64,
    pub setup_cost: f64,
    pub unit_cost: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Resource {
    pub name: String,
    /// `None` if the capacity is hard.
    pub overtime_cost: Option<f64>,
    pub capacity: Vec<f64>,
}

impl Instance {
    pub(super) fn new(tables: &Tables) -> Self {
        let item = |(row, demand): (&Row, Vec<f64>)| Item {
            name: row.text("item").to_owned(),
            holding_cost: row.number("holding_cost"),
            initial_stock: row.number("initial_stock"),
            backlog_cost: row.optional("backlog_cost"),
            safety_stock: built_up(
                row.number("safety_stock"),
                row.number("safety_buildup"),
                demand.len(),
            ),
            demand,
            pins: BTreeMap::new(),
            operations: Vec::new(),
        };
        let demand = tables.by_period(&DEMAND, "item", "quantity");
        let mut items: Vec<Item> = tables.rows(&ITEMS).iter().zip(demand).map(item).collect();
        for row in tables.rows(&OPERATIONS) {
            items[row.index("item")].operations.push(Operation {
                resource: row.index("resource"),
                unit_time: row.number("unit_time"),
                setup_time: row.number("setup_time"),
                setup_cost: row.number("setup_cost"),
                unit_cost: row.number("unit_cost"),
            });
        }
        for row in tables.rows(&PINS).iter().filter(|row| row.text("decision") != pins::FREEZE) {
            items[row.index("item")]
                .pins
                .insert((row.index("period"), row.index("resource")), row.number("quantity"));
        }
        let resource = |(row, capacity): (&Row, Vec<f64>)| Resource {
            name: row.text("resource").to_owned(),
            overtime_cost: row.optional("overtime_cost"),
            capacity,
        };
        let capacity = tables.by_period(&CAPACITY, "resource", "time");
        let resources = tables.rows(&RESOURCES).iter().zip(capacity).map(resource).collect();
        let periods = tables.names(&PERIODS);
        Self {
            frozen: pins::frozen_periods(tables, &PINS, periods.len()),
            periods,
            items,
            resources,
        }
    }

    /// The quantity that a pin or a freeze gives this lot.
    pub(super) fn pin(&self, item: &Item, resource: usize, period: usize) -> Option<f64> {
        item.pins.get(&(period, resource)).copied().or(self.frozen[period].then_some(0.0))
    }
}

fn built_up(level: f64, steps: f64, periods: usize) -> Vec<f64> {
    (1..=periods)
        .map(|step| if step as f64 >= steps { level } else { level * step as f64 / steps })
        .collect()
}

impl Item {
    /// By period: the demand, and what the safety stock grows by.
    pub fn requirements(&self) -> impl Iterator<Item = f64> {
        let before = [0.0].iter().chain(&self.safety_stock);
        self.demand
            .iter()
            .zip(self.safety_stock.iter().zip(before))
            .map(|(demand, (level, before))| demand + (level - before))
    }

    pub fn operation_on(&self, resource: usize) -> Option<&Operation> {
        self.operations.iter().find(|operation| operation.resource == resource)
    }
}
