//! The library's front: reading, solving, checking and writing, for any kind.

pub mod catalogue;
mod check;
mod claims;
pub mod diagnosis;
pub mod draft;
pub mod earlier;
pub mod editing;
mod error;
pub mod export;
mod facts;
mod instance;
pub mod mapping;
pub mod mapping_step;
#[cfg(feature = "worker")]
pub mod messages;
mod options;
mod plan;
pub mod planned;
pub mod present;
pub mod project;
pub(crate) mod read;
mod reference;
mod solve;
pub mod summary;
#[cfg(feature = "worker")]
mod text_as_bytes;
pub mod what_if;

pub use check::{Check, check, check_with};
pub use error::Error;
pub use instance::Instance;
pub use mapping::Mapping;
pub use options::Options;
pub use plan::{Plan, Status};
pub use read::{read, read_with};
pub use solve::{solve, solve_with_progress};
