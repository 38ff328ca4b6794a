//! Applies schemas to a book, and collects every error on the way.

use super::limits::{MOST_ERRORS, MOST_GRID_CELLS, MOST_PERIODS};
use super::spelling::state::yes_or_no;
use super::table::{Table, Value};
use super::value::{read_day, read_name, read_number};
use super::{
    Accepts, Book, Cell, Column, InputError, PERIODS, Row, Shape, Sheet, TableSchema, Tables,
    did_you_mean, quote,
};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// Suggestions are slow to find, and nobody reads past this many errors.
const MOST_SUGGESTIONS: usize = 100;

/// Validates sheets that are in the shape of `schemas`, each of which refers only to earlier ones
/// or to `context`. The result is whole only if no error was added. Errors count a sheet's rows
/// from 1; [`Book::locate`] turns that into a place in the user's files.
pub(crate) fn validate(
    book: &Book,
    schemas: &[&'static TableSchema],
    context: &Tables,
    errors: &mut Vec<InputError>,
) -> Tables {
    let (mut tables, absent) = (Tables::default(), Sheet::default());
    for &schema in schemas {
        let sheet = book.sheet(schema.name).unwrap_or(&absent);
        let table = TableReader {
            schema,
            sheet,
            known: [&tables, context],
            errors,
            unknown: HashSet::new(),
        }
        .read();
        tables.0.push(table);
    }
    refuse_oversized(&tables, errors);
    if errors.len() >= MOST_ERRORS {
        let cause = format!("only the first {MOST_ERRORS} errors are listed");
        errors.push(InputError::new("", cause, "Mend these, and any others will show."));
    }
    tables
}

fn refuse_oversized(tables: &Tables, errors: &mut Vec<InputError>) {
    let Some(periods) = tables.find(PERIODS).map(|table| table.names.len()) else { return };
    for table in &tables.0 {
        let count = table.names.len();
        let cause = match table.schema.name {
            PERIODS if count > MOST_PERIODS => {
                format!("{count} periods are more than the limit of {MOST_PERIODS}")
            }
            PERIODS => continue,
            _ if count.saturating_mul(periods) > MOST_GRID_CELLS => format!(
                "{count} rows times {periods} periods is more than the limit of {MOST_GRID_CELLS}"
            ),
            _ => continue,
        };
        let remedy = "Use longer periods, or plan a part at a time.";
        errors.push(InputError::new("", cause, remedy).in_table(table.schema.name));
    }
}

struct TableReader<'a> {
    schema: &'static TableSchema,
    sheet: &'a Sheet,
    known: [&'a Tables; 2],
    errors: &'a mut Vec<InputError>,
    /// Names that a table with repeating names lacks. A log has each in hundreds of rows, so each
    /// is reported once.
    unknown: HashSet<Arc<str>>,
}

/// A cause and its remedy.
type Fault = (String, String);

impl<'a> TableReader<'a> {
    fn report(&mut self, row: Option<usize>, column: Option<&str>, (cause, remedy): Fault) {
        if self.errors.len() < MOST_ERRORS {
            let error = InputError::new("", cause, remedy).in_table(self.schema.name).in_row(row);
            self.errors.push(InputError { column: column.map(str::to_owned), ..error });
        }
    }

    fn read(&mut self) -> Table {
        let (schema, sheet) = (self.schema, self.sheet);
        let mut table =
            Table { schema, rows: Vec::new(), names: HashMap::new(), names_in_order: Vec::new() };
        self.report_what_is_missing();
        let targets: Vec<_> = schema.columns.iter().map(|column| self.target(column)).collect();
        let key = if matches!(schema.shape, Shape::Entries) { Vec::new() } else { schema.key() };
        let mut first_rows = HashMap::new();
        for (index, cells) in sheet.rows.iter().enumerate() {
            if self.errors.len() >= MOST_ERRORS {
                break;
            }
            if cells.iter().all(Cell::is_empty) {
                continue;
            }
            let values = Vec::with_capacity(targets.len());
            let (mut row, mut is_valid) = (Row { schema, number: index + 1, values }, true);
            for (at, &target) in targets.iter().enumerate() {
                let cell = cells.get(at).unwrap_or(&Cell::Empty);
                let value = self.read_cell(cell, at, target, &mut table).unwrap_or_else(|fault| {
                    self.report(Some(row.number), Some(schema.columns[at].name), fault);
                    None
                });
                is_valid &= value.is_some();
                row.values.push(value.unwrap_or(Value::Absent));
            }
            if self.is_first_of_its_key(&row, &key, &mut first_rows) && is_valid {
                row.drop_absent_end();
                table.rows.push(row);
            }
        }
        table
    }

    fn target(&self, column: &Column) -> Option<&'a Table> {
        let name = column.refers_to()?;
        self.known.iter().find_map(|tables| tables.find(name))
    }

    fn report_what_is_missing(&mut self) {
        let columns = self.schema.columns.iter().enumerate();
        let required = columns.filter(|(_, column)| column.if_absent.is_none());
        if !self.sheet.is_blank() {
            for (_, column) in required.filter(|&(at, _)| self.sheet.origin.lacks(at)) {
                let sort = if self.schema.is_settings() { "setting" } else { "column" };
                let remedy = format!("Add it, with {}.", column.accepts.describe());
                self.report(None, Some(column.name), (format!("the {sort} is missing"), remedy));
            }
        } else if self.schema.needs_rows() {
            let names: Vec<&str> = required.map(|(_, column)| column.name).collect();
            let remedy = format!("Add it, with {}.", names.join(", "));
            self.report(None, None, ("the table is missing or empty".to_owned(), remedy));
        }
    }

    /// `None` if the cell has no value for a reason that is reported once for the whole table.
    fn read_cell(
        &mut self,
        cell: &Cell,
        at: usize,
        target: Option<&Table>,
        table: &mut Table,
    ) -> Result<Option<Value>, Fault> {
        let column = &self.schema.columns[at];
        let enter = |cause: String| (cause, format!("Enter {}.", column.accepts.describe()));
        let value = match (column.accepts, target) {
            _ if cell.is_empty() && column.if_absent.is_some() => Value::Absent,
            _ if cell.is_empty() && self.sheet.origin.lacks(at) => return Ok(None),
            _ if cell.is_empty() => return Err(enter("the value is missing".to_owned())),
            (Accepts::NewName, _) => define(table, read_name(cell).map_err(enter)?),
            (Accepts::Text, _) => Value::Name(read_name(cell).map_err(enter)?, 0),
            (Accepts::Date, _) => Value::Name(read_day(cell).map_err(enter)?, 0),
            (Accepts::OneOf(choices), _) => choose(cell, choices).map_err(enter)?,
            (_, Some(to)) if to.names.is_empty() && to.schema.needs_rows() => return Ok(None),
            (_, Some(to)) => {
                let name = read_name(cell).map_err(enter)?;
                let is_once = !to.schema.defines_names() && !to.names.contains_key(&name);
                if is_once && !self.unknown.insert(name.clone()) {
                    return Ok(None);
                }
                self.refer(column, to, name)?
            }
            (accepts, None) => Value::Number(read_number(cell, accepts).map_err(enter)?),
        };
        Ok(Some(value))
    }

    fn refer(&self, column: &Column, to: &Table, name: Arc<str>) -> Result<Value, Fault> {
        if let Some((name, &index)) = to.names.get_key_value(&name) {
            return Ok(Value::Name(name.clone(), index));
        }
        let names = to.names_in_order.iter().map(|name| &**name);
        let suggest = self.errors.len() < MOST_SUGGESTIONS;
        let hint = if suggest { did_you_mean(&name, names) } else { String::new() };
        let remedy = format!("{hint}Correct the name, or add it to the table {}.", to.schema.name);
        Err((format!("unknown {} {}", column.name, quote(&name)), remedy))
    }

    fn is_first_of_its_key(
        &mut self,
        row: &Row,
        key: &[usize],
        seen: &mut HashMap<Vec<usize>, usize>,
    ) -> bool {
        let key = key.iter().map(|&at| self.schema.columns[at].name);
        let Some(leading) = key.clone().next() else { return true };
        if key.clone().any(|column| row.text(column).is_empty()) {
            return true;
        }
        let indices = key.clone().map(|column| row.index(column)).collect();
        let first = *seen.entry(indices).or_insert(row.number);
        if first != row.number {
            let parts: Vec<String> =
                key.map(|column| format!("{column} {}", quote(row.text(column)))).collect();
            let line = self.sheet.origin.line(first - 1);
            let cause = format!("duplicate of row {line}: {}", parts.join(" with "));
            let remedy = "Keep one of the two rows, or rename one.".to_owned();
            self.report(Some(row.number), Some(leading), (cause, remedy));
        }
        first == row.number
    }
}

fn define(table: &mut Table, name: Arc<str>) -> Value {
    let index = *table.names.entry(name.clone()).or_insert_with(|| {
        table.names_in_order.push(name.clone());
        table.names_in_order.len() - 1
    });
    Value::Name(name, index)
}

fn choose(cell: &Cell, choices: &[&str]) -> Result<Value, String> {
    let name = read_name(cell)?;
    let word = name.trim().to_lowercase();
    let meant = match (choices, yes_or_no(&word)) {
        (["no", "yes"], Some(is_yes)) => choices[usize::from(is_yes)],
        _ => &word,
    };
    let index = choices.iter().position(|choice| choice.eq_ignore_ascii_case(meant));
    let index = index.ok_or_else(|| format!("{} is not a choice here", quote(&name)))?;
    Ok(Value::Name(choices[index].into(), index))
}
