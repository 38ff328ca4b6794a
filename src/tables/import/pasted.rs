//! Cells pasted into the editor.

use super::extract::Extraction;
use super::names::Defined;
use super::numbers::in_doubt;
use super::rules::Rules;
use super::{Layout, columns};
use crate::tables::files::{RawSheet, pasted_sheet};
use crate::tables::limits::MOST_ROWS;
use crate::tables::spelling::heading::plain;
use crate::tables::spelling::name;
use crate::tables::spelling::number::{self, Reading, agreed};
use crate::tables::{Cell, Findings, InputError, TableSchema};

/// `None` leaves a cell as it is.
type PastedRow = Vec<Option<Cell>>;

/// Each row from the column `first` on. If the text begins with the
/// table's headings, its columns go where those say, and `first` becomes 0.
pub(crate) fn read_pasted(
    text: &str,
    schema: &TableSchema,
    first: usize,
) -> Result<(usize, Vec<PastedRow>), InputError> {
    let sheet = pasted_sheet(text)?;
    let mut rows = match unfolded(&sheet, schema) {
        Some(rows) => rows?,
        None => line_by_line(&sheet),
    };
    let place = |heading: &String| {
        schema.columns.iter().position(|column| column.fit(&plain(heading)).is_some())
    };
    let by_heading: Vec<Option<usize>> =
        rows.first().map(|row| row.iter().map(place).collect()).unwrap_or_default();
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
    rows.drain(..usize::from(has_headings));

    let placed = |row: Vec<String>| {
        row.into_iter().zip(places.clone()).filter_map(|(text, place)| Some((text, place?)))
    };
    let figures = rows
        .iter()
        .cloned()
        .flat_map(placed)
        .filter(|(_, place)| schema.columns[*place].holds_numbers());
    let mark = agreed(figures.filter_map(|(text, _)| number::read(&text)?.shown_mark()));
    let read = |text: &str, place: usize| match (number::read(text), mark) {
        _ if !schema.columns[place].holds_numbers() => Cell::Text(name::read(text).into()),
        (Some(Reading::Certain(number, _)), _) => number.into(),
        (Some(either), Some(mark)) => either.with(mark).into(),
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
    Ok((first, rows.into_iter().map(read_row).collect()))
}

/// An empty line is an empty cell.
fn line_by_line(sheet: &RawSheet) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for row in &sheet.rows {
        rows.resize(rows.len().max(row.line as usize - 1).min(MOST_ROWS), vec![String::new()]);
        rows.push(texts(&row.cells));
    }
    rows
}

/// A wide table as a long one, under the table's own headings.
fn unfolded(
    sheet: &RawSheet,
    schema: &TableSchema,
) -> Option<Result<Vec<Vec<String>>, InputError>> {
    let (layout, defined, rules) =
        (&Layout::find(sheet, &[schema]), &Defined::default(), &Rules::default());
    let source = &columns::recognise(layout, schema, defined, rules);
    let has_headings =
        schema.weigh_headings(&layout.plain) > 0 || layout.labels.len() > schema.columns.len();
    (has_headings && source.is_wide() && columns::is_complete(source, schema)).then(|| {
        let extraction = Extraction { schema, source, layout, joined: Vec::new(), defined, rules };
        let long = extraction.run(&mut Findings::default())?.sheet;
        Ok([long.columns].into_iter().chain(long.rows.iter().map(|row| texts(row))).collect())
    })
}

fn texts(cells: &[Cell]) -> Vec<String> {
    cells.iter().map(|cell| cell.text().into_owned()).collect()
}
