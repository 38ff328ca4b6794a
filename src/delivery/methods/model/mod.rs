//! The linear models, in parts: the plant and the stocks, the routes, and the lines' slots.

pub mod legs;
pub mod relaxed;
pub mod rounds;
pub mod slots;
mod supply;
pub mod visits;

use crate::engine::linear::{LinearModel, Variable};

/// A pin that the range cannot hold gets a row that nothing satisfies.
fn pin(model: &mut LinearModel, variable: Variable, value: f64, is_whole: bool) {
    if is_whole && value.fract() != 0.0 {
        model.equal("pin", [(variable, 1.0)], value);
    }
    model.fix(variable, if is_whole { value.floor() } else { value });
}
