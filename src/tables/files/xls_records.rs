//! What calamine does not tell about the cells of an .xls workbook, read from its records.

use super::number_format::NumberFormat;
use std::collections::HashMap;
use std::io::{Cursor, Read};

const FORMULA: u16 = 0x0006;
const SHEET: u16 = 0x0085;
const SHORT_NUMBERS: u16 = 0x00BD;
const STYLE: u16 = 0x00E0;
const NUMBER: u16 = 0x0203;
const ROW: u16 = 0x0208;
const SHORT_NUMBER: u16 = 0x027E;
const NUMBER_FORMAT: u16 = 0x041E;

/// Positions are a row and a column, from 0.
#[derive(Default)]
pub(super) struct Untold {
    pub formats: HashMap<(u32, u32), NumberFormat>,
    /// Counted from 1.
    pub hidden_lines: Vec<u32>,
    /// Formulas whose stored value is the empty text.
    pub blank_formulas: Vec<(u32, u32)>,
    pub has_formula_result: bool,
}

/// One for each sheet, in the workbook's order. None for a workbook from before Excel 97.
pub(super) fn read(bytes: &[u8]) -> Vec<Untold> {
    let mut stream = Vec::new();
    let opened = cfb::CompoundFile::open(Cursor::new(bytes)).and_then(|mut file| {
        file.open_stream("/Workbook")?.take(bytes.len() as u64).read_to_end(&mut stream)
    });
    let (mut sheets, mut starts, mut current) = (Vec::new(), HashMap::new(), None::<usize>);
    // Two formats of percentages are built in.
    let mut formats = HashMap::from([9, 10].map(|number| (number, NumberFormat::of("0%"))));
    let mut styles = Vec::new();
    for (offset, sort, data) in records(&stream[..opened.unwrap_or(0)]) {
        current = starts.get(&offset).copied().or(current);
        let field = |at: usize| word(data, at).unwrap_or(0);
        match (sort, current) {
            (SHEET, None) => {
                starts.insert(usize::from(field(0)) | usize::from(field(2)) << 16, sheets.len());
                sheets.push(Untold::default());
            }
            (NUMBER_FORMAT, None) => {
                // In one byte per letter or in two.
                let letters = data.iter().skip(5).filter(|&&byte| byte != 0);
                let code: String = letters.map(|&byte| char::from(byte)).collect();
                formats.insert(field(0), NumberFormat::of(&code));
            }
            (ROW, Some(sheet)) if field(12) & 0x20 != 0 => {
                sheets[sheet].hidden_lines.push(u32::from(field(0)) + 1);
            }
            (STYLE, None) => styles.push(field(2)),
            (NUMBER | SHORT_NUMBER | SHORT_NUMBERS | FORMULA, Some(sheet)) => {
                let (sheet, row, column) = (&mut sheets[sheet], field(0).into(), field(2).into());
                let count =
                    if sort == SHORT_NUMBERS { data.len().saturating_sub(6) / 6 } else { 1 };
                for at in 0..count {
                    let format = styles.get(usize::from(field(4 + 6 * at)));
                    if let Some(&Some(format)) = format.and_then(|format| formats.get(format)) {
                        sheet.formats.insert((row, column + at as u32), format);
                    }
                }
                match (sort, data.get(6..14)) {
                    (FORMULA, Some([3, .., 0xFF, 0xFF])) => {
                        sheet.blank_formulas.push((row, column))
                    }
                    (FORMULA, _) => sheet.has_formula_result = true,
                    _ => {}
                }
            }
            _ => {}
        }
    }
    sheets
}

/// Each record's offset, sort and data.
fn records(stream: &[u8]) -> impl Iterator<Item = (usize, u16, &[u8])> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let (start, length) = (offset, usize::from(word(stream, offset + 2)?));
        offset += 4 + length;
        Some((start, word(stream, start)?, stream.get(start + 4..offset)?))
    })
}

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    bytes.get(at..)?.first_chunk().copied().map(u16::from_le_bytes)
}
