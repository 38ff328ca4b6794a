//! The one module that names microlp. It runs the solver in slices, so that progress and stops get
//! through, and cleans its answers. A failure of the solver ends the run and loses nothing else.

use super::{LinearModel, Relation, Variable};
use crate::engine::Search;
use microlp::{ComparisonOp, OptimizationDirection, Problem, ResumeOptions, SolveOptions};
use std::time::Duration;

const TIME_SLICE: Duration = Duration::from_millis(100);
const NODE_SLICE: u64 = 50;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum MipEnd {
    Solved,
    Infeasible,
    /// A limit was reached or the solver failed. Nothing is proved.
    Unfinished,
}

pub(crate) struct MipRun<'a, P> {
    /// Unless it is restricted, its bound is passed on as a true one.
    pub model: &'a LinearModel,
    /// Values of the whole variables in a known plan, or nothing.
    pub start: Vec<(Variable, f64)>,
    pub most_steps: u64,
    pub to_plan: &'a dyn Fn(&[f64]) -> P,
}

impl<P> MipRun<'_, P> {
    /// microlp cannot be interrupted while it sets a model up, which takes seconds beyond this size.
    pub const MOST_VARIABLES: usize = 150_000;

    /// Offers each better solution to the search.
    pub fn run(self, search: &mut Search<P>) -> MipEnd {
        let model = self.model;
        if model.constraints.iter().any(|constraint| constraint.terms.is_empty()) {
            return MipEnd::Infeasible;
        }
        let fits = |upper: f64| upper.is_infinite() || upper <= f64::from(i32::MAX);
        if model.variables.len() > Self::MOST_VARIABLES
            || !model.variables.iter().all(|v| fits(v.upper))
        {
            return MipEnd::Unfinished;
        }
        let (problem, handles) = translate(model, None);
        let last_step = search.budget.steps().saturating_add(self.most_steps);
        let steps_per_pivot = 2_000 + 12 * (handles.len() + model.constraints.len()) as u64;

        let mut options = SolveOptions::default();
        (options.time_limit, options.node_limit) = (time_slice(search), Some(NODE_SLICE));
        let start = self.start.iter().map(|&(variable, value)| (handles[variable.0], value));
        options.warm_start = Some(start.collect()).filter(|_| !self.start.is_empty());
        search.report_now();
        let mut attempt = problem.solve_with(options);
        let (mut best, mut pivots) = (f64::INFINITY, 0);
        loop {
            let outcome = match attempt {
                Ok(outcome) => outcome,
                Err(microlp::Error::Infeasible) => return MipEnd::Infeasible,
                Err(_) => return MipEnd::Unfinished,
            };
            let stats = outcome.stats();
            let new_pivots = stats.lp_iterations.saturating_sub(pivots) + NODE_SLICE;
            search.budget.spend(new_pivots * steps_per_pivot);
            pivots = stats.lp_iterations;
            if let Some(solution) = outcome.solution().filter(|found| found.objective() < best) {
                best = solution.objective();
                let values = handles.iter().map(|&handle| solution.var_value(handle)).collect();
                search.offer((self.to_plan)(&clean(model, values, search)));
            }
            let bound = if outcome.is_optimal() { Some(best) } else { stats.best_bound };
            if let Some(bound) = bound.filter(|_| !model.is_restricted) {
                search.raise_bound(bound + model.fixed_cost);
            }
            if outcome.is_optimal() {
                return MipEnd::Solved;
            }
            if search.is_over() || search.budget.steps() >= last_step {
                return MipEnd::Unfinished;
            }
            let mut options = ResumeOptions::default();
            (options.time_limit, options.node_limit) = (time_slice(search), Some(NODE_SLICE));
            attempt = outcome.resume_with(options);
        }
    }
}

fn time_slice<P>(search: &Search<P>) -> Option<Duration> {
    let left = search.budget.time_left();
    if search.budget.is_repeatable() {
        return left;
    }
    Some(left.map_or(TIME_SLICE, |left| left.min(TIME_SLICE)))
}

/// With `integer_values`, the whole variables are fixed at them, and what is left is an LP.
fn translate(
    model: &LinearModel,
    integer_values: Option<&[f64]>,
) -> (Problem, Vec<microlp::Variable>) {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let mut handles = Vec::with_capacity(model.variables.len());
    for (at, variable) in model.variables.iter().enumerate() {
        handles.push(match integer_values {
            _ if !variable.is_integer => {
                problem.add_var(variable.cost, (variable.lower, variable.upper))
            }
            Some(values) => problem.add_var(variable.cost, (values[at], values[at])),
            None => problem
                .add_integer_var(variable.cost, (variable.lower as i32, variable.upper as i32)),
        });
    }
    for row in &model.constraints {
        let terms: Vec<_> = row.terms.iter().map(|&(v, factor)| (handles[v.0], factor)).collect();
        let relation =
            if row.relation == Relation::Equal { ComparisonOp::Eq } else { ComparisonOp::Le };
        problem.add_constraint(terms, relation, row.limit);
    }
    (problem, handles)
}

/// microlp leaves whole variables up to 1e-6 off, which would let a little be made without a setup.
/// So round them, and solve again for the rest.
fn clean<P>(model: &LinearModel, mut values: Vec<f64>, search: &Search<P>) -> Vec<f64> {
    let mut was_off = false;
    for (value, _) in values.iter_mut().zip(&model.variables).filter(|(_, v)| v.is_integer) {
        was_off |= (*value - value.round()).abs() > 1e-12;
        *value = value.round();
    }
    if !was_off {
        return values;
    }
    let (problem, handles) = translate(model, Some(&values));
    let mut options = SolveOptions::default();
    options.time_limit = search.budget.time_left();
    match problem.solve_with(options).map(microlp::SolveOutcome::into_solution) {
        Ok(Ok(solution)) => handles.iter().map(|&handle| solution.var_value(handle)).collect(),
        _ => values,
    }
}
