//! Routes under search, for both sets of production rules: strings of stops are taken out and put
//! back where they cost least, after Christiaens and Vanden Berghe (2020).

mod network;
mod tours;
mod windows;

pub use network::Network;
pub use tours::{Opening, Tours};
pub use windows::{Departures, Windows};
