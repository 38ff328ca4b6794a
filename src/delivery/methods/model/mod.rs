//! The linear models, in parts: the plant and the stocks, the routes, and the lines' slots.

pub mod legs;
mod lots;
pub mod relaxed;
pub mod rounds;
pub mod slots;
mod supply;
pub mod visits;

use crate::delivery::Instance;
use crate::engine::linear::{LinearModel, Variable};

/// Of places by items by periods, by which the size of a model goes. Production's rows count as
/// several stocks each.
pub fn stock_count(instance: &Instance) -> usize {
    let (places, periods) = (instance.places.len(), instance.periods.len());
    if instance.is_plain {
        return places * instance.items.len() * periods;
    }
    let ages = instance.factory.items.iter().filter_map(|it| it.ageing.as_ref());
    let ages: usize = ages.map(|it| it.ages.len().min(periods)).sum();
    let plant = instance.items.len() + instance.operations.len() + ages;
    (places * instance.delivered_items().len() + 2 * plant) * periods
}

/// A pin that the range cannot hold gets a row that nothing satisfies.
fn pin(model: &mut LinearModel, variable: Variable, value: f64, is_whole: bool) {
    if is_whole && value.fract() != 0.0 {
        model.equal("pin", [(variable, 1.0)], value);
    }
    model.fix(variable, if is_whole { value.floor() } else { value });
}
