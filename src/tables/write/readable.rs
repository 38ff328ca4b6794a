//! A plan's views as sheets for people to read. They are not read back.

use super::{cell_text, styles};
use crate::report::{Bars, Figure, Grid, Listing, View};
use crate::tables::limits::LINES_IN_A_SHEET;
use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

const LONGEST_SHEET_NAME: usize = 31;
const COLUMNS_IN_A_SHEET: usize = 16_384;
const FIRST_LINE: u32 = 3;
const CUT: &str = " Not all of it fits on a sheet; the tables are whole.";

/// `tables` are the sheets in which the plan can be changed.
pub(super) fn add_view(
    workbook: &mut Workbook,
    view: &View,
    tables: &[&str],
) -> Result<(), XlsxError> {
    let mut listings: Vec<Listing> = view.figures.iter().filter_map(as_listing).collect();
    // A view that still has a chooser shows only one of many things.
    if listings.is_empty() || view.chooser.is_some() {
        return Ok(());
    }
    let is_taken = tables.iter().any(|table| table.eq_ignore_ascii_case(&view.title));
    let name = if is_taken { format!("{} view", view.title) } else { view.title.clone() };
    let sheet = workbook
        .add_worksheet()
        .set_name(name.chars().take(LONGEST_SHEET_NAME).collect::<String>())?;
    sheet.write_string_with_format(0, 0, &view.title, &styles::title())?;
    let cut = if cut_to_fit(&mut listings) { CUT } else { "" };
    let remark = format!(
        "For reading only. To change the plan, edit the {} {}.{cut}",
        if tables.len() == 1 { "sheet" } else { "sheets" },
        tables.join(", ")
    );
    sheet.write_string_with_format(1, 0, remark, &styles::remark())?;
    let (mut line, mut letters) = (FIRST_LINE, Vec::new());
    for listing in &listings {
        line = write_listing(sheet, listing, line)? + 1;
        letters.resize(letters.len().max(listing.columns.len()), 0);
        let headings: Vec<String> =
            listing.columns.iter().map(|(heading, _)| heading.clone()).collect();
        for (text, longest) in
            listing.rows.iter().chain([&headings]).flat_map(|row| row.iter().zip(0..))
        {
            letters[longest] = text.chars().count().max(letters[longest]);
        }
    }
    for (&letters, column) in letters.iter().zip(0..) {
        sheet.set_column_width(column, styles::width(letters))?;
    }
    if matches!(view.figures.as_slice(), [Figure::Grid(_)] | [Figure::Listing(_)])
        && listings[0].title.is_empty()
    {
        sheet.set_freeze_panes(4, 1)?.set_repeat_rows(3, 3)?;
    }
    styles::prepare_for_print(sheet.set_screen_gridlines(false), letters.len())
}

/// Whether anything had to go.
fn cut_to_fit(listings: &mut Vec<Listing>) -> bool {
    // A title, the headings and a gap.
    const BESIDE_ROWS: usize = 3;
    let (mut free, mut is_cut) = ((LINES_IN_A_SHEET - FIRST_LINE) as usize, false);
    listings.retain_mut(|listing| {
        let room = free.saturating_sub(BESIDE_ROWS);
        is_cut |= listing.rows.len() >= room || listing.columns.len() > COLUMNS_IN_A_SHEET;
        listing.rows.truncate(room);
        listing.columns.truncate(COLUMNS_IN_A_SHEET);
        listing.rows.iter_mut().for_each(|row| row.truncate(COLUMNS_IN_A_SHEET));
        free = room - listing.rows.len();
        room > 0
    });
    is_cut
}

