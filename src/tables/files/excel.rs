//! Excel's workbooks, through calamine.

use super::archive::Archive;
use super::number_format::NumberFormat;
use super::raw::{Form, RawSheet, Room};
use super::{damaged, hidden_rows, locked, unreadable_sort, xls_records};
use crate::tables::limits::MOST_CELLS;
use crate::tables::spelling::moment::write_date;
use crate::tables::spelling::unit::Base;
use crate::tables::{Cell, Frame, InputError, InputFile};
use calamine::{Data, DataRef, Dimensions, ExcelDateTime, Reader, SheetType, SheetVisible};
use calamine::{Xls, XlsError, XlsOptions, Xlsx, XlsxError};
use chrono::{NaiveDate, TimeDelta};
use std::collections::HashMap;
use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub(super) const NO_STORED_VALUE: &str = "a formula with no stored value";

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn read_xlsx(
    file: &InputFile,
    archive: &mut Archive,
    room: &mut Room,
) -> Result<Vec<RawSheet>, InputError> {
    let is_uncalculated = archive.part_mentions("xl/workbook.xml", "fullCalcOnLoad=\"1\"");
    let mut hidden = hidden_rows::by_sheet(archive);
    surviving(file, || {
        let mut workbook = Xlsx::new(Cursor::new(file.bytes.as_slice()))
            .map_err(|fault| damaged(&file.name, fault))?;
        let sheets = worksheets(file, workbook.sheets_metadata());
        let read = |mut sheet: RawSheet| {
            let name = &sheet.name.clone();
            sheet.hidden_lines = hidden.remove(name).unwrap_or_default();
            read_cells(&mut workbook, &mut sheet, is_uncalculated, room)?;
            let merged = workbook.merge_cells_by_sheet_name(name);
            merge(&mut sheet, merged.map_err(|fault| damaged(&file.name, fault))?, room)?;
            Ok(sheet)
        };
        sheets.into_iter().map(read).collect()
    })
}

pub(super) fn read_xls(file: &InputFile, room: &mut Room) -> Result<Vec<RawSheet>, InputError> {
    let has_stream = |name: &str| {
        let name: Vec<u8> = name.encode_utf16().flat_map(u16::to_le_bytes).collect();
        file.bytes.windows(name.len()).any(|run| run == name)
    };
    let mut options = XlsOptions::default();
    // calamine holds every cell of the rectangle twice, in more bytes than we do.
    options.max_cells = MOST_CELLS / 4;
    surviving(file, || {
        let mut workbook = match Xls::new_with_options(Cursor::new(file.bytes.as_slice()), options)
        {
            Ok(workbook) => workbook,
            Err(XlsError::CellLimitExceeded { max, .. }) => {
                let cause = format!("the sheets extend over more cells than the limit of {max}");
                return Err(InputError::new(&file.name, cause, "Save the workbook as .xlsx."));
            }
            Err(XlsError::Password) => return Err(locked(&file.name)),
            Err(_) if has_stream("EncryptedPackage") => return Err(locked(&file.name)),
            Err(_) if has_stream("WordDocument") => {
                return Err(unreadable_sort(&file.name, "a Word document"));
            }
            Err(fault) => return Err(damaged(&file.name, fault)),
        };
        let untold = xls_records::read(&file.bytes);
        // Programs that cannot calculate store the empty text for every formula.
        let is_uncalculated = !untold.iter().any(|sheet| sheet.has_formula_result);
        let mut untold: HashMap<_, _> = workbook.sheet_names().into_iter().zip(untold).collect();
        let mut sheets = Vec::new();
        for mut sheet in worksheets(file, workbook.sheets_metadata()) {
            let name = sheet.name.clone();
            let untold = untold.remove(&name).unwrap_or_default();
            sheet.hidden_lines = untold.hidden_lines;
            let range =
                workbook.worksheet_range(&name).map_err(|fault| damaged(&file.name, fault))?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                let position = (top + row as u32, left + column as u32);
                let cell = as_excel_shows(cell(&borrowed(value), room));
                let format = untold.formats.get(&position).zip(cell.number());
                let shown = format.and_then(|(format, number)| format.apply(number, room));
                sheet.put(position, shown.unwrap_or(cell), room)?;
            }
            for position in untold.blank_formulas.into_iter().filter(|_| is_uncalculated) {
                sheet.put(position, Cell::other(NO_STORED_VALUE), room)?;
            }
            merge(&mut sheet, workbook.merge_cells_by_sheet_name(&name).unwrap_or_default(), room)?;
            sheets.push(sheet);
        }
        Ok(sheets)
    })
}

/// A damaged file must not end the program, even where calamine trusts it.
fn surviving<T>(
    file: &InputFile,
    read: impl FnOnce() -> Result<T, InputError>,
) -> Result<T, InputError> {
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(damaged(&file.name, "unreadable")))
}

