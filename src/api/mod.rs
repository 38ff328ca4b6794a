//! The library's front: reading, solving, checking and writing, for any kind.

pub mod catalogue;
mod check;
mod claims;
mod diagnosis;
mod draft;
pub mod earlier;
pub mod editing;
mod error;
pub mod export;
mod facts;
mod instance;
mod kinds_json;
pub mod mapping;
pub mod mapping_step;
pub mod options;
mod plan;
pub mod planned;
pub mod present;
pub mod project;
pub(crate) mod read;
mod reference;
mod rule_table;
mod solve;
mod summary;
mod versions;
pub mod what_if;

pub use check::{Check, check, check_with};
pub use error::Error;
pub use instance::Instance;
pub use mapping::Mapping;
pub use options::Options;
pub use plan::Plan;
pub use read::{read, read_with};
pub use solve::{solve, solve_with_progress};
