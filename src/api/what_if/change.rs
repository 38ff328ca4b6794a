//! Applies changes to an instance.

use crate::protocol::change::{Amount, Change, NameRange, Target};
use crate::tables::{Accepts, Book, Cell, TableSchema, did_you_mean, quote};
use crate::{Error, Instance};
use std::collections::HashSet;

impl Amount {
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
            target.only.push(NameRange { last: last.to_owned(), ..NameRange::one(column, first) });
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
