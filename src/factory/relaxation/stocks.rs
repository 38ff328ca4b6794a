//! The rows that carry each item's stock from one period to the next. For item i and period t, x is
//! a lot or purchase, r says whether there is a lot, s is the stock above the safety stock and b
//! the backlog:
//!
//! ```text
//! s[i,t] - b[i,t] = s[i,t-1] - b[i,t-1] + good_share x[i,t-lead_time] + receipts[i,t]
//!     + sum over sources q of quantity[q,i] x[q,t-lead_time] - requirement[i,t] - sent[i,t]
//!     - sum over parents p of quantity[p,i] x[p,t+ahead] + fixed_quantity[p,i] r[p,t+ahead]
//! ```

pub use super::ages::Ages;

use crate::engine::linear::{LinearModel, Terms, Variable, negated, scaled};
use crate::factory::model::{Cost, Factory};

/// A kind's variables for the orders of one item. The lists are by the period of their start.
#[derive(Clone, Default)]
pub struct OrderVariables {
    pub made: Vec<Vec<Variable>>,
    pub bought: Vec<Option<Variable>>,
    /// Each is 1 if a lot is made. Needed only if the item takes a fixed quantity.
    pub runs: Vec<Vec<Variable>>,
    /// What leaves its stock beyond its demand, by period. Empty unless the kind decides that.
    pub sent: Vec<Terms>,
    /// The most that is started in all.
    pub most: f64,
}

/// Where units may come from nowhere, so that the model has a solution whatever is made.
#[derive(Clone, Copy, PartialEq)]
pub enum Elasticity {
    None,
    /// And in each period for an item that ages.
    AtStart,
    EachPeriod,
}

/// Units from nowhere. They are for the caller to price.
#[derive(Clone, Copy)]
pub struct Missing {
    pub variable: Variable,
    pub item: usize,
    pub period: usize,
}

/// The stock above the safety stock, and the backlog with the dip below the safety stock.
pub type Balance = (Variable, Option<Variable>);

#[derive(Default)]
pub struct Stocks {
    /// By item and period.
    pub balances: Vec<Vec<Balance>>,
    pub missing: Vec<Missing>,
    pub ages: Ages,
}

pub(super) struct Builder<'a> {
    pub factory: &'a Factory,
    pub linear: &'a mut LinearModel,
    pub orders: &'a [OrderVariables],
    pub elasticity: Elasticity,
    pub stocks: Stocks,
}

impl Stocks {
    /// `orders` is by item.
    pub fn new(
        factory: &Factory,
        linear: &mut LinearModel,
        orders: &[OrderVariables],
        elasticity: Elasticity,
    ) -> Self {
        let mut builder = Builder { factory, linear, orders, elasticity, stocks: Self::default() };
        for (at, item) in factory.items.iter().enumerate() {
            match &item.ageing {
                Some(ageing) => builder.add_ages(at, ageing),
                None => builder.add_balances(at),
            }
        }
        builder.require_heritage();
        builder.stocks
    }
}

/// By period, what is sent of an item and what its parents' lots take. The first is the opening
/// stock.
pub fn uses(factory: &Factory, orders: &[OrderVariables], item: usize) -> Vec<Terms> {
    let mut uses = vec![Terms::new(); factory.periods.len() + 1];
    uses[1..].iter_mut().zip(&orders[item].sent).for_each(|(uses, sent)| uses.extend(sent));
    for link in &factory.items[item].parents {
        for (period, lots) in orders[link.item].made.iter().enumerate() {
            let runs = orders[link.item].runs.get(period).filter(|_| link.fixed > 0.0);
            let fixed = scaled(runs.into_iter().flatten(), link.fixed);
            uses[(period + 1).saturating_sub(link.periods_ahead)]
                .extend(scaled(lots, link.quantity).chain(fixed));
        }
    }
    uses
}

