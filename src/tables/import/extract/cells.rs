//! Fills the table's cells, and records where each came from.

use super::{Extraction, Pick};
use crate::tables::files::{Form, RawRow};
use crate::tables::import::filter::Lookup;
use crate::tables::import::layout::is_number;
use crate::tables::limits::{MOST_ROWS, PLAN_A_PART};
use crate::tables::spelling::{name, number};
use crate::tables::{
    Accepts, Cell, Column, ColumnOrigin, Findings, InputError, Sheet, Spot, quote,
};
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
                    _ => Cell::Empty,
                };
                if column.holds_numbers() { cell } else { names.read(&cell) }
            };
            let cells: Vec<Cell> = picks.iter().zip(self.schema.columns).map(cell).collect();
            if !is_wide {
                sheet.rows.push(cells);
                sheet.origin.spots.push(Spot { line: row.line, across: 0 });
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
                sheet.origin.spots.push(Spot { line: row.line, across: column as u32 });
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

/// Under "Return rate (%)", 98 is 98%. A cell that is formatted as a percentage holds 0.98.
pub(super) fn read_as_percent(sheet: &mut Sheet, column: usize, findings: &mut Findings) {
    let is_above_one = |row: &Vec<Cell>| {
        number::read(&row[column].text())
            .is_some_and(|read| read.with(number::DecimalMark::Point) > 1.0)
    };
    if sheet.rows.iter().any(is_above_one) {
        for cell in sheet.rows.iter_mut().map(|row| &mut row[column]) {
            if is_number(cell) && !cell.text().contains('%') {
                *cell = (&format!("{}%", cell.text())).into();
            }
        }
        findings.note(format!(
            "{}: read {} as percentages, as its heading says.",
            sheet.name, sheet.columns[column]
        ));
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
            _ => cell.clone(),
        }
    }
}
