//! Charts and tables as plain data. Kinds describe what to show; the page and the command line
//! decide how it looks.

mod figure;
pub mod format;
pub mod svg;
mod verdict;
mod view;

pub use figure::{Bars, Figure, Grid, GridCell, GridRow, Limit, Listing, Series, Shares, Tone};
pub use verdict::Violation;
pub(crate) use verdict::{Verdict, exceeds};
pub use view::{Choices, Chooser, View};
