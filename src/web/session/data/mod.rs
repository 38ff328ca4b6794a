//! The data of the open scenario, as the user edits it.

mod editing;
mod pinning;
mod tables;
mod typing;

pub use pinning::PinRow;
pub use tables::{DraftTables, Place};

use crate::protocol::editing::{Pasted, Review};
use crate::protocol::placing::Selection;
use crate::protocol::project::Actuals;
use leptos::prelude::*;
use std::sync::Arc;

#[derive(Default)]
pub struct Data {
    pub tables: RwSignal<DraftTables>,
    pub review: RwSignal<Arc<Review>>,
    /// Cells that wait for the user to accept that columns are left out.
    pub held_paste: RwSignal<Option<(Selection, Pasted)>>,
    pub actuals: RwSignal<Actuals>,
    /// Counts changes to the tables, also by opening others.
    revision: RwSignal<u32>,
    /// Whether the review is of the tables before their latest edit.
    is_reviewing: StoredValue<bool>,
    /// A cell's text that is typed and not yet entered.
    typed: StoredValue<Option<(Place, String)>>,
}

impl Data {
    /// The names that a table defines, in their order.
    pub fn names(&self, table: usize) -> Vec<String> {
        self.review.read().names.get(table).cloned().unwrap_or_default()
    }

    pub(super) fn revision(&self) -> u32 {
        self.revision.get_untracked()
    }

    pub(super) fn track_revision(&self) {
        self.revision.track();
    }

    pub(super) fn is_reviewing(&self) -> bool {
        self.is_reviewing.get_value()
    }

    /// After the worker has failed.
    pub(super) fn give_up_review(&self) {
        self.is_reviewing.set_value(false);
    }
}
