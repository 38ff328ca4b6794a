//! What a figure's cell or row stands for, so that it can be explained, edited and pinned.
#![allow(missing_docs, reason = "plain data for the page; the names say what the fields are")]

use super::format::labelled;
use serde::{Deserialize, Serialize};

/// A decision or an event, by the user's own names. With some left out, it is all that match.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Subject {
    /// Such as `lot` or `demand`.
    pub sort: String,
    /// Columns of the sort's table, each with its name.
    pub names: Vec<(String, String)>,
}

impl Subject {
    pub fn new(sort: &str) -> Self {
        Self { sort: sort.to_owned(), names: Vec::new() }
    }

    pub fn with(mut self, column: &str, name: &str) -> Self {
        self.names.push((column.to_owned(), name.to_owned()));
        self
    }

    pub fn name(&self, column: &str) -> Option<&str> {
        self.names.iter().find(|(own, _)| own == column).map(|(_, name)| name.as_str())
    }

    /// Whatever the order of their names.
    pub fn is_same(&self, other: &Self) -> bool {
        self.sort == other.sort
            && self.names.len() == other.names.len()
            && self.names.iter().all(|name| other.names.contains(name))
    }

    /// Such as "Lot: Valve, Line 1, Week 2".
    pub fn title(&self) -> String {
        let names: Vec<String> =
            self.names.iter().map(|(column, name)| labelled(column, name)).collect();
        format!("{}: {}", super::format::capitalised(&self.sort), names.join(", "))
    }
}
