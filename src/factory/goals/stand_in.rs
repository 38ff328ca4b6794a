//! The plant with other needs in place of its goals.

use super::{Lateness, Needs};
use crate::factory::model::{Cost, Factory, Item};

impl Factory {
    /// Without goals. There are needs for each item of the table.
    pub fn with_needs(&self, needs: Vec<Needs>) -> Self {
        let mut copy = Self { goals: Default::default(), ..self.clone() };
        let keeps_cost = |at: usize| needs[at].lateness == Lateness::AtOwnCost;
        copy.period_costs
            .retain(|(cost, _), _| !matches!(*cost, Cost::Backlog(at) if !keeps_cost(at)));
        copy.allows_final_backlog = needs.iter().any(|it| it.lateness != Lateness::Forbidden);
        for (item, needs) in copy.items.iter_mut().zip(needs) {
            item.receipts.iter_mut().zip(needs.receipts).for_each(|(own, more)| *own += more);
            (item.demand, item.safety_stock, item.closing_stock) =
                (needs.demand, needs.safety_stock, 0.0);
            (item.backlog_cost, item.most_late_share) = match needs.lateness {
                Lateness::Forbidden => (None, None),
                Lateness::AtOwnCost => (item.backlog_cost.or(Some(0.0)), None),
                Lateness::Priced(price) => (Some(price), None),
                Lateness::SafetyPriced(price) => (Some(price), Some(0.0)),
            };
        }
        copy
    }

    /// The most that making or buying one more unit of anything and keeping it is likely to cost.
    pub fn dearest_unit(&self) -> f64 {
        let cost = |item: &Item| {
            let made = item.operations.iter().map(|it| it.unit_cost + it.setup_cost);
            let bought = item.supplier.iter().map(|it| it.price + it.order_cost);
            made.chain(bought).fold(0.0, f64::max) + item.holding_cost * self.periods.len() as f64
        };
        self.items.iter().map(cost).fold(1.0, f64::max)
    }
}
