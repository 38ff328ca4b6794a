//! A min-conflicts search for a first plan. In a large plant, a random move rarely falls where a
//! rule is broken. So it draws its moves from those places, and weighs what lasts ever more.

use super::LotState;
use crate::engine::Search;
use crate::engine::local_search::{PenaltyParameters, Temperature};
use crate::production::Plan;

/// A round has a move for each conflict. Costs are in what a lot costs on average.
struct RepairParameters {
    min_moves_per_round: usize,
    temperature: f64,
    /// Of an overload: at first, its factor for each round, and at most.
    first_weight: f64,
    weight_growth: f64,
    max_weight: f64,
    multiplier_step: f64,
    /// The factors for an item's penalty in a round in which it is short, and in one in which it is
    /// not. Without the decay, a shortage could never be passed back to an item that once had one.
    severity_growth: f64,
    severity_decay: f64,
    max_severity: f64,
    /// How many periods from a fault on a lot can still have a part in it.
    reach: usize,
}

const REPAIR: RepairParameters = RepairParameters {
    min_moves_per_round: 50,
    temperature: 0.3,
    first_weight: 3.0,
    weight_growth: 1.03,
    max_weight: 300.0,
    multiplier_step: 0.2,
    severity_growth: 1.04,
    severity_decay: 0.99,
    max_severity: 1e6,
    reach: 2,
};

impl LotState<'_> {
    /// Moves lots until none breaks a rule, for so many rounds or until this share of the budget.
    pub fn repair(&mut self, rounds: usize, until: f64, search: &mut Search<Plan>) {
        let (lot_cost, lot_times) = self.averages();
        let temperature = Temperature { value: REPAIR.temperature * lot_cost, is_threshold: false };
        let mut weight = REPAIR.first_weight;
        for _ in 0..rounds {
            let conflicts = self.conflicts();
            if conflicts.is_empty() {
                return;
            }
            let penalties = PenaltyParameters {
                min_weight: (weight, weight),
                multiplier_step: (REPAIR.multiplier_step, REPAIR.multiplier_step),
                ..PenaltyParameters::FIXED
            };
            self.update_multipliers((lot_cost, &lot_times), &penalties.by_factor(1.0, 0.0));
            weight = REPAIR.max_weight.min(weight * REPAIR.weight_growth);
            for count in 0..conflicts.len() + REPAIR.min_moves_per_round {
                if count % 1_000 == 0 && search.is_past(until) {
                    return;
                }
                let random = &mut search.random;
                self.try_move(conflicts[random.below(conflicts.len())], temperature, random);
                search.budget.spend(std::mem::take(&mut self.steps));
            }
        }
    }

    /// Routes, each with a period, whose lots may cause a shortage or an overload. Empty if there
    /// is neither. The penalties of the items that are short rise, and the others fall.
    fn conflicts(&mut self) -> Vec<(usize, usize)> {
        let (plant, instance) = (self.plant, self.plant.instance);
        // By item, the last period in which it or one of its components is short.
        let mut last_short = vec![None; instance.items.len()];
        for &at in instance.parents_first.iter().rev() {
            let (stocks, dust) = (self.stock_of(at), 1e-6 * plant.usual_need[at]);
            let own = stocks.clone().rposition(|it| self.stock[it] < self.rates[it].floor - dust);
            if own.is_some() {
                self.severities[at] =
                    (REPAIR.severity_growth * self.severities[at]).min(REPAIR.max_severity);
                self.stock_costs[at] = self.stock_cost(at);
            } else {
                self.severities[at] = (REPAIR.severity_decay * self.severities[at]).max(1.0);
            }
            let below = instance.items[at].components.iter().map(|link| last_short[link.item]);
            last_short[at] = below.fold(own, Option::max);
        }
        let mut conflicts = Vec::new();
        for (routes, last) in plant.routes_of.iter().zip(last_short) {
            let periods = 0..last.map_or(0, |last| (last + REPAIR.reach).min(plant.periods));
            conflicts.extend(
                routes.clone().flat_map(|route| periods.clone().map(move |period| (route, period))),
            );
        }
        for (resource, period) in self.overloads() {
            let periods = period.saturating_sub(1)..(period + REPAIR.reach).min(plant.periods);
            let routes = plant.routes_on[resource].iter();
            conflicts.extend(
                routes.flat_map(|&route| periods.clone().map(move |period| (route, period))),
            );
        }
        self.steps += (2 * self.stock.len() + 4 * conflicts.len()) as u64;
        conflicts
    }

    /// Resources, each with a period.
    pub(super) fn overloads(&self) -> impl Iterator<Item = (usize, usize)> {
        let (resources, periods) = (&self.plant.instance.resources, self.plant.periods);
        let places = (0..self.loads.len()).map(move |at| (at / periods, at % periods));
        places.zip(&self.loads).filter_map(|((at, period), load)| {
            let limit = resources[at].capacity[period] + resources[at].most_overtime;
            (load.time > limit * (1.0 + 1e-9) + 1e-9).then_some((at, period))
        })
    }
}
