//! The kinds in words, for a page that has none of their code and shows its gallery before any
//! worker has loaded.

use super::takes::Takes;
use serde::{Deserialize, Serialize};

/// A [`KindInfo`] for each kind. A test writes it from the kinds, and holds it to them.
pub const KINDS_JSON: &str = include_str!("kinds.json");

#[derive(Debug, Serialize, Deserialize)]
pub struct KindInfo {
    pub name: String,
    pub title: String,
    /// The column whose name is pinned with all its decisions, if single ones cannot be pinned.
    pub pinned_whole: Option<String>,
    pub steps: Vec<StepInfo>,
    pub examples: Vec<ExampleInfo>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct ExampleInfo {
    pub id: String,
    pub question: String,
    pub description: String,
}

/// The form of what only one kind can do with a plan.
#[derive(Debug, Serialize, Deserialize)]
pub struct StepInfo {
    pub name: String,
    pub title: String,
    pub about: String,
    pub button: String,
    pub place: StepPlace,
    pub parameters: Vec<ParameterInfo>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct ParameterInfo {
    pub name: String,
    pub default: String,
    pub help: String,
    pub takes: Takes<Vec<String>>,
}

/// A tab of the page.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum StepPlace {
    /// Below the plan.
    Plan,
    /// Among the scenarios.
    Compare,
    /// With what could go wrong.
    Risks,
}
