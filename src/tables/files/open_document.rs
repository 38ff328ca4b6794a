//! OpenDocument spreadsheets (.ods). calamine reads these too, but it drops merged and error cells,
//! and a few bytes can make it fill a hundred million cells.

use super::archive::Archive;
use super::excel::NO_STORED_VALUE;
use super::number_format::NumberFormat;
use super::raw::{Form, RawSheet, Room};
use super::{damaged, locked};
use crate::tables::limits::MOST_SHEETS;
use crate::tables::spelling::moment::{DateOrder, Moment, write_date};
use crate::tables::spelling::time::read_hours;
use crate::tables::spelling::unit::Base;
use crate::tables::{Cell, InputError, InputFile};
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use std::io::BufReader;
use std::ops::RangeInclusive;

pub(super) fn read(
    file: &InputFile,
    archive: &mut Archive,
    room: &mut Room,
) -> Result<Vec<RawSheet>, InputError> {
    if archive.part_mentions("META-INF/manifest.xml", "encryption-data") {
        return Err(locked(&file.name));
    }
    let mut xml = Reader::from_reader(BufReader::new(archive.part("content.xml")?));
    xml.config_mut().expand_empty_elements = true;
    let mut walk = SheetReader { file: &file.name, ..SheetReader::default() };
    let mut buffer = Vec::new();
    while walk.sheets.len() <= MOST_SHEETS {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(|fault| damaged(&file.name, fault))? {
            Event::Start(tag) => walk.enter(&tag),
            Event::End(tag) => walk.leave(tag.local_name().as_ref(), room)?,
            Event::Text(text) => walk.add_text(&text.xml10_content()),
            Event::GeneralRef(entity) => match entity.resolve_char_ref() {
                Ok(Some(letter)) => walk.add_text(&letter.to_string()),
                _ => walk.add_text(resolve_xml_entity(entity.as_ref()).unwrap_or_default()),
            },
            Event::Eof if walk.sheet.is_some() => return Err(damaged(&file.name, "it ends early")),
            Event::Eof => break,
            _ => {}
        }
    }
    Ok(walk.sheets)
}

/// An ISO date without its `T` and a time of midnight.
pub(super) fn tidy_date(text: &str) -> String {
    match Moment::read(text, DateOrder::DayFirst) {
        Some(Moment::Date(moment)) => write_date(moment),
        _ => text.to_owned(),
    }
}

#[derive(Default)]
struct SheetReader<'a> {
    file: &'a str,
    sheets: Vec<RawSheet>,
    sheet: Option<RawSheet>,
    merged: Vec<[RangeInclusive<u32>; 2]>,
    row: u32,
    row_repeats: u32,
    column: u32,
    /// The filled cells of the row so far, each with the columns that repeat it.
    cells: Vec<(std::ops::Range<u32>, Cell)>,
    cell: Option<OpenCell>,
    /// How deep within a comment or a drawing, whose text is not the cell's.
    depth_aside: usize,
    is_in_paragraph: bool,
    is_row_hidden: bool,
    /// The style that is being defined, and those that hide a sheet.
    style: Option<String>,
    hiding_styles: Vec<String>,
}

#[derive(Default)]
struct OpenCell {
    repeats: u32,
    number: Option<f64>,
    date: Option<String>,
    hours: Option<f64>,
    is_percentage: bool,
    has_type: bool,
    has_formula: bool,
    is_error: bool,
    paragraphs: usize,
    shown: String,
}

pub(super) fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let found = attributes
        .with_checks(false)
        .map_while(Result::ok)
        .find(|found| found.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::Explicit1_0).ok()?.into_owned())
}

fn count(tag: &BytesStart, name: &str) -> u32 {
    attribute(tag, name).and_then(|count| count.parse().ok()).unwrap_or(1).max(1)
}

