//! A titled section of the plan, and the choices that say which part of a large plan it shows.
#![allow(missing_docs, reason = "plain data for the page; the names say what the fields are")]

use super::{Figure, Shares, Verdict};
use serde::{Deserialize, Serialize};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct View {
    pub id: String,
    pub title: String,
    /// How to read it.
    pub note: String,
    pub chooser: Option<Chooser>,
    pub figures: Vec<Figure>,
    /// Whether it is a list to print and hand out.
    pub printable: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Chooser {
    pub label: String,
    pub options: Vec<String>,
    pub chosen: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    /// The option picked in each view's chooser, by the view's id.
    pub picked: Vec<(String, usize)>,
    /// For a file, which has no choosers.
    pub wants_everything: bool,
}

impl Choices {
    pub const EVERYTHING: Self = Self { picked: Vec::new(), wants_everything: true };
}

impl View {
    pub(crate) fn new(id: &str, title: &str, note: &str) -> Self {
        let (id, title, note) = (id.to_owned(), title.to_owned(), note.to_owned());
        Self { id, title, note, chooser: None, figures: Vec::new(), printable: false }
    }

    pub(crate) fn cost_by_cause(verdict: &Verdict) -> Self {
        let parts = verdict.costs.iter().map(|&(cause, cost)| (cause.to_owned(), cost)).collect();
        Self::new("cost", "Cost by cause", "").showing([Figure::Shares(Shares { parts })])
    }

    pub(crate) fn showing(self, figures: impl IntoIterator<Item = Figure>) -> Self {
        Self { figures: figures.into_iter().collect(), ..self }
    }

    pub(crate) fn printable(self) -> Self {
        Self { printable: true, ..self }
    }

    /// Offers the options, if there are several, and returns the one picked.
    pub(crate) fn choose(&mut self, label: &str, options: Vec<String>, choices: &Choices) -> usize {
        let picked = choices.picked.iter().rfind(|(view, _)| *view == self.id);
        let chosen = picked.map(|&(_, option)| option).filter(|&at| at < options.len());
        let chosen = chosen.unwrap_or(0);
        if options.len() > 1 {
            self.chooser = Some(Chooser { label: label.to_owned(), options, chosen });
        }
        chosen
    }

    /// Offers the names one by one, and last all together. Returns the positions picked.
    pub(crate) fn choose_one_or_all(
        &mut self,
        label: &str,
        mut names: Vec<String>,
        all: &str,
        choices: &Choices,
    ) -> Range<usize> {
        let count = names.len();
        if choices.wants_everything {
            return 0..count;
        }
        names.extend((count > 1).then(|| all.to_owned()));
        match self.choose(label, names, choices) {
            chosen if chosen == count => 0..count,
            chosen => chosen..chosen + 1,
        }
    }

    /// Offers the names in pages, and returns the positions on the page picked.
    pub(crate) fn choose_page(
        &mut self,
        label: &str,
        names: &[&str],
        per_page: usize,
        choices: &Choices,
    ) -> Range<usize> {
        if choices.wants_everything {
            return 0..names.len();
        }
        let span = |page: &[&str]| format!("{} – {}", page[0], page[page.len() - 1]);
        let pages = names.chunks(per_page).map(span).collect();
        let first = per_page * self.choose(label, pages, choices);
        first..names.len().min(first + per_page)
    }
}
