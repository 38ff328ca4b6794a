//! Mixed-integer models: built once, then solved by microlp or written for other solvers.

mod mip;
mod model;
mod mps;

pub(crate) use mip::{MipEnd, MipRun};
pub(crate) use model::{LinearModel, Relation, Terms, Variable, negated, scaled};
