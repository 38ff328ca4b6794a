//! The balance of each good from period to period, with purchases and the warehouse.

use super::big_m::fitting;
use crate::engine::linear::{LinearModel, Terms, Variable, scaled};
use crate::sequencing::Instance;
use crate::sequencing::plan::Purchase;

/// By operation and period, the quantities that make up its lot.
pub type Made = Vec<Vec<Vec<Variable>>>;

/// Of one good at the end of one period.
#[derive(Clone, Copy)]
pub struct Balance {
    /// Above the safety stock.
    pub stock: Variable,
    pub late: Option<Variable>,
    pub bought: Option<Variable>,
}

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
    /// An elastic model has a solution whatever is made. Its violations are still to be priced.
    pub fn new(
        instance: &Instance,
        linear: &mut LinearModel,
        made: &Made,
        is_elastic: bool,
    ) -> Self {
        let periods = instance.periods.len();
        let most_made = |good: usize| -> f64 {
            let most = |at: usize, period: usize| {
                fitting(instance, at, period).max(instance.lot_pin(at, period).unwrap_or(0.0))
            };
            instance.goods[good]
                .operations
                .iter()
                .flat_map(|&at| (0..periods).map(move |period| most(at, period)))
                .sum()
        };
        let (mut stocks, mut most_stored) =
            (Self { balances: Vec::new(), violations: Vec::new() }, 0.0);
        for (at, good) in instance.goods.iter().enumerate() {
            let due: f64 = (0..periods).map(|period| good.due(period)).sum();
            let most_used = due
                + good.parents.iter().map(|&(parent, each)| each * most_made(parent)).sum::<f64>();
            let given = good.initial_stock + good.receipts.iter().sum::<f64>();
            let most_bought = good.purchase_price.map_or(0.0, |_| {
                (most_used + good.min_purchase).ceil() + good.purchase_pins.values().sum::<f64>()
            });
            let most_stock = given + most_made(at) + most_bought;
            most_stored += most_stock + due;
            let lots = |good: usize, period: usize, factor: f64| {
                instance.goods[good]
                    .operations
                    .iter()
                    .flat_map(move |&it| scaled(&made[it][period], factor))
            };
            let mut balances: Vec<Balance> = Vec::new();
            for period in 0..periods {
                let is_capped = period + 1 == periods && !instance.settings.allows_final_surplus;
                let balance = Balance {
                    stock: linear.add_continuous(
                        "x",
                        good.holding_cost,
                        if is_capped { given - due } else { most_stock },
                    ),
                    late: good
                        .backlog_cost
                        .filter(|_| instance.may_be_late(good, period))
                        .map(|cost| linear.add_continuous("x", cost, due)),
                    bought: good.purchase_price.map(|price| {
                        match instance.purchase_pin(at, period) {
                            Some(pin) => {
                                let bought = linear.add_continuous("x", price, pin);
                                linear.fix(bought, pin);
                                bought
                            }
                            None if good.is_whole && !is_elastic => {
                                linear.add_integer("n", price, most_bought)
                            }
                            None => linear.add_continuous("x", price, most_bought),
                        }
                    }),
                };
                let is_free = !is_elastic && instance.purchase_pin(at, period).is_none();
                if let Some(bought) = balance.bought.filter(|_| is_free && good.min_purchase > 0.0)
                {
                    let order = linear.add_integer("order", 0.0, 1.0);
                    linear.at_most("needs_order", [(bought, 1.0), (order, -most_bought)], 0.0);
                    linear.at_most(
                        "least_order",
                        [(bought, -1.0), (order, good.min_purchase)],
                        0.0,
                    );
                }
                linear.fixed_cost += good.holding_cost * good.safety_stock[period];
                let mut terms: Terms = lots(at, period, 1.0).chain(balance.net(-1.0)).collect();
                terms.extend(balance.bought.map(|it| (it, 1.0)));
                terms.extend(balances.last().into_iter().flat_map(|before| before.net(1.0)));
                terms.extend(
                    good.parents.iter().flat_map(|&(parent, each)| lots(parent, period, -each)),
                );
                for (is_needed, is_surplus, most) in
                    [(balance.late.is_none(), false, most_used), (is_capped, true, most_stock)]
                {
                    if is_elastic && is_needed {
                        let variable = linear.add_continuous("x", 0.0, most);
                        terms.push((variable, if is_surplus { -1.0 } else { 1.0 }));
                        stocks.violations.push(Violation {
                            variable,
                            good: Some(at),
                            period,
                            is_surplus,
                        });
                    }
                }
                let opening = if period == 0 { good.initial_stock } else { 0.0 };
                linear.equal("r", terms, good.due(period) - good.receipts[period] - opening);
                balances.push(balance);
            }
            stocks.balances.push(balances);
        }
        for period in (0..periods).filter(|_| instance.settings.warehouse_capacity.is_finite()) {
            let excess = is_elastic.then(|| linear.add_continuous("x", 0.0, most_stored));
            stocks.violations.extend(excess.map(|variable| Violation {
                variable,
                good: None,
                period,
                is_surplus: true,
            }));
            let (mut stored, mut room) = (Terms::new(), instance.warehouse.by_period[period]);
            for (good, balances) in instance.goods.iter().zip(&stocks.balances) {
                let (balance, safety_stock) = (balances[period], good.safety_stock[period]);
                if balance.late.is_some() && safety_stock > 0.0 {
                    // Safety stock that is not there takes no room.
                    let there =
                        linear.add_continuous("x", 0.0, linear.upper(balance.stock) + safety_stock);
                    linear.at_most("r", balance.net(1.0).chain([(there, -1.0)]), -safety_stock);
                    stored.push((there, 1.0));
                } else {
                    stored.push((balance.stock, 1.0));
                    room -= safety_stock;
                }
            }
            linear.at_most("r", stored.into_iter().chain(excess.map(|it| (it, -1.0))), room);
        }
        stocks
    }

    /// What runs can take from the period's beginning: variables, and a constant.
    pub fn opening(&self, instance: &Instance, at: usize, period: usize) -> (Vec<Variable>, f64) {
        let (good, before) = (&instance.goods[at], period.checked_sub(1));
        let variables = before
            .map(|it| self.balances[at][it].stock)
            .into_iter()
            .chain(self.balances[at][period].bought);
        (
            variables.collect(),
            good.receipts[period] + before.map_or(good.initial_stock, |it| good.safety_stock[it]),
        )
    }

    pub fn purchases(&self, value: impl Fn(Variable) -> f64) -> Vec<Purchase> {
        let mut purchases = Vec::new();
        for (item, balances) in self.balances.iter().enumerate() {
            let bought = balances
                .iter()
                .enumerate()
                .filter_map(|(period, it)| Some((period, value(it.bought?))));
            purchases.extend(bought.filter(|it| it.1 > 1e-9).map(|(period, quantity)| Purchase {
                item,
                period,
                quantity,
            }));
        }
        purchases
    }
}

impl Balance {
    fn net(self, factor: f64) -> impl Iterator<Item = (Variable, f64)> {
        [(self.stock, factor)].into_iter().chain(self.late.map(|late| (late, -factor)))
    }
}
