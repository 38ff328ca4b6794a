//! The plant's stock rows, with the warehouse and the ban on a final surplus.

use super::orders::Orders;
use crate::engine::linear::{LinearModel, Terms, Variable, negated, scaled};
use crate::factory::model::Purchase;
use crate::factory::relaxation::stocks::{self as shared, Ages, Balance, Elasticity};
use crate::sequencing::Instance;
use crate::sequencing::methods::sequences::MachineSequences;

/// By operation and period, the quantities that make up its lot.
pub type Made = Vec<Vec<Vec<Variable>>>;

/// Units that break a rule, in an elastic model.
#[derive(Clone, Copy)]
pub struct Violation {
    pub variable: Variable,
    /// `None` for the warehouse.
    pub good: Option<usize>,
    pub period: usize,
    pub is_surplus: bool,
}

pub struct Stocks {
    /// By good and period.
    pub balances: Vec<Vec<Balance>>,
    pub ages: Ages,
    pub orders: Orders,
    pub violations: Vec<Violation>,
}

pub fn nothing_made(instance: &Instance) -> Made {
    vec![vec![Vec::new(); instance.periods.len()]; instance.operations.len()]
}

pub fn require_pinned_lots(instance: &Instance, linear: &mut LinearModel, made: &Made) {
    for (at, lots) in made.iter().enumerate() {
        for (period, parts) in lots.iter().enumerate() {
            instance
                .lot_pin(at, period)
                .into_iter()
                .for_each(|pin| linear.equal("r", scaled(parts, 1.0), pin));
        }
    }
}

impl Stocks {
    /// An elastic model has a solution whatever is made, and orders of any size. Its violations are
    /// still to be priced.
    pub fn new(
        instance: &Instance,
        linear: &mut LinearModel,
        made: &Made,
        is_elastic: bool,
    ) -> Self {
        let orders = Orders::new(instance, linear, made, is_elastic);
        let elasticity = if is_elastic { Elasticity::EachPeriod } else { Elasticity::None };
        let shared::Stocks { balances, missing, ages } =
            shared::Stocks::new(instance, linear, &orders.variables, elasticity);
        let violations = missing.iter().map(|it| Violation {
            variable: it.variable,
            good: Some(it.item),
            period: it.period,
            is_surplus: false,
        });
        let mut stocks = Self { balances, ages, orders, violations: violations.collect() };
        if !instance.settings.allows_final_surplus {
            stocks.forbid_surplus(instance, linear, is_elastic);
        }
        for period in
            (0..instance.periods.len()).filter(|_| instance.settings.warehouse_capacity.is_finite())
        {
            stocks.require_room(instance, linear, period, is_elastic);
        }
        stocks
    }

    /// The terms come to the limit at most, or in an elastic model to a violation more.
    fn cap(
        &mut self,
        linear: &mut LinearModel,
        (mut terms, limit): (Terms, f64),
        (good, period): (Option<usize>, usize),
        is_elastic: bool,
    ) {
        if is_elastic {
            let most: f64 = terms.iter().map(|it| linear.upper(it.0)).sum();
            let variable = linear.add_continuous("excess", 0.0, most + limit.abs());
            self.violations.push(Violation { variable, good, period, is_surplus: true });
            terms.push((variable, -1.0));
        }
        linear.at_most("cap", terms, limit);
    }

    fn forbid_surplus(&mut self, instance: &Instance, linear: &mut LinearModel, is_elastic: bool) {
        let last = instance.periods.len() - 1;
        for (at, item) in instance.items.iter().enumerate() {
            let unneeded = item.initial_stock + item.receipts.iter().sum::<f64>()
                - item.requirements().sum::<f64>();
            let left = net(self.balances[at][last]).collect();
            self.cap(linear, (left, unneeded.max(0.0)), (Some(at), last), is_elastic);
        }
    }

    fn require_room(
        &mut self,
        instance: &Instance,
        linear: &mut LinearModel,
        period: usize,
        is_elastic: bool,
    ) {
        let (mut stored, mut room) = (Terms::new(), instance.warehouse.by_period[period]);
        for (item, balances) in instance.items.iter().zip(&self.balances) {
            let ((stock, backlog), safety_stock) = (balances[period], item.safety_stock[period]);
            if backlog.is_some() && safety_stock > 0.0 {
                // Safety stock that is not there takes no room.
                let there =
                    linear.add_continuous("stored", 0.0, linear.upper(stock) + safety_stock);
                linear.at_most(
                    "stored",
                    net((stock, backlog)).chain([(there, -1.0)]),
                    -safety_stock,
                );
                stored.push((there, 1.0));
            } else {
                stored.push((stock, 1.0));
                room -= safety_stock;
            }
        }
        self.cap(linear, (stored, room), (None, period), is_elastic);
    }

    /// Limits on what runs can take from the period's beginning, each in variables and a constant.
    pub fn openings(&self, instance: &Instance, at: usize, period: usize) -> Vec<(Terms, f64)> {
        let (item, orders) = (&instance.items[at], &self.orders.variables);
        let earlier = |good: usize, each: f64| {
            let lead_time = instance.items[good].lead_time;
            let start = period.checked_sub(lead_time).filter(|_| lead_time > 0);
            start.into_iter().flat_map(move |start| scaled(&orders[good].made[start], each))
        };
        let bought = period.checked_sub(item.lead_time).and_then(|start| orders[at].bought[start]);
        let arrived: Terms = scaled(bought, item.good_share)
            .chain(earlier(at, item.good_share))
            .chain(item.sources.iter().flat_map(|link| earlier(link.item, link.quantity)))
            .collect();
        let mut kept = vec![match period.checked_sub(1) {
            Some(before) => (vec![(self.balances[at][before].0, 1.0)], item.safety_stock[before]),
            None => (negated(&shared::uses(instance, orders, at)[0]), item.initial_stock),
        }];
        if period > 0 && instance.passes_on_age(at) {
            let older = self.ages.cohorts_in(at, period).iter().filter(|it| it.age > 0);
            kept.push((older.map(|it| (it.used, 1.0)).collect(), 0.0));
        }
        kept.into_iter()
            .map(|(terms, units)| ([&terms[..], &arrived].concat(), units + item.receipts[period]))
            .collect()
    }

    /// With a solution's purchases and withdrawals, and no stops yet.
    pub fn sequences(
        &self,
        instance: &Instance,
        value: &dyn Fn(Variable) -> f64,
    ) -> MachineSequences {
        let mut sequences = MachineSequences::empty(instance);
        for (item, orders) in self.orders.variables.iter().enumerate() {
            let bought = orders
                .bought
                .iter()
                .enumerate()
                .filter_map(|(period, it)| Some((period, value((*it)?))));
            sequences.purchases.extend(
                bought.filter(|it| it.1 > 1e-9).map(|(period, quantity)| Purchase {
                    item,
                    period,
                    quantity,
                }),
            );
        }
        if !self.ages.cohorts.is_empty() {
            sequences.withdrawals =
                self.ages.withdrawals(&self.balances, &instance.usual_needs(), value);
        }
        sequences
    }
}

fn net((stock, backlog): Balance) -> impl Iterator<Item = (Variable, f64)> {
    [(stock, 1.0)].into_iter().chain(scaled(backlog, -1.0))
}
