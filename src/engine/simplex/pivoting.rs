//! The pivots of the dual simplex.

use super::{DUAL_TOLERANCE, Lp, NOT_BASIC, PRIMAL_TOLERANCE};
use crate::engine::{Search, larger, smaller};

const SMALLEST_PIVOT: f64 = 1e-9;
const MOST_UPDATES: usize = 600;
/// Between two looks at the budget.
const PIVOTS_PER_SLICE: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LpEnd {
    Optimal,
    /// The optimum is above the cutoff, if there is one at all.
    CutOff,
    Infeasible,
    Unfinished,
}

impl Lp {
    /// As [`Self::solve`], for as long as the search has budget.
    pub fn solve_in<P>(&mut self, cutoff: f64, search: &mut Search<P>) -> LpEnd {
        self.solve_until(cutoff, f64::INFINITY, search)
    }

    /// The same, up to this share of the budget.
    pub fn solve_until<P>(&mut self, cutoff: f64, until: f64, search: &mut Search<P>) -> LpEnd {
        // Only cycling takes this many.
        for _ in 0..10 + self.states.len() / 5 {
            let end = self.solve(cutoff, PIVOTS_PER_SLICE);
            search.budget.spend(self.take_steps());
            if end != LpEnd::Unfinished || search.is_past(until) {
                return end;
            }
        }
        LpEnd::Unfinished
    }

    pub fn solve(&mut self, cutoff: f64, most_pivots: usize) -> LpEnd {
        let cutoff = (cutoff - self.fixed_cost) / self.money;
        if self.objective > cutoff {
            return LpEnd::CutOff;
        }
        self.pass_on_pending();
        for _ in 0..most_pivots {
            let etas = self.lu.eta_count();
            if etas >= MOST_UPDATES
                || (self.lu.is_worn()
                    && (!self.trial.is_open || self.trial.is_long(self.states.len())))
            {
                self.refactorize();
            }
            let Some(place) = self.leaving_place() else { return LpEnd::Optimal };
            let excess = self.states[self.basic[place]].excess();
            self.work_out_row(place);
            let Some((entering, pivot)) = self.entering_variable(excess.signum()) else {
                if excess.abs() > 1e-4 && self.is_out_of_reach(excess) {
                    return LpEnd::Infeasible;
                }
                if self.lu.eta_count() == 0 {
                    return if self.is_out_of_reach(excess) {
                        LpEnd::Infeasible
                    } else {
                        LpEnd::Unfinished
                    };
                }
                self.refactorize();
                continue;
            };
            let state = &self.states[entering];
            let is_wrong_way = f64::from(state.direction) * state.reduced_cost < 0.0;
            let dual_step = if is_wrong_way { 0.0 } else { state.reduced_cost / pivot };
            if self.objective + dual_step * excess > cutoff {
                return LpEnd::CutOff;
            }
            let column_pivot = self.work_out_column(entering, place);
            if (column_pivot - pivot).abs() > 1e-7 * pivot.abs() && self.lu.eta_count() > 0 {
                self.refactorize();
                continue;
            }
            self.pivot(place, entering, pivot, dual_step);
        }
        LpEnd::Unfinished
    }

    /// Confirms an infeasible end from a fresh factor.
    pub fn is_surely_infeasible(&mut self) -> bool {
        self.refactorize();
        self.solve(f64::INFINITY, PIVOTS_PER_SLICE) == LpEnd::Infeasible
    }

    /// Whether the entries that are too small to pivot on cannot make up for the excess either.
    fn is_out_of_reach(&self, excess: f64) -> bool {
        let reach = self.pivot_row.iter().map(|&(at, factor)| {
            let state = &self.states[at];
            (f64::from(state.direction) * excess.signum() * factor).max(0.0)
                * (state.upper - state.lower)
        });
        reach.sum::<f64>() < 0.5 * excess.abs()
    }

    fn pass_on_pending(&mut self) {
        self.lu.ftran(&mut self.pending);
        self.pending.drain_into(&mut self.pivot_column);
        self.move_basic(1.0);
    }

    /// Follows a move of `step` along the pivot column.
    fn move_basic(&mut self, step: f64) {
        for &(place, factor) in &self.pivot_column {
            let state = self.trial.edit(&mut self.states, self.basic[place]);
            state.value -= step * factor;
            if state.value < state.lower || state.value > state.upper {
                self.suspects.set(place);
            }
        }
        self.lu.steps += 6 * self.pivot_column.len() as u64;
    }

