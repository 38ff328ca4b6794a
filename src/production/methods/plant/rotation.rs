//! A perishable stock that is used oldest first, for methods that plan without an LP.

use super::{Plant, rounded_down, rounded_up};
use crate::production::instance::{Ageing, Item};

pub struct Rotation<'a> {
    item: &'a Item,
    ageing: &'a Ageing,
    /// By age.
    stock: Vec<f64>,
    pub owed: f64,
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
        Some(Self { item, ageing, stock, owed: 0.0 })
    }

    /// Takes in the period's receipts and these good units, and notes what the period needs.
    pub fn open(&mut self, period: usize, arrived: f64, used: f64) {
        self.ageing.receipts[period].iter().for_each(|&(age, units)| self.stock[age] += units);
        self.stock[0] += arrived;
        self.owed += used + self.item.demand[period];
    }

    /// The fresh units that it lacks to serve everything and keep the safety stock.
    fn lack(&self, period: usize) -> f64 {
        let (mut needed, mut kept) = (self.owed, 0.0);
        for (&units, age) in self.stock.iter().zip(&self.ageing.ages).rev() {
            kept += (units - needed).max(0.0) * (1.0 - age.loss);
            needed = (needed - units).max(0.0);
        }
        needed
            + (self.item.safety_stock[period] - kept).max(0.0)
                / (1.0 - self.ageing.ages[0].loss).max(1e-3)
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

impl Plant<'_> {
    /// The good units that reach an item's stock in a period, of these quantities by slot.
    pub fn arriving(&self, at: usize, period: usize, quantities: &[f64]) -> f64 {
        let item = &self.instance.items[at];
        let slots = period
            .checked_sub(item.lead_time)
            .into_iter()
            .flat_map(|start| self.slots_in(at, start));
        item.good_share * slots.map(|slot| quantities[slot]).sum::<f64>()
    }

    /// By period, what a perishable item must start besides these quantities. `start` gets a period
    /// and its lack, and says how much is started then.
    pub fn fresh_needs(
        &self,
        at: usize,
        quantities: &mut [f64],
        start: impl Fn(usize, f64, &mut [f64]) -> f64,
    ) -> Option<Vec<f64>> {
        let item = &self.instance.items[at];
        let (mut rotation, mut needs) = (Rotation::new(item)?, vec![0.0; self.periods]);
        for (period, used) in self.used_of(at, quantities).into_iter().enumerate() {
            rotation.open(period, self.arriving(at, period, quantities), used);
            let lack = rotation.lack(period) / item.good_share;
            if let Some(first) =
                period.checked_sub(item.lead_time).filter(|_| lack > 1e-9 * self.usual_need[at])
            {
                needs[first] = start(first, lack, quantities);
                rotation.stock[0] += item.good_share * needs[first];
            }
            rotation.close();
        }
        Some(needs)
    }

    /// Makes or buys anew, just in time, whatever of an item's lots is gone before it is needed.
    pub fn replace_waste(&self, at: usize, quantities: &mut [f64]) {
        let item = &self.instance.items[at];
        self.fresh_needs(at, quantities, |period, lack, quantities| {
            let free = self.slots_in(at, period).filter(|&slot| self.slots[slot].is_free());
            let Some(slot) = free
                .reduce(|best, next| if quantities[next] > quantities[best] { next } else { best })
            else {
                return 0.0;
            };
            let size =
                rounded_up(item, quantities[slot] + lack).min(rounded_down(item, item.sizes.most));
            size - std::mem::replace(&mut quantities[slot], size)
        });
    }
}
