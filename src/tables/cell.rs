//! One value of a table, before any schema is applied.

use super::spelling::time::write_hours;
use super::spelling::unit::{Base, Unit};
use std::borrow::Cow;
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Cell {
    #[default]
    Empty,
    /// Shared, since a name comes back in thousands of rows.
    Text(Arc<str>),
    Number(f64),
    /// A number with its unit. Reading converts it, so none is left for validation.
    Measured(f64, Unit),
    /// Something no column accepts, in words that fit "found …".
    Other(Arc<str>),
}

impl Cell {
    pub fn other(found: impl Into<Arc<str>>) -> Self {
        Self::Other(found.into())
    }

    /// With the unit's power of ten in the number.
    pub fn measured(number: f64, unit: Unit) -> Self {
        Self::Measured(without_noise(number * unit.scale()), Unit { power: 0, ..unit })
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

    /// Whatever its unit.
    pub fn figure(&self) -> Option<f64> {
        if let Self::Measured(number, _) = self { Some(*number) } else { self.number() }
    }

    /// Another number in the same unit.
    pub fn with_figure(&self, number: f64) -> Self {
        if let Self::Measured(_, unit) = self {
            Self::Measured(number, *unit)
        } else {
            number.into()
        }
    }

    /// Numbers keep every digit. Adding 0 removes "-0".
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Empty => "".into(),
            Self::Text(text) | Self::Other(text) => Cow::Borrowed(text),
            Self::Number(number) => (number + 0.0).to_string().into(),
            Self::Measured(hours, unit) if *unit == Base::CLOCK.into() => {
                write_hours(*hours).into()
            }
            Self::Measured(number, unit) => format!("{} {unit}", number + 0.0).into(),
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

/// To 14 digits, so that 0.29 × 100 is 29.
pub(crate) fn without_noise(number: f64) -> f64 {
    if number.fract() == 0.0 { number } else { format!("{number:.13e}").parse().unwrap_or(number) }
}
