//! Where the cells of a table stood in the user's files, so that an error can point there.

use super::InputError;
use std::collections::HashMap;

/// The default is a table that comes from no file: its rows count from 1.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub frame: Frame,
    /// For each column of the table.
    pub columns: Vec<ColumnOrigin>,
    /// For each row of the table.
    pub spots: Vec<Spot>,
    /// The further sheets that rows came from. They have no spots of their own.
    pub parts: Vec<Origin>,
}

/// A sheet of a file, and how its cells are addressed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Frame {
    pub file: String,
    /// Only workbooks have one.
    pub sheet: Option<String>,
    /// JSON has rows but no cells.
    pub has_cells: bool,
    /// For a sheet with its headings down the side: the row that each column was.
    pub turned: Option<Vec<u32>>,
    /// For each sheet that goes on with it: the last line before, its name, and its headings' line.
    pub continued: Vec<(u32, String, u32)>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Spot {
    /// Counted from 1. 0 for a row that is in no file.
    pub line: u32,
    /// In a wide table, the column that the row was made from.
    pub across: u32,
    /// Which of the origin's parts, counted from 1. 0 for its own sheet.
    pub part: u32,
}

#[derive(Clone, Debug)]
pub(crate) enum ColumnOrigin {
    Absent,
    Constant,
    /// Worked out from other cells of its row.
    Derived,
    Column(u32),
    /// The headings of a wide table, which are on this line.
    Headings(u32),
    /// The cells under those headings.
    Cells,
    /// A column of another sheet, with its line for each line of this one.
    Joined(Frame, u32, HashMap<u32, u32>),
}

impl Origin {
    pub fn lacks(&self, column: usize) -> bool {
        matches!(self.columns.get(column), Some(ColumnOrigin::Absent))
    }

    pub fn file_of(&self, column: usize) -> &str {
        match self.columns.get(column) {
            Some(ColumnOrigin::Joined(frame, ..)) => &frame.file,
            _ => &self.frame.file,
        }
    }

    /// The number by which the user knows a row.
    pub fn line(&self, row: usize) -> usize {
        self.spots.get(row).map_or(row + 1, |spot| spot.line as usize)
    }

    pub(super) fn locate(&self, error: InputError, column: Option<usize>) -> InputError {
        let spot = error.row.and_then(|row| self.spots.get(row - 1));
        match spot {
            Some(&spot) => self.part(spot).locate_at(error, spot, column),
            None => self.frame.whole(error),
        }
    }

    pub fn part(&self, spot: Spot) -> &Self {
        (spot.part as usize).checked_sub(1).and_then(|at| self.parts.get(at)).unwrap_or(self)
    }

    fn locate_at(&self, error: InputError, spot: Spot, column: Option<usize>) -> InputError {
        let Spot { line, across, .. } = spot;
        match column.and_then(|column| self.columns.get(column)) {
            _ if line == 0 => self.frame.whole(error.in_row(None)),
            Some(&ColumnOrigin::Column(column)) => self.frame.at(error, line, column),
            Some(&ColumnOrigin::Headings(line)) => self.frame.at(error, line, across),
            Some(ColumnOrigin::Cells) => self.frame.at(error, line, across),
            Some(ColumnOrigin::Joined(frame, column, lines)) if lines.contains_key(&line) => {
                frame.at(error, lines[&line], *column)
            }
            Some(ColumnOrigin::Constant) => self.frame.whole(error.in_row(None)),
            _ => self.frame.whole(error.in_row(self.turned_away(line))),
        }
    }

    fn turned_away(&self, line: u32) -> Option<usize> {
        self.frame.turned.is_none().then_some(line as usize)
    }
}

impl Frame {
    pub fn whole(&self, error: InputError) -> InputError {
        let in_part = |row: usize| {
            let (before, sheet, heading) = self.continued.iter().rfind(|it| row > it.0 as usize)?;
            Some((Some(sheet.clone()), Some(row - *before as usize + *heading as usize)))
        };
        let (sheet, row) = error.row.and_then(in_part).unwrap_or((self.sheet.clone(), error.row));
        InputError { file: self.file.clone(), sheet, row, ..error }
    }

    pub fn at(&self, error: InputError, line: u32, column: u32) -> InputError {
        let (row, column) = self.upright(line, column);
        let error = self.whole(error.in_row(row as usize));
        let row = error.row.filter(|_| self.has_cells);
        InputError { cell: row.map(|row| format!("{}{row}", column_letters(column))), ..error }
    }

    fn upright(&self, line: u32, column: u32) -> (u32, u32) {
        match self.turned.as_ref().and_then(|rows| rows.get(column as usize)) {
            Some(&row) => (row, line.saturating_sub(1)),
            None => (line, column),
        }
    }

    /// As notes name it.
    pub fn describe(&self) -> String {
        // Notes travel with a plan, and the folders of its maker's machine must not.
        let file = super::files::base_name(&self.file);
        match &self.sheet {
            Some(sheet) => format!("{file}, sheet {sheet}"),
            None => file.to_owned(),
        }
    }
}

/// A, B, … Z, AA, for columns counted from 0.
pub(crate) fn column_letters(column: u32) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 {
        last.to_string()
    } else {
        format!("{}{last}", column_letters(column / 26 - 1))
    }
}
