//! The incumbent of a search, which is its best checked plan, with its bound and what these prove.

use crate::report::Verdict;
use crate::report::ranking::{OPTIMALITY_GAP, compare_misses};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug)]
pub(crate) struct Incumbent<P> {
    pub best: Option<(P, f64)>,
    /// What the best plan misses of its goals, from the weightiest on.
    pub misses: Vec<f64>,
    /// Whether that plan may keep a limit only within the tolerance, and so be below the bound.
    pub may_use_tolerance: bool,
    /// Whether the bound is for a sample of the instance, and so says nothing of its plans.
    pub is_of_sample: bool,
    /// Whether it is proved that no plan misses less.
    pub has_least_misses: bool,
    /// Holds for every plan that misses no more than the best. No cost is negative, so it starts at
    /// 0.
    pub bound: f64,
    /// Of a bound, from samples. It proves nothing.
    pub estimate: Option<Estimate>,
    pub proved_infeasible: bool,
    /// Why there is no plan.
    pub reasons: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    pub mean: f64,
    pub standard_error: f64,
}

impl Estimate {
    /// `None` for fewer than two.
    pub(crate) fn of(samples: &[f64]) -> Option<Self> {
        let count = samples.len() as f64;
        let mean = samples.iter().sum::<f64>() / count;
        let squares: f64 = samples.iter().map(|sample| (sample - mean).powi(2)).sum();
        (count > 1.0)
            .then(|| Self { mean, standard_error: (squares / count / (count - 1.0)).sqrt() })
    }
}

impl<P> Default for Incumbent<P> {
    fn default() -> Self {
        Self {
            best: None,
            misses: Vec::new(),
            may_use_tolerance: false,
            is_of_sample: false,
            has_least_misses: false,
            bound: 0.0,
            estimate: None,
            proved_infeasible: false,
            reasons: Vec::new(),
        }
    }
}

impl<P> Incumbent<P> {
    /// Infinite while there is no plan.
    pub fn cost(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |(_, cost)| *cost)
    }

    /// `None` if a checked plan contradicts the bound or the proof. That is a fault of the method,
    /// so it fails every test. A user still gets the plan, without the claim.
    pub fn valid_bound(&self) -> Option<f64> {
        let cost = self.cost();
        let holds = self.bound <= cost + 1e-5 * cost.max(1.0);
        debug_assert!(
            self.best.is_none()
                || self.may_use_tolerance
                || self.is_of_sample
                || (holds && !self.proved_infeasible),
            "a checked plan of cost {cost} contradicts the bound {} or a proof that there is none",
            self.bound
        );
        (holds && !self.proved_infeasible).then(|| self.bound.min(cost))
    }

    pub fn is_beaten_by(&self, misses: &[f64], cost: f64) -> bool {
        self.best.is_none()
            || compare_misses(misses, &self.misses).then(cost.total_cmp(&self.cost())).is_lt()
    }

    pub fn is_optimal(&self) -> bool {
        let close = |bound: f64| self.cost() - bound <= OPTIMALITY_GAP * self.cost();
        let misses_least = self.has_least_misses || self.misses.iter().all(|&short| short == 0.0);
        self.best.is_some() && misses_least && self.valid_bound().is_some_and(close)
    }

    pub fn is_settled(&self) -> bool {
        self.proved_infeasible || self.is_optimal()
    }

    /// With the cost by cause in place of the plan. The verdict is on the plan as it is shown.
    pub fn with_verdict(&self, verdict: Option<Verdict>) -> Incumbent<Vec<(&'static str, f64)>> {
        let (cost, shown) = (verdict.as_ref().map(Verdict::cost), verdict.unwrap_or_default());
        Incumbent {
            best: cost.map(|cost| (shown.costs, cost)),
            misses: shown.misses,
            may_use_tolerance: self.may_use_tolerance || shown.uses_tolerance,
            is_of_sample: self.is_of_sample,
            has_least_misses: self.has_least_misses,
            bound: self.bound,
            estimate: self.estimate,
            proved_infeasible: self.proved_infeasible,
            reasons: self.reasons.clone(),
        }
    }

    /// Takes the better plan and the better bound of two searches on one instance.
    pub fn merge(&mut self, other: Self) {
        self.bound = self.bound.max(other.bound);
        self.estimate = other.estimate.or(self.estimate);
        self.has_least_misses |= other.has_least_misses;
        if other.best.is_some() && self.is_beaten_by(&other.misses, other.cost()) {
            (self.best, self.misses) = (other.best, other.misses);
            self.may_use_tolerance |= other.may_use_tolerance;
        }
        if other.proved_infeasible || (self.reasons.is_empty() && !self.proved_infeasible) {
            (self.proved_infeasible, self.reasons) = (other.proved_infeasible, other.reasons);
        }
    }
}
