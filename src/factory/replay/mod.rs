//! A plan against what it was not made for: to stress it, and to roll it forward.

mod rolling;
mod stress;

pub use rolling::{carry_over, carry_supply};
pub use stress::rehearsal;

use super::model::rounded;

/// Without what is left over from the rounding of lots, which adds up.
fn settled(stock: f64, due: f64) -> f64 {
    rounded(stock, 10.0 * due.max(1.0))
}
