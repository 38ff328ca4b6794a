//! One CSV file for each table.

use super::{as_laid_out, facts_sheet, rows_with_sums};
use crate::tables::files::ABOUT;
use crate::tables::spelling::name;
use crate::tables::{Book, Cell, Sheet};
use csv::{QuoteStyle, WriterBuilder};
use std::io::{Cursor, Write};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// Each file's name and text. Facts that the tables do not show go to `about.csv`.
pub(crate) fn csv_files(book: &Book) -> Vec<(String, String)> {
    let is_telling = |row: &Vec<Cell>| !["kind", "version"].contains(&&*row[0].text());
    let about = Some(facts_sheet(ABOUT, book)).filter(|about| about.rows.iter().any(is_telling));
    let file = |sheet: &Sheet| (format!("{}.csv", sheet.name), text(&as_laid_out(sheet)));
    book.sheets.iter().chain(&about).map(file).collect()
}

fn text(sheet: &Sheet) -> String {
    let has_other_separator =
        |cell: &Cell| matches!(cell, Cell::Text(text) if text.contains([';', '\t', '|']));
    let needs_quotes = sheet.rows.iter().flatten().any(has_other_separator);
    let style = if needs_quotes { QuoteStyle::NonNumeric } else { QuoteStyle::Necessary };
    let mut writer = WriterBuilder::new().quote_style(style).from_writer(Vec::new());
    let field = |cell: Option<&Cell>, adds_up: bool| match cell {
        Some(Cell::Text(text) | Cell::Other(text)) => name::for_csv(text, adds_up).into_owned(),
        other => other.map(Cell::text).unwrap_or_default().into_owned(),
    };
    let record = |(row, adds_up): (&[Cell], bool)| {
        (0..sheet.columns.len()).map(|at| field(row.get(at), adds_up)).collect()
    };
    for record in [sheet.columns.clone()].into_iter().chain(rows_with_sums(sheet).map(record)) {
        writer.write_record(record).expect("records of one length go into memory");
    }
    let text = String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned();
    // Without the mark, Excel takes UTF-8 for the local code page.
    if text.is_ascii() { text } else { format!("\u{FEFF}{text}") }
}

pub(crate) fn zipped(files: &[(String, String)]) -> Result<Vec<u8>, String> {
    let pack = || {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, text) in files {
            let is_large = u32::try_from(text.len()).is_err();
            zip.start_file(name, SimpleFileOptions::default().large_file(is_large))?;
            zip.write_all(text.as_bytes())?;
        }
        zip.finish().map(Cursor::into_inner)
    };
    pack().map_err(|fault| format!("the zip cannot be made: {fault}"))
}
