//! A dual simplex for searches that change a few bounds at a time, tens of thousands of times a
//! second. It does what microlp cannot: stop at a cutoff, and take a change back.
//!
//! Every variable has a finite range. So any basis is dual feasible once each variable outside it
//! stands at the right end, and the objective is a lower bound after every pivot.

mod branch_and_bound;
mod diving;
mod elimination;
mod lu;
mod pivoting;
mod rows;
mod scaling;
mod sparse;
#[cfg(test)]
mod tests;
mod trial;

pub(crate) use branch_and_bound::{BranchAndBound, Solution};
pub(crate) use pivoting::LpEnd;
pub(crate) use rows::Cut;

use super::linear::{LinearModel, Relation, Variable};
use super::{larger, smaller};
use lu::LuFactors;
use sparse::{Entry, Lines, Marks, Scatter};
use trial::Trial;

const PRIMAL_TOLERANCE: f64 = 1e-9;
const DUAL_TOLERANCE: f64 = 1e-8;
const NOT_BASIC: u32 = u32::MAX;

#[derive(Clone, Default)]
pub(crate) struct Lp {
    /// Of the model's variables. Each row's slack follows them.
    units: Vec<f64>,
    money: f64,
    fixed_cost: f64,
    costs: Vec<f64>,
    limits: Vec<f64>,
    rows: Lines,
    columns: Lines,

    states: Vec<State>,
    basic: Vec<usize>,
    lu: LuFactors,
    objective: f64,
    /// What the dual tolerance may have added to the objective at the last renewal.
    slip: f64,
    /// The places whose variable may be out of its range.
    suspects: Marks,
    /// What moves of variables outside the basis have not yet passed on to it.
    pending: Scatter,
    /// By variable, the squared length of its row in the inverse basis.
    weights: Vec<f64>,
    trial: Trial,

    work: Scatter,
    across: Scatter,
    inverse_row: Vec<Entry>,
    pivot_row: Vec<Entry>,
    pivot_column: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct State {
    value: f64,
    reduced_cost: f64,
    lower: f64,
    upper: f64,
    /// The way it can move: 1 or -1, or 0 if it is fixed or basic.
    direction: f32,
    place: u32,
}

impl State {
    fn within(lower: f64, upper: f64) -> Self {
        Self { value: lower, reduced_cost: 0.0, lower, upper, direction: 0.0, place: NOT_BASIC }
    }

    /// Positive above its range, and negative below.
    fn excess(&self) -> f64 {
        self.value - smaller(larger(self.value, self.lower), self.upper)
    }

    /// For a variable outside the basis: goes to the end that its reduced cost asks for.
    fn settle(&mut self) {
        let was_at_most = self.direction < 0.0;
        let is_at_upper =
            self.reduced_cost < if was_at_most { DUAL_TOLERANCE } else { -DUAL_TOLERANCE };
        self.stand(is_at_upper);
    }

    fn stand(&mut self, is_at_upper: bool) {
        (self.value, self.direction) =
            if is_at_upper { (self.upper, -1.0) } else { (self.lower, 1.0) };
        if self.lower == self.upper {
            self.direction = 0.0;
        }
    }
}

impl Lp {
    /// The model's LP relaxation. `likely_basic` saves pivots, and may be any set of variables.
    pub fn new(model: &LinearModel, likely_basic: &[Variable]) -> Self {
        let units = scaling::variable_units(model);
        let scaled = || model.variables.iter().zip(&units);
        debug_assert!(model.variables.iter().all(|variable| variable.upper.is_finite()));
        let money = scaling::money_unit(scaled().map(|(variable, unit)| variable.cost * unit));
        let mut lp = Self {
            costs: scaled().map(|(variable, unit)| variable.cost * unit / money).collect(),
            states: scaled()
                .map(|(variable, unit)| State::within(variable.lower / unit, variable.upper / unit))
                .collect(),
            fixed_cost: model.fixed_cost,
            money,
            units,
            ..Self::default()
        };
        let mut triples = Vec::new();
        for row in &model.constraints {
            lp.push_row(&row.terms, row.limit, row.relation == Relation::Equal, &mut triples);
        }
        let has_room = |at: &usize| lp.states[*at].upper > 0.0;
        lp.basic = likely_basic
            .iter()
            .map(|variable| variable.0)
            .chain((lp.units.len()..lp.states.len()).filter(has_room))
            .collect();
        lp.load(&triples);
        lp.lu.steps += 150 * triples.len() as u64;
        lp
    }

    pub fn value(&self, variable: Variable) -> f64 {
        let state = &self.states[variable.0];
        (state.value - state.excess()) * self.units[variable.0]
    }

    /// By variable.
    pub fn values(&self) -> Vec<f64> {
        (0..self.units.len()).map(|at| self.value(Variable(at))).collect()
    }

