//! A sequencing plan and its tables.

use super::Instance;
use super::schema::{ACTIVITIES, LOTS, POSITIONS, PURCHASES};
use crate::tables::{Cell, Row, Sheet, TableSchema, Tables};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    /// By resource, period and start.
    pub(super) activities: Vec<Activity>,
    /// The runs summed up, as pins and edits name them.
    pub(super) lots: BTreeMap<Lot, f64>,
    pub(super) positions: BTreeMap<Lot, f64>,
    pub(super) purchases: Vec<Purchase>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Activity {
    pub resource: usize,
    pub period: usize,
    pub start: f64,
    pub end: f64,
    pub task: Task,
}

/// By items.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Task {
    Run {
        item: usize,
        quantity: f64,
    },
    Changeover {
        from: Option<usize>,
        to: usize,
    },
    Maintenance {
        steps: f64,
    },
    /// A run or a changeover in a file that names no item for it.
    Nameless,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Lot {
    pub period: usize,
    pub resource: usize,
    pub item: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Purchase {
    pub item: usize,
    pub period: usize,
    pub quantity: f64,
}

impl Activity {
    /// Of a run, with its quantity.
    pub fn lot(&self) -> Option<(Lot, f64)> {
        let Task::Run { item, quantity } = self.task else { return None };
        Some((Lot { period: self.period, resource: self.resource, item }, quantity))
    }
}

impl Plan {
    pub(super) fn new(activities: Vec<Activity>, purchases: Vec<Purchase>) -> Self {
        let mut plan = Self { activities: in_order(activities), purchases, ..Self::default() };
        for shift in
            plan.activities.chunk_by(|a, b| (a.resource, a.period) == (b.resource, b.period))
        {
            let before = plan.lots.len();
            for (lot, quantity) in shift.iter().filter_map(Activity::lot) {
                *plan.lots.entry(lot).or_default() += quantity;
                plan.positions.entry(lot).or_insert((plan.lots.len() - before) as f64);
            }
        }
        plan
    }

    /// What one resource does in one period.
    pub(super) fn shift(&self, resource: usize, period: usize) -> &[Activity] {
        let before = |key| self.activities.partition_point(|it| (it.resource, it.period) < key);
        &self.activities[before((resource, period))..before((resource, period + 1))]
    }

    pub(super) fn from_tables(tables: &Tables) -> Self {
        let activity = |row: &Row| Activity {
            resource: row.index("resource"),
            period: row.index("period"),
            start: row.number("start"),
            end: row.number("end"),
            task: match (row.text("activity"), row.given("item")) {
                ("maintenance", _) => {
                    Task::Maintenance { steps: row.optional("quantity").unwrap_or(1.0) }
                }
                ("run", Some(item)) => Task::Run { item, quantity: row.number("quantity") },
                (_, Some(to)) => Task::Changeover { from: row.given("from_item"), to },
                (_, None) => Task::Nameless,
            },
        };
        let by_lot = |schema: &TableSchema, column: &str| {
            let mut sums = BTreeMap::new();
            for row in tables.rows(schema) {
                let [period, resource, item] =
                    ["period", "resource", "item"].map(|it| row.index(it));
                *sums.entry(Lot { period, resource, item }).or_default() += row.number(column);
            }
            sums
        };
        let purchase = |row: &Row| Purchase {
            item: row.index("item"),
            period: row.index("period"),
            quantity: row.number("quantity"),
        };
        Self {
            activities: in_order(tables.rows(&ACTIVITIES).iter().map(activity).collect()),
            lots: by_lot(&LOTS, "quantity"),
            positions: by_lot(&POSITIONS, "position"),
            purchases: tables.rows(&PURCHASES).iter().map(purchase).collect(),
        }
    }

    pub(super) fn sheets(&self, instance: &Instance) -> Vec<Sheet> {
        let item = |at: usize| Cell::from(&instance.goods[at].name);
        let resource = |at: usize| Cell::from(&instance.resources[at].name);
        let period = |at: usize| Cell::from(&instance.periods[at]);
        let activity = |it: &Activity| {
            let (word, made, from, quantity) = match it.task {
                Task::Run { item, quantity } => ("run", Some(item), None, Some(quantity)),
                Task::Changeover { from, to } => ("changeover", Some(to), from, None),
                Task::Maintenance { steps } => ("maintenance", None, None, Some(steps)),
                Task::Nameless => ("run", None, None, None),
            };
            let names = [
                resource(it.resource),
                period(it.period),
                word.into(),
                made.map(item).into(),
                from.map(item).into(),
            ];
            names.into_iter().chain([it.start.into(), it.end.into(), quantity.into()]).collect()
        };
        let lot = |(lot, &figure): (&Lot, &f64)| {
            vec![item(lot.item), resource(lot.resource), period(lot.period), figure.into()]
        };
        let purchase = |it: &Purchase| vec![item(it.item), period(it.period), it.quantity.into()];
        vec![
            Sheet::of(&ACTIVITIES, self.activities.iter().map(activity)),
            Sheet::of(&LOTS, self.lots.iter().map(lot)),
            Sheet::of(&POSITIONS, self.positions.iter().map(lot)),
            Sheet::of(&PURCHASES, self.purchases.iter().map(purchase)),
        ]
    }
}

fn in_order(mut activities: Vec<Activity>) -> Vec<Activity> {
    activities.sort_by(|a, b| {
        (a.resource, a.period)
            .cmp(&(b.resource, b.period))
            .then((a.start + 0.0).total_cmp(&(b.start + 0.0)))
    });
    activities
}
