//! A greedy dive, for models with too many integers to branch on.

use super::{Lp, LpEnd};
use crate::engine::Search;
use crate::engine::linear::Variable;

const WHOLE: f64 = 1e-7;

impl Lp {
    /// Rounds each fractional integer in turn to the cheaper side. The LP must be solved, and keeps
    /// the roundings. False at a dead end, above the cutoff or past this share of the budget.
    pub fn dive<P>(
        &mut self,
        integers: &[Variable],
        cutoff: f64,
        until: f64,
        search: &mut Search<P>,
    ) -> bool {
        let mut has_rounded = true;
        while std::mem::take(&mut has_rounded) {
            for &variable in integers {
                let value = self.value(variable);
                if (value - value.round()).abs() <= WHOLE {
                    continue;
                }
                has_rounded = true;
                let mut cost_at = |lp: &mut Self, whole: f64, cutoff: f64| {
                    lp.fix(variable, whole);
                    (lp.solve_until(cutoff, until, search) == LpEnd::Optimal)
                        .then(|| lp.objective())
                };
                let before = self.objective();
                let above = cost_at(self, value.ceil(), cutoff);
                let is_free = above.is_some_and(|cost| cost <= before + 1e-9 * before.abs());
                let is_rounded = is_free
                    || cost_at(self, value.floor(), above.unwrap_or(cutoff)).is_some()
                    || (above.is_some() && cost_at(self, value.ceil(), f64::INFINITY).is_some());
                if !is_rounded || search.is_past(until) {
                    return false;
                }
            }
        }
        true
    }
}
