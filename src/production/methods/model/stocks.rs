//! The rows that carry each item's stock from one period to the next.

use super::Model;
use crate::engine::linear::{Terms, Variable, negated};
use crate::production::instance::Cost;

impl Model<'_> {
    /// By period, the parents' lots that take from an item's stock. The first is the opening stock.
    pub(super) fn uses(&self, item: usize) -> Vec<Terms> {
        let mut uses = vec![Terms::new(); self.plant.periods + 1];
        for link in &self.plant.instance.items[item].parents {
            for slot in self
                .plant
                .slots_of(link.item)
                .filter(|&slot| self.plant.route_at(slot).operation.is_some())
            {
                uses[(slot % self.plant.periods + 1).saturating_sub(link.periods_ahead)]
                    .push((self.slots[slot].lot, link.quantity));
            }
        }
        uses
    }

    /// The most of an item that can be in stock, and the most that a plan with violations can lack.
    pub(super) fn most_stock_and_lack(&self, at: usize, is_elastic: bool) -> (f64, f64) {
        let (plant, item) = (self.plant, &self.plant.instance.items[at]);
        let stock = item.initial_stock
            + item.receipts.iter().sum::<f64>()
            + item.good_share * plant.most_in_all[at];
        if !is_elastic {
            return (stock, 0.0);
        }
        let used: f64 =
            item.parents.iter().map(|link| link.quantity * plant.most_in_all[link.item]).sum();
        let lack = plant.periods as f64 * (used + item.requirements().sum::<f64>());
        (stock + lack + plant.slots_of(at).len() as f64 * item.sizes.least, lack)
    }

    pub(super) fn add_missing(&mut self, name: String, at: usize, most: f64) -> (Variable, f64) {
        let missing = self.linear.add_continuous(name, 0.0, most);
        self.violations.push((missing, self.plant.usual_need[at]));
        (missing, -1.0)
    }

    pub(super) fn limit_opening(&mut self, at: usize, opening: &Terms) {
        let item = &self.plant.instance.items[at];
        if item.parents.iter().any(|link| link.periods_ahead > 0) {
            self.linear.at_most(format!("opening_{at}"), opening.clone(), item.initial_stock);
        }
    }

    /// The stock above the safety stock, and the backlog with the dip below the safety stock.
    pub(super) fn add_stocks(
        &mut self,
        at: usize,
        most_stock: f64,
    ) -> Vec<(Variable, Option<Variable>)> {
        let (instance, item) = (self.plant.instance, &self.plant.instance.items[at]);
        let (mut demand, mut stocks) = (0.0, Vec::new());
        for period in 0..self.plant.periods {
            demand += item.demand[period];
            let (holding, safety_stock) =
                (instance.cost(Cost::Holding(at), period), item.safety_stock[period]);
            self.linear.fixed_cost += holding * safety_stock;
            let stock =
                self.linear.add_continuous(format!("stock_{at}_{period}"), holding, most_stock);
            // Only outside demand can be late.
            let backlog = instance.may_be_late(item, period).then(|| {
                self.linear.add_continuous(
                    format!("backlog_{at}_{period}"),
                    instance.cost(Cost::Backlog(at), period),
                    demand.min(item.most_late(period)) + safety_stock,
                )
            });
            stocks.push((stock, backlog));
        }
        self.stocks.push(stocks.clone());
        stocks
    }

    /// The lots that arrive in a period, as they count against its stock.
    pub(super) fn arrivals(
        &self,
        at: usize,
        period: usize,
    ) -> impl Iterator<Item = (Variable, f64)> {
        let item = &self.plant.instance.items[at];
        let started = period
            .checked_sub(item.lead_time)
            .into_iter()
            .flat_map(move |start| self.plant.slots_in(at, start));
        started.map(|slot| (self.slots[slot].lot, -item.good_share))
    }

    /// Only outside demand can be late: owed[t] <= owed[t-1] + demand[t]. The backlog variable also
    /// has the dip below the safety stock.
    fn limit_new_backlog(&mut self, at: usize, stocks: &[(Variable, Option<Variable>)]) {
        let (item, mut before) = (&self.plant.instance.items[at], None);
        for (period, &(stock, backlog)) in stocks.iter().enumerate() {
            let (id, safety_stock) = (format!("{at}_{period}"), item.safety_stock[period]);
            let owed = backlog.map(|backlog| {
                if safety_stock == 0.0 {
                    return backlog;
                }
                let most = self.linear.upper(backlog) - safety_stock;
                let owed = self.linear.add_continuous(format!("owed_{id}"), 0.0, most);
                let short = vec![(backlog, 1.0), (stock, -1.0), (owed, -1.0)];
                self.linear.at_most(format!("least_owed_{id}"), short, safety_stock);
                let part = vec![(owed, 1.0), (backlog, -1.0)];
                self.linear.at_most(format!("most_owed_{id}"), part, 0.0);
                owed
            });
            if let Some((owed, before)) = owed.zip(std::mem::replace(&mut before, owed)) {
                let growth = vec![(owed, 1.0), (before, -1.0)];
                self.linear.at_most(format!("new_owed_{id}"), growth, item.demand[period]);
            }
        }
    }

    pub(super) fn add_balances(&mut self, at: usize, is_elastic: bool) {
        let (item, mut uses) = (&self.plant.instance.items[at], self.uses(at));
        let (most_stock, most_lack) = self.most_stock_and_lack(at, is_elastic);
        let mut before = std::mem::take(&mut uses[0]);
        before.extend(is_elastic.then(|| self.add_missing(format!("missing_{at}"), at, most_lack)));
        self.limit_opening(at, &before);
        let stocks = self.add_stocks(at, most_stock);
        if !item.parents.is_empty() && item.demand.iter().any(|&units| units > 0.0) {
            self.limit_new_backlog(at, &stocks);
        }
        for (period, (required, (stock, backlog))) in item.requirements().zip(stocks).enumerate() {
            let net: Terms =
                [(stock, 1.0)].into_iter().chain(backlog.map(|backlog| (backlog, -1.0))).collect();
            let mut terms = [&before[..], &net, &uses[period + 1]].concat();
            terms.extend(self.arrivals(at, period));
            let given = item.receipts[period] - required
                + if period == 0 { item.initial_stock } else { 0.0 };
            self.linear.equal(format!("balance_{at}_{period}"), terms, given);
            before = negated(&net);
        }
    }
}
