//! Turns text into numbers, and settles `1,234` from the rest of the files.

use super::rules::Rules;
use crate::tables::files::Form;
use crate::tables::spelling::number::{self, DecimalMark, Reading};
use crate::tables::spelling::time::read_hours;
use crate::tables::spelling::unit::{Base, Unit};
use crate::tables::{Accepts, Cell, Column, Findings, Question, Sheet, TableSchema, quote};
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
    known: &'static Column,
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
    let (mut open, mut by_file) = (Vec::new(), HashMap::<String, Evidence>::new());
    let mut by_form = Vec::<(Form, Evidence)>::new();
    for (table, (sheet, schema)) in sheets.iter_mut().zip(schemas).enumerate() {
        if forms[table].is_spreadsheet() {
            drop_dashes(sheet, schema, findings);
        }
        for known in schema.readable().filter(|it| it.holds_numbers()) {
            let Some(column) = sheet.find(known.name) else { continue };
            let (cells, evidence) = read_certain(sheet, column, known);
            by_file.entry(sheet.origin.file_of(column).to_owned()).or_default().add(evidence);
            by_form.push((forms[table], evidence));
            open.extend((!cells.is_empty()).then_some(Open {
                table,
                column,
                known,
                cells,
                evidence,
            }));
        }
    }
    for open in open {
        let (sheet, form) = (&mut sheets[open.table], forms[open.table]);
        let file = by_file[sheet.origin.file_of(open.column)];
        let only_points =
            open.cells.iter().all(|&(row, _)| !sheet.rows[row][open.column].text().contains(','));
        // A file with another separator was saved by another program, or in another country.
        let mut overall = Evidence::default();
        by_form.iter().filter(|it| it.0 == form).for_each(|it| overall.add(it.1));
        let by_separator = match form {
            Form::Delimited(b',') if !file.comma => {
                Some((DecimalMark::Point, "commas separate the file's columns"))
            }
            Form::Exact if only_points => Some((DecimalMark::Point, "this is JSON")),
            _ => None,
        };
        let accepts = open.known.accepts;
        let shown = (open.evidence.mark().map(|mark| (mark, "the rest of the column shows")))
            .or(file.mark().map(|mark| (mark, "the rest of the file shows")))
            .or(only_valid_mark(&open, accepts).map(|mark| (mark, "the column takes nothing else")))
            .or(by_separator)
            .or(overall.mark().map(|mark| (mark, "the other files show")));
        match (form, shown, rules.decimal_mark()) {
            (Form::Edited, ..) => read_typed(sheet, &open),
            // An answered question is still listed, so that its answer can be changed.
            (_, None, _) => ask(sheet, &open, findings),
            (_, _, Some(mark)) => settle(sheet, &open, mark, "you said so", findings),
            (_, Some((mark, reason)), None) => settle(sheet, &open, mark, reason, findings),
        }
    }
}

/// The text of a cell's number, and its unit.
fn split_unit<'a>(text: &'a str, known: &Column) -> (&'a str, Option<Unit>) {
    let split =
        number::split_ending(text).and_then(|(it, unit)| Some((it, known.measure.unit_in(unit)?)));
    split.map_or((text, None), |(number, unit)| (number, Some(unit)))
}

/// The number, with the unit that the cell's text ends in.
fn in_place_of(text: &str, number: f64, known: &Column) -> Cell {
    split_unit(text, known).1.map_or(number.into(), |unit| Cell::measured(number, unit))
}

fn read_certain(
    sheet: &mut Sheet,
    column: usize,
    known: &Column,
) -> (Vec<(usize, Reading)>, Evidence) {
    let (mut open, mut evidence) = (Vec::new(), Evidence::default());
    let is_time = known.measure.admits(Base::CLOCK.into());
    for (row, cell) in sheet.rows.iter_mut().map(|row| &mut row[column]).enumerate() {
        let Cell::Text(text) = &*cell else { continue };
        match number::read(split_unit(text, known).0) {
            Some(Reading::Certain(number, mark)) => {
                evidence.add(Evidence::of(mark));
                *cell = in_place_of(text, number, known);
            }
            Some(either) => open.push((row, either)),
            None if number::is_dash(text) => *cell = known.is_required().then_some(0.0).into(),
            None if is_time && let Some(hours) = read_hours(text) => {
                *cell = Cell::Measured(hours, Base::CLOCK.into());
            }
            None => {}
        }
    }
    (open, evidence)
}

/// In a from-to table a dash is no figure, since 0 would be a free way.
fn drop_dashes(sheet: &mut Sheet, schema: &TableSchema, findings: &mut Findings) {
    let Some(at) = schema.wide_column().filter(|_| schema.is_from_to()) else { return };
    let keep: Vec<bool> = sheet.rows.iter().map(|row| !number::is_dash(&row[at].text())).collect();
    if sheet.rows.iter().zip(&keep).any(|(row, keep)| !keep && row[0] != row[1]) {
        findings.assume(format!("{}: a dash counts as not listed.", sheet.origin.frame.describe()));
    }
    sheet.retain_rows(&keep);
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
        let text = sheet.rows[row][open.column].text();
        split_unit(&text, open.known).0.trim().parse() != Ok(reading.with(mark))
    };
    if let Some(&(row, reading)) = open.cells.iter().find(is_surprising) {
        let place = sheet.error((row, open.column), String::new(), "").place();
        let text = quote(&sheet.rows[row][open.column].text());
        findings.note(format!(
            "{place}: read {text} as {}, and others like it, as {reason}.",
            reading.with(mark)
        ));
    }
    read_with(sheet, open, mark);
}

fn read_with(sheet: &mut Sheet, open: &Open, mark: DecimalMark) {
    for &(row, reading) in &open.cells {
        let cell = &mut sheet.rows[row][open.column];
        *cell = in_place_of(&cell.text(), reading.with(mark), open.known);
    }
}

/// The editor shows numbers with a point, so that is what a point typed there means.
fn read_typed(sheet: &mut Sheet, open: &Open) {
    for &(row, reading) in &open.cells {
        let cell = &mut sheet.rows[row][open.column];
        *cell = if cell.text().contains(',') {
            in_doubt(&cell.text(), reading)
        } else {
            in_place_of(&cell.text(), reading.with(DecimalMark::Point), open.known)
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
    let mut choices = [("point", format!("It is {point}")), ("comma", format!("It is {comma}"))];
    // Three decimals are rarer than thousands.
    if comma.abs() > point.abs() {
        choices.reverse();
    }
    let question =
        Question::new(Rules::DECIMAL, sheet.error((row, open.column), cause, remedy), choices);
    let is_point = findings.ask(question) == "point";
    read_with(sheet, open, if is_point { DecimalMark::Point } else { DecimalMark::Comma });
}