impl Builder<'_> {
    /// The most of an item that can be in stock, and the most that a plan with violations can lack.
    pub(super) fn most_stock_and_lack(&self, at: usize) -> (f64, f64) {
        let (item, periods) = (&self.factory.items[at], self.factory.periods.len());
        let given = item.sources.iter().map(|link| link.quantity * self.orders[link.item].most);
        let stock = item.initial_stock
            + item.receipts.iter().sum::<f64>()
            + item.good_share * self.orders[at].most
            + given.sum::<f64>();
        if self.elasticity == Elasticity::None {
            return (stock, 0.0);
        }
        let used = item.parents.iter().map(|link| {
            let parent = &self.orders[link.item];
            link.quantity * parent.most + link.fixed * parent.runs.iter().flatten().count() as f64
        });
        let lack = periods as f64 * (used.sum::<f64>() + item.requirements().sum::<f64>());
        let orders = periods * (item.operations.len() + usize::from(item.supplier.is_some()));
        (stock + lack + orders as f64 * item.sizes.least, lack)
    }

    /// As it counts against the stock. `None` if the model is not elastic.
    pub(super) fn add_missing(
        &mut self,
        item: usize,
        period: usize,
        most: f64,
    ) -> Option<(Variable, f64)> {
        (self.elasticity != Elasticity::None).then(|| {
            let variable = self.linear.add_continuous("missing", 0.0, most);
            self.stocks.missing.push(Missing { variable, item, period });
            (variable, -1.0)
        })
    }

    pub(super) fn limit_opening(&mut self, at: usize, opening: &Terms) {
        let item = &self.factory.items[at];
        if item.parents.iter().any(|link| link.periods_ahead > 0) {
            self.linear.at_most(format!("opening_{at}"), opening.clone(), item.initial_stock);
        }
    }

    pub(super) fn add_stocks(&mut self, at: usize, most_stock: f64) -> Vec<Balance> {
        let (factory, item) = (self.factory, &self.factory.items[at]);
        let (mut demand, mut stocks) = (0.0, Vec::new());
        for period in 0..factory.periods.len() {
            demand += item.demand[period];
            let (holding, safety_stock) =
                (factory.cost(Cost::Holding(at), period), item.safety_stock[period]);
            self.linear.fixed_cost += holding * safety_stock;
            let stock =
                self.linear.add_continuous(format!("stock_{at}_{period}"), holding, most_stock);
            // Only outside demand can be late.
            let backlog = factory.may_be_late(item, period).then(|| {
                self.linear.add_continuous(
                    format!("backlog_{at}_{period}"),
                    factory.cost(Cost::Backlog(at), period),
                    demand.min(item.most_late(period)) + safety_stock,
                )
            });
            stocks.push((stock, backlog));
        }
        self.stocks.balances.push(stocks.clone());
        stocks
    }

    /// The orders and by-products that arrive in a period, as they count against its stock.
    pub(super) fn arrivals(&self, at: usize, period: usize) -> Terms {
        let (items, mut terms) = (&self.factory.items, Terms::new());
        if let Some(start) = period.checked_sub(items[at].lead_time) {
            let own = self.orders[at].made[start].iter().chain(&self.orders[at].bought[start]);
            terms.extend(scaled(own, -items[at].good_share));
        }
        for link in &items[at].sources {
            let start = period.checked_sub(items[link.item].lead_time);
            let lots = start.into_iter().flat_map(|start| &self.orders[link.item].made[start]);
            terms.extend(scaled(lots, -link.quantity));
        }
        terms
    }

    /// Only outside demand can be late: owed[t] <= owed[t-1] + demand[t]. The backlog variable also
    /// has the dip below the safety stock.
    fn limit_new_backlog(&mut self, at: usize, stocks: &[Balance]) {
        let (item, mut before) = (&self.factory.items[at], None);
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

    fn add_balances(&mut self, at: usize) {
        let (item, mut uses) = (&self.factory.items[at], uses(self.factory, self.orders, at));
        let (most_stock, most_lack) = self.most_stock_and_lack(at);
        let mut before = std::mem::take(&mut uses[0]);
        if self.elasticity == Elasticity::AtStart || !before.is_empty() {
            before.extend(self.add_missing(at, 0, most_lack));
        }
        self.limit_opening(at, &before);
        let stocks = self.add_stocks(at, most_stock);
        if !item.parents.is_empty() && item.demand.iter().any(|&units| units > 0.0) {
            self.limit_new_backlog(at, &stocks);
        }
        let may_owe_all = item.parents.is_empty() && item.most_late_share.is_none();
        for (period, (required, (stock, backlog))) in item.requirements().zip(stocks).enumerate() {
            let net: Terms =
                [(stock, 1.0)].into_iter().chain(backlog.map(|backlog| (backlog, -1.0))).collect();
            let mut terms =
                [&before[..], &net, &uses[period + 1], &self.arrivals(at, period)].concat();
            if self.elasticity == Elasticity::EachPeriod && !(may_owe_all && backlog.is_some()) {
                terms.extend(self.add_missing(at, period, most_lack));
            }
            let given = item.receipts[period] - required
                + if period == 0 { item.initial_stock } else { 0.0 };
            self.linear.equal(format!("balance_{at}_{period}"), terms, given);
            before = negated(&net);
        }
    }
}
