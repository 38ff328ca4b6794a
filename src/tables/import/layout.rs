//! Where a sheet's headings are: below any title, or down its side.

use crate::tables::files::{RawRow, RawSheet};
use crate::tables::spelling::unit::Unit;
use crate::tables::spelling::{heading, name, number};
use crate::tables::{Cell, InputError, TableSchema, column_letters};
use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashSet;

/// In the sheet of a table that defines names, these head the names.
pub(super) const HEADINGS_OF_NAMES: [&str; 11] = [
    "name",
    "id",
    "code",
    "label",
    "number",
    "no",
    "reference",
    "nummer",
    "codigo",
    "codice",
    "nom",
];
const ROWS_SEARCHED: usize = 50;
const COLUMNS_SEARCHED: usize = 100;
const MOST_ROWS_TURNED: usize = 2_000;

#[derive(Clone)]
pub(crate) struct Layout<'a> {
    pub sheet: Cow<'a, RawSheet>,
    /// The position of the headings among the rows.
    pub header: usize,
    /// What a mapping calls each column: its heading, unless that is empty or repeated.
    pub labels: Vec<String>,
    pub plain: Vec<String>,
}

impl<'a> Layout<'a> {
    pub fn find(sheet: &'a RawSheet, schemas: &[&TableSchema]) -> Self {
        let is_ours = |schema: &&TableSchema| {
            let names = schema.columns.iter().map(|column| Cell::from(column.name));
            sheet.rows.first().is_some_and(|row| row.cells.iter().cloned().eq(names))
        };
        if schemas.iter().any(is_ours) {
            return Self::new(Cow::Borrowed(sheet), 0);
        }
        let header = if sheet.form.is_spreadsheet() { find_header(sheet, schemas) } else { 0 };
        let upright = sheet.rows.get(header).map_or(0, |row| weigh(row.cells.iter(), schemas));
        // A single setting weighs the same either way. Its value is beside it, unless one is below.
        let is_lone_setting = |weight: u32| {
            let of_settings: Vec<&TableSchema> =
                schemas.iter().copied().filter(|schema| schema.is_settings()).collect();
            let is_beside =
                |row: &RawRow| header + 1 == sheet.rows.len() || row.filled().count() > 1;
            sheet.rows.get(header).is_some_and(|row| {
                weight == upright
                    && weight == weigh(row.cells.iter(), &of_settings)
                    && is_beside(row)
            })
        };
        match side_headings(sheet, schemas) {
            Some((weight, column)) if weight > upright || is_lone_setting(weight) => {
                Self::new(Cow::Owned(sheet.turned(column)), 0)
            }
            _ => Self::new(Cow::Borrowed(sheet), header),
        }
    }

    /// A copy whose sheet has been changed below the headings or in them.
    pub fn changed(&self, change: impl FnOnce(&mut Vec<RawRow>)) -> Self {
        let mut sheet = self.sheet.clone();
        change(&mut sheet.to_mut().rows);
        Self::new(sheet, self.header)
    }

    pub fn with_header_on(sheet: &'a RawSheet, line: u32) -> Self {
        Self::new(Cow::Borrowed(sheet), sheet.rows.partition_point(|row| row.line < line))
    }

    fn new(sheet: Cow<'a, RawSheet>, header: usize) -> Self {
        let width = sheet.rows.iter().skip(header).map(|row| row.cells.len()).max().unwrap_or(0);
        let mut layout = Self { sheet, header, labels: Vec::new(), plain: Vec::new() };
        let mut taken = HashSet::new();
        for column in 0..width {
            let heading = name::read(&layout.heading(column).text()).into_owned();
            let letters = column_letters(column as u32);
            layout.plain.push(heading::plain(&heading));
            layout.labels.push(match heading.as_str() {
                "" => format!("column {letters}"),
                _ if taken.insert(heading.clone()) => heading,
                _ => format!("{heading} (column {letters})"),
            });
        }
        layout
    }

    pub fn heading(&self, column: usize) -> &Cell {
        self.sheet.rows.get(self.header).map_or(&Cell::Empty, |row| row.cell(column))
    }

    pub fn header_line(&self) -> u32 {
        self.sheet.rows.get(self.header).map_or(1, |row| row.line)
    }

    pub fn body(&self) -> &[RawRow] {
        self.sheet.rows.get(self.header + 1..).unwrap_or_default()
    }

    /// A saved mapping still fits when a heading's case or spacing has changed.
    pub fn column(&self, label: &str) -> Option<usize> {
        let plain = heading::plain(label);
        let is_alike = |known: &String| !plain.is_empty() && *known == plain;
        (self.labels.iter().position(|known| known == label))
            .or_else(|| self.plain.iter().position(is_alike))
    }

