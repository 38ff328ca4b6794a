//! Minimum-cost flows on small networks without capacities, solved again and again as costs change.

mod cycles;
mod network;
mod simplex;

pub(crate) use cycles::Cycle;
pub(crate) use network::Network;
pub(crate) use simplex::Simplex;
