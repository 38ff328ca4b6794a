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

/// An option picked in a view's chooser. A better plan may list other options, so it goes by its
/// words, and by its position only where those are gone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    pub view: String,
    pub words: String,
    pub position: usize,
}

impl Choice {
    fn among(&self, options: &[String]) -> Option<usize> {
        let same = (0..options.len()).filter(|&at| options[at] == self.words);
        let nearest = same.min_by_key(|at| at.abs_diff(self.position));
        nearest.or((self.position < options.len()).then_some(self.position))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    pub picked: Vec<Choice>,
    /// For a file, which has no choosers.
    pub wants_everything: bool,
}

impl Choices {
    pub const EVERYTHING: Self = Self { picked: Vec::new(), wants_everything: true };

    pub fn pick(&mut self, choice: Choice) {
        self.picked.retain(|earlier| earlier.view != choice.view);
        self.picked.push(choice);
    }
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
        let picked = choices.picked.iter().find(|choice| choice.view == self.id);
        let chosen = picked.and_then(|choice| choice.among(&options)).unwrap_or(0);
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

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(shifts: &[&str], words: &str, position: usize) -> Range<usize> {
        let mut choices = Choices::default();
        choices.pick(Choice { view: "washes".to_owned(), words: words.to_owned(), position });
        let names = shifts.iter().map(|&name| name.to_owned()).collect();
        View::new("washes", "", "").choose_one_or_all("Shift", names, "All", &choices)
    }

    #[test]
    fn a_choice_follows_its_option_when_the_list_changes() {
        assert_eq!(shown(&["Mon", "Tue", "Wed", "Thu"], "All", 3), 0..4);
        assert_eq!(shown(&["Mon", "Wed"], "All", 3), 0..2);
        assert_eq!(shown(&["Mon", "Tue", "Wed"], "Wed", 1), 2..3);
    }

    #[test]
    fn the_position_decides_where_the_words_do_not() {
        assert_eq!(shown(&["Mon", "Tue (2 expiring)"], "Tue", 1), 1..2);
        assert_eq!(shown(&["Mon", "All"], "All", 1), 1..2);
        assert_eq!(shown(&["Mon", "All"], "All", 2), 0..2);
        assert_eq!(shown(&["Mon", "Tue"], "Fri", 4), 0..1);
    }
}
