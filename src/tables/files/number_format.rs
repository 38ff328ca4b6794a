//! What a cell's format adds to its number.

use super::raw::Room;
use crate::tables::Cell;
use crate::tables::spelling::unit::Unit;

#[derive(Clone, Copy)]
pub(super) enum NumberFormat {
    /// `000` shows 7 as 007, and that is the name its user knows.
    Padded(usize),
    Unit(Unit),
}

impl NumberFormat {
    /// `None` for one that adds nothing.
    pub fn of(code: &str) -> Option<Self> {
        let is_padding = (2..=30).contains(&code.len()) && code.bytes().all(|byte| byte == b'0');
        is_padding
            .then_some(Self::Padded(code.len()))
            .or_else(|| Unit::of_format(code).map(Self::Unit))
    }

    pub fn apply(self, number: f64, room: &mut Room) -> Option<Cell> {
        match self {
            Self::Padded(digits) => {
                (number.fract() == 0.0).then(|| room.text(&format!("{number:0digits$}")))
            }
            Self::Unit(unit) => Some(Cell::measured(number, unit)),
        }
    }
}
