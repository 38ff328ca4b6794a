//! A reprocessing plan and its tables. Quantities are floats so that the checker can see, and
//! reject, ones that are not whole.

use super::Instance;
use super::instance::Packing;
use super::schema::{ISSUES, LOADS, ORDERS, WASHES};
use crate::tables::{Cell, Row, Sheet, Tables};

#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    pub(super) orders: Vec<Order>,
    pub(super) loads: Vec<Loads>,
    pub(super) washes: Vec<Wash>,
    pub(super) issues: Vec<Issue>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Order {
    pub device: usize,
    pub period: usize,
    pub quantity: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Loads {
    pub programme: usize,
    pub period: usize,
    pub count: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Wash {
    pub device: usize,
    pub period: usize,
    pub programme: usize,
    pub packing: Packing,
    pub quantity: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Issue {
    pub device: usize,
    pub period: usize,
    pub packing: Packing,
    /// For unprotected units only.
    pub age: Option<f64>,
    pub quantity: f64,
}

impl Plan {
    pub(super) fn from_tables(tables: &Tables) -> Self {
        let place = |row: &Row| (row.index("device"), row.index("period"), row.number("quantity"));
        let packing = |row: &Row| Packing::BOTH[row.index("packing")];
        let order = |row: &Row| {
            let (device, period, quantity) = place(row);
            Order { device, period, quantity }
        };
        let loads = |row: &Row| Loads {
            programme: row.index("programme"),
            period: row.index("period"),
            count: row.number("count"),
        };
        let wash = |row: &Row| {
            let (device, period, quantity) = place(row);
            Wash {
                device,
                period,
                programme: row.index("programme"),
                packing: packing(row),
                quantity,
            }
        };
        let issue = |row: &Row| {
            let (device, period, quantity) = place(row);
            Issue { device, period, packing: packing(row), age: row.optional("age"), quantity }
        };
        Self {
            orders: tables.rows(&ORDERS).iter().map(order).collect(),
            loads: tables.rows(&LOADS).iter().map(loads).collect(),
            washes: tables.rows(&WASHES).iter().map(wash).collect(),
            issues: tables.rows(&ISSUES).iter().map(issue).collect(),
        }
    }

    pub(super) fn sheets(&self, instance: &Instance) -> Vec<Sheet> {
        let device = |at: usize| Cell::from(&instance.devices[at].name);
        let period = |at: usize| Cell::from(&instance.periods[at]);
        let programme = |at: usize| Cell::from(&instance.programmes[at].name);
        let order = |row: &Order| vec![device(row.device), period(row.period), row.quantity.into()];
        let loads =
            |row: &Loads| vec![programme(row.programme), period(row.period), row.count.into()];
        let wash = |row: &Wash| {
            let (packing, quantity) = (row.packing.name().into(), row.quantity.into());
            vec![
                device(row.device),
                period(row.period),
                programme(row.programme),
                packing,
                quantity,
            ]
        };
        let issue = |row: &Issue| {
            let (packing, quantity) = (row.packing.name().into(), row.quantity.into());
            vec![device(row.device), period(row.period), packing, row.age.into(), quantity]
        };
        vec![
            Sheet::of(&ORDERS, self.orders.iter().map(order)),
            Sheet::of(&LOADS, self.loads.iter().map(loads)),
            Sheet::of(&WASHES, self.washes.iter().map(wash)),
            Sheet::of(&ISSUES, self.issues.iter().map(issue)),
        ]
    }
}
