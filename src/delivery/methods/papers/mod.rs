//! The papers' own methods, from the shared parts.

pub mod branch_and_cut;
pub mod fixed_routes;
pub mod neighbourhoods;