/// Without their cells.
fn worksheets(file: &InputFile, sheets: &[calamine::Sheet]) -> Vec<RawSheet> {
    let empty = |sheet: &calamine::Sheet| RawSheet {
        is_hidden: sheet.visible != SheetVisible::Visible,
        ..RawSheet::new(&file.name, Some(&sheet.name), Form::Workbook)
    };
    sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).map(empty).collect()
}

fn merge(sheet: &mut RawSheet, ranges: Vec<Dimensions>, room: &mut Room) -> Result<(), InputError> {
    ranges.into_iter().try_for_each(|Dimensions { start, end }| {
        sheet.merge(start.0..=end.0, start.1..=end.1, room)
    })
}

fn read_cells(
    workbook: &mut Workbook,
    sheet: &mut RawSheet,
    is_uncalculated: bool,
    room: &mut Room,
) -> Result<(), InputError> {
    let Frame { file, sheet: name, .. } = sheet.frame.clone();
    let (name, refuse) = (name.unwrap_or_default(), |fault: XlsxError| damaged(&file, fault));
    let mut cells = workbook.worksheet_cells_reader(&name).map_err(refuse)?;
    while let Some(found) = cells.next_cell_with_formula_metadata().map_err(refuse)? {
        let value = match (found.formula.is_some(), &found.value) {
            (false, value) => cell(value, room),
            (true, DataRef::Empty) => Cell::other(NO_STORED_VALUE),
            // Programs that cannot calculate store 0, and ask Excel to calculate.
            (true, DataRef::Float(0.0)) if is_uncalculated => Cell::other(NO_STORED_VALUE),
            (true, value) => as_excel_shows(cell(value, room)),
        };
        sheet.put(found.pos, value, room)?;
    }
    let codes = cells.styles().iter().map(|style| style.number_format.as_ref());
    let formats: Vec<Option<NumberFormat>> =
        codes.map(|format| NumberFormat::of(&format?.format_code)).collect();
    drop(cells);
    if formats.iter().any(Option::is_some) {
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(refuse)?;
        while let Some((found, style)) = cells.next_cell_with_style_id().map_err(refuse)? {
            if let Some(Some(format)) = formats.get(style)
                && let Some(number) = sheet.number_at(found.get_position())
                && let Some(shown) = format.apply(number, room)
            {
                sheet.put(found.get_position(), shown, room)?;
            }
        }
    }
    Ok(())
}

/// Excel shows 15 digits, so a result that it shows as 29 may be stored as 28.999999999999996.
fn as_excel_shows(cell: Cell) -> Cell {
    match cell {
        Cell::Number(number) => format!("{number:.14e}").parse().map_or(cell, Cell::Number),
        other => other,
    }
}

fn borrowed(value: &Data) -> DataRef<'_> {
    match value {
        Data::Int(number) => DataRef::Int(*number),
        Data::Float(number) => DataRef::Float(*number),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => {
            DataRef::SharedString(text)
        }
        Data::Bool(truth) => DataRef::Bool(*truth),
        Data::DateTime(moment) => DataRef::DateTime(*moment),
        Data::Error(code) => DataRef::Error(code.clone()),
        Data::Empty => DataRef::Empty,
    }
}

fn cell(value: &DataRef, room: &mut Room) -> Cell {
    match value {
        DataRef::Int(number) => Cell::Number(*number as f64),
        DataRef::Float(number) => Cell::Number(*number),
        DataRef::SharedString(text) => room.text(text),
        DataRef::String(text) | DataRef::DurationIso(text) => room.text(text),
        DataRef::DateTimeIso(text) => room.text(&super::open_document::tidy_date(text)),
        DataRef::Bool(truth) => room.text(if *truth { "TRUE" } else { "FALSE" }),
        DataRef::DateTime(moment) => {
            moment_cell(moment, room).unwrap_or_else(|| Cell::other("an impossible date"))
        }
        DataRef::Error(code) => Cell::other(format!("the error {code}")),
        DataRef::Empty => Cell::Empty,
    }
}

/// A date as ISO writes it, or a time in hours. 24:00 is stored as the first day of all.
fn moment_cell(moment: &ExcelDateTime, room: &mut Room) -> Option<Cell> {
    const LAST_DAY: f64 = 2_958_465.0;
    let days = Some(moment.as_f64()).filter(|days| (0.0..=LAST_DAY).contains(days))?;
    if moment.is_duration() || days < 2.0 {
        let hours = (days * 86_400_000.0).round() / 3_600_000.0;
        return Some(Cell::Measured(hours, Base::CLOCK.into()));
    }
    let (year, month, day, hour, minute, second, thousandths) = moment.to_ymd_hms_milli();
    let day = NaiveDate::from_ymd_opt(year.into(), month.into(), day.into())?;
    let seconds = 3_600 * i64::from(hour) + 60 * i64::from(minute) + i64::from(second);
    let time = TimeDelta::seconds(seconds + i64::from(thousandths >= 500));
    Some(room.text(&write_date(day.and_hms_opt(0, 0, 0)? + time)))
}
