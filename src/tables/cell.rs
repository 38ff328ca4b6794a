//! One value of a table, before any schema is applied.

use std::borrow::Cow;
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Cell {
    #[default]
    Empty,
    /// Shared, since a name comes back in thousands of rows.
    Text(Arc<str>),
    Number(f64),
    /// Something no column accepts, in words that fit "found …".
    Other(Arc<str>),
}

impl Cell {
    pub fn other(found: impl Into<Arc<str>>) -> Self {
        Self::Other(found.into())
    }

    /// Spaces alone count as empty.
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Empty => true,
            Self::Text(text) => text.trim_start().is_empty(),
            _ => false,
        }
    }

    pub fn number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    /// Numbers keep every digit. Adding 0 removes "-0".
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Empty => "".into(),
            Self::Text(text) | Self::Other(text) => Cow::Borrowed(text),
            Self::Number(number) => (number + 0.0).to_string().into(),
        }
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<&String> for Cell {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

impl From<&Self> for Cell {
    fn from(cell: &Self) -> Self {
        cell.clone()
    }
}
