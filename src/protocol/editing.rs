//! What the page's editor needs: a draft, its tables in words, and its errors by cell.

use super::draft::Draft;
use super::error::InputError;
use super::rules::Rules;
use serde::{Deserialize, Serialize};

/// What errors call a draft once it has been edited.
pub const EDITED_FILE: &str = "The data";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Editable {
    pub draft: Draft,
    pub tables: Vec<TableInfo>,
    /// Each method's name, and when it applies.
    pub methods: Vec<(String, String)>,
    pub decisions: Vec<SortInfo>,
    pub events: Vec<SortInfo>,
    pub review: Review,
    /// Faults of the files that the draft does not show, such as a table given twice.
    pub file_errors: Vec<InputError>,
    /// The mapping and the answers that its files were read with.
    pub rules: Rules,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TableInfo {
    pub name: String,
    pub help: String,
    pub is_settings: bool,
    pub may_be_wide: bool,
    /// The columns that tell one row from another.
    pub key: Vec<usize>,
    pub columns: Vec<ColumnInfo>,
}

/// A sort of decision or event, with the columns that name one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SortInfo {
    pub word: String,
    pub keys: Vec<ColumnInfo>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColumnInfo {
    pub name: String,
    pub guidance: String,
    pub holds_numbers: bool,
    pub is_whole: bool,
    pub is_required: bool,
    /// Whether only exports have it.
    pub is_extra: bool,
    /// The position of the table whose names it holds.
    pub refers_to: Option<usize>,
    pub choices: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Review {
    pub errors: Vec<DraftError>,
    pub notes: Vec<String>,
    /// What stands beside every plan.
    pub assumptions: Vec<String>,
    /// The names that each table defines, if it defines any.
    pub names: Vec<Vec<String>>,
}

/// The positions are in the draft, and count from 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DraftError {
    pub table: Option<usize>,
    pub row: Option<usize>,
    pub column: Option<usize>,
    /// With its place in the user's files, until the draft is edited.
    pub error: InputError,
}

/// Cells from the column `first` on. `None` leaves a cell as it is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pasted {
    pub first: usize,
    pub rows: Vec<Vec<Option<String>>>,
    pub has_headings: bool,
    /// The headings that the table has no place for, and that could change the plan.
    pub left_out: Vec<String>,
}
