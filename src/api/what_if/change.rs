//! A change to one column of numbers, in all rows or in some: what scenarios, sweeps and
//! bottlenecks are made of.

use crate::report::format::{amount, labelled};
use crate::tables::{Accepts, Book, Cell, TableSchema, did_you_mean, quote};
use crate::{Error, Instance};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::fmt;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Target {
    pub table: String,
    pub column: String,
    pub only: Vec<Span>,
}

/// The rows whose `column` names one of these, in the order of their own table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Span {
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

impl Span {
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
        self.only.iter().try_for_each(|Span { column, first, last }| {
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

    /// An empty cell stays empty, unless it is given a value.
    fn of(self, old: Option<f64>) -> Option<f64> {
        let new = match self {
            Self::To(value) => return Some(value),
            Self::By(step) => old? + step,
            Self::ByPercent(percent) => old? * (100.0 + percent) / 100.0,
        };
        // Without the digits that binary arithmetic adds.
        format!("{:.11e}", new.max(0.0)).parse().ok()
    }
}

impl Target {
    /// Reads `table.column`, and filters such as `item=Valve` or `period=May..July`.
    pub fn parse(instance: &Instance, number: &str, filters: &[String]) -> Result<Self, Error> {
        let (table, column) = number.split_once('.').unwrap_or((number, ""));
        let mut target =
            Self { table: table.to_owned(), column: column.to_owned(), only: Vec::new() };
        let (schema, _) = target.locate(instance)?;
        for filter in filters {
            let malformed = || {
                Error::Usage(format!(
                    "write {} as column=name, or column=first..last",
                    quote(filter)
                ))
            };
            let (column, names) = filter.split_once('=').ok_or_else(malformed)?;
            let is_one_name = options(instance, schema, column)?.iter().any(|name| name == names);
            let (first, last) =
                names.split_once("..").filter(|_| !is_one_name).unwrap_or((names, names));
            target.only.push(Span { last: last.to_owned(), ..Span::one(column, first) });
        }
        Ok(target)
    }

    fn locate(&self, instance: &Instance) -> Result<(&'static TableSchema, usize), Error> {
        let found = instance
            .table(&self.table)
            .and_then(|schema| Some((schema, schema.position(&self.column)?)));
        found.filter(|(schema, at)| schema.columns[*at].holds_numbers()).ok_or_else(|| {
            let columns =
                instance.entry.tables.iter().flat_map(|schema| {
                    schema.columns.iter().map(move |column| (schema.name, column))
                });
            let known: Vec<String> = columns
                .filter(|(_, column)| column.holds_numbers())
                .map(|(table, column)| format!("{table}.{}", column.name))
                .collect();
            let given = format!("{}.{}", self.table, self.column);
            Error::Usage(format!(
                "{} is no column of numbers. These are: {}",
                quote(given.trim_end_matches('.')),
                known.join(", ")
            ))
        })
    }

    pub fn takes_whole_numbers(&self, instance: &Instance) -> bool {
        self.locate(instance)
            .is_ok_and(|(schema, at)| matches!(schema.columns[at].accepts, Accepts::Count))
    }

    fn apply(&self, amount: Amount, instance: &Instance, book: &mut Book) -> Result<(), Error> {
        let (schema, column) = self.locate(instance)?;
        let mut filters: Vec<(usize, HashSet<String>)> = Vec::new();
        for span in &self.only {
            let names = options(instance, schema, &span.column)?;
            let position = |name: &String| {
                let hint = || did_you_mean(name, names.iter().map(String::as_str));
                names.iter().position(|known| known == name).ok_or_else(|| {
                    Error::Usage(format!("there is no {} {}. {}", span.column, quote(name), hint()))
                })
            };
            let (first, last) = (position(&span.first)?, position(&span.last)?);
            filters.push((
                schema.position(&span.column).unwrap_or(0),
                names[first.min(last)..=first.max(last)].iter().cloned().collect(),
            ));
        }
        let is_whole = self.takes_whole_numbers(instance);
        let (mut has_changed, mut owed) = (false, 0.0);
        let rows = &mut book.sheet_mut(schema).rows;
        // If one row of a log gets a count, all must have one.
        rows.iter_mut()
            .for_each(|row| row[column] = schema.columns[column].number_in(&row[column]).into());
        let rows = rows.iter_mut();
        for row in
            rows.filter(|row| filters.iter().all(|(at, names)| names.contains(&*row[*at].text())))
        {
            let Some(mut value) = amount.of(row[column].number()) else { continue };
            if is_whole && matches!(amount, Amount::ByPercent(_)) {
                // What rounding takes from one row goes to the next, so that the total is as asked.
                let exact = value + owed;
                (value, owed) = (exact.round().max(0.0), exact - exact.round().max(0.0));
            }
            (row[column], has_changed) = (Cell::Number(value), true);
        }
        let nothing = || {
            Error::Usage(format!("the table {} has no number to change for: {self}", self.table))
        };
        has_changed.then_some(()).ok_or_else(nothing)
    }
}

fn options(instance: &Instance, schema: &TableSchema, column: &str) -> Result<Vec<String>, Error> {
    match schema.position(column).filter(|&at| !schema.columns[at].holds_numbers()) {
        Some(at) if matches!(schema.columns[at].accepts, Accepts::NewName) => {
            Ok(instance.tables.names(schema))
        }
        Some(at) => Ok(instance.tables.options(&schema.columns[at])),
        None => Err(Error::Usage(format!(
            "the table {} has no column of names called {}",
            schema.name,
            quote(column)
        ))),
    }
}

/// The notes of the result say what else had to change.
pub fn changed(instance: &Instance, changes: &[Change]) -> Result<Instance, Error> {
    if changes.is_empty() {
        return Ok(instance.clone());
    }
    let mut book = instance.book();
    changes.iter().try_for_each(|(target, amount)| target.apply(*amount, instance, &mut book))?;
    let notes = (instance.entry.follow_change)(&mut book).into_iter().collect();
    instance.rebuilt(book, "The changed data", notes)
}
