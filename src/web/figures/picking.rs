//! What lets a cell or row of a figure be picked, and shows that it is pinned.

use crate::report::Subject;
use crate::session::Session;
use leptos::prelude::*;
use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

/// The value of `data-pick` on whatever shows this subject. It holds none of the user's text.
pub fn key_of(subject: &Subject) -> String {
    format!("{:x}", BuildHasherDefault::<DefaultHasher>::default().hash_one(subject))
}

pub fn selector_of(subject: &Subject) -> String {
    format!("[data-pick='{}']", key_of(subject))
}

/// The pins, as a figure sees them that names only some of a decision's columns.
pub struct Pinned {
    keys: HashSet<String>,
    /// Columns with a name that pins all that has it, such as a frozen period.
    wholes: HashSet<(String, String)>,
}

impl Pinned {
    /// For subjects with the same columns as this one. New pins come with new figures.
    pub fn like(session: Session, sample: &Subject) -> Self {
        let mut pinned = Self { keys: HashSet::new(), wholes: HashSet::new() };
        let whole = untrack(|| session.project.pinned_whole());
        for pin in untrack(|| session.pins()) {
            let whole = whole.or(pin.is_freeze().then_some("period"));
            pinned.wholes.extend(
                pin.subject.names.iter().find(|(column, _)| Some(&**column) == whole).cloned(),
            );
            let named =
                sample.names.iter().fold(Subject::new(&pin.subject.sort), |named, (column, _)| {
                    named.with(column, pin.subject.name(column).unwrap_or_default())
                });
            pinned.keys.insert(key_of(&named));
        }
        pinned
    }

    pub fn has(&self, subject: &Subject) -> bool {
        self.keys.contains(&key_of(subject))
            || subject.names.iter().any(|name| self.wholes.contains(name))
    }
}
