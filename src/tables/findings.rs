//! What reading has to tell the user.

use super::InputError;
use serde::{Deserialize, Serialize};

/// Begins each note about a rule in the files that a plan will not keep.
pub const LEFT_OUT: &str = "Left out, since Lotwise does not plan with them: ";

#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    /// What was skipped or assumed.
    pub notes: Vec<String>,
    /// Faults of a file or its layout, which editing a cell cannot mend.
    pub errors: Vec<InputError>,
    pub questions: Vec<Question>,
}

/// Something that the files leave open. On the command line it is an error.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    /// Where it first arises.
    pub error: InputError,
    /// Its key among a mapping's answers.
    pub topic: String,
    /// Each answer, and how it is offered.
    pub choices: Vec<(String, String)>,
}

impl Findings {
    pub fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// One answer settles a topic, so it is asked once.
    pub fn ask(&mut self, topic: &str, error: InputError, choices: Vec<(&str, String)>) {
        if self.questions.iter().all(|question| question.topic != topic) {
            let choices = choices.into_iter().map(|(answer, words)| (answer.to_owned(), words));
            let (topic, choices) = (topic.to_owned(), choices.collect());
            self.questions.push(Question { error, topic, choices });
        }
    }

    /// Names `file` in the errors that name none.
    pub fn blame(&mut self, file: &str) {
        let questions = self.questions.iter_mut().map(|question| &mut question.error);
        for error in self.errors.iter_mut().chain(questions).filter(|error| error.file.is_empty()) {
            file.clone_into(&mut error.file);
        }
    }

    /// The errors, and the questions as errors.
    pub fn refusals(&self) -> Vec<InputError> {
        let questions = self.questions.iter().map(|question| &question.error);
        self.errors.iter().chain(questions).cloned().collect()
    }
}
