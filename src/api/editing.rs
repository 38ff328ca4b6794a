//! Makes drafts for the page's editor, reviews them, and turns them into instances.
#![allow(missing_docs, reason = "for the binaries; the names say what these are")]

use super::draft;
use super::facts::kind_named;
use super::read::{Reading, target};
use crate::kind::{Entry, Sort};
use crate::protocol::draft::Draft;
use crate::protocol::editing::{
    ColumnInfo, DraftError, EDITED_FILE, Editable, Pasted, Review, SortInfo, TableInfo,
};
use crate::protocol::rules::Rules;
use crate::tables::import::{PastedCells, import_edited, read_pasted};
use crate::tables::{Accepts, Book, Column, TableSchema, Tables, quote};
use crate::{Error, InputError, Instance};
use std::collections::HashSet;

impl Editable {
    pub(super) fn new(reading: &Reading) -> Self {
        let entry = reading.entry;
        let text = |schema: &&TableSchema| {
            reading.book.sheet(schema.name).map(draft::table_text).unwrap_or_default()
        };
        let methods = (entry.methods)()
            .into_iter()
            .map(|method| (method.name.to_owned(), method.applies.to_owned()));
        let sort = |sort: &Sort| SortInfo {
            word: sort.word.to_owned(),
            keys: sort.keys().iter().map(|key| describe_column(entry, key)).collect(),
        };
        let review = Review::new(reading, false);
        // A faulty cell of a forecast reaches the grid, and is mended there.
        let in_grid: HashSet<_> =
            review.errors.iter().filter_map(|it| it.error.in_files()).collect();
        let is_lost =
            |error: &&InputError| error.in_files().is_none_or(|it| !in_grid.contains(&it));
        let file_errors = reading.findings.errors.iter().filter(is_lost).cloned().collect();
        Self {
            decisions: entry.decisions.iter().map(sort).collect(),
            events: entry.events.iter().map(sort).collect(),
            draft: Draft {
                kind: entry.about.name.to_owned(),
                name: reading.name(),
                tables: entry.tables.iter().map(text).collect(),
                assumptions: reading.book.assumptions.clone(),
            },
            tables: describe(entry, false),
            methods: methods.collect(),
            review,
            file_errors,
            rules: Rules::default(),
        }
    }

    pub fn of(instance: &Instance) -> Self {
        Self::new(&Reading::of(instance.entry, instance.book()))
    }

    pub fn empty(kind: &str) -> Result<Self, Error> {
        Ok(Self::new(&Reading::of(
            entry(kind)?,
            Book::new(kind, Vec::new()).with_file(EDITED_FILE),
        )))
    }
}

impl Review {
    /// An edited draft is itself the file, so its errors are located in it.
    pub(super) fn new(reading: &Reading, is_edited: bool) -> Self {
        let (schemas, mut seen) = (reading.entry.tables, HashSet::new());
        let place = |found: InputError| {
            let table =
                schemas.iter().position(|schema| Some(schema.name) == found.table.as_deref());
            let column = table
                .zip(found.column.as_deref())
                .and_then(|(table, column)| schemas[table].position(column));
            let (own_row, error) = (found.row, reading.book.locate(found));
            let row = if is_edited { error.row } else { own_row }.map(|row| row - 1);
            seen.insert((error.clone(), row)).then_some(DraftError { table, row, column, error })
        };
        let (tables, errors) = reading.validate();
        let names = |schema: &&TableSchema| {
            if schema.lists_names() { tables.names(schema) } else { Vec::new() }
        };
        Self {
            names: schemas.iter().map(names).collect(),
            errors: errors.into_iter().filter_map(place).collect(),
            notes: reading.findings.notes.clone(),
            assumptions: reading.findings.assumptions.clone(),
        }
    }
}

pub fn review(draft: &Draft) -> Result<Review, Error> {
    let reading = settled(draft, &Rules::default())?;
    let mut review = Review::new(&reading, true);
    let unplaced = |error: InputError| DraftError { table: None, row: None, column: None, error };
    review.errors.extend(reading.findings.refusals().into_iter().map(unplaced));
    Ok(review)
}

