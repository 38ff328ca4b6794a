//! Answers to what the files leave open.

use crate::protocol::reading::Aim;
use crate::protocol::rules::Rules;
use crate::session::Session;
use leptos::prelude::*;

impl Session {
    /// Reads the files again, since one answer can raise or settle other questions.
    pub fn answer(self, topic: &str, answer: &str) {
        let mut rules = self.reading.rules.get_untracked();
        rules.answers.insert(topic.to_owned(), answer.to_owned());
        self.read_batch(rules, Aim::Review);
    }

    pub fn use_answers(self) {
        let rules = self.answered_rules();
        let is_open_already = self.project.info.get_untracked().is_some_and(|open| {
            let id = |batch: &Option<_>| batch.as_deref().map(|batch: &super::Batch| batch.id);
            open.rules == rules && id(&open.batch) == id(&self.reading.batch())
        });
        if is_open_already {
            return self.cancel_opening();
        }
        let aim = if self.reading.is_matched.get_value() { Aim::Open } else { Aim::Recognise };
        self.read_batch(rules, aim);
    }

    pub fn match_columns(self) {
        self.read_batch(self.answered_rules(), Aim::Suggest);
    }

    /// With the suggestion for each open question that the user has left alone.
    fn answered_rules(self) -> Rules {
        let mut rules = self.reading.rules.get_untracked();
        let Some(read) = untrack(|| self.reading.what_was_read()) else { return rules };
        for question in read.questions.iter().filter(|question| question.is_open) {
            if rules.answers.get(&question.topic) == read.rules.answers.get(&question.topic) {
                rules.answers.insert(question.topic.clone(), question.answer.clone());
            }
        }
        rules
    }
}
