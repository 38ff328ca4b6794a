//! The papers' own methods, each as close to its description as that allows.

pub mod backward_sampling;
pub mod benders;
pub mod fix_and_optimize;
pub mod line_decomposition;
pub mod production_shifting;

use super::{bound, start};
use crate::engine::Search;
use crate::sequencing::{Instance, Plan};

const BOUND_SHARE: f64 = 0.05;
const TOO_LARGE: &str = "The instance is too large for this method and this limit. Use auto.";

/// Offers the simple rule's plan and a bound. False if nothing is left to do.
fn begin(instance: &Instance, search: &mut Search<Plan>) -> bool {
    if start(instance, search) {
        bound::raise(instance, BOUND_SHARE, search);
    }
    !search.is_over()
}

/// The most variables of an LP that there is time to set up.
fn affordable_variables(search: &Search<Plan>) -> usize {
    let sizes = [200_000, 50_000, 10_000, 2_000];
    sizes
        .into_iter()
        .find(|&size| search.budget.has_room_for(2 * bound::STEPS_PER_VARIABLE * size as u64))
        .unwrap_or(500)
}
