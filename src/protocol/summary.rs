//! A plan's headline figures, worded once for the page and the command line.

use super::status::Status;
use crate::report::format::{money, percent, percent_at_most};
use crate::report::ranking::{OPTIMALITY_GAP, compare_misses};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub status: Status,
    pub method: String,
    pub cost: Option<f64>,
    /// Where shortfalls are allowed: the units short times periods, from the weightiest goal on.
    pub misses: Vec<f64>,
    /// Whether it is proved that no plan misses less.
    pub has_least_misses: bool,
    /// What is late or short: a figure, and the words that follow it.
    pub missed: Option<(String, String)>,
    /// Whether there is no plan, and allowing shortfalls would give one.
    pub may_plan_anyway: bool,
    pub lower_bound: Option<f64>,
    /// One that came with a stored plan. No run has verified it, so it proves nothing.
    pub stated_bound: Option<f64>,
    /// From samples. It is never the lower bound.
    #[serde(default)]
    pub estimated_bound: Option<EstimatedBound>,
    pub costs: Vec<(String, f64)>,
    /// What the saving is quoted against, in words.
    pub baseline: String,
    pub baseline_cost: Option<f64>,
    pub reasons: Vec<String>,
    pub remedies: Vec<Remedy>,
    pub nearest: Option<Nearest>,
}

/// Where there is no plan: the one that missed least in a short search with shortfalls.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Nearest {
    /// What is late or short, as one phrase.
    pub missed: String,
    /// As JSON.
    pub start: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct EstimatedBound {
    pub mean: f64,
    pub standard_error: f64,
}

/// A change to the data that is known to give a plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Remedy {
    /// For a button.
    pub label: String,
    /// The tables that it changes, each with its position and its text in a draft.
    pub tables: Vec<(usize, String)>,
    /// A plan for that data to start from, as JSON.
    pub start: String,
}

/// A plan as it travels between the page and its workers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solved {
    pub summary: Summary,
    #[serde(with = "super::text_as_bytes::one")]
    pub json: String,
}

impl Solved {
    /// The better plan and the better bound of two searches on one instance.
    pub fn merged(self, other: Self) -> Self {
        let has_least_misses = self.summary.has_least_misses || other.summary.has_least_misses;
        let (mut best, other) =
            if self.summary.ranks_before(&other.summary) { (self, other) } else { (other, self) };
        best.summary.has_least_misses = has_least_misses;
        if let (Some(cost), Some(own), Some(bound)) =
            (best.summary.cost, best.summary.lower_bound, other.summary.lower_bound)
            && own < bound
            && bound <= cost * (1.0 + OPTIMALITY_GAP)
        {
            best.summary.lower_bound = Some(bound.min(cost));
            if cost - bound <= OPTIMALITY_GAP * cost
                && (has_least_misses || !best.summary.misses_any())
            {
                best.summary.status = Status::Optimal;
            }
        }
        best
    }
}

impl Summary {
    pub const NOTHING_FOUND: &str =
        "No plan was found before the run ended. One may still exist: allow more time.";

    /// A plan goes before none, and a proof or a reason before nothing.
    pub fn ranks_before(&self, other: &Self) -> bool {
        let rank = |Self { cost, status, reasons, remedies, .. }: &Self| {
            (
                cost.unwrap_or(f64::INFINITY),
                *status != Status::Infeasible,
                remedies.is_empty(),
                reasons[..] == [Self::NOTHING_FOUND],
            )
        };
        let by_misses = compare_misses(&self.misses, &other.misses);
        by_misses.is_lt() || (by_misses.is_eq() && rank(self) < rank(other))
    }

    pub fn misses_any(&self) -> bool {
        self.misses.iter().any(|&short| short > 0.0)
    }

    /// What is late or short, as one phrase. `None` unless shortfalls are allowed.
    pub fn missed_in_words(&self) -> Option<String> {
        self.missed.as_ref().map(|(figure, words)| format!("{figure}; {words}"))
    }

    /// A figure and the words that follow it. `None` without a plan, or if it misses goals.
    pub fn saving(&self) -> Option<(String, String)> {
        let (cost, rule) = (self.cost.filter(|_| !self.misses_any())?, &self.baseline);
        Some(match self.baseline_cost {
            None => ("None quoted".to_owned(), format!("{rule} gives no valid plan here")),
            Some(by_rule) if by_rule - cost <= 1e-9 * by_rule => {
                ("None".to_owned(), format!("{rule} costs {}", money(by_rule)))
            }
            Some(by_rule) => (
                percent(1.0 - cost / by_rule, 1),
                format!("{} less than {rule}", money(by_rule - cost)),
            ),
        })
    }

    /// A figure and the words that follow it. `None` without a plan.
    pub fn quality(&self) -> Option<(String, String)> {
        let cost = self.cost?;
        Some(match self.lower_bound.filter(|&bound| bound > 0.0) {
            _ if self.status == Status::Optimal && self.misses_any() => (
                "Best possible".to_owned(),
                "it is proved that no plan misses less, and none that misses as little costs less"
                    .to_owned(),
            ),
            Some(bound) if self.misses_any() => (
                format!("At most {}", percent_at_most(cost / bound - 1.0)),
                format!(
                    "above the cheapest plan that misses no more; {}",
                    if self.has_least_misses {
                        "none misses less"
                    } else {
                        "one that misses less may exist"
                    }
                ),
            ),
            _ if self.status == Status::Optimal => {
                ("Best possible".to_owned(), "it is proved that no plan costs less".to_owned())
            }
            Some(bound) => (
                format!("At most {}", percent_at_most(cost / bound - 1.0)),
                format!("above the best possible ({} or more)", money(rounded_down(bound))),
            ),
            None => match self.stated_bound {
                Some(bound) => (
                    format!("Stated: {}", percent_at_most(cost / bound - 1.0)),
                    format!(
                        "above the stated bound of {}, which is not verified until you solve",
                        money(rounded_down(bound))
                    ),
                ),
                None => ("Not known".to_owned(), "no bound above 0 is proved".to_owned()),
            },
        })
    }

    /// A figure and the words that follow it. `None` unless the method took samples.
    pub fn estimate(&self) -> Option<(String, String)> {
        let EstimatedBound { mean, standard_error } = self.estimated_bound?;
        Some((
            money(mean),
            format!(
                "an estimate of a bound, not a proof, with a standard error of {}",
                money(standard_error)
            ),
        ))
    }

    /// A sentence. `None` unless there is a nearest plan.
    pub fn nearest_in_words(&self) -> Option<String> {
        self.nearest.as_ref().map(|it| format!("The nearest plan so far: {}.", it.missed))
    }

    /// What the status means.
    pub fn meaning(&self) -> &'static str {
        match self.status {
            Status::Infeasible => "no plan can exist",
            Status::NoPlan => "none was found, and nothing is proved",
            Status::Optimal | Status::Feasible => "the plan passed the checker",
        }
    }
}

fn rounded_down(bound: f64) -> f64 {
    if bound >= 1_000.0 { bound.floor() } else { (bound * 100.0).floor() / 100.0 }
}
