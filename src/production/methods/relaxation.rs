//! The exact model with its setups relaxed: a bound, and the base of every method that solves a
//! part of the model exactly.

use super::model::Model;
use super::model::echelon::{EchelonStock, Form};
use super::plant::Plant;
use crate::engine::Search;
use crate::engine::linear::Variable;
use crate::engine::simplex::{BranchAndBound, Lp, LpEnd, Solution};
use crate::production::Plan;

/// Beyond this many slots and stocks, its LP takes too long and too much memory.
const LARGEST_PLANT: usize = 60_000;
const MOST_PAIRS: usize = 250_000;

pub struct Relaxation<'a> {
    pub model: Model<'a>,
    pub lp: Lp,
    /// All whole variables.
    pub integers: Vec<Variable>,
    echelons: Vec<EchelonStock>,
}

impl<'a> Relaxation<'a> {
    /// Ready for cuts. `None` if the plant is too large.
    pub fn new(plant: &'a Plant<'a>) -> Option<Self> {
        let mut model = (plant.size() <= LARGEST_PLANT).then(|| Model::exact(plant))?;
        let echelons = model.add_echelon_stocks();
        Some(Self::of(model, echelons))
    }

    pub fn in_form(plant: &'a Plant<'a>, form: Form) -> Option<Self> {
        let mut model = (plant.size() <= LARGEST_PLANT).then(|| Model::exact(plant))?;
        if matches!(form, Form::Transportation | Form::ShortestPath)
            && plant.pair_count() > MOST_PAIRS
        {
            return None;
        }
        model.add_form(form);
        Some(Self::of(model, Vec::new()))
    }

    fn of(model: Model<'a>, echelons: Vec<EchelonStock>) -> Self {
        let mut basic = model.likely_basic(&|_| true);
        basic.extend(echelons.iter().flat_map(|cover| &cover.ahead));
        let integers = model.decisions(0..model.slots.len());
        Self { lp: Lp::new(&model.linear, &basic), model, integers, echelons }
    }

    /// Adds cuts until they gain nothing or this share of the budget is used, and raises the bound.
    /// Nothing may be fixed. False if the LP has no solution.
    pub fn tighten(&mut self, until: f64, search: &mut Search<Plan>) -> bool {
        let (first_cut, mut stalls, mut before) = (self.model.linear.row_count(), 0, 0.0);
        loop {
            let end = self.lp.solve_until(f64::INFINITY, until, search);
            if end == LpEnd::Infeasible {
                return !self.lp.is_surely_infeasible();
            }
            if end == LpEnd::Optimal {
                self.lp.drop_slack_cuts(first_cut);
            }
            let bound = self.lp.proved_bound();
            search.raise_bound(bound);
            stalls = if bound > before * (1.0 + 1e-4) { 0 } else { stalls + 1 };
            before = bound;
            if end != LpEnd::Optimal
                || stalls == 3
                || search.budget.share_used() > until
                || self.echelons.is_empty()
            {
                return true;
            }
            let mut cuts = self.model.separate_ls_cuts(&self.echelons, &self.lp);
            cuts.extend(self.model.separate_capacity_cuts(&self.lp));
            search.budget.spend(300 * self.model.slots.len() as u64);
            if cuts.is_empty() {
                return true;
            }
            self.lp.add_cuts(&cuts);
        }
    }

    pub fn fix(&mut self, variables: &[Variable], solution: &Solution) {
        variables
            .iter()
            .for_each(|&variable| self.lp.fix(variable, variable.value(&solution.values).round()));
    }

    pub fn release(&mut self, variables: &[Variable]) {
        variables.iter().for_each(|&variable| {
            self.lp.set_bounds(variable, 0.0, self.model.linear.upper(variable))
        });
    }

    /// The open setups that the LP's solution has at 1 and uses.
    pub fn certain_setups(&self) -> Vec<Variable> {
        let used = (0..self.model.slots.len())
            .filter(|&slot| self.lp.value(self.model.slots[slot].lot) > 0.0);
        let is_certain =
            |&gate: &Variable| self.lp.value(gate) > 1.0 - 1e-6 && self.lp.bounds(gate).0 == 0.0;
        used.flat_map(|slot| self.model.gate(slot)).filter(is_certain).collect()
    }

    /// Fixes the certain setups, searches the rest for a plan, and frees them again.
    pub fn fix_certain_and_search(&mut self, until: f64, search: &mut Search<Plan>) {
        if search.is_past(until)
            || self.lp.solve_in(search.incumbent().cost(), search) != LpEnd::Optimal
        {
            return;
        }
        let certain = self.certain_setups();
        certain.iter().for_each(|&setup| self.lp.fix(setup, 1.0));
        let tree = BranchAndBound {
            integers: &self.integers,
            cutoff: search.incumbent().cost(),
            most_nodes: 200_000,
            until,
            insists: false,
        };
        if let Some(best) = tree.explore(&mut self.lp, search).best {
            self.offer(&best, search);
        }
        self.release(&certain);
    }

    /// The first solution with all decisions whole, however long that takes.
    pub fn dive(&mut self, search: &mut Search<Plan>) -> Option<Solution> {
        let tree = BranchAndBound {
            integers: &self.integers,
            cutoff: f64::INFINITY,
            most_nodes: 0,
            until: 1.0,
            insists: true,
        };
        tree.explore(&mut self.lp, search).best
    }

    pub fn offer(&self, solution: &Solution, search: &mut Search<Plan>) -> Option<f64> {
        search.budget.spend(100 * self.model.slots.len() as u64);
        search.offer(self.model.plan(&|variable| variable.value(&solution.values)))
    }

    /// Searches the whole model for a cheaper plan. Nothing may be fixed. True if it proves that
    /// there is none: the best plan is then optimal, or no plan exists.
    pub fn exhaust(&mut self, most_nodes: usize, until: f64, search: &mut Search<Plan>) -> bool {
        let cutoff = search.incumbent().cost();
        let explored =
            BranchAndBound { integers: &self.integers, cutoff, most_nodes, until, insists: false }
                .explore(&mut self.lp, search);
        let passes = explored.best.as_ref().is_none_or(|best| self.offer(best, search).is_some());
        let is_proof = explored.is_complete && passes && !self.model.linear.is_restricted;
        if is_proof {
            search.raise_bound(
                explored.best.map_or(cutoff, |best| best.cost) * (1.0 - BranchAndBound::LEAST_GAIN),
            );
        }
        is_proof
    }
}
