//! An instance as the page's editor holds it: text that may have errors, compact enough to pass
//! between threads at every edit.

use serde::{Deserialize, Serialize};

pub const END_OF_ROW: char = '\x1E';
pub const BETWEEN_CELLS: &str = "\x1F";
/// Leads a cell that only describes what was found, such as a failed formula.
pub const UNREADABLE: char = '\x01';

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub kind: String,
    pub name: Option<String>,
    /// The rows of each of the kind's tables.
    #[serde(with = "super::text_as_bytes::each")]
    pub tables: Vec<String>,
    /// What was assumed, derived or left out when its files were read.
    pub assumptions: Vec<String>,
}
