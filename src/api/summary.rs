//! A plan's headline figures, worded once for the page and the command line.
#![allow(missing_docs, reason = "plain data for the binaries; the names say what the fields are")]

use crate::report::format::{money, percent, percent_at_most};
use crate::{Plan, Status};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub status: Status,
    pub method: String,
    pub cost: Option<f64>,
    pub lower_bound: Option<f64>,
    pub costs: Vec<(String, f64)>,
    pub simple_rule: String,
    pub simple_rule_cost: Option<f64>,
    pub reasons: Vec<String>,
}

impl Summary {
    pub const NOTHING_FOUND: &str =
        "No plan was found before the run ended. One may still exist: allow more time.";

    pub fn of(plan: &Plan) -> &Self {
        &plan.summary
    }

    /// A figure and the words that follow it. `None` without a plan.
    pub fn saving(&self) -> Option<(String, String)> {
        let (cost, rule) = (self.cost?, &self.simple_rule);
        Some(match self.simple_rule_cost {
            None => ("None quoted".to_owned(), format!("the {rule} rule gives no valid plan here")),
            Some(by_rule) if by_rule - cost <= 1e-9 * by_rule => {
                ("None".to_owned(), format!("the {rule} rule costs {}", money(by_rule)))
            }
            Some(by_rule) => (
                percent(1.0 - cost / by_rule, 1),
                format!("{} less than the {rule} rule", money(by_rule - cost)),
            ),
        })
    }

    /// A figure and the words that follow it. `None` without a plan.
    pub fn quality(&self) -> Option<(String, String)> {
        let cost = self.cost?;
        Some(match self.lower_bound.filter(|&bound| bound > 0.0) {
            _ if self.status == Status::Optimal => {
                ("Best possible".to_owned(), "it is proved that no plan costs less".to_owned())
            }
            Some(bound) => (
                format!("At most {}", percent_at_most(cost / bound - 1.0)),
                format!("above the best possible ({} or more)", money(rounded_down(bound))),
            ),
            None => ("Not known".to_owned(), "no bound above 0 is proved".to_owned()),
        })
    }
}

fn rounded_down(bound: f64) -> f64 {
    if bound >= 1_000.0 { bound.floor() } else { (bound * 100.0).floor() / 100.0 }
}