pub fn draft_of(instance: &Instance) -> Draft {
    let tables = instance.tables.sheets().iter().map(draft::table_text).collect();
    Draft {
        kind: instance.kind().to_owned(),
        name: instance.name.clone(),
        tables,
        assumptions: instance.assumptions.to_vec(),
    }
}

pub fn instance(draft: &Draft) -> Result<Instance, Error> {
    settled(draft, &Rules::default())?.into_instance()
}

pub fn paste(kind: &str, table: usize, first: usize, text: &str) -> Result<Pasted, Error> {
    let schema = entry(kind)?
        .tables
        .get(table)
        .ok_or_else(|| Error::Usage("there is no such table".to_owned()))?;
    let PastedCells { first, rows, has_headings, left_out } =
        read_pasted(text, schema, first).map_err(|error| Error::Usage(error.to_string()))?;
    let texts =
        |row: Vec<Option<_>>| row.iter().map(|cell| cell.as_ref().map(draft::cell_text)).collect();
    Ok(Pasted { first, rows: rows.into_iter().map(texts).collect(), has_headings, left_out })
}

/// As it stands, errors and all.
pub(super) fn book(draft: &Draft) -> Result<(Entry, Book), Error> {
    let entry = entry(&draft.kind)?;
    let texts = draft.tables.iter().map(String::as_str).chain(std::iter::repeat(""));
    let sheets = entry.tables.iter().zip(texts).map(|(schema, text)| draft::sheet_of(text, schema));
    let book = Book::new(&draft.kind, sheets.collect()).with_file(EDITED_FILE);
    let book = Book { assumptions: draft.assumptions.clone(), ..book };
    Ok((entry, draft.name.iter().fold(book, |book, name| book.with("name", name))))
}

/// Of the rules, only the answers apply.
pub(super) fn settled(draft: &Draft, rules: &Rules) -> Result<Reading, Error> {
    let (entry, book) = book(draft)?;
    let mut reading = Reading::of(entry, book);
    let Reading { book, findings, .. } = &mut reading;
    findings.assumptions.clone_from(&book.assumptions);
    book.sheets = import_edited(
        std::mem::take(&mut book.sheets),
        &target(entry, &Tables::default()),
        rules,
        findings,
    );
    book.assumptions.clone_from(&findings.assumptions);
    findings.blame(EDITED_FILE);
    Ok(reading)
}

fn entry(kind: &str) -> Result<Entry, Error> {
    let unknown = || format!("this release cannot plan {}. A later one may.", quote(kind));
    kind_named(kind).ok_or_else(|| Error::Usage(unknown()))
}

fn describe_column(entry: Entry, column: &Column) -> ColumnInfo {
    ColumnInfo {
        is_whole: matches!(column.accepts, Accepts::Count),
        name: column.name.to_owned(),
        guidance: column.guidance(),
        holds_numbers: column.holds_numbers(),
        is_required: column.is_required(),
        is_extra: false,
        refers_to: entry.tables.iter().position(|table| Some(table.name) == column.refers_to()),
        choices: match column.accepts {
            Accepts::OneOf(choices) => choices.iter().map(|&choice| choice.to_owned()).collect(),
            _ => Vec::new(),
        },
    }
}

/// With `has_extras`, also the tables and columns that only exports have.
pub(super) fn describe(entry: Entry, has_extras: bool) -> Vec<TableInfo> {
    let table = |schema: &&TableSchema| {
        let columns =
            schema.readable().take(if has_extras { usize::MAX } else { schema.columns.len() });
        let column = |(at, column)| ColumnInfo {
            is_extra: at >= schema.columns.len(),
            ..describe_column(entry, column)
        };
        TableInfo {
            name: schema.name.to_owned(),
            help: schema.help.to_owned(),
            is_settings: schema.is_settings(),
            may_be_wide: schema.wide_column().is_some(),
            key: schema.key(),
            columns: columns.enumerate().map(column).collect(),
        }
    };
    entry.tables.iter().chain(entry.import.feeds.iter().filter(|_| has_extras)).map(table).collect()
}
