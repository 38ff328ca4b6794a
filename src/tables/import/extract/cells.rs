//! Fills the table's cells, and records where each came from.

use super::{Extraction, Pick};
use crate::tables::files::{Form, RawRow};
use crate::tables::import::filter::Lookup;
use crate::tables::limits::{MOST_ROWS, PLAN_A_PART};
use crate::tables::spelling::name;
use crate::tables::{Accepts, Cell, Column, ColumnOrigin, InputError, Sheet, Spot, quote};
use std::collections::HashMap;

impl Extraction<'_> {
    pub(super) fn heading_name(&self, column: usize) -> Cell {
        NameReader::new(self.layout.sheet.form).read(self.layout.heading(column))
    }

    pub(super) fn fill(
        &self,
        picks: &[Pick],
        across: &[usize],
        rows: &[&RawRow],
        lookups: &[Lookup],
    ) -> Result<Sheet, InputError> {
        let mut sheet = Sheet::of(self.schema, []);
        sheet.columns = self.columns().map(|column| column.name.to_owned()).collect();
        sheet.origin.frame = self.layout.sheet.frame.clone();
        sheet.origin.columns = picks.iter().map(|pick| self.origin(pick, rows, lookups)).collect();
        let headings: Vec<Cell> = across.iter().map(|&column| self.heading_name(column)).collect();
        // In a plan, a 0 in a wide table is no lot and no order.
        let is_plan =
            self.schema.columns.iter().any(|column| matches!(column.accepts, Accepts::Number));
        let (mut names, is_wide) =
            (NameReader::new(self.layout.sheet.form), self.across_column(picks).is_some());
        for row in rows {
            let cell = |(pick, column): (&Pick, &Column)| {
                let cell = match pick {
                    Pick::Own(columns) => one_of(row, columns),
                    Pick::Joined(join, _, values) => lookups[*join]
                        .group_of(row)
                        .map(|group| values[group].clone())
                        .unwrap_or_default(),
                    Pick::Constant(cell) => return cell.clone(),
                    Pick::Formula(formula) => formula.value(row),
                    _ => Cell::Empty,
                };
                if column.holds_numbers() { cell } else { names.read(&cell) }
            };
            let cells: Vec<Cell> = picks.iter().zip(self.columns()).map(cell).collect();
            if !is_wide {
                sheet.rows.push(cells);
                sheet.origin.spots.push(Spot { line: row.line, ..Spot::default() });
                continue;
            }
            for (&column, heading) in across.iter().zip(&headings) {
                let value = row.cell(column);
                if value.is_empty() || (is_plan && *value == Cell::Number(0.0)) {
                    continue;
                }
                let widened = picks.iter().zip(&cells).map(|(pick, cell)| match pick {
                    Pick::Headings => heading.clone(),
                    Pick::Cells => value.clone(),
                    _ => cell.clone(),
                });
                sheet.rows.push(widened.collect());
                sheet.origin.spots.push(Spot { line: row.line, across: column as u32, part: 0 });
            }
            if sheet.rows.len() > MOST_ROWS {
                return Err(self.fault(
                    format!("the table has more values than the limit of {MOST_ROWS}"),
                    PLAN_A_PART,
                ));
            }
        }
        Ok(sheet)
    }

    fn origin(&self, pick: &Pick, rows: &[&RawRow], lookups: &[Lookup]) -> ColumnOrigin {
        match pick {
            Pick::Absent => ColumnOrigin::Absent,
            Pick::Own(columns) => ColumnOrigin::Column(columns[0] as u32),
            Pick::Joined(join, column, _) => {
                let lookup = &lookups[*join];
                let lines = rows.iter().filter_map(|row| {
                    Some((row.line, lookup.groups()[lookup.group_of(row)?][0].line))
                });
                ColumnOrigin::Joined(
                    lookup.layout.sheet.frame.clone(),
                    *column as u32,
                    lines.collect(),
                )
            }
            Pick::Constant(_) => ColumnOrigin::Constant,
            Pick::Formula(formula) => formula
                .columns()
                .next()
                .map_or(ColumnOrigin::Constant, |at| ColumnOrigin::Column(at as u32)),
            Pick::Headings => ColumnOrigin::Headings(self.layout.header_line()),
            Pick::Cells => ColumnOrigin::Cells,
        }
    }
}

fn one_of(row: &RawRow, columns: &[usize]) -> Cell {
    let mut filled = columns.iter().map(|&column| row.cell(column)).filter(|cell| !cell.is_empty());
    let first = filled.next().cloned().unwrap_or_default();
    match filled.find(|&cell| *cell != first) {
        Some(other) => Cell::other(format!(
            "both {} and {} under one heading",
            quote(&first.text()),
            quote(&other.text())
        )),
        None => first,
    }
}

/// Makes each name text, and tidies it if it comes from a spreadsheet.
struct NameReader {
    form: Form,
    numbers: HashMap<u64, Cell>,
}

impl NameReader {
    fn new(form: Form) -> Self {
        Self { form, numbers: HashMap::new() }
    }

    fn read(&mut self, cell: &Cell) -> Cell {
        match cell {
            // Beyond 15 digits a number has lost some of the name, and validation refuses it.
            Cell::Number(number)
                if number.abs() < 1e15 && (self.form.is_spreadsheet() || number.fract() == 0.0) =>
            {
                self.numbers
                    .entry(number.to_bits())
                    .or_insert_with(|| Cell::Text(cell.text().into()))
                    .clone()
            }
            Cell::Text(text) if self.form.is_spreadsheet() => match name::read(text) {
                _ if name::is_error_code(text) => Cell::other(format!("the error {}", text.trim())),
                tidy if tidy == **text => cell.clone(),
                tidy => Cell::Text(tidy.into()),
            },
            Cell::Measured(..) => Cell::Text(cell.text().into()),
            _ => cell.clone(),
        }
    }
}
