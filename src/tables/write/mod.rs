//! Tables as CSV files and workbooks, in the form that reading gives back unchanged.

mod csv_files;
mod readable;
mod styles;
mod workbook;

pub(crate) use csv_files::{csv_files, zipped};
pub(crate) use workbook::{instance_workbook, plan_workbook};

use super::files::{ANSWER, ASSUMPTION};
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

/// As much as a cell of a workbook holds. Only prose is longer, never a name.
fn cell_text(text: &str) -> &str {
    &text[..text.floor_char_boundary(32_767)]
}

/// Each row, and whether one of its figures happens to be the sum of those above it.
fn rows_with_sums(sheet: &Sheet) -> impl Iterator<Item = (&[Cell], bool)> {
    let mut sums = vec![0.0; sheet.columns.len()];
    sheet.rows.iter().enumerate().map(move |(above, row)| {
        let mut adds_up = false;
        for (cell, sum) in row.iter().zip(&mut sums) {
            if let Cell::Number(figure) = cell {
                adds_up |= above >= 2 && (*sum - figure).abs() < 1e-6 * *sum;
                *sum += figure;
            }
        }
        (row.as_slice(), adds_up)
    })
}

pub(crate) fn facts_sheet(name: &str, book: &Book) -> Sheet {
    let rows = book.facts.iter().map(|(fact, value)| vec![fact.into(), value.clone()]);
    let assumed = book.assumptions.iter().map(|text| vec![ASSUMPTION.into(), text.into()]);
    let answer = |(topic, answer): &(String, String)| {
        vec![ANSWER.into(), (&format!("{topic}={answer}")).into()]
    };
    pairs(name, "fact", rows.chain(assumed).chain(book.answers.iter().map(answer)).collect())
}

fn pairs(name: &str, heading: &str, rows: Vec<Vec<Cell>>) -> Sheet {
    Sheet {
        name: name.to_owned(),
        columns: vec![heading.to_owned(), "value".to_owned()],
        rows,
        ..Sheet::default()
    }
}
