//! Workbooks of an instance and of a plan.

use super::{as_laid_out, cell_text, facts_sheet, readable, rows_with_sums, styles};
use crate::report::View;
use crate::tables::files::{ABOUT, HELP, HELP_HEADINGS, SUMMARY, name_of_part};
use crate::tables::limits::LINES_IN_A_SHEET;
use crate::tables::spelling::name;
use crate::tables::{Accepts, Book, Cell, Column, Sheet, TableSchema};
use rust_xlsxwriter::{
    DataValidation, DataValidationErrorStyle, Format, Formula, Workbook, Worksheet, XlsxError,
};

/// Below the heading.
const MOST_ROWS_IN_A_SHEET: usize = LINES_IN_A_SHEET as usize - 1;
/// Drop-down lists reach this far below the last row.
const ROOM_TO_ADD: usize = 2_000;

/// The tables, then help on each column.
pub(crate) fn instance_workbook(book: &Book, schemas: &[&TableSchema]) -> Result<Vec<u8>, String> {
    build(|workbook| {
        add_tables(workbook, book, schemas)?;
        add_help(workbook, schemas)?;
        add_sheets(workbook, &facts_sheet(ABOUT, book), &[], |_| Ok(()))
    })
}

/// `summary` has a label, a value and a remark in each row.
pub(crate) fn plan_workbook(
    book: &Book,
    schemas: &[&TableSchema],
    summary: Vec<Vec<Cell>>,
    views: &[View],
) -> Result<Vec<u8>, String> {
    build(|workbook| {
        add_summary(workbook.add_worksheet(), &summary)?;
        let tables: Vec<&str> = schemas.iter().map(|schema| schema.name).collect();
        views.iter().try_for_each(|view| readable::add_view(workbook, view, &tables))?;
        add_tables(workbook, book, schemas)
    })
}

fn build(fill: impl FnOnce(&mut Workbook) -> Result<(), XlsxError>) -> Result<Vec<u8>, String> {
    let mut workbook = Workbook::new();
    let bytes = fill(&mut workbook).and_then(|()| workbook.save_to_buffer());
    bytes
        .map_err(|fault| format!("the workbook cannot be made ({fault}). Write CSV files instead."))
}

fn add_tables(
    workbook: &mut Workbook,
    book: &Book,
    schemas: &[&TableSchema],
) -> Result<(), XlsxError> {
    for schema in schemas {
        let empty = Sheet::of(schema, []);
        let table = book.sheet(schema.name).unwrap_or(&empty);
        let numbers: Vec<bool> = schema.columns.iter().map(Column::holds_numbers).collect();
        let numbers = if schema.is_settings() { vec![false, true] } else { numbers };
        add_sheets(workbook, &as_laid_out(table), &numbers, |sheet| {
            for (at, column) in schema.columns.iter().enumerate() {
                let guide = guide(column, book)?;
                if schema.is_settings() {
                    sheet.add_data_validation(at as u32 + 1, 1, at as u32 + 1, 1, &guide)?;
                } else {
                    sheet.add_data_validation(
                        1,
                        at as u16,
                        last_line(table) - 1,
                        at as u16,
                        &guide,
                    )?;
                }
            }
            Ok(())
        })?;
    }
    Ok(())
}

fn last_line(table: &Sheet) -> u32 {
    (table.rows.len() + ROOM_TO_ADD).min(MOST_ROWS_IN_A_SHEET) as u32 + 1
}

/// The line of help that shows beside a selected cell, and the drop-down list.
fn guide(column: &Column, book: &Book) -> Result<DataValidation, XlsxError> {
    let list = DataValidation::new().set_error_style(DataValidationErrorStyle::Warning);
    let guide = match (column.accepts, column.refers_to().and_then(|table| book.sheet(table))) {
        (Accepts::OneOf(choices), _) => list.allow_list_strings(choices)?,
        (_, Some(table)) => list.allow_list_formula(Formula::new(format!(
            "='{}'!$A$2:$A${}",
            table.name,
            last_line(table)
        ))),
        _ => DataValidation::new().allow_any_value(),
    };
    guide.set_input_title(column.name)?.set_input_message(column.guidance())
}