/// Returns the first free line.
fn write_listing(
    sheet: &mut Worksheet,
    listing: &Listing,
    mut line: u32,
) -> Result<u32, XlsxError> {
    if !listing.title.is_empty() {
        sheet.write_string_with_format(
            line,
            0,
            cell_text(&listing.title),
            &styles::text().set_bold(),
        )?;
        line += 1;
    }
    if listing.rows.is_empty() {
        return sheet.write_string(line, 0, &listing.if_empty).map(|_| line + 1);
    }
    for ((heading, holds_numbers), column) in listing.columns.iter().zip(0..) {
        sheet.write_string_with_format(
            line,
            column,
            heading,
            &styles::heading(*holds_numbers).set_num_format("@"),
        )?;
    }
    let ruled = Format::new().set_border_bottom(FormatBorder::Hair);
    let [whole, fraction, text] =
        ["#,##0", "#,##0.00#", "@"].map(|code| ruled.clone().set_num_format(code));
    let figure = text.clone().set_align(FormatAlign::Right);
    for row in &listing.rows {
        line += 1;
        for ((shown, (_, holds_numbers)), column) in row.iter().zip(&listing.columns).zip(0..) {
            let shown = cell_text(shown);
            match shown.replace(',', "").parse::<f64>() {
                _ if !holds_numbers => sheet.write_string_with_format(line, column, shown, &text),
                Ok(number) => sheet.write_number_with_format(
                    line,
                    column,
                    number,
                    if number.fract() == 0.0 { &whole } else { &fraction },
                ),
                Err(_) => sheet.write_string_with_format(line, column, shown, &figure),
            }?;
        }
    }
    Ok(line + 1)
}

fn as_listing(figure: &Figure) -> Option<Listing> {
    match figure {
        Figure::Listing(listing) => Some(listing.clone()),
        Figure::Grid(grid) => Some(of_grid(grid)),
        Figure::Bars(bars) => Some(of_bars(bars)),
        // The summary has the cost by cause, the instance has what a graph shows, and the run lists
        // and drivers' sheets have the times and routes.
        Figure::Shares(_)
        | Figure::Line(_)
        | Figure::Graph(_)
        | Figure::Gantt(_)
        | Figure::Map(_)
        | Figure::Trace(_) => None,
    }
}

fn by_period(corner: &str, periods: &[String], rows: Vec<Vec<String>>) -> Listing {
    let periods: Vec<&str> = periods.iter().map(String::as_str).collect();
    Listing::new(&[corner], &periods, rows).if_empty("None in any period.")
}

fn of_grid(grid: &Grid) -> Listing {
    let rows = grid.rows.iter().map(|row| {
        let cells = row.cells.iter().map(|cell| match cell {
            Some(cell) if cell.detail.is_empty() => cell.text.clone(),
            Some(cell) => format!("{} ({})", cell.text, cell.detail),
            None => String::new(),
        });
        [row.name.clone()].into_iter().chain(cells).collect()
    });
    by_period(&grid.corner, &grid.columns, rows.collect())
}

fn of_bars(bars: &Bars) -> Listing {
    let series = bars.series.iter().map(|series| (&series.name, &series.values));
    let rows = series.chain(bars.limit.iter().map(|limit| (&limit.name, &limit.values))).map(
        |(name, values)| {
            let values = values.iter().map(|value| crate::report::format::amount(value.abs()));
            [name.clone()].into_iter().chain(values).collect()
        },
    );
    by_period(&format!("In {}", bars.unit), &bars.periods, rows.collect()).titled(&bars.title)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_view_is_cut_to_the_lines_columns_and_letters_of_a_sheet() {
        let row = vec!["é".repeat(40_000)];
        let wide = Listing::new(&vec!["A"; 20_000], &[], vec![row, vec![String::new(); 20_000]]);
        let long = Listing::new(&["A"], &[], vec![Vec::new(); LINES_IN_A_SHEET as usize]);
        let listings = [wide.clone(), long, wide].map(Figure::Listing);
        let view = View::new("lots", "Lots to make", "").showing(listings);
        add_view(&mut Workbook::new(), &view, &["lots"]).unwrap();
    }
}
