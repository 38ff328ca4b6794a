//! Units that nothing needs. Where holding is free, no cost keeps a method from making them.

use crate::engine::tidy;
use crate::report::tolerance;

/// Lowers a supply by what no later period needs, and returns what it lost. `spare` is the stock
/// above what must be kept, from the supply's period to the last, and follows. `sized` gives the
/// least allowed quantity that covers a need. Call it for the latest supply first.
pub(crate) fn trim(quantity: &mut f64, spare: &mut [f64], sized: impl Fn(f64) -> f64) -> f64 {
    let mut least = *quantity;
    for &units in spare.iter().rev() {
        least = least.min(units);
        if least <= tolerance(*quantity) {
            return 0.0;
        }
    }
    let kept = sized(tidy(*quantity - least)).min(*quantity);
    let saved = std::mem::replace(quantity, kept) - kept;
    spare.iter_mut().for_each(|units| *units -= saved);
    saved
}
