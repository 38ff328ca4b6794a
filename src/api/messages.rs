//! What the page and its workers say to each other. Workers keep no state: each request holds all
//! that it needs, so a worker can be ended and replaced at any moment.
#![allow(missing_docs, reason = "plain data for the binaries; the names say what the fields are")]

use super::summary::Summary;
use crate::InputError;
use crate::report::{Choices, Listing, View};
use serde::{Deserialize, Serialize};

/// Page and worker must be of one build. A worker's first message is this text alone, so that any
/// two builds understand it.
pub const BUILD: &str = env!("LOTWISE_BUILD");

/// Instances and plans travel as JSON text.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Request {
    Open(Vec<File>),
    OpenExample(String),
    Solve { instance: String, method: String, seed: u32, seconds: f64 },
    Draw { instance: String, plan: String, choices: Choices },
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
    Opened(Opened),
    Refused(Vec<InputError>),
    Progress(Solved),
    Finished(Solved),
    Drawn(Vec<View>),
    Failed(String),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Opened {
    pub name: String,
    pub kind: String,
    pub json: String,
    /// Each table, with its line of help.
    pub tables: Vec<(Listing, String)>,
    /// Each method's name, and when it applies.
    pub methods: Vec<(String, String)>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solved {
    pub summary: Summary,
    pub json: String,
}
