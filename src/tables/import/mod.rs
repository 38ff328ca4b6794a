//! Brings sheets, however they are laid out, into the shape of a kind's tables.

mod body;
mod columns;
mod extract;
mod filter;
mod layout;
mod leftovers;
mod names;
mod numbers;
mod pasted;
mod period_order;
mod periods;
mod repeats;
pub mod rules;
mod settle;
mod sheets;
mod suggest;
mod wide;

pub(crate) use layout::Layout;
pub(crate) use pasted::read_pasted;
pub(crate) use sheets::{likeness, shows_any};
pub(crate) use suggest::suggest;

use super::files::{RawRow, RawSheet};
use super::spelling::heading::plain;
use super::{
    ColumnOrigin, Findings, InputError, NotModelled, Sheet, Spot, TableSchema, Tables,
    did_you_mean, quote,
};
use extract::{Extracted, Extraction};
use leftovers::Usage;
use names::Defined;
use rules::{Rules, Source};
use settle::Making;
use std::collections::BTreeMap;

pub(crate) struct Target<'a> {
    pub tables: &'a [&'static TableSchema],
    /// Tables that may lie in the same files, and must not be taken for ours.
    pub neighbours: &'a [&'static TableSchema],
    pub not_modelled: &'a [NotModelled],
    /// For a plan, its instance.
    pub context: &'a Tables,
}

pub(crate) struct Imported {
    /// One for each table of the target.
    pub sheets: Vec<Sheet>,
    /// The mapping's, and those that were recognised.
    pub sources: BTreeMap<String, Source>,
}

pub(crate) fn layouts<'a>(
    raw: &'a [RawSheet],
    schemas: &[&TableSchema],
    rules: &Rules,
) -> Vec<Layout<'a>> {
    let mut layouts: Vec<Layout> = raw.iter().map(|sheet| Layout::find(sheet, schemas)).collect();
    for source in rules.tables.values() {
        if let (Some(Ok(at)), Some(line)) =
            (source.sheet.as_deref().map(|name| find_sheet(raw, name)), source.header_row)
        {
            layouts[at] = Layout::with_header_on(&raw[at], line);
        }
    }
    layouts
}

/// Whether any sheet is named after one of the tables.
pub(crate) fn names_any(sheets: &[RawSheet], schemas: &[&TableSchema]) -> bool {
    sheets.iter().any(|sheet| {
        sheets::named_after(sheet, schemas).is_some_and(|(naming, _)| naming == sheets::Naming::Own)
    })
}

pub(crate) fn import(
    raw: &[RawSheet],
    target: &Target,
    rules: &Rules,
    findings: &mut Findings,
) -> Imported {
    let layouts = layouts(raw, target.tables, rules);
    let all_tables = [target.neighbours, target.tables].concat();
    let names = raw.iter().map(|sheet| sheets::named_after(sheet, &all_tables)).collect();
    let search = sheets::Search { layouts: &layouts, names, rules };
    let mut reader = Reader {
        raw,
        layouts: &layouts,
        rules,
        defined: Defined::of(target.context),
        usage: Usage::default(),
        units: Vec::new(),
    };
    let (mut sheets, mut makings, mut sources) = (Vec::new(), Vec::new(), BTreeMap::new());
    for &schema in target.tables {
        let given = rules.tables.get(schema.name).map(|given| reader.completed(schema, given));
        let source = given.unwrap_or_else(|| search.source(schema, &reader.defined, findings));
        let (sheet, making) = reader.read(schema, &source, findings).unwrap_or_else(|error| {
            findings.errors.push(error.in_table(schema.name));
            (absent(schema), Making::default())
        });
        reader.defined.take_from(schema, &sheet);
        sheets.push(sheet);
        makings.push(making);
        sources.insert(schema.name.to_owned(), source);
    }
    reader.report(target, &sources, findings);
    settle::settle(&mut sheets, &makings, target, rules, findings);
    Imported { sheets, sources }
}

/// For the editor's tables, which already have the target's columns.
pub(crate) fn import_edited(sheets: &mut [Sheet], target: &Target, findings: &mut Findings) {
    for sheet in sheets.iter_mut() {
        sheet.origin.spots =
            (1..=sheet.rows.len() as u32).map(|line| Spot { line, across: 0 }).collect();
    }
    settle::settle(
        sheets,
        &vec![Making::default(); sheets.len()],
        target,
        &Rules::default(),
        findings,
    );
}

fn absent(schema: &TableSchema) -> Sheet {
    let mut sheet = Sheet::of(schema, []);
    sheet.origin.columns = vec![ColumnOrigin::Absent; schema.columns.len()];
    sheet
}

