//! How our workbooks look, on screen and on paper.

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Worksheet, XlsxError};

const TINT: u32 = 0xE9F2FA;
const SOFT_INK: u32 = 0x55616E;

pub(super) fn heading(holds_numbers: bool) -> Format {
    let format =
        Format::new().set_bold().set_background_color(TINT).set_border_bottom(FormatBorder::Thin);
    format.set_align(if holds_numbers { FormatAlign::Right } else { FormatAlign::Left })
}

pub(super) fn title() -> Format {
    Format::new().set_bold().set_font_size(14)
}

pub(super) fn remark() -> Format {
    Format::new().set_font_color(SOFT_INK)
}

/// Keeps `007` and `=1+1` text when the cell is edited.
pub(super) fn text() -> Format {
    Format::new().set_num_format("@")
}

/// For a column whose longest text has this many letters.
pub(super) fn width(letters: usize) -> f64 {
    (1.1 * letters as f64 + 2.0).clamp(9.0, 60.0)
}

/// As few pages wide as stay legible, with the sheet's name and the page number at the foot.
pub(super) fn prepare_for_print(sheet: &mut Worksheet, columns: usize) -> Result<(), XlsxError> {
    const COLUMNS_ACROSS_A_PAGE: usize = 15;
    sheet.set_print_fit_to_pages(columns.div_ceil(COLUMNS_ACROSS_A_PAGE).max(1) as u16, 0);
    sheet.set_footer("&L&A&R&P / &N");
    if columns > 6 {
        sheet.set_landscape().set_repeat_columns(0, 0)?;
    }
    Ok(())
}
