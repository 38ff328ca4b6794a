//! The rule that pins and freezes are kept.

use crate::factory::model::{Factory, Order};
use crate::report::Verdict;
use std::collections::BTreeMap;

pub(super) fn check(factory: &Factory, orders: &[Order], verdict: &mut Verdict) {
    // By period, item and resource: the quantity made and the quantity pinned.
    let pinned =
        factory.pinned_orders().map(|it| ((it.period, it.item, it.resource), (0.0, it.quantity)));
    let mut lots: BTreeMap<_, _> = pinned.collect();
    for order in orders {
        let key = (order.period, order.item, order.resource);
        if factory.frozen[order.period] || lots.contains_key(&key) {
            lots.entry(key).or_default().0 += order.quantity;
        }
    }
    for ((period, item, resource), (quantity, pinned)) in lots {
        if verdict.is_beyond((quantity - pinned).abs(), pinned) {
            let wording = match resource {
                Some(_) => "{actual} made, {limit} pinned",
                None => "{actual} bought, {limit} pinned",
            };
            let place = Order { item, resource, period, quantity }.place(factory);
            verdict.reject("pin", place, wording, (quantity, pinned));
        }
    }
}
