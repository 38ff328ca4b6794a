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

    pub fn find(&self, column: &str) -> Option<usize> {
        self.columns.iter().position(|name| name == column)
    }

    /// Empty for a column that the sheet lacks.
    pub fn cell(&self, row: usize, column: &str) -> &Cell {
        self.find(column).and_then(|at| self.rows[row].get(at)).unwrap_or(&Cell::Empty)
    }

    /// Whether any row fills the column.
    pub fn fills(&self, column: &str) -> bool {
        let is_filled =
            |at| self.rows.iter().filter_map(|row| row.get(at)).any(|it: &Cell| !it.is_empty());
        self.find(column).is_some_and(is_filled)
    }

    /// The position of a column that is about to be filled. It is added if need be.
    pub fn open_column(&mut self, column: &str) -> usize {
        let at = self.find(column).unwrap_or(self.columns.len());
        if at == self.columns.len() {
            self.columns.push(column.to_owned());
            self.rows.iter_mut().for_each(|row| row.resize(at + 1, Cell::Empty));
        }
        if self.origin.lacks(at) {
            self.origin.columns[at] = ColumnOrigin::Derived;
        }
        at
    }

    /// As [`Self::set`], for a column that no file may have given.
    pub fn put(&mut self, row: usize, column: &str, cell: impl Into<Cell>) {
        let column = self.open_column(column);
        self.rows[row][column] = cell.into();
    }

    /// A row that stands in no file. Returns its position.
    pub fn push<'a>(&mut self, cells: impl IntoIterator<Item = (&'a str, Cell)>) -> usize {
        self.rows.push(vec![Cell::Empty; self.columns.len()]);
        self.origin.spots.resize(self.rows.len(), Spot::default());
        cells.into_iter().for_each(|(column, cell)| self.put(self.rows.len() - 1, column, cell));
        self.rows.len() - 1
    }

    /// Adds another sheet's rows by the names of their columns. Errors still point at its cells.
    pub fn append(&mut self, other: Self) {
        let Self { columns, rows, origin: Origin { frame, columns: given, spots, parts }, .. } =
            other;
        let is_given = |&at: &usize| !matches!(given.get(at), Some(ColumnOrigin::Absent));
        let places: Vec<(usize, usize)> = (0..columns.len())
            .filter(|at| is_given(at) || !rows.iter().all(|row| row[*at].is_empty()))
            .map(|at| (at, self.open_column(&columns[at])))
            .collect();
        let first_part = self.origin.parts.len() as u32 + 1;
        for part in
            [Origin { frame, columns: given.clone(), ..Origin::default() }].into_iter().chain(parts)
        {
            let mut origins = vec![ColumnOrigin::Absent; self.columns.len()];
            for &(from, to) in &places {
                origins[to] = part.columns.get(from).cloned().unwrap_or(ColumnOrigin::Constant);
            }
            self.origin.parts.push(Origin { columns: origins, ..part });
        }
        for (mut row, spot) in rows.into_iter().zip(spots) {
            let mut cells = vec![Cell::Empty; self.columns.len()];
            places.iter().for_each(|&(from, to)| cells[to] = std::mem::take(&mut row[from]));
            self.rows.push(cells);
            self.origin.spots.push(Spot { part: spot.part + first_part, ..spot });
        }
    }

    pub fn remove_column(&mut self, column: &str) {
        let at = self.position(column);
        self.columns.remove(at);
        self.rows.iter_mut().for_each(|row| _ = row.remove(at));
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

    /// As notes name it.
    pub fn place(&self) -> String {
        if self.origin.frame.has_cells { self.origin.frame.describe() } else { self.name.clone() }
    }

    pub fn is_blank(&self) -> bool {
        self.rows.iter().flatten().all(Cell::is_empty)
    }

    /// An error at one cell, in the terms of the file that it came from.
    pub fn error(&self, (row, column): (usize, usize), cause: String, remedy: &str) -> InputError {
        let error = InputError::new("", cause, remedy).in_table(&self.name);
        self.locate(error.in_row(row + 1).in_column(&self.columns[column]))
    }

    /// The same by the column's name, which the sheet may lack.
    pub fn error_in(&self, row: usize, column: &str, cause: String, remedy: &str) -> InputError {
        self.error((row, self.find(column).unwrap_or(0)), cause, remedy)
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
    /// What was assumed, derived or left out when it was first read.
    pub assumptions: Vec<String>,
    /// Answers that reading needs to take its sheets as they stand, by topic.
    pub answers: Vec<(String, String)>,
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

    /// The settings may have no row yet.
    pub fn set_setting(&mut self, settings: &TableSchema, name: &str, cell: Cell) {
        let sheet = self.sheet_mut(settings);
        sheet.rows.resize(1, vec![Cell::Empty; sheet.columns.len()]);
        sheet.set(0, name, cell);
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
