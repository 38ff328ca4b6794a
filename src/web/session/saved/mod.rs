//! The projects that are saved in this browser.

mod keeping;
mod lasting;
mod listing;

use crate::storage::{Fault, SavedProject};
use keeping::Keeping;
use leptos::prelude::*;

#[derive(Default)]
pub struct Saved {
    pub list: RwSignal<ProjectList>,
    /// Whether the browser has promised not to clear them by itself.
    pub is_lasting: RwSignal<bool>,
    keeping: StoredValue<Keeping, LocalStorage>,
}

#[derive(Clone, Default, PartialEq)]
pub enum ProjectList {
    #[default]
    Empty,
    Of(Vec<SavedProject>),
    Unreadable(Fault),
}
