//! What is being opened: files, an example, a link or a saved project.

mod answering;
mod files;

use super::Home;
use crate::protocol::error::InputError;
use crate::protocol::files::File;
use crate::protocol::reading::{MappingStep, WhatWasRead};
use crate::protocol::rules::Rules;
use leptos::prelude::*;
use std::sync::Arc;

#[derive(Default)]
pub struct Arrival {
    /// Whether a reply is awaited. A step stays on the screen meanwhile.
    pub is_busy: RwSignal<bool>,
    pub(super) step: RwSignal<ReadingStep>,
    pub rules: RwSignal<Rules>,
    /// Of the latest files that were refused. The project before them stays open.
    pub errors: RwSignal<Vec<InputError>>,
    batch: StoredValue<Option<Arc<Batch>>>,
    /// Whether the user has matched its columns, so that answers need not lead there.
    is_matched: StoredValue<bool>,
    /// Of what is being opened, unless that is a file.
    home: StoredValue<Option<Home>>,
    /// Counts requests to read, so that a slow file cannot overtake a later one.
    count: StoredValue<u32>,
}

/// What the user is asked before the files can be opened.
#[derive(Default)]
pub(super) enum ReadingStep {
    #[default]
    None,
    Questions(Arc<WhatWasRead>),
    /// With the latest preview.
    Mapping(Arc<MappingStep>),
}

/// Files that were offered together.
pub struct Batch {
    pub(super) id: u32,
    pub files: Vec<File>,
    pub notes: Vec<String>,
}

impl Arrival {
    pub fn what_was_read(&self) -> Option<Arc<WhatWasRead>> {
        let ReadingStep::Questions(read) = &*self.step.read() else { return None };
        Some(read.clone())
    }

    pub fn mapping(&self) -> Option<Arc<MappingStep>> {
        let ReadingStep::Mapping(step) = &*self.step.read() else { return None };
        Some(step.clone())
    }

    /// Whether the mapping step or the questions cover the other screens.
    pub(super) fn is_asking(&self) -> bool {
        !matches!(*self.step.read(), ReadingStep::None)
    }

    pub(super) fn is_latest(&self, reading: u32) -> bool {
        self.count.get_value() == reading
    }

    pub(super) fn batch(&self) -> Option<Arc<Batch>> {
        self.batch.get_value()
    }

    pub(super) fn home(&self) -> Option<Home> {
        self.home.get_value()
    }

    /// Something that has an address, with the files that it was once read from.
    pub(super) fn expect(&self, home: Home, batch: Option<Batch>) {
        self.home.set_value(Some(home));
        self.batch.set_value(batch.map(Arc::new));
    }
}