impl SheetReader<'_> {
    fn enter(&mut self, tag: &BytesStart) {
        match (tag.local_name().as_ref(), &mut self.cell) {
            _ if self.depth_aside > 0 => self.depth_aside += 1,
            ("p", Some(cell)) => {
                cell.shown.extend((cell.paragraphs > 0).then_some('\n'));
                cell.paragraphs += 1;
                self.is_in_paragraph = true;
            }
            ("s", Some(_)) => self.add_text(&" ".repeat(count(tag, "c").min(100) as usize)),
            ("tab", Some(_)) => self.add_text("\t"),
            ("line-break", Some(_)) => self.add_text("\n"),
            (_, Some(_)) if self.is_in_paragraph => {}
            (_, Some(_)) | ("shapes" | "tracked-changes" | "dde-links", None) => {
                self.depth_aside = 1
            }
            ("table", None) => {
                let name = attribute(tag, "name").unwrap_or_default();
                let style = attribute(tag, "style-name");
                let is_hidden = style.is_some_and(|style| self.hiding_styles.contains(&style));
                let sheet = RawSheet::new(self.file, Some(&name), Form::Workbook);
                self.sheet = Some(RawSheet { is_hidden, ..sheet });
                self.row = 0;
            }
            ("style", None) => self.style = attribute(tag, "name"),
            ("table-properties", None)
                if attribute(tag, "display").is_some_and(|it| it == "false") =>
            {
                self.hiding_styles.extend(self.style.take());
            }
            ("table-row", None) => {
                self.is_row_hidden = attribute(tag, "visibility").is_some_and(|it| it != "visible");
                (self.row_repeats, self.column) = (count(tag, "number-rows-repeated"), 0);
            }
            ("table-cell" | "covered-table-cell", None) => self.open_cell(tag),
            _ => {}
        }
    }

    fn open_cell(&mut self, tag: &BytesStart) {
        let (mut cell, mut span) = (OpenCell { repeats: 1, ..OpenCell::default() }, [1_u32; 2]);
        for found in tag.attributes().with_checks(false).map_while(Result::ok) {
            let count = || found.value.parse().unwrap_or(1).max(1);
            match found.key.local_name().as_ref() {
                "number-columns-repeated" => cell.repeats = count(),
                "number-rows-spanned" => span[0] = count(),
                "number-columns-spanned" => span[1] = count(),
                "value" => cell.number = found.value.parse().ok(),
                "date-value" => cell.date = Some(tidy_date(&found.value)),
                "time-value" => cell.hours = read_hours(&found.value),
                "formula" => cell.has_formula = true,
                "value-type" => {
                    cell.is_percentage |= found.value == "percentage";
                    (cell.has_type, cell.is_error) = (true, cell.is_error || found.value == "error")
                }
                _ => {}
            }
        }
        if span != [1, 1] {
            let range = |start: u32, span: u32| start..=start.saturating_add(span - 1);
            self.merged.push([range(self.row, span[0]), range(self.column, span[1])]);
        }
        self.cell = Some(cell);
    }

    fn add_text(&mut self, text: &str) {
        const LONGEST: usize = 100_000;
        if let Some(cell) = self.cell.as_mut().filter(|cell| cell.shown.len() < LONGEST)
            && self.is_in_paragraph
            && self.depth_aside == 0
        {
            cell.shown += text;
        }
    }

    fn leave(&mut self, tag: &str, room: &mut Room) -> Result<(), InputError> {
        match tag {
            _ if self.depth_aside > 0 => self.depth_aside -= 1,
            "p" => self.is_in_paragraph = false,
            "table-cell" | "covered-table-cell" => {
                let open = self.cell.take().unwrap_or_default();
                let columns = self.column..self.column.saturating_add(open.repeats);
                self.column = columns.end;
                self.cells
                    .extend(Some((columns, open.value(room))).filter(|(_, cell)| !cell.is_empty()));
            }
            "table-row" => self.close_row(room)?,
            "table" => {
                let Some(mut sheet) = self.sheet.take() else { return Ok(()) };
                for [rows, columns] in self.merged.drain(..) {
                    sheet.merge(rows, columns, room)?;
                }
                self.sheets.push(sheet);
            }
            _ => {}
        }
        Ok(())
    }

    fn close_row(&mut self, room: &mut Room) -> Result<(), InputError> {
        let rows = self.row..self.row.saturating_add(self.row_repeats);
        self.row = rows.end;
        let cells = std::mem::take(&mut self.cells);
        let (Some(sheet), Some((last, _))) = (&mut self.sheet, cells.last()) else { return Ok(()) };
        // Refused before any of the repeats is stored.
        let extent = rows.len().saturating_mul(last.end as usize);
        Room::new(room.limits)
            .take(&sheet.frame, rows.len(), extent)
            .map_err(|error| room.refuse(error))?;
        for row in rows {
            sheet.hidden_lines.extend(self.is_row_hidden.then_some(row + 1));
            for (columns, cell) in &cells {
                columns
                    .clone()
                    .try_for_each(|column| sheet.put((row, column), cell.clone(), room))?;
            }
        }
        Ok(())
    }
}

impl OpenCell {
    fn value(&self, room: &mut Room) -> Cell {
        let is_padded = |number: f64| {
            self.shown.starts_with('0')
                && number >= 1.0
                && self.shown.parse::<u64>().is_ok_and(|shown| shown as f64 == number)
        };
        match (self.number, &self.date) {
            _ if self.is_error => Cell::other(format!("the error {}", self.shown)),
            (Some(number), _) if !is_padded(number) => {
                let unit = self.shown.trim_start_matches(|it: char| !it.is_alphabetic());
                let code =
                    if self.is_percentage { "0%".to_owned() } else { format!("0\"{unit}\"") };
                let format =
                    (self.is_percentage || !unit.is_empty()).then(|| NumberFormat::of(&code));
                format.flatten().and_then(|it| it.apply(number, room)).unwrap_or(number.into())
            }
            _ if let Some(hours) = self.hours => Cell::Measured(hours, Base::CLOCK.into()),
            (_, Some(date)) => room.text(date),
            _ if self.has_formula && !self.has_type && self.paragraphs == 0 => {
                Cell::other(NO_STORED_VALUE)
            }
            _ => room.text(&self.shown),
        }
    }
}
