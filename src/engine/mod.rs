//! Optimisation machinery that knows no planning problem. Methods are assembled from these parts.

mod arithmetic;
mod budget;
pub(crate) mod decomposition;
pub(crate) mod flow;
mod gamma;
mod journal;
pub(crate) mod lanes;
pub(crate) mod linear;
mod random;
mod search;
pub(crate) mod simplex;
mod standing;
pub(crate) mod wagner_whitin;

pub(crate) use arithmetic::{glide, larger, mean, settled, smaller, snapped, tidy};
pub(crate) use budget::{Budget, Pace};
pub(crate) use gamma::Gamma;
pub(crate) use journal::Journal;
pub(crate) use random::Random;
pub(crate) use search::{Neighbours, Search};
pub(crate) use standing::{Estimate, OPTIMALITY_GAP, Standing, compare_misses, miss_tolerance};
