//! What a plan of any kind makes, buys and takes from stock, period by period.

use super::Factory;
use crate::engine::snapped;
use crate::factory::schema::{LOT, PURCHASE, PURCHASES, WITHDRAWALS};
use crate::report::Subject;
use crate::tables::{Row, Sheet, Tables};

#[derive(Clone, Debug, Default)]
pub struct Releases {
    pub orders: Vec<Order>,
    pub withdrawals: Vec<Withdrawal>,
}

/// A lot, or without a resource a purchase.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Order {
    pub item: usize,
    pub resource: Option<usize>,
    pub period: usize,
    pub quantity: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Purchase {
    pub item: usize,
    pub period: usize,
    pub quantity: f64,
}

/// Units of one age that leave a perishable item's stock, or that its lots bring in.
#[derive(Clone, Copy, Debug)]
pub struct Withdrawal {
    pub item: usize,
    pub period: usize,
    pub age: usize,
    pub used: f64,
    pub discarded: f64,
    /// Only of an item that takes its age from its components.
    pub made: f64,
}

/// Without the noise that arithmetic on amounts of this size leaves.
pub fn rounded(quantity: f64, size: f64) -> f64 {
    snapped(quantity, 1e4, 1e-10 * size)
}

impl Order {
    pub fn subject(&self, factory: &Factory) -> Subject {
        let item = factory.items[self.item].step_of.unwrap_or(self.item);
        let subject = Subject::new(if self.resource.is_some() { LOT.word } else { PURCHASE.word })
            .with("item", &factory.items[item].name);
        let subject = self
            .resource
            .iter()
            .fold(subject, |subject, &at| subject.with("resource", &factory.resources[at].name));
        subject.with("period", &factory.periods[self.period])
    }

    /// Where a violation is.
    pub fn place(&self, factory: &Factory) -> String {
        let (item, period) = (&factory.items[self.item].name, &factory.periods[self.period]);
        match self.resource {
            Some(at) => format!("{item} on {} in period {period}", factory.resources[at].name),
            None => format!("the purchase of {item} in period {period}"),
        }
    }
}

impl Purchase {
    pub fn order(&self) -> Order {
        Order { item: self.item, resource: None, period: self.period, quantity: self.quantity }
    }

    pub fn all_in(tables: &Tables) -> Vec<Self> {
        let purchase = |row: &Row| Self {
            item: row.index("item"),
            period: row.index("period"),
            quantity: row.number("quantity"),
        };
        tables.rows(&PURCHASES).iter().map(purchase).collect()
    }

    pub fn sheet(factory: &Factory, purchases: &[Self]) -> Sheet {
        let row = |it: &Self| {
            let (item, period) = (&factory.items[it.item].name, &factory.periods[it.period]);
            vec![item.into(), period.into(), it.quantity.into()]
        };
        Sheet::of(&PURCHASES, purchases.iter().map(row))
    }
}

impl Withdrawal {
    pub fn all_in(tables: &Tables) -> Vec<Self> {
        let withdrawal = |row: &Row| Self {
            item: row.index("item"),
            period: row.index("period"),
            age: row.number("age") as usize,
            used: row.number("used"),
            discarded: row.number("discarded"),
            made: row.number("made"),
        };
        tables.rows(&WITHDRAWALS).iter().map(withdrawal).collect()
    }

    pub fn sheet(factory: &Factory, withdrawals: &[Self]) -> Sheet {
        let row = |it: &Self| {
            vec![
                (&factory.items[it.item].name).into(),
                (&factory.periods[it.period]).into(),
                (it.age as f64).into(),
                it.used.into(),
                it.discarded.into(),
                (it.made != 0.0).then_some(it.made).into(),
            ]
        };
        Sheet::of(&WITHDRAWALS, withdrawals.iter().map(row))
    }
}
