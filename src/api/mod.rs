//! The library's front: reading, solving, checking and writing, for any kind.

pub mod catalogue;
mod check;
mod error;
mod instance;
#[cfg(feature = "worker")]
pub mod messages;
mod options;
mod plan;
pub mod present;
mod read;
mod reference;
mod solve;
pub mod summary;

pub use check::{Check, check};
pub use error::Error;
pub use instance::Instance;
pub use options::Options;
pub use plan::{Plan, Status};
pub use read::read;
pub use solve::{solve, solve_with_progress};
