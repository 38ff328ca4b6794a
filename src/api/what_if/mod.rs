//! Questions about a plan, for any kind: pins, edits, explanations, scenarios, stress and rolling
//! forward.
#![allow(missing_docs, reason = "for the binaries; the names say what these are")]

pub mod bottlenecks;
pub mod change;
pub mod compare;
pub mod edit;
pub mod inspect;
pub mod pins;
mod quantities;
pub mod roll;
mod safety;
pub mod step;
pub mod stress;

pub use super::planned::Planned;
