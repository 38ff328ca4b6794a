//! Which rows under the headings are data, and which are units, totals or footnotes.

use super::layout::{Layout, distinct_cells, is_number};
use super::names::Names;
use crate::tables::files::{Form, RawRow};
use crate::tables::spelling::name;
use crate::tables::spelling::number::{self, DecimalMark};
use crate::tables::{Cell, Findings, InputError, some_of};

/// The columns of a sheet that a table reads.
#[derive(Default)]
pub(super) struct Used<'a> {
    /// Each with the names that it may hold.
    pub names: Vec<(usize, &'a Names)>,
    /// Those of the names that hold periods or days.
    pub times: Vec<usize>,
    pub numbers: Vec<usize>,
    /// Names and choices that may be left out, and so say nothing of what a row is.
    pub optional: Vec<usize>,
    /// Whether a row is whole with its name alone, as in a list of machines.
    pub name_suffices: bool,
}

impl Used<'_> {
    fn all(&self) -> impl Iterator<Item = usize> {
        self.names
            .iter()
            .map(|&(column, _)| column)
            .chain(self.numbers.iter().chain(&self.optional).copied())
    }

    fn has_known_name(&self, row: &RawRow) -> bool {
        let is_known =
            |&(column, names): &(usize, &Names)| names.meant_by(&row.cell(column).text()).is_some();
        self.names.first().is_some_and(is_known)
    }
}

pub(super) fn data_rows<'a>(
    layout: &'a Layout,
    used: &Used,
    findings: &mut Findings,
) -> Vec<&'a RawRow> {
    let body = layout.body();
    if !layout.sheet.form.is_spreadsheet() {
        return body.iter().collect();
    }
    let footnotes = body.len() - count_footnotes(body, used);
    let mut totals = Totals { used, rows: body, summed: 0, overall: [0.0; 2], tries_left: 20 };
    let (mut rows, mut skipped) = (Vec::with_capacity(body.len()), Vec::new());
    skipped.extend(
        layout.sheet.rows.iter().take(layout.header).map(|row| ("above the headings", row.line)),
    );
    for (at, row) in body.iter().enumerate() {
        let sort = if used.all().next().is_some()
            && used.all().all(|column| row.cell(column).is_empty())
        {
            "with nothing to read"
        } else if at >= footnotes {
            "of remarks"
        } else if at == 0 && is_units(row, used) {
            "of units"
        } else if used.all().nth(1).is_some()
            && used.all().all(|column| row.cell(column) == layout.heading(column))
            && !used.has_known_name(row)
        {
            "of repeated headings"
        } else if totals.is_total(at) {
            "of totals"
        } else {
            rows.push(row);
            continue;
        };
        skipped.push((sort, row.line));
    }
    note_skipped(layout, skipped, findings);
    refuse_split_values(layout, &rows, used, findings);
    rows
}

fn note_skipped(layout: &Layout, mut skipped: Vec<(&str, u32)>, findings: &mut Findings) {
    let frame = &layout.sheet.frame;
    skipped.sort_unstable();
    for run in skipped.chunk_by(|a, b| a.0 == b.0).filter(|_| frame.turned.is_none()) {
        let lines = some_of(run.iter().map(|(_, line)| line.to_string()), 10);
        let rows = if run.len() == 1 { "row" } else { "rows" };
        findings.note(format!("{}: skipped the {rows} {}: {lines}.", frame.describe(), run[0].0));
    }
}

fn is_units(row: &RawRow, used: &Used) -> bool {
    let is_no_name = |&(column, _): &(usize, &Names)| {
        let text = row.cell(column).text();
        let text = text.trim();
        matches!(text, "" | "-" | "–")
            || (text.starts_with(['(', '[']) && text.ends_with([')', ']']))
    };
    used.numbers.iter().any(|&column| !row.cell(column).is_empty())
        && !used.names.is_empty()
        && used.names.iter().all(is_no_name)
        && !used.numbers.iter().any(|&column| is_number(row.cell(column)))
        && !used.has_known_name(row)
}

/// Lone texts at the end, which a gap sets apart or which read as a sentence.
fn count_footnotes(body: &[RawRow], used: &Used) -> usize {
    let is_lone_text = |row: &&RawRow| {
        distinct_cells(row) == 1 && !row.filled().any(is_number) && !used.has_known_name(row)
    };
    let is_sentence = |row: &RawRow| {
        let text = row.filled().next().map(Cell::text).unwrap_or_default();
        text.starts_with(['*', '#']) || text.contains(": ") || text.split_whitespace().count() > 3
    };
    let lone = body.iter().rev().take_while(is_lone_text).count();
    let starts_footnotes = |&at: &usize| {
        let has_gap = body[at].line > body[at - 1].line + 1;
        if used.name_suffices {
            has_gap && is_sentence(&body[at])
        } else {
            has_gap || is_sentence(&body[at])
        }
    };
    ((body.len() - lone).max(1)..body.len()).find(starts_footnotes).map_or(0, |at| body.len() - at)
}

