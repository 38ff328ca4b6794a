//! A production plan and its tables.

use super::Instance;
use super::schema::{CARRIED_SETUPS, LOT, LOTS, PURCHASE, PURCHASES, WITHDRAWALS};
use crate::engine::snapped;
use crate::report::Subject;
use crate::tables::{Row, Sheet, Tables};

#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    pub(super) lots: Vec<Lot>,
    pub(super) purchases: Vec<Purchase>,
    pub(super) carried: Vec<Carried>,
    pub(super) withdrawals: Vec<Withdrawal>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lot {
    pub item: usize,
    pub resource: usize,
    pub period: usize,
    pub quantity: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Purchase {
    pub item: usize,
    pub period: usize,
    pub quantity: f64,
}

/// A lot, or without a resource a purchase.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Order {
    pub item: usize,
    pub resource: Option<usize>,
    pub period: usize,
    pub quantity: f64,
}

/// A resource begins this period set up for this item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Carried {
    pub period: usize,
    pub resource: usize,
    pub item: usize,
}

/// Units of one age that leave a perishable item's stock.
#[derive(Clone, Copy, Debug)]
pub(super) struct Withdrawal {
    pub item: usize,
    pub period: usize,
    pub age: usize,
    pub used: f64,
    pub discarded: f64,
}

impl Order {
    pub fn subject(&self, instance: &Instance) -> Subject {
        let subject = Subject::new(if self.resource.is_some() { LOT.word } else { PURCHASE.word })
            .with("item", &instance.items[self.item].name);
        let subject = self
            .resource
            .iter()
            .fold(subject, |subject, &at| subject.with("resource", &instance.resources[at].name));
        subject.with("period", &instance.periods[self.period])
    }
}

impl Lot {
    pub fn order(&self) -> Order {
        Order {
            item: self.item,
            resource: Some(self.resource),
            period: self.period,
            quantity: self.quantity,
        }
    }

    /// What would save its setup.
    pub fn carried(&self) -> Carried {
        Carried { period: self.period, resource: self.resource, item: self.item }
    }
}

/// Without the noise that arithmetic on amounts of this size leaves.
pub(super) fn rounded(quantity: f64, size: f64) -> f64 {
    snapped(quantity, 1e4, 1e-10 * size)
}

impl Plan {
    /// A method's lots without the noise of its arithmetic, and the pinned ones, in order of time.
    pub(super) fn tidy(instance: &Instance, mut lots: Vec<Lot>) -> Self {
        let mut totals = vec![0.0; instance.items.len()];
        lots.iter().for_each(|lot| totals[lot.item] += lot.quantity);
        lots.iter_mut().for_each(|lot| lot.quantity = rounded(lot.quantity, totals[lot.item]));
        for (item, pins) in instance.items.iter().map(|item| &item.pins).enumerate() {
            lots.extend(pins.iter().map(|(&(period, resource), &quantity)| Lot {
                item,
                resource,
                period,
                quantity,
            }));
        }
        lots.retain(|lot| lot.quantity > 0.0);
        Self { lots, ..Self::default() }.in_order()
    }

    pub(super) fn orders(&self) -> impl Iterator<Item = Order> {
        let bought = |it: &Purchase| Order {
            item: it.item,
            resource: None,
            period: it.period,
            quantity: it.quantity,
        };
        self.lots.iter().map(Lot::order).chain(self.purchases.iter().map(bought))
    }

    pub(super) fn in_order(mut self) -> Self {
        self.lots.sort_by_key(Lot::carried);
        self.purchases.sort_by_key(|purchase| (purchase.period, purchase.item));
        self.carried.sort_by(Ord::cmp);
        self
    }

    pub(super) fn from_tables(tables: &Tables) -> Self {
        let lot = |row: &Row| Lot {
            item: row.index("item"),
            resource: row.index("resource"),
            period: row.index("period"),
            quantity: row.number("quantity"),
        };
        let purchase = |row: &Row| Purchase {
            item: row.index("item"),
            period: row.index("period"),
            quantity: row.number("quantity"),
        };
        let carried = |row: &Row| Carried {
            period: row.index("period"),
            resource: row.index("resource"),
            item: row.index("item"),
        };
        let withdrawal = |row: &Row| Withdrawal {
            item: row.index("item"),
            period: row.index("period"),
            age: row.number("age") as usize,
            used: row.number("used"),
            discarded: row.number("discarded"),
        };
        Self {
            withdrawals: tables.rows(&WITHDRAWALS).iter().map(withdrawal).collect(),
            lots: tables.rows(&LOTS).iter().map(lot).collect(),
            purchases: tables.rows(&PURCHASES).iter().map(purchase).collect(),
            carried: tables.rows(&CARRIED_SETUPS).iter().map(carried).collect(),
        }
    }

    pub(super) fn sheets(&self, instance: &Instance) -> Vec<Sheet> {
        let item = |at: usize| (&instance.items[at].name).into();
        let resource = |at: usize| (&instance.resources[at].name).into();
        let period = |at: usize| (&instance.periods[at]).into();
        let lot = |lot: &Lot| {
            vec![item(lot.item), resource(lot.resource), period(lot.period), lot.quantity.into()]
        };
        let purchase = |it: &Purchase| vec![item(it.item), period(it.period), it.quantity.into()];
        let carried = |it: &Carried| vec![resource(it.resource), period(it.period), item(it.item)];
        let withdrawal = |it: &Withdrawal| {
            vec![
                item(it.item),
                period(it.period),
                (it.age as f64).into(),
                it.used.into(),
                it.discarded.into(),
            ]
        };
        vec![
            Sheet::of(&LOTS, self.lots.iter().map(lot)),
            Sheet::of(&PURCHASES, self.purchases.iter().map(purchase)),
            Sheet::of(&CARRIED_SETUPS, self.carried.iter().map(carried)),
            Sheet::of(&WITHDRAWALS, self.withdrawals.iter().map(withdrawal)),
        ]
    }
}
