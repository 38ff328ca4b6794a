//! Which sheet holds which table: by its name, or else by its headings.

use super::columns::{is_complete, recognise};
use super::layout::Layout;
use super::names::Defined;
use super::rules::{Field, Join, Source};
use super::unread::Settled;
use crate::tables::files::{Form, RawSheet};
use crate::tables::spelling::heading::{Fit, fit, mentions, plain, words};
use crate::tables::{Column, Findings, InputError, TableSchema};
use std::collections::HashSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Naming {
    /// As in "Demand 2026", with the number of words that agree.
    Mention(usize),
    Alias,
    Own,
    /// The user said so.
    Answered,
}

pub(super) type Named<'s> = Option<(Naming, &'s TableSchema)>;

/// The tables that a sheet may be named after, the likeliest last.
pub(super) fn namesakes<'s>(
    sheet: &RawSheet,
    schemas: &[&'s TableSchema],
) -> Vec<(Naming, &'s TableSchema)> {
    let by_title = |title: &String| {
        let (plain, words) = (plain(title), words(title));
        let naming = |schema: &TableSchema| match fit(&plain, schema.name, schema.aliases) {
            Some(Fit::Alias(_)) => Some(Naming::Alias),
            Some(_) => Some(Naming::Own),
            None if sheet.form == Form::Exact => None,
            None => {
                let mentioned = [schema.name].into_iter().chain(schema.aliases.iter().copied());
                let lengths = mentioned.filter(|name| mentions(&words, name));
                lengths.map(|name| Naming::Mention(name.split('_').count())).max()
            }
        };
        let mut named: Vec<_> =
            schemas.iter().filter_map(|&schema| Some((naming(schema)?, schema))).collect();
        // Of "item demand", the later table is meant.
        named.sort_by_key(|&(naming, _)| naming);
        Some(named).filter(|named| !named.is_empty())
    };
    sheet.titles.iter().find_map(by_title).unwrap_or_default()
}

/// The table that a sheet is named after. Where its name is in doubt, its headings decide.
pub(super) fn named_after<'s>(layout: &Layout, schemas: &[&'s TableSchema]) -> Named<'s> {
    let mut named = namesakes(&layout.sheet, schemas);
    let read = |schema| recognise(layout, schema, &Defined::default(), &Settled::default());
    let is_whole = |schema| is_complete(&read(schema), schema);
    // "Product to line" links two lists, and is neither.
    if named.len() > 1 {
        named.retain(|&(naming, schema)| {
            naming >= Naming::Alias || !repeats_names(layout, schema, &read(schema))
        });
    }
    // Of two tables that go by one name, the one that reads more is meant.
    let merit = |&(naming, schema): &(Naming, &'s TableSchema)| {
        (naming, if naming == Naming::Alias { read(schema).columns.len() } else { 0 })
    };
    let whole = named.iter().copied().filter(|it| named.len() > 1 && is_whole(it.1));
    whole.max_by_key(merit).or(named.pop())
}

fn repeats_names(layout: &Layout, schema: &TableSchema, source: &Source) -> bool {
    let Some(Field::Column(label)) = source.columns.get(schema.columns[0].name) else {
        return false;
    };
    let (column, mut seen) =
        (layout.column(label).filter(|_| schema.defines_names()), HashSet::new());
    column.is_some_and(|at| !layout.filled(at).all(|cell| seen.insert(cell.text())))
}

/// How much the sheets look like these tables.
pub(crate) fn likeness(sheets: &[RawSheet], schemas: &[&TableSchema]) -> u32 {
    let of_sheet = |sheet: &RawSheet| {
        let headings = super::layout_of(sheet, schemas).plain;
        let by_headings = schemas.iter().map(|schema| schema.weigh_headings(&headings)).max();
        let is_named = namesakes(sheet, schemas).iter().any(|it| it.0 >= Naming::Alias);
        by_headings.unwrap_or(0) + u32::from(is_named) * Fit::Exact.weight()
    };
    sheets.iter().map(of_sheet).sum()
}

/// Whether a sheet with rows, or one of its columns, has exactly one of these names, or a sheet is
/// whole under another name of such a table.
pub(crate) fn shows_any(sheets: &[RawSheet], schemas: &[&TableSchema], names: &[&str]) -> bool {
    let is_one = |word: &String| names.iter().any(|name| plain(name) == plain(word));
    sheets.iter().any(|sheet| {
        let layout = super::layout_of(sheet, schemas);
        let is_whole = |(_, schema): &(Naming, &TableSchema)| {
            let source = || recognise(&layout, schema, &Defined::default(), &Settled::default());
            names.contains(&schema.name) && is_complete(&source(), schema)
        };
        !layout.body().is_empty()
            && (sheet.titles.iter().chain(&layout.plain).any(is_one)
                || namesakes(sheet, schemas).iter().any(is_whole))
    })
}

pub(super) struct Search<'a> {
    pub layouts: &'a [Layout<'a>],
    /// For each sheet, among our tables and those that may lie beside them.
    pub names: &'a [Named<'a>],
    pub schemas: &'a [&'static TableSchema],
    pub feeds: &'a [&'static TableSchema],
    pub settled: &'a Settled,
    /// The sheets that the mapping reads, and so are what it says.
    pub mapped: &'a HashSet<String>,
}

