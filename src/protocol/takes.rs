//! The values that an option of a generator or a step may have.

use serde::{Deserialize, Serialize};
use std::borrow::Borrow;
use std::ops::Deref;

/// A kind states its choices as constants, and the page reads them into a list of its own.
#[derive(Debug, Serialize, Deserialize)]
pub enum Takes<Choices = &'static [&'static str]> {
    Whole(u32, u32),
    Number(f64, f64),
    OneOf(Choices),
}

impl<Choice: Borrow<str>, Choices: Deref<Target = [Choice]>> Takes<Choices> {
    /// In words that fit "takes …".
    pub fn describe(&self) -> String {
        match self {
            Self::Whole(least, most) => format!("a whole number from {least} to {most}"),
            Self::Number(least, most) => format!("a number from {least} to {most}"),
            Self::OneOf(choices) => format!("one of {}", choices.join(", ")),
        }
    }

    /// Empty unless it is a choice.
    pub fn choices(&self) -> &[Choice] {
        if let Self::OneOf(choices) = self { choices } else { &[] }
    }

    /// `None` if it does not take this text. A choice gives its position.
    pub fn parse(&self, text: &str) -> Option<f64> {
        match *self {
            Self::Whole(least, most) => {
                text.parse().ok().filter(|whole| (least..=most).contains(whole)).map(f64::from)
            }
            Self::Number(least, most) => text.parse().ok().filter(|n| (least..=most).contains(n)),
            Self::OneOf(ref choices) => choices
                .iter()
                .position(|choice| choice.borrow().eq_ignore_ascii_case(text))
                .map(|at| at as f64),
        }
    }
}
