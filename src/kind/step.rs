//! What only one kind can do with a plan. A step is described as data, so the page and the command
//! line offer it without knowing the kind.

use super::{Parameter, StepPlace};
use crate::report::{Subject, View};
use crate::tables::Book;

/// A form to fill in, and a button.
#[derive(Debug)]
pub struct Step {
    /// Short and stable.
    pub name: &'static str,
    /// Its heading.
    pub title: &'static str,
    /// What it does.
    pub about: &'static str,
    /// The words on its button.
    pub button: &'static str,
    /// Where the page shows it.
    pub place: StepPlace,
    /// Its fields. One without a default must be filled in.
    pub parameters: &'static [Parameter],
}

pub(crate) struct Answer {
    pub view: Option<View>,
    /// What the view says, for scripts.
    pub figures: serde_json::Value,
    pub offer: Offer,
}

/// Where a step leads.
pub(crate) enum Offer {
    /// To this plan with other quantities, if the user wants it.
    Edits { button: &'static str, edits: Vec<(Subject, f64)> },
    /// To a scenario of this name, with one setting changed.
    Setting { name: String, column: &'static str, value: f64 },
    /// To an instance of any kind. Its name begins with `purpose`. The notes say what was
    /// assumed.
    Instance { book: Book, purpose: &'static str, notes: Vec<String>, is_solved_at_once: bool },
}

impl Answer {
    pub fn offering(offer: Offer) -> Self {
        Self { view: None, figures: serde_json::Value::Null, offer }
    }
}
