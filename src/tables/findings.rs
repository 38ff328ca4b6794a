//! What reading has to tell the user, and to ask.

use super::{Frame, InputError};
use crate::protocol::question::{Entry, Question};
use crate::report::format::capitalised;
use std::collections::BTreeMap;

/// The topic and the answer that take every suggestion.
pub(crate) const ACCEPT: (&str, &str) = ("suggestions", "accept");
/// The answer that leaves something out.
pub(crate) const SKIP: &str = "skip";

#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    /// All that there is to say, in order.
    pub notes: Vec<String>,
    /// Those of the notes that bear on the plan, and so stay with it.
    pub assumptions: Vec<String>,
    /// Faults of a file or its layout, which editing a cell cannot mend.
    pub errors: Vec<InputError>,
    pub questions: Vec<Question>,
    /// By topic.
    pub answers: BTreeMap<String, String>,
}

impl Question {
    pub(crate) fn new<A: Into<String>, W: Into<String>>(
        topic: impl Into<String>,
        error: InputError,
        choices: impl IntoIterator<Item = (A, W)>,
    ) -> Self {
        let choices = choices.into_iter().map(|(answer, words)| (answer.into(), words.into()));
        let (topic, choices) = (topic.into(), choices.collect());
        Self { error, topic, choices, entry: None, answer: String::new(), is_open: true }
    }

    pub(crate) fn or_enter(self, entry: Entry) -> Self {
        Self { entry: Some(entry), ..self }
    }

    /// The suggestion is safe to take unasked, and the user may still change it.
    pub(crate) fn optional(self) -> Self {
        Self { is_open: false, ..self }
    }

    fn takes(&self, answer: &str) -> bool {
        let is_entered = match self.entry {
            Some(Entry::Date) => super::calendar::read_date(answer).is_some(),
            Some(Entry::Number) => answer.parse().is_ok_and(|it: f64| it > 0.0 && it.is_finite()),
            None => false,
        };
        is_entered || self.choices.iter().any(|(known, _)| known == answer)
    }

    fn refusal(&self) -> InputError {
        let (_, suggested) = &self.choices[0];
        let remedy = format!("{} Suggested: {suggested}.", self.error.remedy);
        InputError {
            remedy: remedy.trim_start().to_owned(),
            topic: Some(self.topic.clone()),
            answers: self.choices.iter().map(|(answer, _)| answer.clone()).collect(),
            ..self.error.clone()
        }
    }
}

impl Findings {
    /// How something was read, which changes nothing that the files say.
    pub fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// What was assumed, derived or left out.
    pub fn assume(&mut self, note: String) {
        if !self.assumptions.contains(&note) {
            self.assumptions.push(note.clone());
        }
        self.note(note);
    }

    /// An answer still holds when the next export has its heading in capitals.
    pub fn answer(&self, topic: &str) -> Option<&str> {
        let alike = || self.answers.iter().find(|(known, _)| known.eq_ignore_ascii_case(topic));
        self.answers.get(topic).or_else(|| Some(alike()?.1)).map(String::as_str)
    }

    /// The user's answer, or else the suggestion. Reading goes on with it either way, so that all
    /// questions are found at once. One answer settles a topic, so it is asked once.
    pub fn ask(&mut self, mut question: Question) -> String {
        if let Some(asked) = self.questions.iter().find(|asked| asked.topic == question.topic) {
            return asked.answer.clone();
        }
        let given = self.answer(&question.topic).filter(|answer| question.takes(answer));
        let was_optional = !question.is_open;
        question.is_open &= given.is_none() && self.answer(ACCEPT.0) != Some(ACCEPT.1);
        let answer = given.unwrap_or(&question.choices[0].0).to_owned();
        if !question.is_open && !was_optional {
            let chosen = question.choices.iter().find(|(known, _)| *known == answer);
            let words = chosen.map_or(format!("The answer given is {answer}"), |it| it.1.clone());
            let InputError { file, sheet, cause, .. } = &question.error;
            let frame = Frame { file: file.clone(), sheet: sheet.clone(), ..Frame::default() };
            self.assume(match file.as_str() {
                "" => format!("{}. {words}.", capitalised(cause)),
                _ => format!("{}: {cause}. {words}.", frame.describe()),
            });
        }
        self.questions.push(Question { answer: answer.clone(), ..question });
        answer
    }

    pub fn has_open_questions(&self) -> bool {
        self.questions.iter().any(|question| question.is_open)
    }

    /// Names `file` in the errors that name none.
    pub fn blame(&mut self, file: &str) {
        let questions = self.questions.iter_mut().map(|question| &mut question.error);
        for error in self.errors.iter_mut().chain(questions).filter(|error| error.file.is_empty()) {
            file.clone_into(&mut error.file);
        }
    }

    /// The errors, and the open questions as errors.
    pub fn refusals(&self) -> Vec<InputError> {
        let open = self.questions.iter().filter(|question| question.is_open);
        self.errors.iter().cloned().chain(open.map(Question::refusal)).collect()
    }
}
