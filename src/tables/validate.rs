//! Applies schemas to a book, and collects every error on the way.

use super::table::{Table, Value};
use super::value::{read_name, read_number};
use super::{
    Accepts, Book, Cell, Column, InputError, Row, Shape, Sheet, TableSchema, Tables, did_you_mean,
    quote,
};
use std::collections::HashMap;

/// Suggestions are slow to find, and nobody reads past this many errors.
const MOST_SUGGESTIONS: usize = 100;
/// Kinds keep dense grids of things by periods.
const MOST_GRID_CELLS: usize = 2_000_000;
const MOST_PERIODS: usize = 1_000;

/// Validates `book` against `schemas`, each of which refers only to earlier ones or to `context`.
/// The result is whole only if no error was added.
pub(crate) fn validate(
    book: &Book,
    schemas: &[&'static TableSchema],
    context: &Tables,
    errors: &mut Vec<InputError>,
) -> Tables {
    refuse_unknown_tables(book, schemas, errors);
    let mut tables = Tables::default();
    for &schema in schemas {
        let absent = Sheet { file: book.file.clone(), ..Sheet::default() };
        let mut given = book.sheets.iter().filter(|sheet| schema.is_called(&sheet.name));
        let sheet = given.next().unwrap_or(&absent);
        for again in given {
            let cause = format!("the table is already given in {}", sheet.file);
            let remedy = "Give one instance at a time, with each table once.";
            errors.push(InputError::new(&again.file, cause, remedy).in_table(schema.name));
        }
        let mut reader = TableReader { schema, sheet, known: [&tables, context], errors };
        let table = reader.read();
        tables.0.push(table);
    }
    refuse_oversized(&tables, errors);
    tables
}

fn refuse_unknown_tables(book: &Book, schemas: &[&TableSchema], errors: &mut Vec<InputError>) {
    let names: Vec<&str> = schemas.iter().map(|schema| schema.name).collect();
    let is_known = |sheet: &Sheet| schemas.iter().any(|schema| schema.is_called(&sheet.name));
    let has_content = |sheet: &Sheet| sheet.rows.iter().any(|row| !row.is_empty());
    for sheet in book.sheets.iter().filter(|sheet| !is_known(sheet) && has_content(sheet)) {
        let hint = did_you_mean(&sheet.name, names.iter().copied());
        let remedy = format!("{hint}Rename or remove it; the tables are {}.", names.join(", "));
        errors.push(InputError::new(&sheet.file, "unknown table", remedy).in_table(&sheet.name));
    }
}

fn refuse_oversized(tables: &Tables, errors: &mut Vec<InputError>) {
    let Some(periods) = tables.find("periods").map(|table| table.names.len()) else { return };
    for table in &tables.0 {
        let count = table.names.len();
        let cause = match table.schema.name {
            "periods" if count > MOST_PERIODS => {
                format!("{count} periods are more than the limit of {MOST_PERIODS}")
            }
            "periods" => continue,
            _ if count.saturating_mul(periods) > MOST_GRID_CELLS => format!(
                "{count} rows times {periods} periods is more than the limit of {MOST_GRID_CELLS}"
            ),
            _ => continue,
        };
        let remedy = "Use longer periods, or plan a part at a time.";
        errors.push(InputError::new(&table.file, cause, remedy).in_table(table.schema.name));
    }
}

struct TableReader<'a> {
    schema: &'static TableSchema,
    sheet: &'a Sheet,
    known: [&'a Tables; 2],
    errors: &'a mut Vec<InputError>,
}

impl TableReader<'_> {
    fn report(&mut self, row: Option<usize>, column: Option<&str>, cause: String, remedy: String) {
        let row = row.filter(|_| !matches!(self.schema.shape, Shape::Settings));
        let error = InputError::new(&self.sheet.file, cause, remedy);
        let error = error.in_table(self.schema.name).in_row(row);
        self.errors.push(InputError { column: column.map(str::to_owned), ..error });
    }

    fn read(&mut self) -> Table {
        let mut table = Table {
            schema: self.schema,
            file: self.sheet.file.clone(),
            rows: Vec::new(),
            names: HashMap::new(),
            names_in_order: Vec::new(),
        };
        if !self.has_rows_to_read() {
            return table;
        }
        let sources = self.match_headings();
        let mut first_rows = HashMap::new();
        for (index, cells) in self.sheet.rows.iter().enumerate() {
            if cells.iter().all(|cell| *cell == Cell::Empty) {
                continue;
            }
            let mut row = Row { schema: self.schema, number: index + 1, values: Vec::new() };
            let mut is_valid = true;
            for (column, sources) in self.schema.columns.iter().zip(&sources) {
                let value = self.read_cell(cells, sources, column, row.number, &mut table);
                is_valid &= value.is_some();
                row.values.push(value.unwrap_or(Value::Absent));
            }
            if self.is_first_of_its_key(&row, &mut first_rows) && is_valid {
                table.rows.push(row);
            }
        }
        table
    }

    fn has_rows_to_read(&mut self) -> bool {
        let has_rows = self.sheet.rows.iter().flatten().any(|cell| *cell != Cell::Empty);
        if !has_rows && self.schema.needs_rows() {
            let required = self.schema.columns.iter().filter(|column| column.if_absent.is_none());
            let names: Vec<&str> = required.map(|column| column.name).collect();
            let remedy = format!("Add it, with {}.", names.join(", "));
            self.report(None, None, "the table is missing or empty".to_owned(), remedy);
        }
        if matches!(self.schema.shape, Shape::Settings) && self.sheet.rows.len() > 1 {
            let remedy = "Write them as one object: {\"setting\": value, …}.".to_owned();
            self.report(None, None, "the settings are a list".to_owned(), remedy);
            return false;
        }
        has_rows
    }

    /// For each column of the schema, the columns of the sheet that stand for it.
    fn match_headings(&mut self) -> Vec<Vec<usize>> {
        let columns = self.schema.columns;
        let mut sources = vec![Vec::new(); columns.len()];
        for (source, heading) in self.sheet.columns.iter().enumerate() {
            if let Some(column) = self.schema.match_heading(heading) {
                sources[column].push(source);
                continue;
            }
            let is_filled = |row: &Vec<Cell>| row.get(source).is_some_and(|c| *c != Cell::Empty);
            let Some(index) = self.sheet.rows.iter().position(is_filled) else { continue };
            let names: Vec<&str> = columns.iter().map(|column| column.name).collect();
            let hint = did_you_mean(heading, names.iter().copied());
            let remedy =
                format!("{hint}Rename or remove it; the columns are {}.", names.join(", "));
            self.report(Some(index + 1), Some(heading), "unknown column".to_owned(), remedy);
        }
        for (column, sources) in columns.iter().zip(&sources) {
            if sources.is_empty() && column.if_absent.is_none() {
                let remedy = format!("Add it, with {}.", column.accepts.describe());
                let row = Some(1).filter(|_| self.sheet.rows.len() == 1);
                self.report(row, Some(column.name), "the column is missing".to_owned(), remedy);
            }
        }
        sources
    }

    /// `None` if the cell is at fault, which has then been reported.
    fn read_cell(
        &mut self,
        cells: &[Cell],
        sources: &[usize],
        column: &Column,
        row: usize,
        table: &mut Table,
    ) -> Option<Value> {
        let is_given = |cell: &&Cell| match cell {
            Cell::Text(text) => !text.trim().is_empty(),
            other => **other != Cell::Empty,
        };
        let mut given = sources.iter().filter_map(|&source| cells.get(source)).filter(is_given);
        let enter = |cause: String| (cause, format!("Enter {}.", column.accepts.describe()));
        let outcome = match (given.next(), given.next()) {
            (None, _) if column.if_absent.is_some() => Ok(Value::Absent),
            (None, _) if sources.is_empty() => return None,
            (None, _) => Err(enter("the value is missing".to_owned())),
            (Some(_), Some(_)) => {
                Err(("the value is given under two names".to_owned(), "Keep one.".to_owned()))
            }
            (Some(cell), None) => match column.accepts {
                Accepts::NewName => read_name(cell).map(|name| define(table, name)).map_err(enter),
                Accepts::OneOf(choices) => choose(cell, choices).map_err(enter),
                Accepts::NameFrom(target) => {
                    let target = self.known.iter().find_map(|tables| tables.find(target))?;
                    if target.names.is_empty() && target.schema.needs_rows() {
                        // That table's absence is the one error; every row here would repeat it.
                        return None;
                    }
                    read_name(cell).map_err(enter).and_then(|name| self.refer(column, target, name))
                }
                accepts => read_number(cell, accepts).map(Value::Number).map_err(enter),
            },
        };
        outcome.map_err(|(why, fix)| self.report(Some(row), Some(column.name), why, fix)).ok()
    }

    fn refer(&self, column: &Column, to: &Table, name: String) -> Result<Value, (String, String)> {
        if let Some(&index) = to.names.get(&name) {
            return Ok(Value::Name(name, index));
        }
        let names = to.names_in_order.iter().map(String::as_str);
        let suggest = self.errors.len() < MOST_SUGGESTIONS;
        let hint = if suggest { did_you_mean(&name, names) } else { String::new() };
        let remedy = format!("{hint}Correct the name, or add it to the table {}.", to.schema.name);
        Err((format!("unknown {} {}", column.name, quote(&name)), remedy))
    }

    fn is_first_of_its_key(&mut self, row: &Row, seen: &mut HashMap<Vec<usize>, usize>) -> bool {
        let own_name = [self.schema.columns[0].name];
        let key = match self.schema.shape {
            Shape::Names { .. } => own_name.as_slice(),
            Shape::UniqueBy(key) => key,
            Shape::Settings | Shape::Entries => return true,
        };
        if key.iter().any(|column| row.text(column).is_empty()) {
            return true;
        }
        let first = *seen.entry(key.iter().map(|c| row.index(c)).collect()).or_insert(row.number);
        if first != row.number {
            let parts: Vec<String> =
                key.iter().map(|column| format!("{column} {}", quote(row.text(column)))).collect();
            let cause = format!("duplicate of row {first}: {}", parts.join(" with "));
            let remedy = "Keep one of the two rows, or rename one.".to_owned();
            self.report(Some(row.number), key.first().copied(), cause, remedy);
        }
        first == row.number
    }
}

fn define(table: &mut Table, name: String) -> Value {
    let index = *table.names.entry(name.clone()).or_insert_with(|| {
        table.names_in_order.push(name.clone());
        table.names_in_order.len() - 1
    });
    Value::Name(name, index)
}

fn choose(cell: &Cell, choices: &[&str]) -> Result<Value, String> {
    let name = read_name(cell)?;
    let index = choices.iter().position(|choice| choice.eq_ignore_ascii_case(name.trim()));
    let index = index.ok_or_else(|| format!("{} is not a choice here", quote(&name)))?;
    Ok(Value::Name(choices[index].to_owned(), index))
}
