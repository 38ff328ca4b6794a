//! Builds one table from its source.

mod cells;
mod picks;
mod rows;
mod years;

use super::layout::Layout;
use super::names::Defined;
use super::rules::{Rules, Source};
use crate::tables::spelling::heading;
use crate::tables::{Accepts, Findings, InputError, PERIODS, Sheet, TableSchema};
use cells::read_as_percent;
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
    /// Each unit in a heading, after the table's column.
    pub units: Vec<(usize, String)>,
}

impl<'a> Extraction<'a> {
    pub fn run(&self, findings: &mut Findings) -> Result<Extracted, InputError> {
        let lookups = self.lookups()?;
        let picks = self.schema.columns.iter().map(|column| self.pick(column, &lookups));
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
        let mut units = Vec::new();
        for (at, pick) in picks.iter().enumerate() {
            let Pick::Own(columns) = pick else { continue };
            let heading = self.layout.heading(columns[0]).text();
            units.extend(heading::split_unit(&heading).1.map(|unit| (at, unit.to_owned())));
            if heading.contains('%') && matches!(self.schema.columns[at].accepts, Accepts::Share) {
                read_as_percent(&mut sheet, at, findings);
            }
        }
        let are_periods =
            self.across_column(&picks).is_some_and(|column| column.refers_to() == Some(PERIODS));
        let names = across
            .iter()
            .filter(|_| are_periods && year_column.is_none())
            .map(|&column| self.heading_name(column).text().into());
        Ok(Extracted { sheet, periods_across: names.collect(), read, units })
    }

    fn fault(&self, cause: String, remedy: &str) -> InputError {
        self.layout.sheet.frame.whole(InputError::new("", cause, remedy))
    }
}
