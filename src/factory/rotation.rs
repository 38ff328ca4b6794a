//! A perishable stock that is used oldest first, for methods that plan without an LP.

use super::model::{Ageing, Item};

pub struct Rotation<'a> {
    item: &'a Item,
    ageing: &'a Ageing,
    /// By age.
    stock: Vec<f64>,
    pub owed: f64,
    /// The age at which lots arrive.
    age_of_lots: usize,
}

/// Of one period.
#[derive(Default)]
pub struct Outcome {
    pub extra_cost: f64,
    pub waste: f64,
    pub on_hand: f64,
}

impl<'a> Rotation<'a> {
    /// `None` if the item's age never matters.
    pub fn new(item: &'a Item) -> Option<Self> {
        let ageing = item.ageing.as_ref()?;
        let mut stock = vec![0.0; ageing.ages.len()];
        stock[0] = item.initial_stock;
        Some(Self { item, ageing, stock, owed: 0.0, age_of_lots: 0 })
    }

    /// The same, but lots are as old as their components can make them. So what it has is certain.
    pub fn cautious(item: &'a Item) -> Option<Self> {
        let fresh = Self::new(item)?;
        Some(Self { age_of_lots: fresh.ageing.oldest_made().unwrap_or(0), ..fresh })
    }

    /// Takes in the period's receipts and these good units, and notes what the period needs.
    pub fn open(&mut self, period: usize, arrived: f64, used: f64) {
        self.ageing.receipts[period].iter().for_each(|&(age, units)| self.stock[age] += units);
        self.stock[self.age_of_lots] += arrived;
        self.owed += used + self.item.demand[period];
    }

    pub fn add_fresh(&mut self, units: f64) {
        self.stock[self.age_of_lots] += units;
    }

    /// The fresh units that it lacks to serve everything and keep the safety stock.
    pub fn lack(&self, period: usize) -> f64 {
        let (mut needed, mut kept) = (self.owed, 0.0);
        for (&units, age) in self.stock.iter().zip(&self.ageing.ages).rev() {
            kept += (units - needed).max(0.0) * (1.0 - age.loss);
            needed = (needed - units).max(0.0);
        }
        needed
            + (self.item.safety_stock[period] - kept).max(0.0)
                / (1.0 - self.ageing.ages[self.age_of_lots].loss).max(1e-3)
    }

    pub fn close(&mut self) -> Outcome {
        let (mut outcome, oldest) = (Outcome::default(), self.ageing.oldest());
        for (at, age) in self.ageing.ages.iter().enumerate().rev() {
            let units = std::mem::take(&mut self.stock[at]);
            let used = units.min(self.owed).max(0.0);
            let kept = (units - used) * (1.0 - age.loss);
            self.owed -= used;
            self.stock[oldest.min(at + 1)] += kept;
            outcome.extra_cost += age.extra_cost * used;
            outcome.waste += units - used - kept;
            outcome.on_hand += kept;
        }
        outcome
    }
}
