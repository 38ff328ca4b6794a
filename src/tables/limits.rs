//! How much is read. The docs state the same figures.

use super::{InputError, PERIODS, Tables};
pub(crate) use crate::protocol::files::MOST_FILE_BYTES;

/// What the workbooks and zip archives of one instance may unpack to.
pub(crate) const MOST_UNPACKED_BYTES: u64 = 400 << 20;
/// In all sheets of one instance, with room for their headings. Also in one table made from them.
pub(crate) const MOST_ROWS: usize = 2_000_000;
pub(crate) const ROOM_FOR_HEADINGS: usize = 10_000;
/// In all sheets, counting each row up to its last filled cell.
pub(crate) const MOST_CELLS: usize = 16_000_000;
/// A workbook's texts and styles are held whole in memory; only its sheets are streamed.
const MOST_BYTES_HELD: u64 = 100 << 20;
/// Of one sheet of a workbook, as Excel has it.
pub(crate) const LINES_IN_A_SHEET: u32 = 1_048_576;
pub(crate) const MOST_SHEETS: usize = 500;
pub(crate) const MOST_PERIODS: usize = 1_000;
/// Kinds keep dense grids of things by periods.
pub(crate) const MOST_GRID_CELLS: usize = 2_000_000;
/// Nobody reads more, and listing millions would take longer than the reading.
pub(crate) const MOST_ERRORS: usize = 10_000;
/// Well within what a cell of a workbook holds.
pub(crate) const LONGEST_NAME: usize = 10_000;

pub(crate) const PLAN_A_PART: &str = "Remove what is not needed, or plan a part at a time.";

/// How much the files of one instance, or of one plan, may hold.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Each is at least 1, and multiplies the limits of an instance.
    more_rows: usize,
    more_bytes: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { more_rows: 1, more_bytes: 1 }
    }
}

impl Limits {
    /// A plan has rows for each period where its instance has one, and repeats the names in each.
    pub(crate) fn of_plans_for(instance: &Tables) -> Self {
        // Decisions, what follows from them, and the sheets for reading.
        const ROWS_FOR_EACH: u64 = 8;
        const BYTES_BESIDE_NAMES: u64 = 150;
        const NAMES_IN_A_ROW: u64 = 5;
        let periods = instance.find(PERIODS).map_or(1, |table| table.rows.len()) as u64;
        let (mut rows, mut longest_name) = (0, 0);
        for table in instance.0.iter().filter(|table| !table.schema.is_from_to()) {
            let is_dated = table.schema.is_by_period();
            rows += ROWS_FOR_EACH * table.rows.len() as u64 * if is_dated { 1 } else { periods };
            let names = table.names_in_order.iter().map(|name| name.len() as u64);
            longest_name = names.fold(longest_name, u64::max);
        }
        let bytes = rows.saturating_mul(BYTES_BESIDE_NAMES + NAMES_IN_A_ROW * longest_name);
        Self {
            more_rows: rows.div_ceil(MOST_ROWS as u64).max(1) as usize,
            more_bytes: bytes.div_ceil(MOST_FILE_BYTES as u64).max(1),
        }
    }

    /// Of each file.
    pub fn file_bytes(self) -> u64 {
        self.more_bytes.saturating_mul(MOST_FILE_BYTES as u64)
    }

    /// Refuses a file of this size, before it is read.
    pub fn admit(self, file: &str, bytes: u64) -> Result<(), InputError> {
        let most = self.file_bytes();
        let cause = format!("the file is larger than the limit of {} MB", most >> 20);
        if bytes > most { Err(InputError::new(file, cause, PLAN_A_PART)) } else { Ok(()) }
    }

    pub(crate) fn unpacked_bytes(self) -> u64 {
        self.more_bytes.saturating_mul(MOST_UNPACKED_BYTES)
    }

    pub(crate) fn held_bytes(self) -> u64 {
        self.more_bytes.saturating_mul(MOST_BYTES_HELD)
    }

    pub(crate) fn rows(self) -> usize {
        self.more_rows.saturating_mul(MOST_ROWS)
    }

    pub(crate) fn cells(self) -> usize {
        self.more_rows.saturating_mul(MOST_CELLS)
    }
}
