//! What age does to an item.

use super::Item;
use crate::production::schema::{AGEING, ITEMS, RECEIPTS};
use crate::tables::{Row, Tables};

/// A lot that has shrunk below this share has expired. That keeps the largest useful lot finite.
const LEAST_SHARE_LEFT: f64 = 1e-3;

#[derive(Clone, Debug)]
pub struct Ageing {
    /// From 0. The last one also holds all older units, unless they expire there.
    pub ages: Vec<Age>,
    pub expires: bool,
    /// `None` if nothing may be thrown away before it expires.
    pub disposal_cost: Option<f64>,
    /// By period, each with its age.
    pub receipts: Vec<Vec<(usize, f64)>>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Age {
    /// For each unit that is used.
    pub extra_cost: f64,
    /// The same, with its resource.
    pub extra_time: Option<(usize, f64)>,
    /// The share of what is left at the end of a period. It is 1 where units expire.
    pub loss: f64,
}

impl Ageing {
    pub fn oldest(&self) -> usize {
        self.ages.len() - 1
    }

    pub fn at(&self, age: usize) -> Age {
        self.ages[age.min(self.oldest())]
    }

    /// The most periods after its arrival in which a unit can be used, and the least share of a
    /// lot that is left by then.
    pub fn reach(&self, periods: usize) -> (usize, f64) {
        let losses = (0..periods).map(|age| self.at(age).loss);
        losses
            .take_while(|&loss| loss < 1.0)
            .fold((0, 1.0), |(age, left), loss| (age + 1, left * (1.0 - loss)))
    }
}

pub(super) fn add_ageing(tables: &Tables, items: &mut [Item]) {
    let [steps, receipts] = [&AGEING, &RECEIPTS].map(|schema| {
        let mut rows = vec![Vec::new(); items.len()];
        tables.rows(schema).iter().for_each(|row| rows[row.index("item")].push(row));
        rows
    });
    for (at, (item, row)) in items.iter_mut().zip(tables.rows(&ITEMS)).enumerate() {
        item.ageing = ageing(item, row, &steps[at], &receipts[at]);
    }
}

fn ageing(item: &Item, row: &Row, steps: &[&Row], receipts: &[&Row]) -> Option<Ageing> {
    let (periods, age_in) = (item.demand.len(), |row: &Row| row.number("age") as usize);
    // What expires just as the horizon ends matters only if some stock must remain.
    let lasts_from = |(period, age): (usize, usize)| {
        age + periods - period + usize::from(item.safety_stock[periods - 1] > 0.0)
    };
    let starts = receipts.iter().map(|row| (row.index("period"), age_in(row))).chain([(0, 0)]);
    let needed_life = starts.map(lasts_from).max()?;
    let life = row.optional("shelf_life");
    let disposal_cost =
        row.optional("disposal_cost").filter(|_| life.is_some() || !steps.is_empty());
    let age = |age: usize| {
        let step = steps.iter().filter(|row| age_in(row) <= age).max_by_key(|row| age_in(row));
        step.map_or_else(Age::default, |row| Age {
            extra_cost: row.number("extra_cost"),
            extra_time: row.given("resource").map(|resource| (resource, row.number("extra_time"))),
            loss: row.number("loss"),
        })
    };
    let mut left = 1.0;
    let last_age = (0..needed_life).find(|&at| {
        left *= 1.0 - age(at).loss;
        left < LEAST_SHARE_LEFT || (life == Some((at + 1) as f64) && at + 1 < needed_life)
    });
    if last_age.is_none() && steps.is_empty() && disposal_cost.is_none() {
        return None;
    }
    let oldest = last_age.or(steps.iter().map(|row| age_in(row)).max()).unwrap_or(0);
    let mut ages: Vec<Age> = (0..=oldest).map(age).collect();
    last_age.into_iter().for_each(|at| ages[at].loss = 1.0);
    let mut by_period = vec![Vec::new(); periods];
    for row in receipts {
        by_period[row.index("period")].push((age_in(row).min(oldest), row.number("quantity")));
    }
    Some(Ageing { ages, expires: last_age.is_some(), disposal_cost, receipts: by_period })
}
