//! Reads JSON into a book.

use super::tree::Tree;
use crate::tables::{Book, Cell, InputError, Sheet, quote};
use std::collections::HashSet;

/// Far more than any schema has. Without a cap, rows that each bring a new key take quadratic room.
const MOST_COLUMNS: usize = 64;

pub(crate) fn looks_like_json(text: &str) -> bool {
    text.trim_start().starts_with(['{', '['])
}

/// At least as many as the text has, without building them.
pub(crate) fn count_rows(text: &str) -> usize {
    text.bytes().filter(|&byte| byte == b'{').count()
}

/// Fails if the text is no JSON object. Lesser faults go to `errors`, and reading goes on.
pub(crate) fn read(
    file: &str,
    text: &str,
    errors: &mut Vec<InputError>,
) -> Result<Book, InputError> {
    let tree = Tree::parse(text).map_err(|error| {
        let remedy = if error.is_eof() {
            "The file seems cut off: save or copy it again."
        } else {
            "Look there for a missing or extra comma, quote or bracket."
        };
        InputError::new(file, format!("this is not valid JSON: {error}"), remedy)
    })?;
    let Tree::Object(entries) = tree else {
        let remedy = "Give one object with \"kind\" and the tables, as in `lotwise template`.";
        return Err(InputError::new(file, "this JSON is not an object of tables", remedy));
    };
    let mut book = Book { file: file.to_owned(), ..Book::default() };
    let mut seen = HashSet::new();
    for (name, value) in entries {
        if !seen.insert(name.clone()) {
            errors.push(given_twice(file, &name));
            continue;
        }
        let rows = match value {
            Tree::Leaf(cell) => {
                book.facts.push((name, cell));
                continue;
            }
            // Two lists hold texts, and are no tables.
            Tree::List(_) if name == "reasons" => continue,
            Tree::List(texts) if name == "assumptions" => {
                book.assumptions
                    .extend(texts.into_iter().map(|it| it.into_cell().text().into_owned()));
                continue;
            }
            Tree::List(rows) => rows,
            settings @ Tree::Object(_) => vec![settings],
        };
        book.sheets.push(read_sheet(file, name, rows, errors));
    }
    Ok(book)
}

fn read_sheet(file: &str, name: String, rows: Vec<Tree>, errors: &mut Vec<InputError>) -> Sheet {
    let mut sheet = Sheet { name, ..Sheet::default() };
    for (index, row) in rows.into_iter().enumerate() {
        let mut report = |error: InputError| {
            errors.push(error.in_table(&sheet.name).in_row(index + 1));
        };
        let mut cells = Vec::with_capacity(sheet.columns.len());
        let Tree::Object(entries) = row else {
            let remedy = "Write each row as {\"column\": value, …}.";
            report(InputError::new(file, "the row is not an object", remedy));
            sheet.rows.push(cells);
            continue;
        };
        for (key, value) in entries {
            let column = match sheet.columns.iter().position(|known| *known == key) {
                Some(column) => column,
                None if sheet.columns.len() < MOST_COLUMNS => {
                    sheet.columns.push(key);
                    sheet.columns.len() - 1
                }
                None => {
                    let cause = format!("the table has more than {MOST_COLUMNS} columns");
                    report(InputError::new(file, cause, "Remove the columns that are not needed."));
                    break;
                }
            };
            cells.resize(cells.len().max(column + 1), Cell::Empty);
            if cells[column] != Cell::Empty {
                report(given_twice(file, &sheet.columns[column]));
            }
            cells[column] = value.into_cell();
        }
        sheet.rows.push(cells);
    }
    sheet
}

fn given_twice(file: &str, key: &str) -> InputError {
    InputError::new(file, format!("{} is given twice", quote(key)), "Keep one of the two.")
}
