//! The penalties of a pattern's LP, one for each limit. A low weight lets a search pass through
//! patterns that do not fit.

use super::Costing;
use crate::engine::Search;
use crate::engine::linear::Variable;
use crate::engine::local_search::PenaltyUpdate;
use crate::production::Plan;
use crate::production::methods::model::Model;

/// The weights outside of a cooling, and at its start.
struct WeightParameters {
    /// What a violation of the usual size costs where it counts as hard, in the dearest lots.
    hard: f64,
    /// A first weight is so many times what a violation would save, or the least weight.
    head_start: f64,
    /// A saving counts as no less than the upper quartile of all, and at most so many times that.
    max_saving: f64,
}

const WEIGHTS: WeightParameters = WeightParameters { hard: 1e3, head_start: 3.0, max_saving: 10.0 };

/// Overtime, or a violation.
pub struct Penalty {
    variable: Variable,
    /// The usual size of its row.
    size: f64,
    weight: f64,
    /// The cost of overtime, or the weight at which a violation counts as hard.
    max_weight: f64,
    is_allowed: bool,
}

impl Penalty {
    pub fn all(model: &Model) -> Vec<Self> {
        let penalty = |variable, size: f64, cost: f64| {
            let is_allowed = cost.is_finite();
            let weight =
                if is_allowed { cost } else { WEIGHTS.hard * model.plant.dearest_lot / size };
            Self { variable, size, weight, max_weight: weight, is_allowed }
        };
        let overtime =
            model.overtime.iter().zip(model.plant.usual_loads()).flat_map(|(overtime, size)| {
                overtime
                    .iter()
                    .flatten()
                    .map(move |&variable| penalty(variable, size, model.linear.cost(variable)))
            });
        let violations =
            model.violations.iter().map(|&(variable, size)| penalty(variable, size, f64::INFINITY));
        overtime.chain(violations).collect()
    }
}

impl Costing<'_> {
    /// Whether it breaks a limit, and its cost with all weights hard.
    pub fn verdict(&self) -> (bool, f64) {
        let (mut breaks, mut cost) = (false, self.cost());
        for penalty in &self.penalties {
            let amount = self.lp.value(penalty.variable);
            breaks |= !penalty.is_allowed && amount > 1e-8 * penalty.size;
            cost += (penalty.max_weight - penalty.weight) * amount;
        }
        (breaks, cost)
    }

    /// Of overtime and violations, at the present weights.
    pub fn penalty_cost(&self) -> f64 {
        self.penalties.iter().map(|it| it.weight * self.lp.value(it.variable)).sum()
    }

    /// False if the budget runs out, as for the next two.
    pub fn harden(&mut self, search: &mut Search<Plan>) -> bool {
        self.set_weights(|penalty, _| penalty.max_weight, search)
    }

    /// To a few times what an overload would save in this pattern. `min_cost` stands in for a
    /// smaller saving by a violation of the usual size.
    pub fn soften(&mut self, min_cost: f64, search: &mut Search<Plan>) -> bool {
        let savings: Vec<f64> = self
            .penalties
            .iter()
            .map(|penalty| penalty.size * (penalty.weight - self.lp.reduced_cost(penalty.variable)))
            .collect();
        let mut sorted = savings.clone();
        sorted.sort_by(f64::total_cmp);
        // A violation that is there already says nothing of what time is worth.
        let high = sorted.get(3 * sorted.len() / 4).copied().unwrap_or(0.0);
        let mut savings = savings.into_iter().map(|it| it.min(WEIGHTS.max_saving * high).max(high));
        let mut cost = || WEIGHTS.head_start * savings.next().unwrap_or(0.0).max(min_cost);
        self.set_weights(|penalty, _| cost() / penalty.size, search)
    }

    /// A weight of 1 makes a violation of the usual size cost `unit`.
    pub fn update_penalties(
        &mut self,
        update: &PenaltyUpdate,
        unit: f64,
        search: &mut Search<Plan>,
    ) -> bool {
        let weight =
            |it: &Penalty, is_violated| update.weight(it.weight, is_violated, unit / it.size);
        self.set_weights(weight, search)
    }

    fn set_weights(
        &mut self,
        mut weight: impl FnMut(&Penalty, bool) -> f64,
        search: &mut Search<Plan>,
    ) -> bool {
        for penalty in &mut self.penalties {
            let is_violated = self.lp.value(penalty.variable) > 1e-8 * penalty.size;
            penalty.weight = weight(penalty, is_violated).min(penalty.max_weight);
        }
        self.lp.set_costs(self.penalties.iter().map(|penalty| (penalty.variable, penalty.weight)));
        self.solve(search)
    }
}
