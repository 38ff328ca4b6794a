//! The project that was open before, and any others that could not be saved.

use super::scenarios::Scenario;
use super::{Kept, OpenProject, ProjectInfo};
use crate::address::Address;
use crate::protocol::error::InputError;
use leptos::prelude::*;
use std::sync::Arc;

/// A project that is not in the workspace.
pub(in crate::session) struct Shelved {
    pub info: Arc<ProjectInfo>,
    pub name: String,
    pub scenarios: Vec<Scenario>,
    pub current: usize,
    pub file_errors: Vec<InputError>,
    /// Whether the user may have replaced it by mistake.
    pub is_offered: bool,
}

impl Shelved {
    pub fn is_unsaved(&self) -> bool {
        matches!(self.info.home.read_untracked().kept, Kept::Saving | Kept::Failed { .. })
    }
}

impl OpenProject {
    pub fn has_earlier_data(&self) -> bool {
        self.shelf.read().last().is_some_and(|earlier| {
            earlier.is_offered || matches!(earlier.info.home.read().kept, Kept::Failed { .. })
        })
    }

    /// The position on the shelf of a project whose latest changes are nowhere else.
    pub(in crate::session) fn unsaved_at(&self, address: &Address) -> Option<usize> {
        self.shelf.read_untracked().iter().position(|shelved| {
            shelved.is_unsaved() && shelved.info.home.read_untracked().address == *address
        })
    }

    pub(in crate::session) fn unshelve(&self, id: &str) {
        self.shelf
            .write()
            .retain(|shelved| shelved.info.home.read_untracked().address.project_id() != Some(id));
    }

    /// Whether this holds for the open project or for one on the shelf.
    pub(in crate::session) fn any_held(&self, holds: impl Fn(&Arc<ProjectInfo>) -> bool) -> bool {
        let shelf = self.shelf.read_untracked();
        self.info.read_untracked().iter().chain(shelf.iter().map(|it| &it.info)).any(holds)
    }
}
