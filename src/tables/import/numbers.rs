//! Turns text into numbers, and settles `1,234` from the rest of the files.

use super::rules::Rules;
use crate::tables::files::Form;
use crate::tables::spelling::number::{self, DecimalMark, Reading};
use crate::tables::{Accepts, Cell, Column, Findings, Sheet, TableSchema, quote};
use std::collections::HashMap;

/// The decimal marks that some numbers prove.
#[derive(Clone, Copy, Default)]
struct Evidence {
    point: bool,
    comma: bool,
}

impl Evidence {
    fn add(&mut self, other: Self) {
        (self.point, self.comma) = (self.point || other.point, self.comma || other.comma);
    }

    fn of(mark: Option<DecimalMark>) -> Self {
        Self { point: mark == Some(DecimalMark::Point), comma: mark == Some(DecimalMark::Comma) }
    }

    fn mark(self) -> Option<DecimalMark> {
        (self.point != self.comma).then_some(if self.point {
            DecimalMark::Point
        } else {
            DecimalMark::Comma
        })
    }
}

/// The cells of one column that can be read in two ways.
struct Open {
    table: usize,
    column: usize,
    cells: Vec<(usize, Reading)>,
    evidence: Evidence,
}

/// `forms` says for each table what sort of file it came from.
pub(super) fn read(
    sheets: &mut [Sheet],
    schemas: &[&TableSchema],
    forms: &[Form],
    rules: &Rules,
    findings: &mut Findings,
) {
    let (mut open, mut by_file, mut overall) =
        (Vec::new(), HashMap::<String, Evidence>::new(), Evidence::default());
    for (table, (sheet, schema)) in sheets.iter_mut().zip(schemas).enumerate() {
        for (column, known) in
            schema.columns.iter().enumerate().filter(|(_, it)| it.holds_numbers())
        {
            let (cells, evidence) = read_certain(sheet, column, known);
            by_file.entry(sheet.origin.file_of(column).to_owned()).or_default().add(evidence);
            overall.add(evidence);
            open.extend((!cells.is_empty()).then_some(Open { table, column, cells, evidence }));
        }
    }
    for open in open {
        let (sheet, form) = (&mut sheets[open.table], forms[open.table]);
        let file = by_file[sheet.origin.file_of(open.column)];
        let only_points =
            open.cells.iter().all(|&(row, _)| !sheet.rows[row][open.column].text().contains(','));
        let by_form = match form {
            Form::Delimited(b',') if !file.comma => {
                Some((DecimalMark::Point, "commas separate the file's columns"))
            }
            Form::Exact if only_points => Some((DecimalMark::Point, "this is JSON")),
            _ => None,
        };
        let accepts = schemas[open.table].columns[open.column].accepts;
        let settled = (rules.decimal_mark().map(|mark| (mark, "you said so")))
            .or(open.evidence.mark().map(|mark| (mark, "the rest of the column shows")))
            .or(file.mark().map(|mark| (mark, "the rest of the file shows")))
            .or(only_valid_mark(&open, accepts).map(|mark| (mark, "the column takes nothing else")))
            .or(by_form)
            .or(overall.mark().map(|mark| (mark, "the other files show")));
        match (form, settled) {
            (Form::Edited, _) => read_typed(sheet, &open),
            (_, Some((mark, reason))) => settle(sheet, &open, mark, reason, findings),
            (_, None) => ask(sheet, &open, findings),
        }
    }
}

fn read_certain(
    sheet: &mut Sheet,
    column: usize,
    known: &Column,
) -> (Vec<(usize, Reading)>, Evidence) {
    let (mut open, mut evidence) = (Vec::new(), Evidence::default());
    for (row, cell) in sheet.rows.iter_mut().map(|row| &mut row[column]).enumerate() {
        let Cell::Text(text) = &*cell else { continue };
        match number::read(text) {
            Some(Reading::Certain(number, mark)) => {
                evidence.add(Evidence::of(mark));
                *cell = number.into();
            }
            Some(either) => open.push((row, either)),
            None if number::is_dash(text) => *cell = known.is_required().then_some(0.0).into(),
            None => {}
        }
    }
    (open, evidence)
}

fn only_valid_mark(open: &Open, accepts: Accepts) -> Option<DecimalMark> {
    let is_valid = |mark: DecimalMark| {
        let is_whole = |(_, reading): &(usize, Reading)| reading.with(mark).fract() == 0.0;
        !matches!(accepts, Accepts::Count) || open.cells.iter().all(is_whole)
    };
    Evidence { point: is_valid(DecimalMark::Point), comma: is_valid(DecimalMark::Comma) }.mark()
}

fn settle(
    sheet: &mut Sheet,
    open: &Open,
    mark: DecimalMark,
    reason: &str,
    findings: &mut Findings,
) {
    let is_surprising = |&&(row, reading): &&(usize, Reading)| {
        sheet.rows[row][open.column].text().trim().parse() != Ok(reading.with(mark))
    };
    if let Some(&(row, reading)) = open.cells.iter().find(is_surprising) {
        let place = sheet.error((row, open.column), String::new(), "").place();
        let text = quote(&sheet.rows[row][open.column].text());
        findings.note(format!(
            "{place}: read {text} as {}, and others like it, as {reason}.",
            reading.with(mark)
        ));
    }
    for &(row, reading) in &open.cells {
        sheet.rows[row][open.column] = reading.with(mark).into();
    }
}

/// The editor shows numbers with a point, so that is what a point typed there means.
fn read_typed(sheet: &mut Sheet, open: &Open) {
    for &(row, reading) in &open.cells {
        let cell = &mut sheet.rows[row][open.column];
        *cell = if cell.text().contains(',') {
            in_doubt(&cell.text(), reading)
        } else {
            reading.with(DecimalMark::Point).into()
        };
    }
}

pub(super) fn in_doubt(text: &str, reading: Reading) -> Cell {
    let [one, other] = [DecimalMark::Point, DecimalMark::Comma].map(|mark| reading.with(mark));
    Cell::other(format!("{} (is it {one} or {other}?)", text.trim()))
}

fn ask(sheet: &mut Sheet, open: &Open, findings: &mut Findings) {
    let (row, reading) = open.cells[0];
    let text = quote(&sheet.rows[row][open.column].text());
    let [point, comma] = [DecimalMark::Point, DecimalMark::Comma].map(|mark| reading.with(mark));
    let cause = format!(
        "{text} is ambiguous: it is {point} with a decimal point, and {comma} with a decimal comma"
    );
    let remedy =
        "Write it without a thousands separator, or give --decimal point or --decimal comma.";
    let choices = vec![
        ("point", format!("{point} (decimal point)")),
        ("comma", format!("{comma} (decimal comma)")),
    ];
    findings.ask(Rules::DECIMAL, sheet.error((row, open.column), cause, remedy), choices);
    // The question stops the reading; a stand-in keeps each cell from being an error too.
    for &(row, reading) in &open.cells {
        sheet.rows[row][open.column] =
            reading.with(DecimalMark::Point).max(reading.with(DecimalMark::Comma)).into();
    }
}
