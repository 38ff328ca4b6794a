//! Optimisation machinery that knows no planning problem. Methods are assembled from these parts.

mod arithmetic;
mod budget;
pub(crate) mod decomposition;
pub(crate) mod flow;
mod gamma;
mod incumbent;
mod journal;
pub(crate) mod lanes;
pub(crate) mod linear;
pub(crate) mod local_search;
mod random;
mod search;
pub(crate) mod simd;
pub(crate) mod simplex;
pub(crate) mod wagner_whitin;

pub(crate) use arithmetic::{glide, larger, mean, settled, smaller, snapped, tidy};
pub(crate) use budget::{Budget, Pace};
pub(crate) use gamma::Gamma;
pub(crate) use incumbent::{Estimate, Incumbent};
pub(crate) use journal::Journal;
pub(crate) use random::Random;
pub(crate) use search::{Neighbours, Search};
