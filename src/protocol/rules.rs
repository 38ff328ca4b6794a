//! A mapping: where each table stands in the user's own sheets. Recognition fills in the same
//! rules, so that there is one way to read a table. docs/mapping.md describes them.

use serde::{Deserialize, Deserializer, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Rules {
    #[serde(skip_serializing_if = "is_default")]
    pub version: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub kind: Option<String>,
    /// By the topic of their question.
    #[serde(skip_serializing_if = "is_default")]
    pub answers: BTreeMap<String, String>,
    /// A table that is not named here is recognised as usual.
    pub tables: BTreeMap<String, Source>,
}

/// Without a sheet, the table is one row of constants. Without columns too, it is empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Source {
    #[serde(skip_serializing_if = "is_default")]
    pub sheet: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub header_row: Option<u32>,
    pub columns: BTreeMap<String, Field>,
    /// With `last_heading`, the part of a wide table that is read.
    #[serde(skip_serializing_if = "is_default")]
    pub first_heading: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub last_heading: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub joins: Vec<Join>,
    #[serde(skip_serializing_if = "is_default")]
    pub filters: Vec<Filter>,
    #[serde(skip_serializing_if = "is_default")]
    pub repeats: Repeats,
    /// Columns of the sheet in which an empty cell repeats the one above.
    #[serde(skip_serializing_if = "is_default")]
    pub fill_down: Vec<String>,
    /// By column of the table, where the sheet does not state them.
    #[serde(skip_serializing_if = "is_default")]
    pub units: BTreeMap<String, String>,
    /// Further sheets, whose rows are added.
    #[serde(skip_serializing_if = "is_default")]
    pub also: Vec<Source>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Field {
    Column(String),
    /// Whichever is filled. Rows of JSON may each spell a key their own way.
    Either(Vec<String>),
    Joined {
        sheet: String,
        column: String,
    },
    Value(#[serde(deserialize_with = "text_or_number")] String),
    /// Such as `[Ordered] - [Shipped]`.
    Formula(String),
    /// The headings of a wide table.
    Headings,
    /// The cells under them.
    Cells,
}

/// Looks each row up in another sheet.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Join {
    pub sheet: String,
    /// Pairs of a column of the table's own sheet and one of the other, which must be equal.
    pub on: Vec<(String, String)>,
    /// As in a source, for the other sheet.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fill_down: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Filter {
    /// A joined sheet, if the column is not in the table's own.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sheet: Option<String>,
    pub column: String,
    pub test: Test,
    #[serde(deserialize_with = "text_or_number")]
    pub value: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Test {
    Is,
    IsNot,
    Contains,
    AtLeast,
    AtMost,
    /// The value names another column.
    SameAs,
}

/// What becomes of rows that are about the same things.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Repeats {
    #[default]
    Keep,
    /// One row, and an error where they differ.
    Same,
    First,
    Sum,
    Mean,
    Max,
    Min,
}

impl Rules {
    pub const DECIMAL: &str = "decimal";
    pub const DATES: &str = "dates";
    pub const ENCODING: &str = "encoding";
    pub(crate) const PERIOD_ORDER: &str = "periods";
    pub const PLAN_START: &str = "plan_start";
    /// The answer that gives a plan no start of its own.
    pub(crate) const FIRST_DATE: &str = "first";
    pub const PERIOD_LENGTH: &str = "period_length";
    pub const SHORTFALLS: &str = "shortfalls";
    /// Followed by the sheet's name.
    pub(crate) const SHEET: &str = "sheet:";
    /// Followed by the heading.
    pub(crate) const HEADING: &str = "heading:";

    pub(crate) fn answer(&self, topic: &str) -> Option<&str> {
        self.answers.get(topic).map(String::as_str)
    }
}

impl Source {
    /// Itself, and those whose rows are added.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.also)
    }

    pub fn is_wide(&self) -> bool {
        self.columns.values().any(|field| *field == Field::Headings)
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn text_or_number<'de, D: Deserializer<'de>>(source: D) -> Result<String, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "a text or a number")]
    enum Given {
        Text(String),
        Number(f64),
    }
    Ok(match Given::deserialize(source)? {
        Given::Text(text) => text,
        Given::Number(number) => number.to_string(),
    })
}
