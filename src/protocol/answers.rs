//! Answers to questions about a plan.

use super::summary::Solved;
use crate::report::Subject;
use serde::{Deserialize, Serialize};

/// The method of an edited plan.
pub const BY_HAND: &str = "by hand";

/// What the page shows of a decision that was clicked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Inspected {
    pub subject: Subject,
    pub quantity: f64,
    pub is_pinned: bool,
    pub serves: Vec<(String, f64)>,
    pub reasons: Vec<String>,
}

/// A plan with quantities changed by hand.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub cost: f64,
    pub broken: Vec<String>,
    /// The edited plan, if it breaks nothing.
    pub passed: Option<Solved>,
}
