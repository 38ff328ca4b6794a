//! Writes a book as JSON, one row to a line so that people can read and compare files.

use crate::tables::{Book, Cell, Sheet};

/// `reasons` is written only if it has entries, and so are an instance's assumptions.
pub(crate) fn write(book: &Book, reasons: &[String]) -> String {
    let mut entries: Vec<String> = book.facts.iter().map(|(name, cell)| pair(name, cell)).collect();
    for (name, texts) in [("reasons", reasons), ("assumptions", &book.assumptions)] {
        if !texts.is_empty() || (name == "assumptions" && !book.fact("status").is_empty()) {
            entries.push(list(name, texts.iter().map(|it| text(it)).collect()));
        }
    }
    entries.extend(book.sheets.iter().map(table));
    format!("{{\n  {}\n}}\n", entries.join(",\n  "))
}

fn table(sheet: &Sheet) -> String {
    let rows: Vec<String> = sheet.rows.iter().map(|row| object(&sheet.columns, row)).collect();
    match rows.as_slice() {
        [settings] if sheet.name == "settings" => format!("\"settings\": {settings}"),
        _ => list(&sheet.name, rows),
    }
}

fn list(name: &str, entries: Vec<String>) -> String {
    if entries.is_empty() {
        return format!("{}: []", text(name));
    }
    format!("{}: [\n    {}\n  ]", text(name), entries.join(",\n    "))
}

fn object(columns: &[String], row: &[Cell]) -> String {
    let given = columns.iter().zip(row).filter(|(_, cell)| **cell != Cell::Empty);
    let pairs: Vec<String> = given.map(|(column, cell)| pair(column, cell)).collect();
    format!("{{{}}}", pairs.join(", "))
}

fn pair(name: &str, cell: &Cell) -> String {
    let value = match cell {
        Cell::Text(value) | Cell::Other(value) => text(value),
        Cell::Measured(..) => text(&cell.text()),
        // Whole numbers get no ".0", so scripts read them as integers.
        Cell::Number(number) if number.is_finite() => cell.text().into_owned(),
        _ => "null".to_owned(),
    };
    format!("{}: {value}", text(name))
}

fn text(value: &str) -> String {
    serde_json::Value::from(value).to_string()
}
