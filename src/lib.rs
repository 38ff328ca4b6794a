#![doc = include_str!("../docs/library.md")]

mod api;
mod delivery;
mod engine;
mod factory;
mod kind;
mod production;
mod protocol;
mod report;
mod reprocessing;
mod sequencing;
mod tables;
mod trays;

pub use api::{
    Check, Error, Instance, Mapping, Options, Plan, check, check_with, read, read_with, solve,
    solve_with_progress,
};
pub use protocol::error::InputError;
pub use protocol::status::Status;
pub use report::Violation;
pub use tables::InputFile;

/// Every kind of problem. Adding one here is all that the page and the command line need.
const KINDS: [kind::Entry; 5] = [
    kind::Entry::of::<reprocessing::Instance>(),
    kind::Entry::of::<trays::Instance>(),
    kind::Entry::of::<production::Instance>(),
    kind::Entry::of::<sequencing::Instance>(),
    kind::Entry::of::<delivery::Instance>(),
];

/// What this package's own binaries need. It is no part of the public interface, and changes
/// without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::api::options::as_helper;
    pub use crate::api::planned::starting_from;
    pub use crate::api::read::{companions, plan_limits};
    pub use crate::api::{
        catalogue, earlier, editing, export, mapping_step, present, project, what_if,
    };
    pub use crate::protocol::summary::{Solved, Summary};
    pub use crate::report::{
        Bars, Choice, Choices, Chooser, Figure, Gantt, Graph, Grid, GridCell, GridRow, Limit, Line,
        Listing, Map, Series, Shares, Subject, Tone, Trace, View, format, svg,
    };
    pub use crate::tables::limits::Limits;

    pub mod protocol {
        pub use crate::protocol::*;
    }
}
