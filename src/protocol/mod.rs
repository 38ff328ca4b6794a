//! What the page and its workers share: their messages, the plain data in them, and the little that
//! both work out from that data. The page compiles this folder and `report/`, and nothing else of
//! the library.
#![allow(missing_docs, reason = "plain data for the binaries; the names say what the fields are")]

pub mod answers;
pub mod bottlenecks;
pub mod change;
pub mod draft;
pub mod editing;
pub mod error;
pub mod files;
pub mod kinds;
// The build script sets this for the page and the worker.
#[cfg(site)]
pub mod messages;
pub mod pins;
pub mod placing;
pub mod project;
pub mod question;
pub mod reading;
pub mod rules;
pub mod status;
pub mod summary;
pub mod sweep;
pub mod takes;
mod text_as_bytes;