/// Finds rows of totals. "Total knee set" is a name, unless its figure is the sum of those above.
struct Totals<'a> {
    used: &'a Used<'a>,
    rows: &'a [RawRow],
    /// The rows before this one are in `overall`.
    summed: usize,
    /// With a decimal point, and with a comma.
    overall: [f64; 2],
    tries_left: usize,
}

impl Totals<'_> {
    fn is_total(&mut self, at: usize) -> bool {
        let (row, used) = (&self.rows[at], self.used);
        let name_cells = || used.names.iter().map(|&(column, _)| row.cell(column));
        let mut labels = name_cells().chain(row.filled().next());
        let label = labels.find(|cell| matches!(cell, Cell::Text(text) if name::is_total(text)));
        let is_unnamed_last =
            at + 1 == self.rows.len() && !used.names.is_empty() && name_cells().all(Cell::is_empty);
        if label.is_none() && !is_unnamed_last {
            return false;
        }
        let is_defined =
            |&(column, names): &(usize, &Names)| names.has(row.cell(column).text().trim());
        // "Total hip replacement" is a name if it is defined, or stands beside a thing that is.
        let is_labelled_in = |&(column, _): &(usize, &Names)| label == Some(row.cell(column));
        let is_of_a_thing = |it: &&(usize, &Names)| !used.times.contains(&it.0);
        let things = || used.names.iter().filter(is_of_a_thing);
        let is_name = things().any(is_labelled_in)
            && things().any(is_defined)
            && things().all(|it| is_defined(it) || it.1.is_empty())
            && label.is_some_and(|label| !name::is_bare_total(&label.text()))
            && !name_cells().any(Cell::is_empty);
        let is_data = is_name || (!used.names.is_empty() && used.names.iter().all(is_defined));
        let lacks_name = used.names.first().is_some_and(|&(column, _)| row.cell(column).is_empty())
            || (used.names.len() > 1 && name_cells().skip(1).all(Cell::is_empty));
        let is_in_names = label.is_some_and(|label| name_cells().any(|cell| cell == label));
        let is_labelled = label
            .is_some_and(|label| lacks_name || (is_in_names && name::is_bare_total(&label.text())));
        let is_total =
            !is_data && (is_labelled || (is_in_names || is_unnamed_last) && self.adds_up(at));
        if is_total {
            self.overall = self.sums(at).1;
            self.summed = at + 1;
        }
        is_total
    }

    fn figure(&self, row: &RawRow) -> [f64; 2] {
        match self.used.numbers.first().map(|&column| row.cell(column)) {
            Some(&Cell::Number(number)) => [number; 2],
            Some(Cell::Text(text)) => number::read(text).map_or([0.0; 2], |read| {
                [DecimalMark::Point, DecimalMark::Comma].map(|mark| read.with(mark))
            }),
            _ => [0.0; 2],
        }
    }

    /// Since the last total, and overall.
    fn sums(&self, end: usize) -> ([f64; 2], [f64; 2]) {
        let add = |sum: [f64; 2], more: [f64; 2]| [sum[0] + more[0], sum[1] + more[1]];
        let block =
            self.rows[self.summed..end].iter().map(|row| self.figure(row)).fold([0.0; 2], add);
        (block, add(self.overall, block))
    }

    fn adds_up(&mut self, at: usize) -> bool {
        // Each try sums the rows above, so a list full of such names must not try them all.
        self.tries_left = self.tries_left.saturating_sub(1);
        if self.tries_left == 0 || at < 2 {
            return false;
        }
        let ((block, overall), stated) = (self.sums(at), self.figure(&self.rows[at]));
        let is_sum = |sum: f64, mark: usize| sum > 0.0 && (sum - stated[mark]).abs() <= 1e-9 * sum;
        let adds_up = (0..2).any(|mark| is_sum(block[mark], mark) || is_sum(overall[mark], mark));
        self.tries_left += usize::from(adds_up);
        adds_up
    }
}

/// An unquoted comma in `1,5` or `Valve, large` moves the rest of its row one column on.
fn refuse_split_values(layout: &Layout, rows: &[&RawRow], used: &Used, findings: &mut Findings) {
    let width = layout.sheet.rows.get(layout.header).map_or(0, |row| row.cells.len());
    if layout.sheet.form != Form::Delimited(b',') || layout.sheet.frame.turned.is_some() {
        return;
    }
    let is_long = |row: &&&RawRow| row.cells.len() > width;
    let are_all_long = rows.iter().all(|row| is_long(&row));
    let is_spill = |row: &RawRow, column: usize| {
        !used.all().any(|read| read == column) && is_number(row.cell(column))
    };
    let is_split = |row: &&&RawRow| {
        row.cells[width..].iter().any(is_number)
            || (!are_all_long && used.numbers.iter().any(|&column| is_spill(row, column + 1)))
    };
    for row in rows.iter().filter(is_long).filter(is_split).take(20) {
        let cause = format!("the row has {} values under {width} headings", row.cells.len());
        let remedy =
            "Put quotes around a value that has a comma in it, or give each column a heading.";
        findings.errors.push(layout.sheet.frame.at(
            InputError::new("", cause, remedy),
            row.line,
            width as u32,
        ));
    }
}
