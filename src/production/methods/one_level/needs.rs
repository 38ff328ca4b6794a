//! What is left to plan once the opening stock and the pinned lots are counted. Methods plan only
//! this.

use crate::factory::model::Item;
use crate::production::methods::residual_capacity::pinned_lots;
use crate::production::{Instance, Lot, Plan};
use crate::report::tolerance;

pub(super) struct Needs {
    /// Lots that meet these on time make a valid plan.
    pub by_period: Vec<f64>,
    /// Of the pinned lots, and of holding the stock that no plan can avoid.
    pub fixed_cost: f64,
    /// Where a pinned lot can clear a backlog, needs by period would overstate the cost. This is
    /// then the amount made so far at which each period has neither stock nor backlog.
    pub balanced_at: Option<Vec<f64>>,
}

impl Needs {
    pub fn of(item: &Item) -> Self {
        let mut fixed_cost = item.holding_cost * item.safety_stock.iter().sum::<f64>();
        let mut receipts = vec![0.0; item.demand.len()];
        for (operation, period, quantity) in pinned_lots(item) {
            fixed_cost += operation.setup_cost + operation.unit_cost * quantity;
            receipts[period] += quantity;
        }
        let (mut stock, mut received, mut needed) = (item.initial_stock, 0.0, 0.0);
        let (mut by_period, mut stocks) = (Vec::new(), Vec::new());
        for (required, receipt) in item.requirements().zip(receipts) {
            received += receipt;
            let short = required - (stock + receipt);
            // A stock of 0.3 covers 0.1 and 0.2, though binary arithmetic says otherwise.
            let is_short = short > 1e-12 * item.initial_stock.max(1.0) + tolerance(received);
            stock = if is_short { 0.0 } else { -short };
            by_period.push(if is_short { short } else { 0.0 });
            needed += by_period[by_period.len() - 1];
            stocks.push((needed, stock.max(0.0)));
        }
        let is_uneven = item.backlog_cost.is_some()
            && stocks.iter().any(|&(needed, stock)| needed > 0.0 && stock > 0.0);
        let unavoidable = |&(needed, stock): &(f64, f64)| {
            if is_uneven { (stock - needed).max(0.0) } else { stock }
        };
        fixed_cost += item.holding_cost * stocks.iter().map(unavoidable).sum::<f64>();
        let balanced_at = is_uneven
            .then(|| stocks.iter().map(|(needed, stock)| (needed - stock).max(0.0)).collect());
        Self { by_period, fixed_cost, balanced_at }
    }

    pub fn total(&self) -> f64 {
        self.by_period.iter().sum()
    }
}

/// The lots of a plan that no pin decides.
pub(super) fn free_lots<'a>(
    instance: &'a Instance,
    plan: &'a Plan,
) -> impl Iterator<Item = &'a Lot> {
    plan.lots
        .iter()
        .filter(|lot| instance.pin(&instance.items[lot.item], lot.resource, lot.period).is_none())
}
