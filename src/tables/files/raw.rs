//! A sheet as it was saved, and the limits on collecting one.

use crate::report::format::amount;
use crate::tables::limits::{Limits, PLAN_A_PART, ROOM_FOR_HEADINGS};
use crate::tables::spelling::number;
use crate::tables::{Cell, Frame, InputError, Sheet};
use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Form {
    Workbook,
    /// With this separator.
    Delimited(u8),
    /// JSON or a benchmark format: the first row has the headings, and every name is as meant.
    Exact,
    /// The page's editor. Like `Exact`, and its decimal mark is the point.
    #[default]
    Edited,
}

impl Form {
    /// Whether it may hold titles, totals and stray spaces.
    pub fn is_spreadsheet(self) -> bool {
        matches!(self, Self::Workbook | Self::Delimited(_))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct RawSheet {
    /// What a mapping calls it. No other sheet of the same files has this name.
    pub name: String,
    /// The names that may say which table it holds.
    pub titles: Vec<String>,
    pub frame: Frame,
    pub form: Form,
    /// Empty rows are left out.
    pub rows: Vec<RawRow>,
    pub is_hidden: bool,
    /// The lines of the hidden rows, in order.
    pub hidden_lines: Vec<u32>,
    /// The line and column of each number that only repeats the first cell of a merged range.
    pub merged_numbers: HashSet<(u32, u32)>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct RawRow {
    /// Counted from 1.
    pub line: u32,
    pub cells: Vec<Cell>,
}

impl RawRow {
    pub fn cell(&self, column: usize) -> &Cell {
        self.cells.get(column).unwrap_or(&Cell::Empty)
    }

    pub fn filled(&self) -> impl Iterator<Item = &Cell> + Clone {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }
}

impl RawSheet {
    /// `sheet` is `None` for a file that is one table.
    pub(super) fn new(file: &str, sheet: Option<&str>, form: Form) -> Self {
        let name = sheet.unwrap_or(super::stem(file)).to_owned();
        let (file, sheet) = (file.to_owned(), sheet.map(str::to_owned));
        let frame = Frame { file, sheet, has_cells: true, ..Frame::default() };
        Self { titles: vec![name.clone()], name, frame, form, ..Self::default() }
    }

    pub fn of_table(file: &str, table: Sheet) -> Self {
        let headings = table.columns.iter().map(Cell::from).collect();
        let rows = [headings].into_iter().chain(table.rows).zip(0..);
        let rows = rows.map(|(cells, line)| RawRow { line, cells });
        Self {
            titles: vec![table.name.clone()],
            name: table.name,
            frame: Frame { file: file.to_owned(), ..Frame::default() },
            form: Form::Exact,
            rows: rows.filter(|row| row.line == 0 || row.filled().next().is_some()).collect(),
            ..Self::default()
        }
    }

    /// Rows and columns count from 0.
    pub(super) fn put(
        &mut self,
        (row, column): (u32, u32),
        cell: Cell,
        room: &mut Room,
    ) -> Result<(), InputError> {
        if cell.is_empty() {
            return Ok(());
        }
        let line = row.saturating_add(1);
        let at = match self.rows.last() {
            Some(last) if last.line == line => self.rows.len() - 1,
            Some(last) if last.line > line => self.rows.partition_point(|row| row.line < line),
            _ => self.rows.len(),
        };
        if self.rows.get(at).is_none_or(|row| row.line != line) {
            // Moving rows aside counts as room, so that a sheet saved backwards cannot take hours.
            room.take(&self.frame, 1, (self.rows.len() - at) / 1_000)?;
            let width = self.rows.last().map_or(0, |last| last.cells.len().min(16));
            self.rows.insert(at, RawRow { line, cells: Vec::with_capacity(width) });
        }
        let (cells, column) = (&mut self.rows[at].cells, column as usize);
        if column >= cells.len() {
            room.take(&self.frame, 0, (column - cells.len()).saturating_add(1))?;
            cells.resize(column + 1, Cell::Empty);
        }
        cells[column] = cell;
        Ok(())
    }

    /// Rows and columns count from 0.
    pub(super) fn number_at(&self, (row, column): (u32, u32)) -> Option<f64> {
        let at = self.rows.binary_search_by_key(&row.saturating_add(1), |row| row.line).ok()?;
        self.rows[at].cell(column as usize).number()
    }

    /// Repeats the first cell of a merged range in the others, in the rows that have any content.
    pub(super) fn merge(
        &mut self,
        rows: RangeInclusive<u32>,
        columns: RangeInclusive<u32>,
        room: &mut Room,
    ) -> Result<(), InputError> {
        // A title merged across a whole row needs no 16,384 copies.
        const WIDEST: usize = 2_000;
        let first = self.rows.partition_point(|row| row.line <= *rows.start());
        let end = self.rows.partition_point(|row| row.line - 1 <= *rows.end());
        let corner = self.rows.get(first).filter(|row| row.line - 1 == *rows.start());
        let cell =
            corner.map(|row| row.cell(*columns.start() as usize).clone()).unwrap_or_default();
        let is_number = cell.figure().is_some() || number::read(&cell.text()).is_some();
        for at in first..end {
            for column in columns.clone().take(WIDEST) {
                room.take(&self.frame, 0, 1)?;
                let line = self.rows[at].line;
                self.put((line - 1, column), cell.clone(), room)?;
                if is_number && (line - 1, column) != (*rows.start(), *columns.start()) {
                    self.merged_numbers.insert((line, column));
                }
            }
        }
        Ok(())
    }

    /// With its columns as rows, and the column `first` on top.
    pub fn turned(&self, first: usize) -> Self {
        let rows = &self.rows[usize::from(!self.form.is_spreadsheet()).min(self.rows.len())..];
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let columns = [first].into_iter().chain((0..width).filter(|&column| column != first));
        let turn = |column: usize| RawRow {
            line: column as u32 + 1,
            cells: rows.iter().map(|row| row.cell(column).clone()).collect(),
        };
        let is_kept =
            |row: &RawRow| row.line as usize == first + 1 || row.filled().next().is_some();
        let turned = Some(rows.iter().map(|row| row.line).collect());
        Self {
            name: self.name.clone(),
            titles: self.titles.clone(),
            frame: Frame { turned, ..self.frame.clone() },
            rows: columns.map(turn).filter(is_kept).collect(),
            form: self.form,
            is_hidden: self.is_hidden,
            ..Self::default()
        }
    }
}

/// Gives a workbook's only sheet its file's name too, and sheets of one name their files' names.
pub(super) fn tell_apart(sheets: &mut [RawSheet]) {
    let places: Vec<_> =
        sheets.iter().map(|sheet| (sheet.frame.file.clone(), sheet.name.clone())).collect();
    let mut taken = HashSet::new();
    for (sheet, (file, name)) in sheets.iter_mut().zip(&places) {
        let is_alone = places.iter().filter(|(other, _)| other == file).count() == 1;
        if sheet.form == Form::Workbook && is_alone {
            sheet.titles.push(super::stem(file).to_owned());
        }
        if places.iter().filter(|(_, other)| other == name).count() > 1 {
            sheet.name = format!("{}/{name}", super::base_name(file));
        }
        while !taken.insert(sheet.name.clone()) {
            sheet.name.push('+');
        }
    }
}

/// What the files of one instance have used of the limits, and their texts so far.
#[derive(Default)]
pub(super) struct Room {
    pub limits: Limits,
    rows: usize,
    cells: usize,
    pub unpacked_bytes: u64,
    is_used_up: bool,
    texts: HashSet<Arc<str>>,
}

impl Room {
    pub fn new(limits: Limits) -> Self {
        Self { limits, ..Self::default() }
    }

    pub fn is_used_up(&self) -> bool {
        self.is_used_up
    }

    pub fn refuse(&mut self, error: InputError) -> InputError {
        self.is_used_up = true;
        error
    }

    /// Refuses rows that are counted before they are stored.
    pub fn expect_rows(&mut self, file: &str, rows: usize) -> Result<(), InputError> {
        self.take(&Frame { file: file.to_owned(), ..Frame::default() }, rows, 0)
    }

    pub fn take(&mut self, frame: &Frame, rows: usize, cells: usize) -> Result<(), InputError> {
        self.rows = self.rows.saturating_add(rows);
        self.cells = self.cells.saturating_add(cells);
        let (cause, remedy) = if self.rows.saturating_sub(ROOM_FOR_HEADINGS) > self.limits.rows() {
            (
                format!(
                    "there are more rows than the limit of {}",
                    amount(self.limits.rows() as f64)
                ),
                PLAN_A_PART,
            )
        } else if self.cells > self.limits.cells() {
            let limit = amount(self.limits.cells() as f64);
            let remedy =
                "Remove the columns that are not needed, and stray cells far to the right.";
            (format!("the sheets extend over more cells than the limit of {limit}"), remedy)
        } else {
            return Ok(());
        };
        Err(self.refuse(frame.whole(InputError::new("", cause, remedy))))
    }

    /// Equal texts share their memory.
    pub fn text(&mut self, text: &str) -> Cell {
        const MOST_SHARED: usize = 200_000;
        if text.trim_start().is_empty() {
            return Cell::Empty;
        }
        if let Some(known) = self.texts.get(text) {
            return Cell::Text(known.clone());
        }
        let text: Arc<str> = text.into();
        // A long text is always shared, or one used by many cells would be copied for each.
        if self.texts.len() < MOST_SHARED || text.len() > 40 {
            self.texts.insert(text.clone());
        }
        Cell::Text(text)
    }
}
