//! One reading of all sheets: each table from its source, and then what is left over.

use super::columns::recognise;
use super::extract::{Extracted, Extraction};
use super::layout::Layout;
use super::leftovers::{self, Usage};
use super::names::Defined;
use super::renamed::find_sheet;
use super::rules::{Join, Rules, Source};
use super::settle::Making;
use super::sheets::{Named, Naming, Search, named_after};
use super::unread::{Settled, ask_about_columns, ask_about_sheets};
use super::{Target, filter};
use crate::report::format::counted;
use crate::tables::files::{RawRow, RawSheet};
use crate::tables::{
    Cell, ColumnOrigin, Findings, InputError, Question, SKIP, Sheet, TableSchema, quote,
};
use std::collections::{BTreeMap, HashSet};

pub(super) struct Reader<'a> {
    raw: &'a [RawSheet],
    layouts: &'a [Layout<'a>],
    target: &'a Target<'a>,
    rules: &'a Rules,
    settled: &'a Settled,
    defined: Defined,
    usage: Usage,
}

fn absent(schema: &TableSchema) -> Sheet {
    let mut sheet = Sheet::of(schema, []);
    sheet.origin.columns = vec![ColumnOrigin::Absent; schema.columns.len()];
    sheet
}

impl<'a> Reader<'a> {
    /// A sheet, a making and a source for each of the target's schemas.
    pub fn read_all(
        raw: &[RawSheet],
        target: &Target,
        (rules, settled): (&Rules, &Settled),
        findings: &mut Findings,
    ) -> (Vec<Sheet>, Vec<Making>, BTreeMap<String, Source>) {
        let schemas = &target.schemas();
        let mut layouts = super::layouts(raw, schemas, rules);
        layouts.iter_mut().for_each(|layout| settled.rename(layout, schemas));
        let known = [target.neighbours, schemas].concat();
        let name = |layout: &Layout| {
            let answered =
                schemas.iter().find(|it| Some(it.name) == settled.table_for(&layout.sheet.name));
            answered
                .map(|&schema| (Naming::Answered, schema))
                .or_else(|| named_after(layout, &known))
        };
        let names: &[Named] = &layouts.iter().map(name).collect::<Vec<_>>();
        let mapped = &mapped_sheets(raw, rules, names);
        let search = Search {
            layouts: &layouts,
            names,
            schemas,
            feeds: &schemas[target.tables.len()..],
            settled,
            mapped,
        };
        let (defined, usage) = (Defined::of(target.context), Usage::default());
        let mut reader = Reader { raw, layouts: &layouts, target, rules, settled, defined, usage };
        let (mut sheets, mut makings, mut sources) = (Vec::new(), Vec::new(), BTreeMap::new());
        for &schema in schemas {
            let given = rules.tables.get(schema.name).map(|given| reader.completed(schema, given));
            let source = given.unwrap_or_else(|| search.source(schema, &reader.defined, findings));
            let (sheet, making) =
                reader.read_parts(schema, &source, findings).unwrap_or_else(|error| {
                    findings.errors.push(error.in_table(schema.name));
                    (absent(schema), Making::default())
                });
            reader.defined.take_from(schema, &sheet);
            sheets.push(sheet);
            makings.push(making);
            sources.insert(schema.name.to_owned(), source);
        }
        reader.report(&sheets, &sources, names, findings);
        (sheets, makings, sources)
    }

    fn layout(&self, name: &str) -> Result<&'a Layout<'a>, InputError> {
        Ok(&self.layouts[find_sheet(self.raw, name)?])
    }

    /// A mapping may name a sheet, and leave its columns to be recognised.
    fn completed(&self, schema: &TableSchema, given: &Source) -> Source {
        let also = given.also.iter().map(|part| self.completed(schema, part)).collect();
        let mut source = Source { also, ..given.clone() };
        let layout = given.sheet.as_deref().and_then(|name| self.layout(name).ok());
        if let Some(layout) = layout.filter(|_| given.columns.is_empty()) {
            let recognised = recognise(layout, schema, &self.defined, self.settled);
            source.columns = recognised.columns;
            source.fill_down.extend(
                recognised.fill_down.into_iter().filter(|it| !given.fill_down.contains(it)),
            );
        }
        source
    }

