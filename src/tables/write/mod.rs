//! Tables as CSV files and workbooks, in the form that reading gives back unchanged.

mod csv_files;
mod readable;
mod styles;
mod workbook;

pub(crate) use csv_files::{csv_files, zipped};
pub(crate) use workbook::{instance_workbook, plan_workbook};

use super::{Book, Cell, Sheet};
use std::borrow::Cow;

/// Settings stand one to a row in a spreadsheet.
fn as_laid_out(sheet: &Sheet) -> Cow<'_, Sheet> {
    if sheet.name != "settings" {
        return Cow::Borrowed(sheet);
    }
    let value =
        |at: usize| sheet.rows.first().and_then(|row| row.get(at)).cloned().unwrap_or_default();
    let rows = sheet.columns.iter().enumerate().map(|(at, name)| vec![name.into(), value(at)]);
    Cow::Owned(pairs(&sheet.name, "setting", rows.collect()))
}

fn facts_sheet(name: &str, book: &Book) -> Sheet {
    let rows = book.facts.iter().map(|(fact, value)| vec![fact.into(), value.clone()]);
    pairs(name, "fact", rows.collect())
}

fn pairs(name: &str, heading: &str, rows: Vec<Vec<Cell>>) -> Sheet {
    Sheet {
        name: name.to_owned(),
        columns: vec![heading.to_owned(), "value".to_owned()],
        rows,
        ..Sheet::default()
    }
}
