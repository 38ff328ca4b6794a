//! The stock of a perishable item by age, as a plan leaves it. In each period, lots and receipts
//! arrive, units are used or thrown away, and then a share of the rest is lost or expires.

use super::{DUST, Flows};
use crate::factory::model::{Ageing, Item, Withdrawal};

/// One period.
#[derive(Clone, Default)]
pub struct Shelf {
    /// By age: what is there once everything has arrived, what is used, and what is kept.
    pub available: Vec<f64>,
    pub used: Vec<f64>,
    pub kept: Vec<f64>,
    /// What lots and demand ask for, with the backlog, and what of that is not served.
    pub needed: f64,
    pub owed: f64,
    pub discarded: f64,
    pub lost: f64,
    pub expired: f64,
}

impl Shelf {
    pub fn waste(&self) -> f64 {
        self.discarded + self.lost + self.expired
    }

    pub fn on_hand(&self) -> f64 {
        self.kept.iter().sum()
    }

    /// Returns what it took of each age.
    fn take_oldest(&mut self, mut units: f64) -> Vec<f64> {
        let mut taken = vec![0.0; self.kept.len()];
        for (kept, taken) in self.kept.iter_mut().zip(&mut taken).rev() {
            *taken = units.min(*kept).max(0.0);
            (*kept, units) = (*kept - *taken, units - *taken);
        }
        taken
    }

    /// No more than is there.
    fn withdraw(&mut self, withdrawal: &Withdrawal, ageing: &Ageing) {
        let Some(age) = ageing.place_of(withdrawal.age) else { return };
        let used = withdrawal.used.min(self.kept[age]).max(0.0);
        let discarded = withdrawal.discarded.min(self.kept[age] - used).max(0.0);
        self.used[age] += used;
        self.discarded += discarded;
        self.kept[age] = (self.kept[age] - used - discarded).max(0.0);
    }

    fn close(&mut self, ageing: &Ageing) {
        for (kept, age) in self.kept.iter_mut().zip(&ageing.ages) {
            *(if age.loss < 1.0 { &mut self.lost } else { &mut self.expired }) += *kept * age.loss;
            *kept *= 1.0 - age.loss;
        }
    }
}

/// By period. The withdrawals are the item's own.
pub fn shelves(
    (item, ageing): (&Item, &Ageing),
    flows: &Flows,
    demand: &[f64],
    withdrawals: &[Withdrawal],
) -> Vec<Shelf> {
    let (mut stock, mut owed, mut due) = (vec![0.0; ageing.ages.len()], 0.0, 0.0);
    stock[0] = (item.initial_stock - flows.used_before).max(0.0);
    let mut stated = vec![Vec::new(); demand.len()];
    withdrawals.iter().for_each(|withdrawal| stated[withdrawal.period].push(withdrawal));
    let shelf = |(period, stated): (usize, Vec<&Withdrawal>)| {
        stock[0] += flows.arrived[period];
        for &(age, units) in flows.aged.get(period).into_iter().flatten() {
            let units = units.min(stock[0]);
            stock[0] -= units;
            stock[age] += units;
        }
        ageing.receipts[period].iter().for_each(|&(age, units)| stock[age] += units);
        due += flows.used[period] + demand[period];
        let mut shelf = Shelf {
            available: stock.clone(),
            used: vec![0.0; stock.len()],
            kept: stock.clone(),
            needed: owed + flows.used[period] + demand[period],
            ..Shelf::default()
        };
        if stated.is_empty() {
            shelf.used = shelf.take_oldest(shelf.needed);
        }
        stated.into_iter().for_each(|withdrawal| shelf.withdraw(withdrawal, ageing));
        owed = shelf.needed - shelf.used.iter().sum::<f64>();
        owed = if owed > DUST * due { owed } else { 0.0 };
        shelf.owed = owed;
        shelf.close(ageing);
        if period + 1 == demand.len() && ageing.disposal_cost.is_some() {
            let left_over = shelf.on_hand() - item.safety_stock[period];
            shelf.discarded += shelf.take_oldest(left_over).iter().sum::<f64>();
        }
        stock.fill(0.0);
        shelf
            .kept
            .iter()
            .enumerate()
            .for_each(|(age, units)| stock[ageing.oldest().min(age + 1)] += units);
        shelf
    };
    stated.into_iter().enumerate().map(shelf).collect()
}