    pub fn bounds(&self, variable: Variable) -> (f64, f64) {
        let (state, unit) = (&self.states[variable.0], self.units[variable.0]);
        (state.lower * unit, state.upper * unit)
    }

    /// What one unit more would add to the objective, at least.
    pub fn reduced_cost(&self, variable: Variable) -> f64 {
        self.states[variable.0].reduced_cost * self.money / self.units[variable.0]
    }

    /// What a unit of it saves in the rows, at their present prices.
    pub fn worth(&self, variable: Variable) -> f64 {
        self.costs[variable.0] * self.money / self.units[variable.0] - self.reduced_cost(variable)
    }

    /// The optimum after a solve that found it, and else below it.
    pub fn objective(&self) -> f64 {
        self.objective * self.money + self.fixed_cost
    }

    /// The objective, worked out afresh and without what the tolerances may have added.
    pub fn proved_bound(&mut self) -> f64 {
        self.refactorize();
        self.objective() - self.slip * self.money
    }

    /// The range must lie within the model's.
    pub fn set_bounds(&mut self, variable: Variable, lower: f64, upper: f64) {
        let (at, unit) = (variable.0, self.units[variable.0]);
        let (lower, upper) = (lower / unit, upper / unit);
        if (self.states[at].lower, self.states[at].upper) == (lower, upper) {
            return;
        }
        let state = self.trial.edit(&mut self.states, at);
        (state.lower, state.upper) = (lower, upper);
        self.lu.steps += 10;
        if state.place != NOT_BASIC {
            return self.suspects.set(state.place as usize);
        }
        let before = state.value;
        state.settle();
        let change = state.value - before;
        if change != 0.0 {
            self.objective += state.reduced_cost * change;
            for &(row, factor) in self.columns.line(at) {
                self.pending.add(self.lu.place_of_row[row], factor * change);
            }
        }
    }

    pub fn fix(&mut self, variable: Variable, value: f64) {
        self.set_bounds(variable, value, value);
    }

    /// Not during a trial.
    pub fn set_costs(&mut self, costs: impl Iterator<Item = (Variable, f64)>) {
        costs.for_each(|(variable, cost)| {
            self.costs[variable.0] = cost * self.units[variable.0] / self.money
        });
        self.refactorize();
    }

    /// For the caller's own work between solves.
    pub fn count_steps(&mut self, steps: u64) {
        self.lu.steps += steps;
    }

    pub fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.lu.steps)
    }

    /// Factors the basis again, and works out all values from the model's own numbers.
    fn refactorize(&mut self) {
        self.trial.keep_all(&self.states);
        self.lu.refactorize(self.limits.len(), &self.columns, &mut self.basic, self.units.len());
        self.states.iter_mut().for_each(|state| state.place = NOT_BASIC);
        self.basic.iter().zip(0..).for_each(|(&at, place)| self.states[at].place = place);
        self.pending.drain_into(&mut self.pivot_column);
        self.recompute_reduced_costs();
        self.recompute_values();
        self.objective =
            self.states.iter().zip(&self.costs).map(|(state, cost)| state.value * cost).sum();
        self.lu.steps += 4 * self.columns.entries.len() as u64;
    }

    fn recompute_reduced_costs(&mut self) {
        let costs =
            self.basic.iter().map(|&at| self.costs[at]).enumerate().filter(|entry| entry.1 != 0.0);
        self.lu.btran(costs, &mut self.work);
        self.slip = 0.0;
        for (at, state) in self.states.iter_mut().enumerate() {
            if state.place != NOT_BASIC {
                (state.reduced_cost, state.direction) = (0.0, 0.0);
                continue;
            }
            let priced = self
                .columns
                .line(at)
                .iter()
                .map(|&(row, factor)| factor * self.work.values[self.lu.place_of_row[row]]);
            state.reduced_cost = self.costs[at] - priced.sum::<f64>();
            state.settle();
            self.slip += (-f64::from(state.direction) * state.reduced_cost).max(0.0)
                * (state.upper - state.lower);
        }
        self.work.drain_into(&mut self.inverse_row);
    }

    fn recompute_values(&mut self) {
        for (row, &limit) in self.limits.iter().enumerate() {
            let outside =
                self.rows.line(row).iter().filter(|entry| self.states[entry.0].place == NOT_BASIC);
            let used: f64 = outside.map(|&(at, factor)| factor * self.states[at].value).sum();
            self.work.add(self.lu.place_of_row[row], limit - used);
        }
        self.lu.ftran(&mut self.work);
        for (place, &at) in self.basic.iter().enumerate() {
            self.states[at].value = self.work.values[place];
            self.suspects.set(place);
        }
        self.work.drain_into(&mut self.pivot_column);
    }
}
