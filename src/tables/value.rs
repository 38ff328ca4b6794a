//! The rules for one cell.

use super::calendar::read_date;
use super::limits::LONGEST_NAME;
use super::spelling::moment::write_date;
use super::{Accepts, Cell, quote};
use std::sync::Arc;

/// Beyond these, sums lose their last digits and whole quantities overflow.
const LARGEST_AMOUNT: f64 = 1e12;
const LARGEST_COUNT: f64 = 1e9;

/// The name in a cell, or the cause of its refusal.
pub(super) fn read_name(cell: &Cell) -> Result<Arc<str>, String> {
    match cell {
        Cell::Text(text) if text.chars().any(is_unprintable) => {
            Err("the name contains a control character".to_owned())
        }
        Cell::Text(text) if text.len() > LONGEST_NAME => {
            Err(format!("the name is longer than {LONGEST_NAME} bytes"))
        }
        Cell::Text(text) => Ok(text.clone()),
        Cell::Number(number) if number.fract() == 0.0 && number.abs() < 1e15 => {
            Ok(cell.text().into())
        }
        Cell::Number(number) => Err(format!("{number} is a number, and as a name it needs quotes")),
        Cell::Measured(..) => Ok(cell.text().into()),
        Cell::Other(found) => Err(format!("found {found} where a name belongs")),
        Cell::Empty => Err("the name is missing".to_owned()),
    }
}

/// The number in a cell, or the cause of its refusal. Text that spells a number has become one
/// before this.
pub(super) fn read_number(cell: &Cell, accepts: Accepts) -> Result<f64, String> {
    let number = match cell {
        Cell::Number(number) => *number,
        Cell::Text(text) => return Err(why_no_number(text.trim())),
        Cell::Measured(_, unit) => return Err(format!("the unit {unit} does not fit here")),
        Cell::Other(found) => return Err(format!("found {found} where a number belongs")),
        Cell::Empty => return Err("the number is missing".to_owned()),
    };
    let largest = if matches!(accepts, Accepts::Count) { LARGEST_COUNT } else { LARGEST_AMOUNT };
    let fault = match accepts {
        _ if !number.is_finite() => "is not a finite number".to_owned(),
        Accepts::Number => return Ok(number),
        _ if number < 0.0 => "is negative".to_owned(),
        _ if number > largest => {
            return Err(format!("{number:e} is above the limit of {largest:e}"));
        }
        Accepts::Positive if number == 0.0 => "is not above 0".to_owned(),
        Accepts::Count if number.fract() != 0.0 => "is not a whole number".to_owned(),
        Accepts::Share if number > 1.0 => {
            format!("is above 1 ({number}% is written {})", number / 100.0)
        }
        _ => return Ok(number + 0.0),
    };
    Err(format!("{number} {fault}"))
}

/// The date in a cell as ISO writes it, or the cause of its refusal.
pub(super) fn read_day(cell: &Cell) -> Result<Arc<str>, String> {
    let text = read_name(cell)?;
    let date = read_date(&text).ok_or_else(|| format!("{} is no plain date", quote(&text)))?;
    Ok(write_date(date).into())
}

fn why_no_number(text: &str) -> String {
    match text.parse::<f64>() {
        Ok(number) if !number.is_finite() => format!("{text} is not a finite number"),
        _ => format!("{} is not a number", quote(text)),
    }
}

/// What neither a workbook nor a drawing can hold.
fn is_unprintable(letter: char) -> bool {
    (letter.is_control() && !matches!(letter, '\t' | '\n' | '\r'))
        || matches!(letter, '\u{FFFE}' | '\u{FFFF}')
}
