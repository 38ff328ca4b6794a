//! The names that tables define, and references that spell them a little differently.

use crate::tables::spelling::name::loose;
use crate::tables::{Cell, Column, Findings, Sheet, TableSchema, Tables, quote, some_of};
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

#[derive(Default)]
pub(super) struct Names {
    pub in_order: Vec<Arc<str>>,
    exact: HashSet<Arc<str>>,
    /// `None` where two names share a loose spelling.
    loose: OnceCell<HashMap<String, Option<Arc<str>>>>,
}

impl FromIterator<Arc<str>> for Names {
    fn from_iter<I: IntoIterator<Item = Arc<str>>>(names: I) -> Self {
        let mut exact = HashSet::new();
        let in_order = names.into_iter().filter(|name| exact.insert(name.clone())).collect();
        Self { in_order, exact, loose: OnceCell::new() }
    }
}

impl Names {
    pub fn is_empty(&self) -> bool {
        self.in_order.is_empty()
    }

    pub fn has(&self, name: &str) -> bool {
        self.exact.contains(name)
    }

    /// The one name that `given` can mean, whatever its case and spacing.
    pub fn meant_by(&self, given: &str) -> Option<&Arc<str>> {
        let by_loose_spelling = || {
            let mut names = HashMap::new();
            for name in &self.in_order {
                names
                    .entry(loose(name))
                    .and_modify(|known| *known = None)
                    .or_insert(Some(name.clone()));
            }
            names
        };
        (self.exact.get(given))
            .or_else(|| self.loose.get_or_init(by_loose_spelling).get(&loose(given))?.as_ref())
    }
}

/// By table.
#[derive(Default)]
pub(super) struct Defined {
    tables: HashMap<&'static str, Names>,
    /// The same with the names of groups of their rows, for the tables that have any.
    with_groups: HashMap<&'static str, Names>,
    none: Names,
}

impl Defined {
    pub fn of(context: &Tables) -> Self {
        let tables = context
            .0
            .iter()
            .map(|table| (table.schema.name, table.names_in_order.iter().cloned().collect()));
        Self { tables: tables.collect(), ..Self::default() }
    }

    pub fn names(&self, table: Option<&str>) -> &Names {
        table.and_then(|table| self.tables.get(table)).unwrap_or(&self.none)
    }

    /// What a column of this table may name.
    pub fn names_in(&self, schema: &TableSchema, column: &Column) -> &Names {
        let table = column.refers_to();
        let with_groups = table.and_then(|table| self.with_groups.get(table));
        with_groups.filter(|_| schema.is_from_to()).unwrap_or_else(|| self.names(table))
    }

    pub fn take_from(&mut self, schema: &TableSchema, sheet: &Sheet) {
        if schema.lists_names() {
            self.tables.insert(schema.name, texts(sheet, 0).cloned().collect());
        }
        let groups = || (0..schema.columns.len()).filter(|&at| schema.columns[at].groups_rows);
        if groups().next().is_some() {
            let names = [0].into_iter().chain(groups()).flat_map(|at| texts(sheet, at));
            self.with_groups.insert(schema.name, names.cloned().collect());
        }
    }
}

pub(super) fn texts(sheet: &Sheet, column: usize) -> impl Iterator<Item = &Arc<str>> {
    sheet.rows.iter().filter_map(move |row| match row.get(column) {
        Some(cell @ Cell::Text(text)) if !cell.is_empty() => Some(text),
        _ => None,
    })
}

/// The table and column of each reference to `table`.
pub(super) fn references(
    sheets: &[Sheet],
    schemas: &[&TableSchema],
    table: &str,
) -> Vec<(usize, usize)> {
    let mut found = Vec::new();
    for (at, (sheet, schema)) in sheets.iter().zip(schemas).enumerate() {
        let columns = schema.readable().filter(|column| column.refers_to() == Some(table));
        found.extend(columns.filter_map(|column| Some((at, sheet.find(column.name)?))));
    }
    found
}

/// Each spelling in these columns once, as they first appear.
pub(super) fn spellings(sheets: &[Sheet], columns: &[(usize, usize)]) -> Names {
    columns.iter().flat_map(|&(sheet, column)| texts(&sheets[sheet], column)).cloned().collect()
}

/// `changes` are pairs of a spelling and the name it means.
pub(super) fn respell(
    sheets: &mut [Sheet],
    columns: &[(usize, usize)],
    changes: Vec<(Arc<str>, Arc<str>)>,
    findings: &mut Findings,
) {
    if changes.is_empty() {
        return;
    }
    let pairs =
        changes.iter().map(|(given, meant)| format!("{} as {}", quote(given), quote(meant)));
    findings.note(format!("Read {}.", some_of(pairs, 5)));
    let changes: HashMap<_, _> = changes.into_iter().collect();
    for &(sheet, column) in columns {
        for row in &mut sheets[sheet].rows {
            if let Some(Cell::Text(text)) = row.get_mut(column)
                && let Some(meant) = changes.get(text)
            {
                *text = meant.clone();
            }
        }
    }
}

/// Spells the references to `table` as it does.
pub(super) fn align(
    sheets: &mut [Sheet],
    columns: &[(usize, usize)],
    names: &Names,
    findings: &mut Findings,
) {
    let given = spellings(sheets, columns).in_order.into_iter().filter(|given| !names.has(given));
    let changes = given.filter_map(|given| Some((given.clone(), names.meant_by(&given)?.clone())));
    respell(sheets, columns, changes.collect(), findings);
}

/// Where a column may repeat its names, spells each as it first appears.
pub(super) fn merge_spellings(
    sheets: &mut [Sheet],
    column: (usize, usize),
    findings: &mut Findings,
) {
    let mut firsts = HashMap::new();
    let changes = spellings(sheets, &[column]).in_order.into_iter().filter_map(|given| {
        let first = firsts.entry(loose(&given)).or_insert_with(|| given.clone());
        (*first != given).then(|| (given, first.clone()))
    });
    respell(sheets, &[column], changes.collect(), findings);
}

/// Fills a table that needs nothing but names from the references to it.
pub(super) fn derive(
    sheets: &mut [Sheet],
    table: usize,
    columns: &[(usize, usize)],
    findings: &mut Findings,
) {
    let mut seen = HashSet::new();
    let mut names = spellings(sheets, columns).in_order;
    names.retain(|name| seen.insert(loose(name)));
    if !names.is_empty() {
        let listed = some_of(names.iter().map(|name| quote(name)), 10);
        let name = &sheets[table].name;
        findings
            .note(format!("There is no table {name}, so it is taken from the others: {listed}."));
        let rest = vec![Cell::Empty; sheets[table].columns.len() - 1];
        let row = |name| [Cell::Text(name)].into_iter().chain(rest.clone()).collect();
        sheets[table].replace_rows(names.into_iter().map(row).collect());
    }
}