impl Search<'_> {
    pub fn source(
        &self,
        schema: &TableSchema,
        defined: &Defined,
        findings: &mut Findings,
    ) -> Source {
        let read = |at: usize| recognise(&self.layouts[at], schema, defined, self.settled);
        let is_answered = |&at: &usize| {
            self.names[at].is_some_and(|it| it.0 == Naming::Answered && it.1.name == schema.name)
        };
        let mut added: Vec<Source> =
            (0..self.layouts.len()).filter(is_answered).map(read).collect();
        let found = self
            .by_name(schema, &read, findings)
            .filter(|(_, has_rows)| *has_rows || added.is_empty());
        let found = found
            .map(|(source, _)| source)
            .or_else(|| added.is_empty().then(|| self.by_headings(schema, &read))?);
        let mut source =
            found.or_else(|| (!added.is_empty()).then(|| added.remove(0))).unwrap_or_default();
        source.also = added;
        if schema.columns[0].spreads {
            self.add_settings(schema, &mut source);
        }
        source
    }

    /// A hidden sheet is read only once the user has said so.
    fn is_at_hand(&self, at: usize) -> bool {
        !self.layouts[at].sheet.is_hidden
            && self.names[at].is_none_or(|it| it.0 != Naming::Answered)
    }

    /// With whether it has rows. Other sheets of that name are asked about later.
    fn by_name(
        &self,
        schema: &TableSchema,
        read: &dyn Fn(usize) -> Source,
        findings: &mut Findings,
    ) -> Option<(Source, bool)> {
        let candidate = |at: usize| {
            let (naming, _) = self.names[at].filter(|(_, table)| table.name == schema.name)?;
            let layout = &self.layouts[at];
            (self.is_at_hand(at) && !self.mapped.contains(&layout.sheet.name)).then_some(())?;
            let source = read(at);
            let is_needed = schema.is_expected || !layout.sheet.form.is_spreadsheet();
            let fits = match naming {
                // A sheet of other settings is no reason to refuse a kind that needs none.
                Naming::Own if schema.is_settings() && !schema.needs_rows() => {
                    !source.columns.is_empty() || layout.sheet.form == Form::Exact
                }
                Naming::Own if is_needed || self.feeds.iter().all(|it| it.name != schema.name) => {
                    true
                }
                Naming::Alias if is_needed || schema.is_settings() => {
                    !source.columns.is_empty() || layout.sheet.form == Form::Exact
                }
                _ => !source.columns.is_empty() && is_complete(&source, schema),
            };
            fits.then_some(((!layout.body().is_empty(), naming), at, source))
        };
        let candidates: Vec<_> = (0..self.layouts.len()).filter_map(candidate).collect();
        let best = candidates.iter().map(|(merit, ..)| *merit).max()?;
        let mut rivals = candidates.into_iter().filter(|(merit, ..)| *merit == best);
        let (_, first, source) = rivals.next()?;
        // The same name twice is one export given twice more often than two halves of it.
        for (_, again, _) in rivals.filter(|_| best == (true, Naming::Own)) {
            let cause = format!(
                "the table is already given in {}",
                self.layouts[first].sheet.frame.describe()
            );
            let remedy = "Keep one of the two, or name both in a mapping.";
            let error = InputError::new("", cause, remedy).in_table(schema.name);
            findings.errors.push(self.layouts[again].sheet.frame.whole(error));
        }
        Some((source, best.0))
    }

    /// The one sheet that has all that the table needs. It may hold another table too, such as a
    /// list of machines with their capacity.
    fn by_headings(&self, schema: &TableSchema, read: &dyn Fn(usize) -> Source) -> Option<Source> {
        let candidate = |at: usize| {
            let layout = &self.layouts[at];
            let is_free = self.names[at].is_none_or(|(naming, _)| naming < Naming::Alias)
                && !self.mapped.contains(&layout.sheet.name);
            let is_shared = self.names[at]
                .is_some_and(|(_, other)| other.defines_names() || schema.defines_names());
            let may_hold_it =
                schema.is_expected && layout.sheet.form.is_spreadsheet() && self.is_at_hand(at);
            if !(may_hold_it && (is_free || is_shared)) {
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
            // Purchase orders have all that a demand needs.
            let is_other = |other: &&TableSchema| {
                let is_named = self.names[at].is_some_and(|it| it.1.name == other.name);
                !other.is_expected
                    && (is_named || other.weigh_headings(&layout.plain) > weight)
                    && is_complete(
                        &recognise(layout, other, &Defined::default(), self.settled),
                        other,
                    )
            };
            let is_telling =
                |it: &&Column| schema.position(it.name).is_some() || it.instead_of.is_some();
            let telling = schema
                .readable()
                .filter(is_telling)
                .filter(|it| source.columns.contains_key(it.name));
            let fits = is_complete(&source, schema)
                && telling.count() > 1
                && names_its_things
                && (!source.is_wide() || (schema.is_by_period() && has_periods(&source)))
                && !layout.body().is_empty()
                && !self.schemas.iter().any(is_other);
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
                source.joins.push(Join { sheet: sheet.clone(), ..Join::default() });
                source
                    .columns
                    .insert(column.name.to_owned(), Field::Joined { sheet, column: label });
            }
        }
    }
}
