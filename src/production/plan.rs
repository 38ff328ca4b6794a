//! A production plan and its tables.

use super::Instance;
use super::schema::{CARRIED_SETUPS, LOTS};
use crate::factory::model::{Order, Purchase, Releases, Withdrawal, rounded};
use crate::tables::{Row, Sheet, Tables};

#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    pub(crate) lots: Vec<Lot>,
    pub(crate) purchases: Vec<Purchase>,
    pub(crate) carried: Vec<Carried>,
    pub(crate) withdrawals: Vec<Withdrawal>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lot {
    pub item: usize,
    pub resource: usize,
    pub period: usize,
    pub quantity: f64,
}

/// A resource begins this period set up for this item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Carried {
    pub period: usize,
    pub resource: usize,
    pub item: usize,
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

impl Plan {
    /// A method's lots without the noise of its arithmetic, and the pinned ones, in order of time.
    pub(crate) fn tidy(instance: &Instance, mut lots: Vec<Lot>) -> Self {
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

    pub(crate) fn orders(&self) -> impl Iterator<Item = Order> {
        self.lots.iter().map(Lot::order).chain(self.purchases.iter().map(Purchase::order))
    }

    pub(crate) fn releases(&self) -> Releases {
        Releases { orders: self.orders().collect(), withdrawals: self.withdrawals.clone() }
    }

    pub(crate) fn in_order(mut self) -> Self {
        self.lots.sort_by_key(Lot::carried);
        self.purchases.sort_by_key(|purchase| (purchase.period, purchase.item));
        self.carried.sort_by(Ord::cmp);
        self
    }

    pub(crate) fn from_tables(tables: &Tables) -> Self {
        let lot = |row: &Row| Lot {
            item: row.index("item"),
            resource: row.index("resource"),
            period: row.index("period"),
            quantity: row.number("quantity"),
        };
        let carried = |row: &Row| Carried {
            period: row.index("period"),
            resource: row.index("resource"),
            item: row.index("item"),
        };
        Self {
            withdrawals: Withdrawal::all_in(tables),
            lots: tables.rows(&LOTS).iter().map(lot).collect(),
            purchases: Purchase::all_in(tables),
            carried: tables.rows(&CARRIED_SETUPS).iter().map(carried).collect(),
        }
    }

    pub(crate) fn sheets(&self, instance: &Instance) -> Vec<Sheet> {
        let item = |at: usize| (&instance.items[at].name).into();
        let resource = |at: usize| (&instance.resources[at].name).into();
        let period = |at: usize| (&instance.periods[at]).into();
        let lot = |lot: &Lot| {
            vec![item(lot.item), resource(lot.resource), period(lot.period), lot.quantity.into()]
        };
        let carried = |it: &Carried| vec![resource(it.resource), period(it.period), item(it.item)];
        vec![
            Sheet::of(&LOTS, self.lots.iter().map(lot)),
            Purchase::sheet(instance, &self.purchases),
            Sheet::of(&CARRIED_SETUPS, self.carried.iter().map(carried)),
            Withdrawal::sheet(instance, &self.withdrawals),
        ]
    }
}
