//! The tables of an instance or a plan, before they are validated.

use super::{Cell, ColumnOrigin, InputError, Origin, Spot, TableSchema};

/// One table. Settings are a table of one row.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sheet {
    pub name: String,
    pub columns: Vec<String>,
    /// A row may be shorter than the header; the rest of it is empty.
    pub rows: Vec<Vec<Cell>>,
    pub origin: Origin,
}

impl Sheet {
    /// A sheet whose rows are in the order of the schema's columns.
    pub fn of(schema: &TableSchema, rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        Self {
            name: schema.name.to_owned(),
            columns: schema.columns.iter().map(|column| column.name.to_owned()).collect(),
            rows: rows.into_iter().collect(),
            origin: Origin::default(),
        }
    }

    /// For another kind, whose schemas are not at hand. `columns` has spaces between the names.
    pub fn headed(name: &str, columns: &str, rows: Vec<Vec<Cell>>) -> Self {
        let columns = columns.split(' ').map(str::to_owned).collect();
        Self { name: name.to_owned(), columns, rows, ..Self::default() }
    }

    /// For a column of the sheet's own schema.
    pub fn position(&self, column: &str) -> usize {
        let position = self.columns.iter().position(|name| name == column);
        debug_assert!(position.is_some(), "{} has no column {column}", self.name);
        position.unwrap_or(0)
    }

    pub fn set(&mut self, row: usize, column: &str, cell: Cell) {
        let column = self.position(column);
        self.rows[row][column] = cell;
    }

    pub fn retain_rows(&mut self, keep: &[bool]) {
        let (mut for_rows, mut for_spots) = (keep.iter(), keep.iter());
        self.rows.retain(|_| for_rows.next() == Some(&true));
        self.origin.spots.retain(|_| for_spots.next() == Some(&true));
    }

    /// With rows that stand in no file.
    pub fn replace_rows(&mut self, rows: Vec<Vec<Cell>>) {
        self.origin.spots = vec![Spot::default(); rows.len()];
        self.rows = rows;
        if let Some(first) = self.origin.columns.first_mut() {
            *first = ColumnOrigin::Constant;
        }
    }

    pub fn is_blank(&self) -> bool {
        self.rows.iter().flatten().all(Cell::is_empty)
    }

    /// An error at one cell, in the terms of the file that it came from.
    pub fn error(&self, (row, column): (usize, usize), cause: String, remedy: &str) -> InputError {
        let error = InputError::new("", cause, remedy).in_table(&self.name);
        self.locate(error.in_row(row + 1).in_column(&self.columns[column]))
    }

    /// Turns a position in this table into one in the file that it came from.
    pub fn locate(&self, error: InputError) -> InputError {
        let column = self.columns.iter().position(|name| Some(name) == error.column.as_ref());
        self.origin.locate(error, column)
    }
}

/// An instance or a plan: single facts such as its kind, and its tables.
#[derive(Clone, Debug, Default)]
pub(crate) struct Book {
    pub file: String,
    pub facts: Vec<(String, Cell)>,
    pub sheets: Vec<Sheet>,
}

impl Book {
    pub const FORMAT_VERSION: f64 = 1.0;

    pub fn new(kind: &str, sheets: Vec<Sheet>) -> Self {
        Self { sheets, ..Self::default() }.with("kind", kind).with("version", Self::FORMAT_VERSION)
    }

    pub fn with(mut self, fact: &str, value: impl Into<Cell>) -> Self {
        self.facts.retain(|(name, _)| name != fact);
        self.facts.push((fact.to_owned(), value.into()));
        self
    }

    pub fn with_file(self, file: &str) -> Self {
        Self { file: file.to_owned(), ..self }
    }

    pub fn fact(&self, fact: &str) -> &Cell {
        self.facts.iter().find(|(name, _)| name == fact).map_or(&Cell::Empty, |(_, cell)| cell)
    }

    pub fn sheet(&self, name: &str) -> Option<&Sheet> {
        self.sheets.iter().find(|sheet| sheet.name == name)
    }

    /// Adds the table if the book lacks it.
    pub fn sheet_mut(&mut self, schema: &TableSchema) -> &mut Sheet {
        let at = self.sheets.iter().position(|sheet| sheet.name == schema.name);
        self.sheets.extend(at.is_none().then(|| Sheet::of(schema, [])));
        let last = self.sheets.len() - 1;
        &mut self.sheets[at.unwrap_or(last)]
    }

    /// Turns a position in one of the tables into one in the user's files.
    pub fn locate(&self, error: InputError) -> InputError {
        let mut error = match error.table.as_deref().and_then(|table| self.sheet(table)) {
            Some(sheet) => sheet.locate(error),
            None => error,
        };
        if error.file.is_empty() {
            error.file.clone_from(&self.file);
        }
        error
    }
}
