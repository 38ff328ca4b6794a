//! The tables while they are being read, as a kind sees them when it completes them.

use super::timeline::Timeline;
use crate::tables::spelling::unit::Base;
use crate::tables::{Cell, Findings, InputError, Question, SETTINGS, Sheet, TableSchema};
use std::sync::LazyLock;

/// The answer that takes the data as it stands.
pub(crate) const KEEP: &str = "keep";

/// The kind's tables, and then its feeds. Each may have extra columns after its own.
pub(crate) struct Sheets {
    pub(super) all: Vec<Sheet>,
    pub(super) schemas: Vec<&'static TableSchema>,
}

pub(crate) struct Intake<'a> {
    pub sheets: Sheets,
    pub findings: &'a mut Findings,
    pub timeline: Timeline,
    /// `None` if the files never say.
    pub time_unit: Option<Base>,
    /// Whether any table comes from a spreadsheet, and not from JSON or the editor.
    pub is_export: bool,
    /// A kind that plans these tables better.
    pub other_kind: Option<&'static str>,
}

impl Sheets {
    /// There is a sheet for each schema.
    pub fn new(all: Vec<Sheet>, schemas: &[&'static TableSchema]) -> Self {
        Self { all, schemas: schemas.to_vec() }
    }

    fn position(&self, table: &str) -> Option<usize> {
        self.schemas.iter().position(|schema| schema.name == table)
    }

    /// Whether the kind plans with this column.
    pub fn knows(&self, table: &str, column: &str) -> bool {
        self.position(table).is_some_and(|at| self.schemas[at].position(column).is_some())
    }

    /// Empty for a table that the kind lacks.
    pub fn get(&self, table: &str) -> &Sheet {
        static NONE: LazyLock<Sheet> = LazyLock::new(Sheet::default);
        self.position(table).map_or(&NONE, |at| &self.all[at])
    }

    /// Changes one table with the others at hand, if the kind has it.
    pub fn edit(&mut self, table: &str, change: impl FnOnce(&mut Sheet, &Self)) {
        if let Some(at) = self.position(table) {
            let mut sheet = std::mem::take(&mut self.all[at]);
            change(&mut sheet, self);
            self.all[at] = sheet;
        }
    }

    /// Reads a table by another schema with the same columns, where a setting decides what one of
    /// them measures.
    pub fn read_as(&mut self, schema: &'static TableSchema) {
        self.position(schema.name).into_iter().for_each(|at| self.schemas[at] = schema);
    }

    pub fn setting(&self, name: &str) -> &Cell {
        let settings = self.get(SETTINGS);
        if settings.rows.is_empty() { &Cell::Empty } else { settings.cell(0, name) }
    }

    /// Does nothing for a setting that the kind lacks.
    pub fn set(&mut self, name: &str, value: impl Into<Cell>) {
        if self.knows(SETTINGS, name) {
            self.edit(SETTINGS, |settings, _| {
                if settings.rows.is_empty() {
                    settings.push([]);
                }
                settings.put(0, name, value);
            });
        }
    }

    /// Asks whether it is meant that none of these tables has a row.
    pub fn doubt_no_demand(&self, tables: &[&str], findings: &mut Findings) {
        if tables.iter().all(|table| self.get(table).is_blank()) {
            let cause =
                format!("the table {} is missing or empty, so nothing is needed", tables[0]);
            let error = InputError::new("", cause, "Add it, or name its sheet after it.")
                .in_table(tables[0]);
            findings.ask(Question::new(tables[0], error, [(KEEP, "Plan without it")]));
        }
    }
}
