//! What reading asks the user.

use super::error::InputError;
use serde::{Deserialize, Serialize};

/// Begins each note about a rule in the files that a plan will not keep.
pub const LEFT_OUT: &str = "Left out, since Lotwise does not plan with them: ";

/// Something that the files leave open. On the command line it is an error until it is answered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    /// Where it first arises, and what is open.
    pub error: InputError,
    /// Its key among a mapping's answers.
    pub topic: String,
    /// Each answer, and how it is offered. The first is the suggestion.
    pub choices: Vec<(String, String)>,
    /// What may be entered in place of a choice.
    pub entry: Option<Entry>,
    /// The answer that reading went on with.
    pub answer: String,
    /// Whether it still waits for the user.
    pub is_open: bool,
}

/// A free answer.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Entry {
    /// With a time, if need be.
    Date,
    /// Above 0.
    Number,
}
