//! What an item's stock on a lot state costs, with a penalty for what it lacks.

use super::LotState;
use crate::factory::model::Cost;
use crate::factory::rotation::Rotation;
use crate::production::methods::plant::Plant;

/// What a unit of an item's stock costs in one period.
#[derive(Clone, Copy, Default)]
pub(super) struct Rates {
    pub holding: f64,
    pub backlog: f64,
    disposal: f64,
    /// Below this, each unit breaks a rule.
    pub floor: f64,
}

impl Rates {
    /// By item, and within it from the opening stock to the last period's.
    pub fn all(plant: &Plant) -> Vec<Self> {
        let (instance, mut rates) = (plant.instance, Vec::new());
        for (at, item) in instance.items.iter().enumerate() {
            rates.push(Self::default());
            let mut demand = 0.0;
            rates.extend((0..plant.periods).map(|period| {
                demand += item.demand[period];
                let most_late = demand.min(item.most_late(period)) + item.safety_stock[period];
                let [holding, backlog, disposal] = [Cost::Holding, Cost::Backlog, Cost::Disposal]
                    .map(|cost| instance.cost(cost(at), period));
                Self {
                    holding,
                    backlog,
                    disposal,
                    floor: if instance.may_be_late(item, period) { -most_late } else { 0.0 },
                }
            }));
        }
        rates
    }
}

impl LotState<'_> {
    pub(super) fn stock_cost(&self, at: usize) -> f64 {
        let (plant, item, usual_need) =
            (self.plant, &self.plant.instance.items[at], self.plant.usual_need[at]);
        let (stocks, rates, dust) =
            (&self.stock[self.stock_of(at)], &self.rates[self.stock_of(at)], 1e-6 * usual_need);
        let cost = |(&stock, rates): (&f64, &Rates)| {
            if stock >= -dust {
                return rates.holding * stock;
            }
            let violation = (rates.floor - stock - dust).max(0.0) / usual_need;
            self.severities[at]
                * plant.dearest_lot
                * (f64::from(violation > 0.0) + 10.0 * violation)
                - rates.backlog * stock
        };
        let Some(mut rotation) = Rotation::new(item) else {
            return stocks.iter().zip(rates).map(cost).sum();
        };
        // The lot state's stocks know nothing of waste, but their steps show what the parents take.
        let mut used_before = item.initial_stock - stocks[0];
        let of_period = |(period, required): (usize, f64)| {
            let (arrived, rates) = (plant.arriving(at, period, &self.lots), &rates[period + 1]);
            let used =
                stocks[period] + arrived + item.receipts[period] - required - stocks[period + 1];
            rotation.open(period, arrived, used + std::mem::take(&mut used_before));
            let outcome = rotation.close();
            let stock = outcome.on_hand - rotation.owed - item.safety_stock[period];
            let left_over = if period + 1 == plant.periods { stock.max(0.0) } else { 0.0 };
            cost((&stock, rates))
                + outcome.extra_cost
                + rates.disposal * (outcome.waste + left_over)
        };
        cost((&stocks[0], &rates[0])) + item.requirements().enumerate().map(of_period).sum::<f64>()
    }
}
