//! A change to one column of numbers, in all rows or in some: what scenarios, sweeps and
//! bottlenecks are made of.

use crate::report::format::{amount, labelled, quote};
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Target {
    pub table: String,
    pub column: String,
    pub only: Vec<NameRange>,
}

/// The rows whose `column` names one of these, in the order of their own table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NameRange {
    pub column: String,
    pub first: String,
    pub last: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Amount {
    To(f64),
    By(f64),
    ByPercent(f64),
}

pub type Change = (Target, Amount);

impl NameRange {
    pub fn one(column: &str, name: &str) -> Self {
        Self { column: column.to_owned(), first: name.to_owned(), last: name.to_owned() }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_plain = ["quantity", "time", "cost"].contains(&self.column.as_str());
        write!(
            out,
            "{}",
            if is_plain {
                format!("{} {}", self.table, self.column)
            } else {
                self.column.replace('_', " ")
            }
        )?;
        self.only.iter().try_for_each(|NameRange { column, first, last }| {
            write!(
                out,
                ", {}{}",
                labelled(column, first),
                if first == last { String::new() } else { format!(" to {last}") }
            )
        })
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.figure() < 0.0 || matches!(self, Self::To(_)) { "" } else { "+" };
        write!(
            out,
            "{sign}{}{}",
            amount(self.figure()),
            if matches!(self, Self::ByPercent(_)) { "%" } else { "" }
        )
    }
}

impl Amount {
    /// The error is a sentence for the user.
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim().replace('−', "-");
        let digits = text.trim_end_matches('%').trim_end();
        let figure = digits.parse().ok().filter(|figure: &f64| figure.is_finite());
        match (figure, text.starts_with(['+', '-']), text.ends_with('%')) {
            (Some(figure), is_signed, true) if is_signed || figure == 0.0 => {
                Ok(Self::ByPercent(figure))
            }
            (Some(figure), true, false) => Ok(Self::By(figure)),
            (Some(figure), false, false) => Ok(Self::To(figure)),
            _ => Err(format!(
                "{} is no amount. Write a new value such as 2.5, a step such as -30, or a share such as +20%.",
                quote(&text)
            )),
        }
    }

    pub fn figure(self) -> f64 {
        let (Self::To(figure) | Self::By(figure) | Self::ByPercent(figure)) = self;
        figure
    }
}
