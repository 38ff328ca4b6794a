//! Katok, Lewis and Harrison: spread each lot's setup over its units and solve the LP again, with
//! setup and holding costs pulled towards each other. Then drop and open single lots.

use crate::engine::Search;
use crate::engine::linear::Variable;
use crate::engine::simplex::{Cut, Lp, LpEnd};
use crate::production::methods::model::Model;
use crate::production::methods::pattern::Costing;
use crate::production::methods::plant::Plant;
use crate::production::methods::{lagrangean_bound, start};
use crate::production::{Instance, Plan};

const MOST_COST_CHANGES: i32 = 2;
const REACH: usize = 3;
/// A lot may grow to this many times the size that its setup was spread over.
const MOST_GROWTH: f64 = 1e3;

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    let plant = Plant::new(instance);
    if !start(&plant, search) {
        return;
    }
    lagrangean_bound::raise_first_bound(&plant, search);
    if plant.size() > Costing::LARGEST_PLANT || !plant.is_affordable(&search.budget) {
        return;
    }
    let mut spread = Spread::new(&plant);
    while spread.lp.solve_in(f64::INFINITY, search) == LpEnd::Optimal && spread.modify() {}
    let modified = spread.plan();
    spread.force_lots_out(search);
    let Some(mut costing) = Costing::new(&plant, &modified, 1.0, search) else { return };
    costing.offer_own(search);
    let cost = costing.cost();
    if costing.go_to_plan(&spread.plan(), search)
        && (costing.cost() < cost || costing.go_to_plan(&modified, search))
    {
        costing.exchange_lots(REACH, search);
    }
}

/// The LP without whole setups. A row makes a lot take its setup in proportion to its size.
struct Spread<'a> {
    model: Model<'a>,
    lp: Lp,
    /// By slot, how often its cost was changed.
    changes: Vec<i32>,
    rounds: i32,
}

/// From -1 to 1: how much more the stock costs than the setups.
fn imbalance(holding: f64, setups: f64) -> f64 {
    (holding - setups) / (holding + setups).max(f64::MIN_POSITIVE)
}

impl<'a> Spread<'a> {
    fn new(plant: &'a Plant<'a>) -> Self {
        let mut model = Model::of_flows(plant, true);
        for setup in
            (0..plant.slots.len()).filter_map(|slot| model.gate(slot).next()).collect::<Vec<_>>()
        {
            model.linear.set_bounds(setup, 0.0, MOST_GROWTH);
        }
        let mut lp = Lp::new(&model.linear, &model.likely_basic(&|_| true));
        lp.set_costs(
            model
                .violations
                .iter()
                .map(|&(violation, size)| (violation, 1e3 * plant.dearest_lot / size)),
        );
        Self { changes: vec![0; plant.slots.len()], rounds: 0, model, lp }
    }

    /// Each with its setup and size.
    fn lots(&self) -> Vec<(usize, Variable, f64)> {
        let lot = |slot: usize| {
            Some((slot, self.model.gate(slot).next()?, self.lp.value(self.model.slots[slot].lot)))
        };
        let is_made = |&(slot, _, size): &(usize, Variable, f64)| {
            size > 1e-6 * self.model.plant.usual_need[self.model.plant.route_at(slot).item]
        };
        (0..self.changes.len()).filter_map(lot).filter(is_made).collect()
    }

    /// False if nothing is left to modify.
    fn modify(&mut self) -> bool {
        let (lots, true_cost) =
            (self.lots(), |variable: Variable| self.model.linear.cost(variable));
        let stocks = || self.model.stocks.iter().flatten().map(|&(stock, _)| stock);
        let holding = stocks().map(|stock| true_cost(stock) * self.lp.value(stock)).sum();
        let tilt = imbalance(holding, lots.iter().map(|&(_, setup, _)| true_cost(setup)).sum());
        let (mut rows, mut costs) = (Vec::new(), Vec::new());
        for (slot, setup, size) in lots {
            let changes = &mut self.changes[slot];
            rows.extend((*changes == 0).then(|| Cut {
                terms: vec![(self.model.slots[slot].lot, 1.0), (setup, -size)],
                limit: 0.0,
            }));
            costs.extend(
                (*changes < MOST_COST_CHANGES)
                    .then(|| (setup, true_cost(setup) * (1.0 - tilt).powi(*changes))),
            );
            *changes += 1;
        }
        let has_changed = !costs.is_empty();
        costs.extend(
            stocks()
                .filter(|_| self.rounds < MOST_COST_CHANGES)
                .map(|stock| (stock, true_cost(stock) * (1.0 + tilt).powi(self.rounds))),
        );
        self.rounds += 1;
        if has_changed {
            self.lp.add_cuts(&rows);
            self.lp.set_costs(costs.into_iter());
        }
        has_changed
    }

    /// By the LP's lots at their true costs.
    fn true_cost(&self) -> f64 {
        let (model, value) = (&self.model, |variable: Variable| self.lp.value(variable));
        let stocks =
            model.stocks.iter().flatten().flat_map(|&(stock, backlog)| [Some(stock), backlog]);
        let amounts = stocks
            .chain(model.overtime.iter().flatten().copied())
            .flatten()
            .chain(model.slots.iter().map(|slot| slot.lot));
        let violations: f64 = model
            .violations
            .iter()
            .map(|&(violation, size)| 1e3 * model.plant.dearest_lot * value(violation) / size)
            .sum();
        let setups: f64 =
            self.lots().into_iter().map(|(_, setup, _)| model.linear.cost(setup)).sum();
        amounts.map(|amount| model.linear.cost(amount) * value(amount)).sum::<f64>()
            + setups
            + violations
    }

    fn force_lots_out(&mut self, search: &mut Search<Plan>) {
        let mut cost = self.true_cost();
        for (slot, ..) in self
            .lots()
            .into_iter()
            .filter(|&(slot, ..)| self.model.plant.slots[slot].is_free())
            .collect::<Vec<_>>()
        {
            if search.is_past(0.4) {
                return;
            }
            self.lp.begin_trial();
            self.lp.fix(self.model.slots[slot].lot, 0.0);
            match (self.lp.solve(f64::INFINITY, 200) == LpEnd::Optimal)
                .then(|| self.true_cost())
                .filter(|&new| new < cost)
            {
                Some(new) => {
                    cost = new;
                    self.lp.keep_trial();
                }
                None => self.lp.undo_trial(),
            }
            search.budget.spend(self.lp.take_steps() + 20 * self.changes.len() as u64);
        }
    }

    fn plan(&self) -> Plan {
        let lots: Vec<f64> = self.model.slots.iter().map(|slot| self.lp.value(slot.lot)).collect();
        self.model.plant.plan_of(&lots)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_imbalance_is_the_difference_over_the_sum() {
        assert_eq!([super::imbalance(300.0, 100.0), super::imbalance(0.0, 0.0)], [0.5, 0.0]);
    }
}