    pub fn filled(&self, column: usize) -> impl Iterator<Item = &Cell> {
        self.body().iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_empty())
    }

    /// Judged by its first cells.
    pub fn holds_numbers(&self, column: usize) -> bool {
        self.holds(column, is_number)
    }

    /// Whether at least half of its first cells pass.
    pub fn holds(&self, column: usize, test: impl Fn(&Cell) -> bool) -> bool {
        let sample: Vec<bool> = self.filled(column).take(20).map(test).collect();
        !sample.is_empty() && 2 * sample.iter().filter(|&&is| is).count() >= sample.len()
    }

    pub fn at_heading(&self, column: usize, error: InputError) -> InputError {
        // In JSON, the first row that has the key.
        let line = match self.header_line() {
            0 => self
                .body()
                .iter()
                .find(|row| !row.cell(column).is_empty())
                .map_or(1, |row| row.line),
            line => line,
        };
        self.sheet.frame.at(error, line, column as u32)
    }
}

pub(super) fn is_number(cell: &Cell) -> bool {
    match cell {
        Cell::Number(_) | Cell::Measured(..) => true,
        Cell::Text(text) => {
            let has_unit = |(number, unit)| number::read(number).and(Unit::read(unit)).is_some();
            number::read(text).is_some() || number::split_ending(text).is_some_and(has_unit)
        }
        _ => false,
    }
}

pub(super) fn distinct_cells(row: &RawRow) -> usize {
    row.filled().map(Cell::text).collect::<HashSet<_>>().len()
}

fn plain_spellings<'a>(cells: impl Iterator<Item = &'a Cell>) -> Vec<String> {
    let texts = cells.filter(|cell| matches!(cell, Cell::Text(_))).take(COLUMNS_SEARCHED);
    texts.map(|cell| heading::plain(&cell.text())).collect()
}

fn weigh<'a>(cells: impl Iterator<Item = &'a Cell>, schemas: &[&TableSchema]) -> u32 {
    // "Period:" leads an export's details, not a column.
    let headings = plain_spellings(cells.filter(|cell| !cell.text().trim_end().ends_with(':')));
    let weigh = |schema: &&TableSchema| {
        // Or a row with an item called "Product" would outweigh the heading "Name".
        let is_named = schemas.len() == 1
            && schema.defines_names()
            && headings.iter().any(|it| HEADINGS_OF_NAMES.contains(&it.as_str()));
        schema.weigh_headings(&headings) + 2 * u32::from(is_named)
    };
    schemas.iter().map(weigh).max().unwrap_or(0)
}

fn find_header(sheet: &RawSheet, schemas: &[&TableSchema]) -> usize {
    let rows = &sheet.rows[..sheet.rows.len().min(ROWS_SEARCHED)];
    let widths: Vec<usize> = rows.iter().map(distinct_cells).collect();
    let widest = widths.iter().copied().max().unwrap_or(0);
    let weigh_row = |(row, &width): (&RawRow, &usize)| {
        let weight = weigh(row.cells.iter(), schemas);
        // A title such as "Demand" over unknown headings.
        if weight < heading::Fit::Exact.weight() && 2 * width < widest { 0 } else { weight }
    };
    let weights: Vec<u32> = rows.iter().zip(&widths).map(weigh_row).collect();
    // "Periods" over "Week" is a title, and "Resource" over "Line" is a heading.
    let is_title = |at: usize| {
        let text = rows[at].filled().next().map(|cell| heading::plain(&cell.text()));
        let names_it = |schema: &&TableSchema| {
            [schema.name]
                .iter()
                .chain(schema.aliases)
                .any(|name| Some(heading::plain(name)) == text)
        };
        rows.len() > at + 2 && schemas.iter().any(names_it)
    };
    let known = (0..rows.len()).filter(|&at| weights[at] > 0);
    match known.max_by_key(|&at| (weights[at], widths[at], Reverse(at))) {
        Some(at) if widths[at] == 1 && weights.get(at + 1) > Some(&0) && is_title(at) => at + 1,
        Some(at) => at,
        None => {
            // A small matrix lacks only its corner.
            let is_matrix = |at: usize| {
                widths[at] > 1 && widths[at] + 1 == widest && rows[at].cell(0).is_empty()
            };
            (0..rows.len()).find(|&at| 3 * widths[at] > 2 * widest || is_matrix(at)).unwrap_or(0)
        }
    }
}

/// The column that looks most like headings, with its weight.
fn side_headings(sheet: &RawSheet, schemas: &[&TableSchema]) -> Option<(u32, usize)> {
    let rows = Some(&sheet.rows).filter(|rows| rows.len() <= MOST_ROWS_TURNED)?;
    let rows = rows.get(usize::from(!sheet.form.is_spreadsheet())..)?;
    let left =
        rows.iter().filter_map(|row| row.cells.iter().position(|cell| !cell.is_empty())).min()?;
    let weigh_column = |column: usize| {
        let headings = plain_spellings(rows.iter().map(|row| row.cell(column)));
        let may_be_turned = |schema: &&&TableSchema| {
            let fits =
                |known: &&crate::tables::Column| headings.iter().any(|it| known.fit(it).is_some());
            let fitting = schema.columns.iter().filter(fits).count();
            let needed = if schema.is_settings() { 1 } else { 2 };
            fitting >= needed && (schema.is_settings() || sheet.form.is_spreadsheet())
        };
        let weights =
            schemas.iter().filter(may_be_turned).map(|schema| schema.weigh_headings(&headings));
        Some((weights.max()?, column))
    };
    (left..left + 3).filter_map(weigh_column).max()
}