/// The sheet that a mapping names. Next month's export may have another name, if it comes alone.
fn find_sheet(sheets: &[RawSheet], name: &str) -> Result<usize, InputError> {
    let is_alike = |sheet: &RawSheet| sheet.titles.iter().any(|title| plain(title) == plain(name));
    (sheets.iter().position(|sheet| sheet.name == name))
        .or_else(|| sheets.iter().position(is_alike))
        .or((sheets.len() == 1).then_some(0))
        .ok_or_else(|| {
            let cause = format!("the mapping names the sheet {}, which is not here", quote(name));
            let hint = did_you_mean(name, sheets.iter().map(|sheet| sheet.name.as_str()));
            InputError::new("", cause, hint + "Correct the sheet's name or the mapping.")
        })
}

struct Reader<'a> {
    raw: &'a [RawSheet],
    layouts: &'a [Layout<'a>],
    rules: &'a Rules,
    defined: Defined,
    usage: Usage,
    units: Vec<(&'static str, String, &'static str)>,
}

impl<'a> Reader<'a> {
    fn layout(&self, name: &str) -> Result<&'a Layout<'a>, InputError> {
        Ok(&self.layouts[find_sheet(self.raw, name)?])
    }

    /// A mapping may name a sheet, and leave its columns to be recognised.
    fn completed(&self, schema: &TableSchema, given: &Source) -> Source {
        let layout = given.sheet.as_deref().and_then(|name| self.layout(name).ok());
        match layout.filter(|_| given.columns.is_empty()) {
            Some(layout) => Source {
                columns: columns::recognise(layout, schema, &self.defined, self.rules).columns,
                ..given.clone()
            },
            None => given.clone(),
        }
    }

    fn read(
        &mut self,
        schema: &TableSchema,
        source: &Source,
        findings: &mut Findings,
    ) -> Result<(Sheet, Making), InputError> {
        if source.sheet.is_none() && source.columns.is_empty() {
            return Ok((absent(schema), Making::default()));
        }
        let one_row = RawSheet { rows: vec![RawRow::default(); 2], ..RawSheet::default() };
        let constants = Layout::with_header_on(&one_row, 0);
        let layout = source.sheet.as_deref().map_or(Ok(&constants), |name| self.layout(name))?;
        let joined = source
            .joins
            .iter()
            .map(|join| self.layout(&join.sheet))
            .collect::<Result<Vec<_>, _>>()?;
        self.usage
            .sheets
            .extend(joined.iter().chain([&layout]).map(|layout| layout.sheet.name.clone()));
        if !self.rules.tables.contains_key(schema.name) && source.sheet.is_some() {
            leftovers::note_reading(layout, schema, source, findings);
        }
        if source.columns.is_empty() && !layout.body().is_empty() {
            let names: Vec<&str> = schema.columns.iter().map(|column| column.name).collect();
            let remedy = format!(
                "Put a row with the headings {} above the data, or use a mapping.",
                names.join(", ")
            );
            return Err(layout.sheet.frame.whole(InputError::new(
                "",
                "none of its columns is recognised",
                remedy,
            )));
        }
        let extraction = Extraction {
            schema,
            source,
            layout,
            joined,
            defined: &self.defined,
            rules: self.rules,
        };
        let Extracted { sheet, periods_across, read, units } = extraction.run(findings)?;
        self.usage.columns.extend(read);
        self.units.extend(
            units
                .into_iter()
                .map(|(at, unit)| (schema.columns[at].unit, unit, schema.columns[at].name)),
        );
        Ok((sheet, Making { form: layout.sheet.form, repeats: source.repeats, periods_across }))
    }

    fn report(self, target: &Target, sources: &BTreeMap<String, Source>, findings: &mut Findings) {
        let recognised =
            target.tables.iter().filter(|schema| !self.rules.tables.contains_key(schema.name));
        let mut absent = Vec::new();
        for schema in recognised {
            let source = &sources[schema.name];
            match source.sheet.as_deref().and_then(|name| self.layout(name).ok()) {
                Some(layout) => {
                    for column in self.usage.unread(layout) {
                        for query in [columns::query_unknown, columns::query_count] {
                            query(layout, (schema, source), column, self.rules, findings);
                        }
                    }
                }
                None if schema.is_expected && !schema.defines_names() && !schema.needs_rows() => {
                    absent.push(schema.name)
                }
                None => {}
            }
        }
        leftovers::refuse_lost_tables(self.layouts, &self.usage, &absent, findings);
        if self.rules.tables.is_empty() {
            leftovers::refuse_unknown_tables(self.layouts, &self.usage, target.tables, findings);
        }
        leftovers::note_unread(self.layouts, &self.usage, findings);
        leftovers::note_rules(self.layouts, &self.usage, target.not_modelled, findings);
        leftovers::note_scaled_units(&self.units, findings);
        leftovers::note_mixed_units(self.units, findings);
    }
}
