//! What a planner sees of the stocks and orders of a plan of any kind.

mod ageing;
mod orders;
mod stock;
mod structure;

pub use ageing::stock_by_age;
pub use orders::{choose_periods, purchases, releases};
pub use stock::{record, stock};
pub use structure::{graph, pegging};

use super::model::{Factory, Resource};
use crate::kind::Usage;
use crate::report::format::labelled;

/// Whether an order is more than a lot that is in stock at once, so that MRP's lists say something.
pub fn has_orders(factory: &Factory) -> bool {
    factory.has_levels()
        || factory
            .items
            .iter()
            .any(|it| it.lead_time > 0 || it.supplier.is_some() || it.good_share < 1.0)
}

/// `used` is its time by period.
pub fn usage(resource: &Resource, used: Vec<f64>) -> Usage {
    Usage {
        name: labelled("Resource", &resource.name),
        used,
        capacity: resource.capacity.clone(),
        stated_in: ("capacity", "time"),
        stated_for: Some(("resource", resource.name.clone())),
    }
}
