//! A project as it is kept in the browser, in a file and in a link. Every later release must open
//! what this one wrote, so nothing here may be renamed or dropped without a migration.

use super::draft::Draft;
use super::editing::Editable;
use super::error::InputError;
use super::rules::Rules;
use super::status::Status;
use super::summary::{Solved, Summary};
use crate::report::Subject;
use serde::{Deserialize, Serialize};

pub const VERSION: u32 = 1;
pub const EXTENSION: &str = "lotwise";
pub const FIRST_SCENARIO: &str = "Base";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Project {
    pub lotwise_project: u32,
    pub name: String,
    /// The name that it first had, if that was its file's.
    pub name_of_file: Option<String>,
    pub kind: String,
    /// The tables and their columns, in the order of each scenario's texts.
    pub layout: Vec<(String, Vec<String>)>,
    /// What reading skipped or assumed, and what it lost and the user has yet to accept.
    pub notes: Vec<String>,
    pub file_errors: Vec<InputError>,
    /// Those of the notes that stay with every plan.
    pub assumptions: Option<Vec<String>>,
    /// How its files were read, with the answers to their questions.
    pub mapping: Rules,
    pub current: usize,
    pub scenarios: Vec<StoredScenario>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct StoredScenario {
    pub name: String,
    pub instance_name: Option<String>,
    /// As in a draft, errors and all.
    pub tables: Vec<String>,
    pub settings: Settings,
    /// As JSON.
    pub plan: Option<String>,
    /// It can be above the plan's own, if another worker proved it.
    pub lower_bound: Option<f64>,
    /// Why it has no plan, and whether that was proved.
    pub reasons: Vec<String>,
    pub is_infeasible: bool,
    /// A plan for earlier data, to search on from.
    pub start: Option<String>,
    pub actuals: Actuals,
}

impl StoredScenario {
    /// What is stored of a result.
    pub fn with_result(self, solved: Option<Solved>) -> Self {
        let Some(Solved { summary, json }) = solved else { return self };
        let is_explained = summary.reasons != [Summary::NOTHING_FOUND];
        Self {
            plan: summary.cost.map(|_| json),
            lower_bound: [summary.lower_bound, summary.stated_bound]
                .into_iter()
                .flatten()
                .reduce(f64::max),
            reasons: if is_explained { summary.reasons } else { Vec::new() },
            is_infeasible: summary.status == Status::Infeasible,
            ..self
        }
    }

    /// After a change to its tables, nothing of its result holds. A plan becomes the start.
    pub fn outdate_result(&mut self) {
        self.start = self.plan.take().or(self.start.take());
        (self.lower_bound, self.reasons, self.is_infeasible) = (None, Vec::new(), false);
    }
}

/// What has been entered for rolling a scenario forward.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Actuals {
    pub periods_over: usize,
    /// The events that went otherwise than planned, with their real quantities.
    pub recorded: Vec<(Subject, f64)>,
    /// What is picked for the next entry, and its quantity as typed.
    pub event: Subject,
    pub quantity: String,
}

impl Default for Actuals {
    fn default() -> Self {
        let (event, quantity) = (Subject::new(""), String::new());
        Self { periods_over: 1, recorded: Vec::new(), event, quantity }
    }
}

impl Actuals {
    /// In place of any earlier quantity of the event.
    pub fn record(&mut self, event: Subject, units: f64) {
        self.recorded.retain(|(other, _)| *other != event);
        self.recorded.push((event, units));
    }
}

/// As typed, so that a half-entered number is not lost.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub method: String,
    pub seconds: String,
    pub seed: String,
}

impl Default for Settings {
    fn default() -> Self {
        Self { method: "auto".to_owned(), seconds: "10".to_owned(), seed: "1".to_owned() }
    }
}

impl Settings {
    /// The time limit and the seed, or what is wrong with them.
    pub fn parse(&self) -> Result<(f64, u32), &'static str> {
        let seconds = self
            .seconds
            .trim()
            .replace(',', ".")
            .parse()
            .ok()
            .filter(|seconds| (0.1..=86_400.0).contains(seconds));
        let seconds =
            seconds.ok_or("Under Advanced, enter a time limit from 0.1 to 86,400 seconds.")?;
        let seed = self.seed.trim().parse().ok();
        Ok((
            seconds,
            seed.ok_or(
                "Under Advanced, enter a seed that is a whole number from 0 to 4,294,967,295.",
            )?,
        ))
    }
}

/// A project that is ready for the page.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Loaded {
    pub name: String,
    pub name_of_file: Option<String>,
    /// Without the draft's tables.
    pub editable: Editable,
    pub current: usize,
    pub scenarios: Vec<LoadedScenario>,
    /// Why a plan is not shown.
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct LoadedScenario {
    pub name: String,
    pub draft: Draft,
    pub settings: Settings,
    pub solved: Option<Solved>,
    pub start: Option<String>,
    pub actuals: Actuals,
}
