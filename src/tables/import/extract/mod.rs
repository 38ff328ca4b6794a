//! Builds one table from its source.

mod cells;
mod merged;
mod picks;
mod rows;
mod units;
mod years;

use super::layout::Layout;
use super::names::Defined;
use super::rules::{Rules, Source};
use crate::tables::calendar::{Span, span_in_word};
use crate::tables::spelling::heading::words;
use crate::tables::spelling::unit::Base;
use crate::tables::{Column, Findings, InputError, PERIODS, Sheet, TableSchema};
use picks::Pick;
use std::sync::Arc;

pub(super) struct Extraction<'a> {
    pub schema: &'a TableSchema,
    pub source: &'a Source,
    pub layout: &'a Layout<'a>,
    /// In the order of the source's joins.
    pub joined: Vec<&'a Layout<'a>>,
    pub defined: &'a Defined,
    pub rules: &'a Rules,
}

pub(super) struct Extracted {
    pub sheet: Sheet,
    /// The periods of a wide table, even those without a value.
    pub periods_across: Vec<Arc<str>>,
    /// The name of each sheet with a column of it that was read.
    pub read: Vec<(String, usize)>,
    /// What the heading over the periods says of their length.
    pub span: Option<Span>,
    /// The unit of time that the mapping was made for, where the sheet now has another.
    pub mapped_unit: Option<Base>,
}

impl<'a> Extraction<'a> {
    pub fn run(&self, findings: &mut Findings) -> Result<Extracted, InputError> {
        let lookups = self.lookups()?;
        let picks = self.columns().map(|column| self.pick(column, &lookups));
        let picks = picks.collect::<Result<Vec<_>, _>>()?;
        let mut read = self.columns_read(&picks)?;
        let own_name = &self.layout.sheet.name;
        let taken: Vec<usize> =
            read.iter().filter(|(sheet, _)| sheet == own_name).map(|read| read.1).collect();
        let across = self.across(&picks, &taken)?;
        // Those beyond the chosen part are left out on purpose.
        read.extend(across.iter().map(|&column| (own_name.clone(), column)));
        let across = self.chosen_part(across)?;
        let rows = self.rows(&picks, &across, &lookups, findings)?;

        let mut sheet = self.fill(&picks, &across, &rows, &lookups)?;
        let year_column = self.add_years(&picks, &rows, &mut sheet, findings);
        read.extend(year_column.map(|column| (own_name.clone(), column)));
        self.take_merged_once(&picks, &mut sheet, findings);
        let unit_columns = self.attach_units(&picks, &rows, &mut sheet, findings)?;
        read.extend(unit_columns.into_iter().map(|column| (own_name.clone(), column)));
        let are_periods =
            self.across_column(&picks).is_some_and(|column| column.refers_to() == Some(PERIODS));
        let names = across
            .iter()
            .filter(|_| are_periods && year_column.is_none())
            .map(|&column| self.heading_name(column).text().into());
        let (span, mapped_unit) = (self.span_in_heading(&picks), self.mapped_unit(&picks));
        Ok(Extracted { sheet, periods_across: names.collect(), read, span, mapped_unit })
    }

    /// The table's own, and those of its extras that the source gives.
    fn columns(&self) -> impl Iterator<Item = &'static Column> + Clone {
        let is_given = |column: &&Column| self.source.columns.contains_key(column.name);
        self.schema.columns.iter().chain(self.schema.extras.columns.iter().filter(is_given))
    }

    fn span_in_heading(&self, picks: &[Pick]) -> Option<Span> {
        let is_period = |column: &Column| column.refers_to().unwrap_or(self.schema.name) == PERIODS;
        match self.columns().zip(picks).find(|(column, _)| is_period(column))? {
            (_, Pick::Own(own)) => {
                words(&self.layout.labels[own[0]]).iter().find_map(|word| span_in_word(word))
            }
            _ => None,
        }
    }

    fn fault(&self, cause: String, remedy: &str) -> InputError {
        self.layout.sheet.frame.whole(InputError::new("", cause, remedy))
    }
}
