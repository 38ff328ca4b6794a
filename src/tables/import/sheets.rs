//! Which sheet holds which table: by its name, or else by its headings.

use super::columns;
use super::layout::Layout;
use super::names::Defined;
use super::rules::{Field, Rules, Source};
use crate::tables::files::{Form, RawSheet};
use crate::tables::spelling::heading::{Fit, fit, mentions, plain, words};
use crate::tables::{Findings, InputError, TableSchema};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Naming {
    /// As in "Demand 2026".
    Mention,
    Alias,
    Own,
}

/// The table that a sheet is named after.
pub(super) fn named_after<'s>(
    sheet: &RawSheet,
    schemas: &[&'s TableSchema],
) -> Option<(Naming, &'s TableSchema)> {
    let by_title = |title: &String| {
        let (plain, words) = (plain(title), words(title));
        let naming = |schema: &TableSchema| match fit(&plain, schema.name, schema.aliases) {
            Some(Fit::Alias(_)) => Some(Naming::Alias),
            Some(_) => Some(Naming::Own),
            None if sheet.form == Form::Exact => None,
            None => mentions(&words, schema.name).then_some(Naming::Mention),
        };
        let named = schemas.iter().filter_map(|&schema| Some((naming(schema)?, schema)));
        // Of "item demand", the later table is meant.
        named.max_by_key(|&(naming, _)| naming)
    };
    sheet.titles.iter().find_map(by_title)
}

/// How much the sheets look like these tables.
pub(crate) fn likeness(sheets: &[RawSheet], schemas: &[&TableSchema]) -> u32 {
    let of_sheet = |sheet: &RawSheet| {
        let headings = Layout::find(sheet, schemas).plain;
        let by_headings = schemas.iter().map(|schema| schema.weigh_headings(&headings)).max();
        let is_named =
            named_after(sheet, schemas).is_some_and(|(naming, _)| naming > Naming::Mention);
        by_headings.unwrap_or(0) + u32::from(is_named) * Fit::Exact.weight()
    };
    sheets.iter().map(of_sheet).sum()
}

/// Whether a sheet with rows, or one of its columns, has exactly one of these names.
pub(crate) fn shows_any(sheets: &[RawSheet], schemas: &[&TableSchema], names: &[&str]) -> bool {
    let is_one = |word: &String| names.iter().any(|name| plain(name) == plain(word));
    sheets.iter().any(|sheet| {
        let layout = Layout::find(sheet, schemas);
        !layout.body().is_empty() && sheet.titles.iter().chain(&layout.plain).any(is_one)
    })
}

pub(super) struct Search<'a> {
    pub layouts: &'a [Layout<'a>],
    /// For each sheet, among our tables and those that may lie beside them.
    pub names: Vec<Option<(Naming, &'a TableSchema)>>,
    pub rules: &'a Rules,
}

impl Search<'_> {
    pub fn source(
        &self,
        schema: &TableSchema,
        defined: &Defined,
        findings: &mut Findings,
    ) -> Source {
        let read = |at: usize| columns::recognise(&self.layouts[at], schema, defined, self.rules);
        let mut source = (self.by_name(schema, &read, findings))
            .or_else(|| self.by_headings(schema, &read))
            .unwrap_or_default();
        if schema.columns[0].spreads {
            self.add_settings(schema, &mut source);
        }
        source
    }

    fn by_name(
        &self,
        schema: &TableSchema,
        read: &dyn Fn(usize) -> Source,
        findings: &mut Findings,
    ) -> Option<Source> {
        let candidate = |at: usize| {
            let (naming, _) = self.names[at].filter(|(_, table)| table.name == schema.name)?;
            let source = read(at);
            let fits = match naming {
                // A sheet of other settings is no reason to refuse a kind that needs none.
                Naming::Own if !schema.is_settings() || schema.needs_rows() => true,
                Naming::Own | Naming::Alias => {
                    !source.columns.is_empty() || self.layouts[at].sheet.form == Form::Exact
                }
                Naming::Mention => {
                    !source.columns.is_empty() && columns::is_complete(&source, schema)
                }
            };
            fits.then_some(((naming, !self.layouts[at].body().is_empty()), at, source))
        };
        let candidates: Vec<_> = (0..self.layouts.len()).filter_map(candidate).collect();
        let best = candidates.iter().map(|(merit, ..)| *merit).max()?;
        let mut rivals = candidates.into_iter().filter(|(merit, ..)| *merit == best);
        let (_, first, source) = rivals.next()?;
        for (_, again, _) in rivals.filter(|((_, has_rows), ..)| *has_rows) {
            let cause = format!(
                "the table is already given in {}",
                self.layouts[first].sheet.frame.describe()
            );
            let error = InputError::new("", cause, "Keep one of the two, or join them into one.");
            findings
                .errors
                .push(self.layouts[again].sheet.frame.whole(error.in_table(schema.name)));
        }
        Some(source)
    }

    /// The one sheet that has all that the table needs. It may hold another table too, such as a
    /// list of machines with their capacity.
    fn by_headings(&self, schema: &TableSchema, read: &dyn Fn(usize) -> Source) -> Option<Source> {
        let candidate = |at: usize| {
            let layout = &self.layouts[at];
            let is_free = self.names[at].is_none_or(|(naming, _)| naming == Naming::Mention);
            let is_shared = self.names[at]
                .is_some_and(|(_, other)| other.defines_names() || schema.defines_names());
            if !(schema.is_expected && layout.sheet.form.is_spreadsheet() && (is_free || is_shared))
            {
                return None;
            }
            let source = read(at);
            let weight = schema.weigh_headings(&layout.plain);
            let names_its_things = schema.columns[0].holds_numbers()
                || layout.plain.iter().any(|heading| schema.columns[0].fit(heading).is_some());
            let has_periods = |source: &Source| {
                layout.labels.iter().any(|label| label.contains(char::is_numeric))
                    || is_free && source.is_wide()
            };
            let fits = columns::is_complete(&source, schema)
                && source.columns.len() > 1
                && names_its_things
                && (!source.is_wide() || (schema.is_by_period() && has_periods(&source)))
                && !layout.body().is_empty();
            fits.then_some(((is_free, weight), source))
        };
        let candidates: Vec<_> = (0..self.layouts.len()).filter_map(candidate).collect();
        let best = candidates.iter().map(|(merit, _)| *merit).max()?;
        let mut rivals = candidates.into_iter().filter(|(merit, _)| *merit == best);
        rivals.next().filter(|_| rivals.next().is_none()).map(|(_, source)| source)
    }

    /// One value for all periods may stand among the settings.
    fn add_settings(&self, schema: &TableSchema, source: &mut Source) {
        let is_settings =
            |&at: &usize| self.names[at].is_some_and(|(_, table)| table.is_settings());
        let Some(settings) = (0..self.layouts.len()).find(is_settings).map(|at| &self.layouts[at])
        else {
            return;
        };
        for column in schema.columns.iter().filter(|column| column.holds_numbers()) {
            if let Some(at) =
                settings.plain.iter().position(|heading| column.fit(heading).is_some())
                && !source.columns.contains_key(column.name)
            {
                let (sheet, label) = (settings.sheet.name.clone(), settings.labels[at].clone());
                source.joins.push(super::rules::Join { sheet: sheet.clone(), on: Vec::new() });
                source
                    .columns
                    .insert(column.name.to_owned(), Field::Joined { sheet, column: label });
            }
        }
    }
}
