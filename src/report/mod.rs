//! Charts and tables as plain data. Kinds describe what to show; the page and the command line
//! decide how it looks.

mod figure;
pub mod format;
mod map;
pub(crate) mod ranking;
mod subject;
pub mod svg;
mod timeline;
mod tolerance;
mod verdict;
mod view;

pub use figure::{
    Bars, Figure, Graph, GraphLink, GraphNode, Grid, GridCell, GridRow, Limit, Line, LinePoint,
    Listing, Series, Shares, Tone,
};
pub use map::{Map, MapPlace, MapRoute};
pub use subject::Subject;
pub use timeline::{Gantt, GanttBar, Lane, Span, Timing, Trace};
pub(crate) use tolerance::{exceeds, exceeds_in_whole_units, tolerance};
pub(crate) use verdict::Verdict;
pub use verdict::Violation;
pub use view::{Choice, Choices, Chooser, View};