/// As many as the table needs. `numbers` says which columns hold numbers; the others are formatted
/// as text.
fn add_sheets(
    workbook: &mut Workbook,
    table: &Sheet,
    numbers: &[bool],
    finish: impl Fn(&mut Worksheet) -> Result<(), XlsxError>,
) -> Result<(), XlsxError> {
    let mut rows = rows_with_sums(table);
    for part in 1..=table.rows.len().div_ceil(MOST_ROWS_IN_A_SHEET).max(1) {
        let sheet = workbook.add_worksheet().set_name(name_of_part(&table.name, part))?;
        write_headings(sheet, table, numbers)?;
        for ((row, adds_up), line) in rows.by_ref().take(MOST_ROWS_IN_A_SHEET).zip(1..) {
            write_row(sheet, line, row, adds_up)?;
        }
        finish(sheet)?;
    }
    Ok(())
}

fn write_headings(sheet: &mut Worksheet, table: &Sheet, numbers: &[bool]) -> Result<(), XlsxError> {
    let (text, plain) = (styles::text(), Format::new());
    for (at, heading) in table.columns.iter().enumerate() {
        let holds_numbers = numbers.get(at) == Some(&true);
        let cells = table.rows.iter().take(1_000).filter_map(|row| row.get(at));
        let letters =
            cells.map(|cell| cell.text().chars().count().min(if holds_numbers { 12 } else { 100 }));
        sheet
            .set_column_width(at as u16, styles::width(letters.fold(heading.len(), usize::max)))?;
        sheet.set_column_format(at as u16, if holds_numbers { &plain } else { &text })?;
        sheet.write_string_with_format(0, at as u16, heading, &styles::heading(holds_numbers))?;
    }
    styles::prepare_for_print(sheet, table.columns.len())?;
    sheet.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0).map(drop)
}

/// Each cell takes its column's format.
fn write_row(
    sheet: &mut Worksheet,
    line: u32,
    row: &[Cell],
    adds_up: bool,
) -> Result<(), XlsxError> {
    row.iter().zip(0..).try_for_each(|(cell, column)| match cell {
        Cell::Empty => Ok(()),
        Cell::Number(number) => sheet.write_number(line, column, *number).map(drop),
        text => sheet
            .write_string(line, column, cell_text(&name::for_workbook(&text.text(), adds_up)))
            .map(drop),
    })
}

fn add_help(workbook: &mut Workbook, schemas: &[&TableSchema]) -> Result<(), XlsxError> {
    let mut rows = Vec::new();
    for schema in schemas {
        rows.push(vec![
            schema.name.into(),
            Cell::Empty,
            Cell::Empty,
            Cell::Empty,
            schema.help.into(),
        ]);
        let describe = |column: &Column| {
            ["", column.name, &column.takes(), column.if_empty(), column.help]
                .map(Cell::from)
                .to_vec()
        };
        rows.extend(schema.columns.iter().map(describe));
    }
    let columns = HELP_HEADINGS.map(str::to_owned).to_vec();
    let help = Sheet { name: HELP.to_owned(), columns, rows, ..Sheet::default() };
    add_sheets(workbook, &help, &[], |sheet| {
        sheet.set_landscape().set_column_width(4, 90).map(drop)
    })
}

fn add_summary(sheet: &mut Worksheet, rows: &[Vec<Cell>]) -> Result<(), XlsxError> {
    let value =
        Format::new().set_align(rust_xlsxwriter::FormatAlign::Left).set_num_format("#,##0.00");
    sheet.set_name(SUMMARY)?.set_screen_gridlines(false);
    for (column, (width, format)) in
        (0..).zip([(26, Format::new().set_bold()), (24, value), (44, styles::remark())])
    {
        sheet.set_column_width(column, width)?.set_column_format(column, &format)?;
    }
    sheet.write_string_with_format(0, 0, "Plan made with Lotwise", &styles::title())?;
    for (row, line) in rows.iter().zip(2..) {
        write_row(sheet, line, row, false)?;
    }
    styles::prepare_for_print(sheet, 3)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tables::InputFile;
    use crate::tables::files::{Expectations, open};

    #[test]
    fn a_table_that_is_longer_than_a_sheet_is_read_back_whole() {
        let numbers = || (0..MOST_ROWS_IN_A_SHEET + 2).map(|at| Cell::Number(at as f64));
        let table = Sheet::headed("lots", "quantity", numbers().map(|it| vec![it]).collect());
        let bytes = build(|workbook| add_sheets(workbook, &table, &[true], |_| Ok(()))).unwrap();
        let sheets = open(&[InputFile::new("plan.xlsx", bytes)], Expectations::default()).sheets;
        assert_eq!(sheets.len(), 1);
        assert!(sheets[0].rows[1..].iter().map(|row| row.cell(0).clone()).eq(numbers()));
    }
}
