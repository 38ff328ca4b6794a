//! Where reading files leads on the page: to the editor, to questions or to the mapping step.

use super::editing::{Editable, TableInfo};
use super::error::InputError;
use super::question::Question;
use super::rules::Rules;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Aim {
    /// The editor if the sheets are recognised, else the mapping step.
    Recognise,
    /// The mapping step, with suggestions for what the rules leave open.
    Suggest,
    /// The mapping step, with the rules as they are.
    Preview,
    /// The questions, also those that are answered.
    Review,
    /// The editor, with whatever the rules give.
    Open,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ReadOutcome {
    Open(Box<Editable>),
    Ask(Box<WhatWasRead>),
    Map(Box<MappingStep>),
}

/// For the one screen of questions. It is the reading that the answers so far give.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WhatWasRead {
    /// As given, with those of a mapping among the files.
    pub rules: Rules,
    pub questions: Vec<Question>,
    /// Each sheet that was read, its table and its number of rows.
    pub sheets: Vec<(String, String, usize)>,
    pub assumptions: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MappingStep {
    /// With the kind, and a source for every table.
    pub rules: Rules,
    /// As a file to save.
    pub json: String,
    pub tables: Vec<TableInfo>,
    pub sheets: Vec<Outline>,
    pub previews: Vec<Preview>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    pub name: String,
    pub header_row: u32,
    pub labels: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub columns: Vec<String>,
    pub row_count: usize,
    pub rows: Vec<Vec<String>>,
    pub error_count: usize,
    pub errors: Vec<InputError>,
}
