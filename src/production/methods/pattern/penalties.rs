//! What a search pays for breaking a limit. A low price lets it pass through patterns that do not
//! fit, and the price rises for as long as the limit stays broken.

use super::Costing;
use crate::engine::Search;
use crate::engine::linear::Variable;
use crate::production::Plan;
use crate::production::methods::model::Model;

/// Overtime, or a violation.
pub struct Penalty {
    variable: Variable,
    /// The usual size of its row.
    size: f64,
    price: f64,
    /// Infinite for a violation.
    true_price: f64,
    /// Where a price counts as hard.
    most_price: f64,
}

impl Penalty {
    pub fn all(model: &Model) -> Vec<Self> {
        let penalty = |variable, size: f64, true_price: f64| {
            let most_price = if true_price.is_finite() {
                true_price
            } else {
                1e3 * model.plant.dearest_lot / size
            };
            Self { variable, size, price: most_price, true_price, most_price }
        };
        let overtime =
            model.overtime.iter().zip(model.plant.usual_loads()).flat_map(|(overtime, size)| {
                overtime
                    .iter()
                    .flatten()
                    .map(move |&variable| penalty(variable, size, model.linear.cost(variable)))
            });
        overtime
            .chain(
                model
                    .violations
                    .iter()
                    .map(|&(variable, size)| penalty(variable, size, f64::INFINITY)),
            )
            .collect()
    }
}

impl Costing<'_> {
    /// Whether it breaks a limit, and its cost with all prices hard.
    pub fn verdict(&self) -> (bool, f64) {
        let (mut breaks, mut cost) = (false, self.cost());
        for penalty in &self.penalties {
            let amount = self.lp.value(penalty.variable);
            breaks |= penalty.true_price.is_infinite() && amount > 1e-8 * penalty.size;
            cost += (penalty.most_price - penalty.price) * amount;
        }
        (breaks, cost)
    }

    /// False if the budget runs out, as for the next two.
    pub fn harden(&mut self, search: &mut Search<Plan>) -> bool {
        self.reprice(|penalty, _| penalty.most_price, search)
    }

    /// To a few times what an overload would save in this pattern, and at least to this price for a
    /// violation of the usual size.
    pub fn soften(&mut self, least: f64, search: &mut Search<Plan>) -> bool {
        let savings: Vec<f64> = self
            .penalties
            .iter()
            .map(|penalty| penalty.size * (penalty.price - self.lp.reduced_cost(penalty.variable)))
            .collect();
        let mut sorted = savings.clone();
        sorted.sort_by(f64::total_cmp);
        // A violation that is there already says nothing of what time is worth.
        let high = sorted.get(3 * sorted.len() / 4).copied().unwrap_or(0.0);
        let mut savings = savings.into_iter();
        self.reprice(
            |penalty, _| {
                (3.0 * savings.next().unwrap_or(0.0).min(10.0 * high).max(high)).max(least)
                    / penalty.size
            },
            search,
        )
    }

    /// Never below this price for a violation of the usual size.
    pub fn adapt_penalties(&mut self, least: f64, search: &mut Search<Plan>) -> bool {
        self.reprice(
            |penalty, is_broken| {
                (penalty.price * if is_broken { 1.2 } else { 0.99 }).max(least / penalty.size)
            },
            search,
        )
    }

    fn reprice(
        &mut self,
        mut price: impl FnMut(&Penalty, bool) -> f64,
        search: &mut Search<Plan>,
    ) -> bool {
        for penalty in &mut self.penalties {
            penalty.price = price(penalty, self.lp.value(penalty.variable) > 1e-8 * penalty.size)
                .min(penalty.most_price);
        }
        self.lp.set_costs(self.penalties.iter().map(|penalty| (penalty.variable, penalty.price)));
        self.solve(search)
    }
}