    fn leaving_place(&mut self) -> Option<usize> {
        let (mut best, mut best_score) = (None, 0.0);
        self.suspects.retain(|place| {
            let variable = self.basic[place];
            let excess = self.states[variable].excess();
            let (is_out, score) =
                (excess.abs() > PRIMAL_TOLERANCE, excess * excess / self.weights[variable]);
            if is_out && score > best_score {
                (best, best_score) = (Some(place), score);
            }
            self.lu.steps += 2;
            is_out
        });
        best
    }

    fn work_out_row(&mut self, place: usize) {
        self.lu.btran([(place, 1.0)].into_iter(), &mut self.work);
        self.work.drain_into(&mut self.inverse_row);
        for &(place, weight) in &self.inverse_row {
            for &(at, factor) in self.rows.line(self.lu.row_at[place]) {
                self.across.add(at, weight * factor);
            }
        }
        self.across.drain_into(&mut self.pivot_row);
        self.lu.steps +=
            (40 + self.states.len() / 100 + 8 * self.inverse_row.len() + 8 * self.pivot_row.len())
                as u64;
    }

    /// Harris's ratio test: the largest pivot among those that are first within the tolerance.
    fn entering_variable(&self, sign: f64) -> Option<(usize, f64)> {
        let candidates = || {
            self.pivot_row.iter().filter_map(|&(at, factor)| {
                let state = &self.states[at];
                let direction = f64::from(state.direction);
                let size = direction * sign * factor;
                (size > SMALLEST_PIVOT)
                    .then(|| (at, size, larger(direction * state.reduced_cost, 0.0)))
            })
        };
        let reach = candidates()
            .map(|(_, size, cost)| (cost + 0.1 * DUAL_TOLERANCE) / size)
            .fold(f64::INFINITY, smaller);
        let first = candidates().filter(|&(_, size, cost)| cost <= reach * size);
        let (at, size, _) = first.reduce(|best, next| if next.1 > best.1 { next } else { best })?;
        Some((at, size * sign * f64::from(self.states[at].direction)))
    }

    /// Returns its entry at `place`.
    fn work_out_column(&mut self, variable: usize, place: usize) -> f64 {
        for &(row, factor) in self.columns.line(variable) {
            self.work.add(self.lu.place_of_row[row], factor);
        }
        self.lu.ftran(&mut self.work);
        let pivot = self.work.values[place];
        self.work.drain_into(&mut self.pivot_column);
        pivot
    }

    fn pivot(&mut self, place: usize, entering: usize, pivot: f64, dual_step: f64) {
        let leaving = self.basic[place];
        let excess = self.states[leaving].excess();
        if self.trial.is_open {
            self.trial.left.push((place, leaving));
        } else {
            self.update_weights(entering, pivot);
        }
        if dual_step != 0.0 {
            for &(at, factor) in &self.pivot_row {
                self.trial.edit(&mut self.states, at).reduced_cost -= dual_step * factor;
            }
        }
        self.objective += dual_step * excess;
        self.move_basic(excess / pivot);
        let state = self.trial.edit(&mut self.states, leaving);
        (state.place, state.reduced_cost) = (NOT_BASIC, -dual_step);
        state.stand(excess > 0.0);
        let state = self.trial.edit(&mut self.states, entering);
        state.value += excess / pivot;
        (state.place, state.reduced_cost, state.direction) = (place as u32, 0.0, 0.0);
        self.basic[place] = entering;
        self.suspects.set(place);
        self.lu.update(place, pivot, &self.pivot_column);
    }

    /// The dual steepest edge, after Forrest and Goldfarb. A trial is too short to gain from it.
    fn update_weights(&mut self, entering: usize, pivot: f64) {
        let length: f64 = self.inverse_row.iter().map(|&(_, value)| value * value).sum();
        self.inverse_row.iter().for_each(|&(place, value)| self.work.add(place, value));
        self.lu.ftran(&mut self.work);
        for &(place, factor) in &self.pivot_column {
            let (ratio, weight) = (factor / pivot, &mut self.weights[self.basic[place]]);
            *weight =
                (*weight + ratio * (ratio * length - 2.0 * self.work.values[place])).max(1e-3);
        }
        self.weights[entering] = (length / (pivot * pivot)).max(1e-3);
        self.work.drain_into(&mut self.inverse_row);
        self.lu.steps += 3 * (self.pivot_column.len() + self.inverse_row.len()) as u64;
    }
}
