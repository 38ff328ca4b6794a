//! The checker: every rule of a production plan, and its cost.

mod ageing;
mod capacity;
mod lots;
mod pins;
mod stock;

use super::ledger::Ledger;
use super::{Instance, Plan};
use crate::report::Verdict;

pub(super) fn check(instance: &Instance, plan: &Plan) -> Verdict {
    let ledger = Ledger::new(instance, plan);
    let mut verdict = Verdict { time_unit: Some(instance.time_unit), ..Verdict::default() };
    lots::check(instance, plan, &ledger, &mut verdict);
    stock::check(instance, &ledger, &mut verdict);
    ageing::check(instance, plan, &ledger, &mut verdict);
    capacity::check(instance, plan, &ledger, &mut verdict);
    pins::check(instance, plan, &mut verdict);
    // Pins may be the rounded figures of another plan, which no method can mend.
    verdict.uses_tolerance &= !instance.has_pins();
    verdict
}

/// A lot, or without a resource a purchase.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    period: usize,
    item: usize,
    resource: Option<usize>,
}

impl Place {
    fn name(self, instance: &Instance) -> String {
        let (item, period) = (&instance.items[self.item].name, &instance.periods[self.period]);
        match self.resource {
            Some(resource) => {
                format!("{item} on {} in period {period}", instance.resources[resource].name)
            }
            None => format!("the purchase of {item} in period {period}"),
        }
    }
}

fn quantities(plan: &Plan) -> impl Iterator<Item = (Place, f64)> {
    plan.orders().map(|order| {
        (Place { period: order.period, item: order.item, resource: order.resource }, order.quantity)
    })
}
