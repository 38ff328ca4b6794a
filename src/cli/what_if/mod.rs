//! The commands that ask about a plan, each with its options.

mod hand_over;
mod pin;
mod roll;
mod stress;
mod sweep;
mod time;

pub use hand_over::HandOver;
pub use pin::Pin;
pub use roll::Roll;
pub use stress::Stress;
pub use sweep::Sweep;
pub use time::Time;
