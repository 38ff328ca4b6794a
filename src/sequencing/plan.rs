//! A sequencing plan and its tables.

use super::Instance;
use super::schema::{ACTIVITIES, LOTS, POSITIONS};
use crate::factory::model::{Order, Purchase, Releases, Withdrawal};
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
    pub(super) withdrawals: Vec<Withdrawal>,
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

    /// What its runs and purchases come to in each period, without runs that cannot be.
    pub(super) fn releases(&self, instance: &Instance) -> Releases {
        let runs =
            self.activities.iter().filter_map(Activity::lot).filter_map(|(lot, quantity)| {
                let item = instance.operations[instance.operation_of(lot.item, lot.resource)?].good;
                Some(Order { item, resource: Some(lot.resource), period: lot.period, quantity })
            });
        let mut orders: Vec<Order> =
            runs.chain(self.purchases.iter().map(Purchase::order)).collect();
        let key = |it: &Order| (it.resource.is_none(), it.period, it.resource, it.item);
        orders.retain(|it| it.quantity != 0.0);
        orders.sort_by_key(key);
        orders.dedup_by(|next, kept| {
            let adds_up = key(next) == key(kept) && next.quantity.min(kept.quantity) > 0.0;
            kept.quantity += if adds_up { next.quantity } else { 0.0 };
            adds_up
        });
        Releases { orders, withdrawals: self.withdrawals.clone() }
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
        Self {
            activities: in_order(tables.rows(&ACTIVITIES).iter().map(activity).collect()),
            lots: by_lot(&LOTS, "quantity"),
            positions: by_lot(&POSITIONS, "position"),
            purchases: Purchase::all_in(tables),
            withdrawals: Withdrawal::all_in(tables),
        }
    }

    pub(super) fn sheets(&self, instance: &Instance) -> Vec<Sheet> {
        let item = |at: usize| Cell::from(&instance.items[at].name);
        let resource = |at: usize| Cell::from(&instance.machines[at].name);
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
        vec![
            Sheet::of(&ACTIVITIES, self.activities.iter().map(activity)),
            Sheet::of(&LOTS, self.lots.iter().map(lot)),
            Sheet::of(&POSITIONS, self.positions.iter().map(lot)),
            Purchase::sheet(instance, &self.purchases),
            Withdrawal::sheet(instance, &self.withdrawals),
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
