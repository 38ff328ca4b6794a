//! What the page and its workers say to each other. Each request holds all that it needs, so a
//! worker can be ended and replaced at any moment.

use super::answers::{Inspected, Trial};
use super::bottlenecks::Bottleneck;
use super::change::Change;
use super::draft::Draft;
use super::editing::{Pasted, Review};
use super::error::InputError;
use super::files::{File, Format};
use super::project::{Loaded, Project};
use super::reading::{Aim, ReadOutcome};
use super::rules::Rules;
use super::summary::Solved;
use crate::report::{Choices, Subject, View};
use serde::{Deserialize, Serialize};

/// Page and worker must be of one build. A worker's first message is this text alone, so that any
/// two builds understand it.
pub const BUILD: &str = env!("LOTWISE_BUILD");

/// Plans travel as JSON text.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Request {
    /// `batch` names these files, so that a worker which has opened them need not do so again.
    Read {
        batch: u32,
        files: Vec<File>,
        rules: Rules,
        aim: Aim,
    },
    OpenExample(String),
    OpenEmpty(String),
    /// The text after `#share=`.
    OpenLink(String),
    /// As JSON.
    OpenStored(String),
    Review(Draft),
    Paste {
        kind: String,
        table: usize,
        first: usize,
        text: String,
    },
    Solve(Job),
    Draw {
        instance: Draft,
        /// It may have no plan.
        result: Solved,
        choices: Choices,
    },
    Export(Export, Format),
    Link(Project),
    /// A project's JSON, to be made a file.
    ProjectFile(String),
    Change(Draft, Vec<Change>),
    /// `None` takes a pin away.
    Pin(Draft, Vec<(Subject, Option<f64>)>),
    About(Draft, Solved, PlanQuestion),
    /// Each scenario's name, data and result.
    Compare(Vec<(String, Draft, Option<Solved>)>, Choices),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Job {
    pub instance: Draft,
    pub changes: Vec<Change>,
    pub start: Option<String>,
    pub method: String,
    pub seed: u32,
    pub seconds: f64,
    /// Whether another solver works on the bound.
    pub is_helper: bool,
    /// For benchmarks, which compare the same work with the native time.
    pub work_limit: Option<u32>,
}

/// What can be asked about a plan.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum PlanQuestion {
    Inspect(Subject),
    Try(Vec<(Subject, f64)>),
    Freeze(usize),
    /// Pins whole things, as they are after these edits.
    Keep(Vec<(Subject, f64)>),
    Step {
        name: String,
        options: Vec<(String, String)>,
        seed: u32,
    },
    Bottlenecks,
    Stress {
        variation: f64,
        seed: u32,
    },
    Expected(Subject),
    Roll(usize, Vec<(Subject, f64)>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Export {
    Template(String),
    Data(Draft),
    Plan(Draft, Box<Solved>),
}

/// Each request gets one reply, after any number of `Progress`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    Read(ReadOutcome),
    Refused(Vec<InputError>),
    Reviewed(Review),
    Pasted(Pasted),
    Progress(Solved),
    Finished(Solved),
    Drawn(Vec<PackedView>),
    Exported(#[serde(with = "serde_bytes")] Vec<u8>),
    Failed(String),
    Loaded(Box<Loaded>),
    /// The link, or `None` if it would be too long, and the name that it opens under.
    Linked(Option<String>, String),
    /// With notes on what else had to change.
    Changed(Draft, Vec<String>),
    Inspected(Vec<Inspected>),
    Tried(Trial),
    Bottlenecks(Vec<Bottleneck>),
    /// With the changes that bring in the suggested safety stocks.
    Stressed(PackedView, Vec<Change>),
    Expected(f64),
    Rolled(RolledDraft),
    Stepped(Option<PackedView>, NextMove),
}

/// What the page does after a step.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum NextMove {
    /// With the words for a button.
    Edits(String, Vec<(Subject, f64)>),
    Scenario(String, Change),
    /// With notes on what was assumed, and whether to solve it at once.
    Instance(File, Vec<String>, bool),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RolledDraft {
    pub draft: Draft,
    pub notes: Vec<String>,
    pub rest_of_plan: String,
    pub balance: PackedView,
}

/// A view as bytes. The page unpacks each when it draws it, far faster than it could take a large
/// one from JavaScript text by text.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PackedView(#[serde(with = "serde_bytes")] Vec<u8>);

impl PackedView {
    pub fn of(view: &View) -> Self {
        Self(postcard::to_allocvec(view).unwrap_or_default())
    }

    pub fn unpacked(&self) -> Option<View> {
        postcard::from_bytes(&self.0).ok()
    }
}
