//! Lotwise plans device reprocessing, surgical trays, production lots, their sequence and their
//! delivery. Every plan has passed an independent checker, and comes with a bound on how much
//! cheaper any could be.
//!
//! ```
//! use lotwise::{InputFile, Options, Status};
//!
//! let json = r#"{
//!   "kind": "production",
//!   "periods": [{"period": "May"}, {"period": "June"}],
//!   "items": [{"item": "valve", "holding_cost": 1}],
//!   "resources": [{"resource": "lathe"}],
//!   "capacity": [{"resource": "lathe", "period": "May", "time": 100}],
//!   "operations": [{"item": "valve", "resource": "lathe", "unit_time": 2, "setup_cost": 50}],
//!   "demand": [{"item": "valve", "period": "June", "quantity": 30}]
//! }"#;
//! let instance = lotwise::read(&[InputFile::new("valves.json", json)])?;
//! let plan = lotwise::solve(&instance, &Options::default())?;
//! assert_eq!((plan.status(), plan.cost()), (Status::Optimal, Some(80.0)));
//!
//! let check = lotwise::check(&instance, &InputFile::new("plan.json", plan.to_json()))?;
//! assert!(check.passed());
//! # Ok::<(), lotwise::Error>(())
//! ```

mod api;
mod delivery;
mod engine;
mod factory;
mod kind;
mod production;
mod report;
mod reprocessing;
mod sequencing;
mod sorting;
mod tables;
mod trays;

pub use api::{
    Check, Error, Instance, Mapping, Options, Plan, Status, check, check_with, read, read_with,
    solve, solve_with_progress,
};
pub use report::Violation;
pub use tables::{InputError, InputFile};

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
    pub use crate::api::mapping::answered;
    #[cfg(feature = "worker")]
    pub use crate::api::messages;
    pub use crate::api::planned::starting_from;
    pub use crate::api::read::companions;
    pub use crate::api::summary::{Solved, Summary};
    pub use crate::api::{
        catalogue, draft, editing, export, mapping_step, present, project, what_if,
    };
    pub use crate::report::{
        Bars, Choices, Chooser, Figure, Gantt, Graph, Grid, GridCell, GridRow, Limit, Line,
        Listing, Map, Series, Shares, Subject, Tone, Trace, View, format, svg,
    };
    pub use crate::sorting::Sorting;
    pub use crate::tables::files::choose_in_folder;
    pub use crate::tables::import::rules;
    pub use crate::tables::{LEFT_OUT, Question};
}