    fn read_parts(
        &mut self,
        schema: &TableSchema,
        source: &Source,
        findings: &mut Findings,
    ) -> Result<(Sheet, Making), InputError> {
        let (mut sheet, mut making) = self.read(schema, source, findings)?;
        for part in &source.also {
            let (more, its) = self.read(schema, part, findings)?;
            sheet.append(more);
            making.periods_across.extend(its.periods_across);
        }
        Ok((sheet, making))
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
        self.usage.tables.insert(layout.sheet.name.clone());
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
        let fill =
            |(layout, join): (&&Layout<'a>, &Join)| filled_down(layout, &join.fill_down, findings);
        let filled = joined.iter().zip(&source.joins).map(fill).collect::<Result<Vec<_>, _>>()?;
        let joined = joined
            .into_iter()
            .zip(&filled)
            .map(|(own, filled)| filled.as_ref().unwrap_or(own))
            .collect();
        let filled = filled_down(layout, &source.fill_down, findings)?;
        let layout = filled.as_ref().unwrap_or(layout);
        let visible = self.target.import.and_then(|_| without_hidden_rows(layout, findings));
        let layout = visible.as_ref().unwrap_or(layout);
        let extraction = Extraction {
            schema,
            source,
            layout,
            joined,
            defined: &self.defined,
            rules: self.rules,
        };
        let Extracted { sheet, periods_across, read, span, mapped_unit } =
            extraction.run(findings)?;
        self.usage.columns.extend(read);
        Ok((
            sheet,
            Making {
                form: layout.sheet.form,
                repeats: source.repeats,
                periods_across,
                span,
                mapped_unit,
            },
        ))
    }

    fn report(
        &self,
        sheets: &[Sheet],
        sources: &BTreeMap<String, Source>,
        names: &[Named],
        findings: &mut Findings,
    ) {
        let (schemas, rules) =
            (self.target.schemas(), self.target.import.map(|it| it.not_modelled));
        // A sheet that holds two tables is asked about for the one that it is named after.
        let mut recognised: Vec<(&Layout, &TableSchema, &Source)> = Vec::new();
        for &schema in schemas.iter().filter(|schema| !self.rules.tables.contains_key(schema.name))
        {
            let parts = sources[schema.name].parts();
            recognised.extend(parts.filter_map(|part| {
                Some((self.layout(part.sheet.as_deref()?).ok()?, schema, part))
            }));
        }
        for (layout, named) in self.layouts.iter().zip(names) {
            let own = recognised.iter().filter(|it| it.0.sheet.name == layout.sheet.name);
            let is_namesake =
                |schema: &TableSchema| named.is_some_and(|it| it.1.name == schema.name);
            if let Some(&(_, schema, source)) = own.min_by_key(|it| !is_namesake(it.1)) {
                ask_about_columns(
                    (layout, self.usage.unread(layout)),
                    (schema, source),
                    (self.settled, rules),
                    findings,
                );
            }
        }
        if self.rules.tables.is_empty() {
            leftovers::refuse_unknown_tables(self.layouts, &self.usage, &schemas, findings);
        }
        if let Some(rules) = rules {
            // Who writes a mapping has chosen among the sheets, unless a table is still missing.
            let is_lost = |(schema, sheet): (&&TableSchema, &Sheet)| {
                schema.is_expected
                    && !schema.defines_names()
                    && sheet.is_blank()
                    && !self.rules.tables.contains_key(schema.name)
            };
            let has_chosen =
                !self.rules.tables.is_empty() && !schemas.iter().zip(sheets).any(is_lost);
            let is_open = |(layout, named): &(&Layout, Named)| {
                layout.sheet.form.is_spreadsheet()
                    && !layout.body().is_empty()
                    && !self.usage.sheets.contains(&layout.sheet.name)
                    && (!has_chosen || (layout.sheet.is_hidden && named.is_some()))
            };
            let unread: Vec<_> =
                self.layouts.iter().zip(names.iter().copied()).filter(is_open).collect();
            let is_free =
                |(schema, _): &(&TableSchema, &Sheet)| !self.rules.tables.contains_key(schema.name);
            let tables: Vec<_> = schemas.iter().copied().zip(sheets).filter(is_free).collect();
            ask_about_sheets(&unread, &tables, (&self.defined, rules), findings);
            leftovers::note_rules(self.layouts, &self.usage, rules, findings);
        }
        leftovers::note_unread(self.layouts, &self.usage, findings);
    }
}

/// The sheets that the mapping takes for other tables than they are named after. One that it only
/// joins is taken too, unless it has a table's very name.
fn mapped_sheets(raw: &[RawSheet], rules: &Rules, names: &[Named]) -> HashSet<String> {
    let is_plain =
        |&at: &usize| names[at].is_some_and(|it| it.0 >= Naming::Alias && it.1.is_expected);
    let sources = rules.tables.values().flat_map(Source::parts);
    let used =
        sources.flat_map(|it| it.sheet.iter().chain(it.joins.iter().map(|join| &join.sheet)));
    let used = used.filter_map(|name| find_sheet(raw, name).ok());
    used.filter(|at| !is_plain(at)).map(|at| raw[at].name.clone()).collect()
}

fn filled_down<'a>(
    layout: &Layout<'a>,
    labels: &[String],
    findings: &mut Findings,
) -> Result<Option<Layout<'a>>, InputError> {
    let columns = labels.iter().map(|label| filter::column(layout, label));
    let columns = columns.collect::<Result<Vec<_>, _>>()?;
    let Some(&last) = columns.iter().max() else { return Ok(None) };
    let labels: Vec<String> = labels.iter().map(|label| quote(label)).collect();
    let place = layout.sheet.frame.describe();
    findings.assume(format!(
        "{place}: an empty cell under {} repeats the one above.",
        labels.join(", ")
    ));
    Ok(Some(layout.changed(|rows| {
        let mut above = vec![Cell::Empty; last + 1];
        // A lone cell is a remark or a total, and belongs to no group.
        for row in rows.iter_mut().skip(layout.header + 1) {
            let is_lone = row.filled().nth(1).is_none();
            row.cells.resize(row.cells.len().max(last + 1), Cell::Empty);
            for &at in &columns {
                if !row.cells[at].is_empty() {
                    above[at] = row.cells[at].clone();
                } else if !is_lone {
                    row.cells[at] = above[at].clone();
                }
            }
        }
    })))
}

/// `None` if all rows are to be read.
fn without_hidden_rows<'a>(layout: &Layout<'a>, findings: &mut Findings) -> Option<Layout<'a>> {
    let sheet = &layout.sheet;
    let is_hidden = |row: &RawRow| {
        row.line > layout.header_line() && sheet.hidden_lines.binary_search(&row.line).is_ok()
    };
    let hidden = || layout.body().iter().filter(|row| is_hidden(row));
    let first = hidden().next()?.line as usize;
    let cause = format!("the sheet hides {}", counted(hidden().count() as f64, "row"));
    let error = InputError::new("", cause, "Show the hidden rows, or delete them.").in_row(first);
    let choices = [(SKIP, "Read only the visible rows"), ("read", "Read the hidden rows too")];
    let answer = findings.ask(Question::new(
        format!("hidden:{}", sheet.name),
        sheet.frame.whole(error),
        choices,
    ));
    (answer == SKIP).then(|| layout.changed(|rows| rows.retain(|row| !is_hidden(row))))
}
