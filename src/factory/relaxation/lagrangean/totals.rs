//! The least and the most that a solution of the problem starts of each item.

use super::problem::Problem;
use crate::factory::model::Link;

impl Problem {
    /// Fills each item's `needs` and `max_total` from its other fields. They hold for this problem
    /// itself, whatever rules the kind has beyond it. A kind may put in both from those rules.
    pub fn net(&mut self) {
        let (periods, convertible) = (self.periods, self.convertible());
        // By item, what its parents take: for certain in each period, and at most in all.
        let mut uses = vec![(vec![0.0; periods], 0.0); self.items.len()];
        for at in self.parents_first.clone() {
            let (item, (certain, largest)) = (&mut self.items[at], &uses[at]);
            let (mut lack, mut covered) = (-item.initial_stock, 0.0);
            item.needs = vec![0.0; periods];
            for (period, used) in certain.iter().enumerate() {
                lack += item.requirements[period] + used - item.receipts[period];
                // The margin is for the noise of the sum, which would else call for a setup.
                if item.backlog_costs[period].is_infinite()
                    && lack > covered + 1e-9 * (1.0 + item.initial_stock.abs() + covered)
                    && let Some(start) = period.checked_sub(item.lead_time)
                {
                    item.needs[start] = (lack - covered) / item.good_share;
                    covered = lack;
                }
            }
            let required: f64 = item.requirements.iter().map(|units| units.max(0.0)).sum();
            item.max_total = (required + largest - item.initial_stock).max(0.0) / item.good_share
                + convertible[at];
            let item = &self.items[at];
            let is_bought = self.routes[item.routes.clone()].iter().any(|it| it.holds.is_empty());
            for link in self.components_of(at) {
                let (certain, largest) = &mut uses[link.item];
                *largest += link.quantity * item.max_total;
                for (period, need) in item.needs.iter().enumerate().filter(|_| !is_bought) {
                    certain[period.saturating_sub(link.periods_ahead)] += link.quantity * need;
                }
            }
        }
    }

    /// Every route that makes an item has the same.
    pub(super) fn components_of(&self, item: usize) -> &[Link] {
        let mut made = self.routes[self.items[item].routes.clone()].iter();
        made.find(|route| !route.holds.is_empty()).map_or(&[], |route| &route.components)
    }

    /// By item, what it can pay to start beyond any need, to use up components that are there anyway.
    fn convertible(&self) -> Vec<f64> {
        let mut convertible = vec![0.0; self.items.len()];
        for &at in self.parents_first.iter().rev() {
            let from = |link: &Link| {
                let part = &self.items[link.item];
                let given = part.initial_stock.max(0.0) + part.receipts.iter().sum::<f64>();
                (given + part.good_share * convertible[link.item]) / link.quantity
            };
            let links = self.components_of(at).iter().filter(|link| link.quantity > 0.0);
            convertible[at] = links.map(from).sum();
        }
        convertible
    }
}
