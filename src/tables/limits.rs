//! How much is read. The docs state the same figures.

pub(crate) const MOST_FILE_BYTES: usize = 50 << 20;
/// What the workbooks and zip archives of one instance may unpack to.
pub(crate) const MOST_UNPACKED_BYTES: u64 = 400 << 20;
/// In all sheets of one instance, with room for their headings. Also in one table made from them.
pub(crate) const MOST_ROWS: usize = 2_000_000;
pub(crate) const ROOM_FOR_HEADINGS: usize = 10_000;
/// In all sheets, counting each row up to its last filled cell.
pub(crate) const MOST_CELLS: usize = 16_000_000;
pub(crate) const MOST_SHEETS: usize = 500;
pub(crate) const MOST_PERIODS: usize = 1_000;
/// Kinds keep dense grids of things by periods.
pub(crate) const MOST_GRID_CELLS: usize = 2_000_000;
/// Nobody reads more, and listing millions would take longer than the reading.
pub(crate) const MOST_ERRORS: usize = 10_000;
/// Well within what a cell of a workbook holds.
pub(crate) const LONGEST_NAME: usize = 10_000;

pub(crate) const PLAN_A_PART: &str = "Remove what is not needed, or plan a part at a time.";
