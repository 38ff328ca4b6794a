//! What the page and its workers say to each other. Each request holds all that it needs, so a
//! worker can be ended and replaced at any moment.
#![allow(missing_docs, reason = "plain data for the binaries; the names say what the fields are")]

use super::draft::Draft;
use super::editing::{Pasted, Review};
use super::export::Format;
use super::mapping_step::{Aim, Outcome};
use super::summary::Summary;
use crate::InputError;
use crate::report::{Choices, View};
use crate::tables::import::rules::Rules;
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
    Review(Draft),
    Paste {
        kind: String,
        table: usize,
        first: usize,
        text: String,
    },
    Solve {
        instance: Draft,
        method: String,
        seed: u32,
        seconds: f64,
    },
    Draw {
        instance: Draft,
        plan: String,
        choices: Choices,
    },
    Export(Export, Format),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Export {
    Template(String),
    Data(Draft),
    Plan(Draft, Solved),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
}

/// Each request gets one reply, after any number of `Progress`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    Read(Outcome),
    Refused(Vec<InputError>),
    Reviewed(Review),
    Pasted(Pasted),
    Progress(Solved),
    Finished(Solved),
    Drawn(Vec<View>),
    Exported(#[serde(with = "serde_bytes")] Vec<u8>),
    Failed(String),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solved {
    pub summary: Summary,
    pub json: String,
}
