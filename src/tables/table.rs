//! Validated tables, from which a kind builds its instance or plan.

use super::{Accepts, Cell, Column, InputError, SETTINGS, Sheet, TableSchema};
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(super) enum Value {
    Absent,
    Number(f64),
    /// A name or choice, with its position where it is defined.
    Name(Arc<str>, usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(super) schema: &'static TableSchema,
    /// Its position in the sheet, counted from 1.
    pub(super) number: usize,
    pub(super) values: Vec<Value>,
}

impl Row {
    fn value(&self, column: &str) -> &Value {
        let position = self.schema.position(column);
        debug_assert!(position.is_some(), "{} has no column {column}", self.schema.name);
        position.and_then(|position| self.values.get(position)).unwrap_or(&Value::Absent)
    }

    /// Most rows of a large table leave its optional columns empty.
    pub(super) fn drop_absent_end(&mut self) {
        let last = self.values.iter().rposition(|value| !matches!(value, Value::Absent));
        self.values.truncate(last.map_or(0, |last| last + 1));
        self.values.shrink_to_fit();
    }

    /// Whether its table has this column.
    pub fn has(&self, column: &str) -> bool {
        self.schema.position(column).is_some()
    }

    pub fn optional(&self, column: &str) -> Option<f64> {
        if let Value::Number(number) = self.value(column) { Some(*number) } else { None }
    }

    /// 0 if absent.
    pub fn number(&self, column: &str) -> f64 {
        self.optional(column).unwrap_or(0.0)
    }

    pub fn text(&self, column: &str) -> &str {
        if let Value::Name(name, _) = self.value(column) { name } else { "" }
    }

    pub fn is_yes(&self, column: &str) -> bool {
        self.text(column) == "yes"
    }

    /// As [`Self::index`], for a name that may be absent.
    pub fn given(&self, column: &str) -> Option<usize> {
        if let Value::Name(_, index) = self.value(column) { Some(*index) } else { None }
    }

    /// The position of the named thing in its own table, or of the choice in its list.
    pub fn index(&self, column: &str) -> usize {
        self.given(column).unwrap_or(0)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Table {
    pub schema: &'static TableSchema,
    /// The rows without errors.
    pub rows: Vec<Row>,
    /// The names this table defines, even in rows with errors, so that one fault is reported once.
    pub names: HashMap<Arc<str>, usize>,
    pub names_in_order: Vec<Arc<str>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tables(pub(super) Vec<Table>);

impl Tables {
    pub(super) fn find(&self, name: &str) -> Option<&Table> {
        self.0.iter().find(|table| table.schema.name == name)
    }

    pub fn rows(&self, schema: &TableSchema) -> &[Row] {
        self.find(schema.name).map_or(&[], |table| &table.rows)
    }

    pub fn names(&self, schema: &TableSchema) -> Vec<String> {
        let names = self.find(schema.name).into_iter().flat_map(|table| &table.names_in_order);
        names.map(|name| name.to_string()).collect()
    }

    pub fn has_setting(&self, name: &str) -> bool {
        self.find(SETTINGS).is_some_and(|table| table.schema.position(name).is_some())
    }

    /// Empty if it is not given, or if the kind has no such setting.
    pub fn setting(&self, name: &str) -> &str {
        let row = self.find(SETTINGS).and_then(|table| table.rows.first());
        row.filter(|row| row.has(name)).map_or("", |row| row.text(name))
    }

    /// What a column of names may hold, in order.
    pub fn options(&self, column: &Column) -> Vec<String> {
        match column.accepts {
            Accepts::OneOf(choices) => choices.iter().map(|&choice| choice.to_owned()).collect(),
            Accepts::NameFrom(table) => {
                self.find(table).map(|table| self.names(table.schema)).unwrap_or_default()
            }
            _ => Vec::new(),
        }
    }

    /// Sums a column into a grid of the things named in `thing` by the periods.
    pub fn by_period(&self, schema: &TableSchema, thing: &str, amount: &str) -> Vec<Vec<f64>> {
        let count = |column: &str| {
            let accepts = schema.position(column).map(|at| schema.columns[at].accepts);
            let Some(Accepts::NameFrom(table)) = accepts else { return 0 };
            self.find(table).map_or(0, |table| table.names.len())
        };
        let mut grid = vec![vec![0.0; count("period")]; count(thing)];
        for row in self.rows(schema) {
            grid[row.index(thing)][row.index("period")] += row.number(amount);
        }
        grid
    }

    /// An error at one cell, for the rules that a schema cannot state.
    pub fn error(&self, row: &Row, column: &str, cause: String, remedy: &str) -> InputError {
        let error = InputError::new("", cause, remedy);
        error.in_table(row.schema.name).in_row(row.number).in_column(column)
    }

    pub fn sheets(&self) -> Vec<Sheet> {
        let cell = |value: &Value| match value {
            Value::Absent => Cell::Empty,
            Value::Number(number) => Cell::Number(*number),
            Value::Name(name, _) => Cell::Text(name.clone()),
        };
        let cells = |row: &Row| {
            let all = row.values.iter().map(cell).chain(std::iter::repeat(Cell::Empty));
            all.take(row.schema.columns.len()).collect()
        };
        self.0.iter().map(|table| Sheet::of(table.schema, table.rows.iter().map(cells))).collect()
    }
}
