//! Cells pasted into the editor.

use super::extract::{Extracted, Extraction};
use super::headings::by_heading;
use super::names::Defined;
use super::numbers::in_doubt;
use super::rules::Rules;
use super::unread::{Settled, could_matter};
use super::{Layout, columns};
use crate::tables::files::{RawSheet, pasted_sheet};
use crate::tables::limits::MOST_ROWS;
use crate::tables::spelling::heading::stated_unit;
use crate::tables::spelling::name;
use crate::tables::spelling::number::{self, Reading, agreed};
use crate::tables::{Cell, Findings, InputError, TableSchema};

/// `None` leaves a cell as it is.
type PastedRow = Vec<Option<Cell>>;

type TextRows = Vec<Vec<String>>;

pub(crate) struct PastedCells {
    pub first: usize,
    /// Each from the column `first` on.
    pub rows: Vec<PastedRow>,
    pub has_headings: bool,
    /// The headings that have no place in the table, and whose cells could change the plan.
    pub left_out: Vec<String>,
}

/// If the text begins with the table's headings, its columns go where those say, and `first`
/// becomes 0.
pub(crate) fn read_pasted(
    text: &str,
    schema: &TableSchema,
    first: usize,
) -> Result<PastedCells, InputError> {
    let sheet = pasted_sheet(text)?;
    let layout = Layout::with_header_on(&sheet, 0);
    let (mut rows, by_heading, taken) = match unfolded(&sheet, schema) {
        Some(unfolded) => {
            let (rows, taken) = unfolded?;
            let is_filled = |at: &usize| rows.iter().skip(1).any(|row| !row[*at].is_empty());
            let places = (0..schema.columns.len()).map(|at| Some(at).filter(is_filled)).collect();
            (rows, places, taken)
        }
        None => {
            let found = by_heading(&layout, schema, &Defined::default(), &Settled::default());
            let place =
                |at: usize| found[..schema.columns.len()].iter().position(|own| own.contains(&at));
            let places: Vec<Option<usize>> = (0..layout.labels.len()).map(place).collect();
            (line_by_line(&sheet), places, found[..schema.columns.len()].concat())
        }
    };
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let has_headings = rows.len() > 1 && by_heading.iter().flatten().count() >= width.clamp(1, 2);
    if !has_headings && first + width > schema.columns.len() {
        let cause = format!(
            "{width} columns do not fit into the {} from here on",
            schema.columns.len().saturating_sub(first)
        );
        return Err(InputError::new(
            "The pasted cells",
            cause,
            "Copy fewer, or copy their headings too.",
        ));
    }
    let (first, places) = if has_headings {
        (0, by_heading)
    } else {
        (first, (first..first + width).map(Some).collect())
    };
    let mut units = vec![None; schema.columns.len()];
    for (heading, place) in rows.drain(..usize::from(has_headings)).flatten().zip(&places) {
        place
            .iter()
            .for_each(|&at| units[at] = stated_unit(&heading, schema.columns[at].measure).1);
    }
    let is_lost =
        |at: &usize| has_headings && !taken.contains(at) && could_matter(&layout, schema, *at);
    let left_out =
        (0..layout.labels.len()).filter(is_lost).map(|at| layout.labels[at].clone()).collect();

    let placed = |row: Vec<String>| {
        row.into_iter().zip(places.clone()).filter_map(|(text, place)| Some((text, place?)))
    };
    let figures = rows
        .iter()
        .cloned()
        .flat_map(placed)
        .filter(|(_, place)| schema.columns[*place].holds_numbers());
    let mark = agreed(figures.filter_map(|(text, _)| number::read(&text)?.shown_mark()));
    let with_unit = |number: f64, place: usize| {
        let unit = units[place].filter(|&unit| schema.columns[place].measure.admits(unit));
        unit.map_or(number.into(), |unit| Cell::measured(number, unit))
    };
    let read = |text: &str, place: usize| match (number::read(text), mark) {
        _ if !schema.columns[place].holds_numbers() => Cell::Text(name::read(text).into()),
        _ if text.contains('%') => text.trim().into(),
        (Some(Reading::Certain(number, _)), _) => with_unit(number, place),
        (Some(either), Some(mark)) => with_unit(either.with(mark), place),
        (Some(either), None) => in_doubt(text, either),
        (None, _) => text.trim().into(),
    };
    let read_row = |row: Vec<String>| {
        let mut cells = vec![None; schema.columns.len() - first];
        // Of two columns under like headings, the first is meant.
        for (text, place) in placed(row) {
            cells[place - first].get_or_insert_with(|| read(&text, place));
        }
        cells
    };
    Ok(PastedCells {
        first,
        rows: rows.into_iter().map(read_row).collect(),
        has_headings,
        left_out,
    })
}

/// An empty line is an empty cell.
fn line_by_line(sheet: &RawSheet) -> TextRows {
    let mut rows = Vec::new();
    for row in &sheet.rows {
        rows.resize(rows.len().max(row.line as usize - 1).min(MOST_ROWS), vec![String::new()]);
        rows.push(texts(&row.cells));
    }
    rows
}

/// A wide table as a long one, under the table's own headings. Also the columns that it took.
fn unfolded(
    sheet: &RawSheet,
    schema: &TableSchema,
) -> Option<Result<(TextRows, Vec<usize>), InputError>> {
    let (layout, defined, rules) =
        (&Layout::find(sheet, &[schema]), &Defined::default(), &Rules::default());
    let source = &columns::recognise(layout, schema, defined, &Settled::default());
    let has_headings =
        schema.weigh_headings(&layout.plain) > 0 || layout.labels.len() > schema.columns.len();
    (has_headings && source.is_wide() && columns::is_complete(source, schema)).then(|| {
        let extraction = Extraction { schema, source, layout, joined: Vec::new(), defined, rules };
        let Extracted { sheet: long, read, .. } = extraction.run(&mut Findings::default())?;
        let rows = [long.columns].into_iter().chain(long.rows.iter().map(|row| texts(row)));
        let rows = rows.map(|row| row[..schema.columns.len()].to_vec());
        Ok((rows.collect(), read.into_iter().map(|(_, column)| column).collect()))
    })
}

fn texts(cells: &[Cell]) -> Vec<String> {
    cells.iter().map(|cell| cell.text().into_owned()).collect()
}
