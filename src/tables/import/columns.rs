//! Which column of a sheet is which column of a table.

use super::headings::by_heading;
use super::layout::{HEADINGS_OF_NAMES, Layout};
use super::names::Defined;
use super::rules::{Field, Source};
use super::unread::Settled;
use super::wide::{columns_across, matrix_headings};
use crate::tables::{Column, PERIODS, TableSchema};

pub(super) fn recognise(
    layout: &Layout,
    schema: &TableSchema,
    defined: &Defined,
    settled: &Settled,
) -> Source {
    let mut found = by_heading(layout, schema, defined, settled);
    if schema.defines_names() && found[0].is_empty() {
        let position = |heading: &&str| layout.plain.iter().position(|plain| plain == heading);
        found[0].extend(HEADINGS_OF_NAMES.iter().find_map(position));
    }
    if schema.is_from_to() && found[0].is_empty() && found[1].is_empty() {
        // The corner of a matrix is often empty.
        let is_corner =
            |&at: &usize| layout.heading(at).is_empty() && layout.filled(at).next().is_some();
        found[0].extend((0..layout.labels.len()).find(is_corner));
    }
    let across = match schema.wide_column() {
        Some(cells) if schema.is_by_period() => widen(layout, schema, cells, defined, &mut found),
        Some(_) => matrix_headings(layout, schema, defined, &found),
        None => None,
    };
    let mut source = Source { sheet: Some(layout.sheet.name.clone()), ..Source::default() };
    for (at, (column, found)) in schema.readable().zip(&found).enumerate() {
        let label = |&column: &usize| layout.labels[column].clone();
        let field = match found.as_slice() {
            _ if across == Some(at) => Field::Headings,
            _ if across.is_some() && schema.wide_column() == Some(at) => Field::Cells,
            [] => continue,
            [only] => Field::Column(label(only)),
            several => Field::Either(several.iter().map(label).collect()),
        };
        source.columns.insert(column.name.to_owned(), field);
    }
    source.fill_down = given_once(layout, schema, &found);
    settled.narrow(layout, schema, &mut source);
    source
}

pub(super) fn is_complete(source: &Source, schema: &TableSchema) -> bool {
    let given = || schema.readable().filter(|column| source.columns.contains_key(column.name));
    let is_given = |column: &Column| {
        given().any(|it| it.name == column.name || it.instead_of == Some(column.name))
    };
    schema.columns.iter().all(|column| !column.is_required() || is_given(column))
}

/// The one required column that keeps a source from being complete.
pub(super) fn only_lacking<'s>(source: &Source, schema: &'s TableSchema) -> Option<&'s Column> {
    let is_lacking = |it: &&Column| it.is_required() && !source.columns.contains_key(it.name);
    let mut lacking = schema.columns.iter().filter(is_lacking);
    lacking.next().filter(|_| lacking.next().is_none() && !is_complete(source, schema))
}

/// The columns that an export fills only in the first row of each order or parent.
fn given_once(layout: &Layout, schema: &TableSchema, found: &[Vec<usize>]) -> Vec<String> {
    let read = || schema.readable().zip(found).filter_map(|(it, at)| Some((it, *at.first()?)));
    // Rows without a name are totals or remarks.
    let has_name = |row: &&super::RawRow| {
        read().any(|(it, at)| it.refers_to().is_some() && !row.cell(at).is_empty())
    };
    let rows = || layout.body().iter().filter(has_name);
    let has_gaps = |&lead: &usize| {
        rows().next().is_some_and(|row| !row.cell(lead).is_empty())
            && rows().any(|row| row.cell(lead).is_empty())
    };
    let mut leads = read().filter(|(it, _)| it.leads_group).map(|(_, at)| at);
    let Some(lead) = leads.find(has_gaps).filter(|_| layout.sheet.form.is_spreadsheet()) else {
        return Vec::new();
    };
    let is_of_group = |&(column, at): &(&Column, usize)| {
        (column.leads_group || !column.holds_numbers())
            && rows().all(|row| row.cell(at).is_empty() == row.cell(lead).is_empty())
    };
    read().filter(is_of_group).map(|(_, at)| layout.labels[at].clone()).collect()
}

/// The column of the table whose names stand in the headings, if the sheet is wide.
fn widen(
    layout: &Layout,
    schema: &TableSchema,
    cells: usize,
    defined: &Defined,
    found: &mut [Vec<usize>],
) -> Option<usize> {
    let period = schema.columns.iter().position(|column| column.refers_to() == Some(PERIODS))?;
    let lacking = (0..cells)
        .find(|&at| at != period && found[at].is_empty() && schema.columns[at].is_required());
    let taken: Vec<usize> = found.concat();
    let stands_in = |(it, at): (&Column, &Vec<usize>)| {
        it.instead_of == Some(schema.columns[cells].name) && !at.is_empty()
    };
    if schema.readable().zip(&*found).any(stands_in) {
        return None;
    }
    let across = |at: usize| {
        let names = defined.names(schema.columns[at].refers_to());
        Some(columns_across(layout, &taken, names, at == period))
            .filter(|across| !across.is_empty())
    };
    if !found[period].is_empty() {
        let lacking = lacking.filter(|_| found[cells].is_empty())?;
        if across(lacking).is_some() {
            return Some(lacking);
        }
        // The corner says what the headings are: "Week", 1, 2, 3.
        across(period)?;
        found[lacking] = std::mem::take(&mut found[period]);
        return Some(period);
    }
    let across = across(period)?;
    let is_known = |column: usize| {
        let label = &layout.labels[column];
        defined.names(Some(PERIODS)).has(label)
            || label.contains(|letter: char| letter.is_ascii_digit())
    };
    if found[cells].iter().any(|&column| layout.holds_numbers(column)) && !is_known(across[0]) {
        return None;
    }
    let mut leading =
        (0..across[0]).filter(|at| !taken.contains(at) && layout.filled(*at).next().is_some());
    if let (Some(lacking), Some(only), None) = (lacking, leading.next(), leading.next()) {
        found[lacking].push(only);
    }
    Some(period)
}
