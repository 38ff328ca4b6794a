//! The rule that pins and freezes are kept.

use super::{Place, quantities};
use crate::production::{Instance, Plan};
use crate::report::Verdict;
use std::collections::BTreeMap;

pub(super) fn check(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    // The quantity made and the quantity pinned.
    let mut lots = BTreeMap::new();
    for (item, own) in instance.items.iter().enumerate() {
        let made =
            own.pins.iter().map(|(&(period, resource), &pinned)| (period, Some(resource), pinned));
        let bought = own
            .supplier
            .iter()
            .flat_map(|supplier| &supplier.pins)
            .map(|(&period, &pinned)| (period, None, pinned));
        lots.extend(
            made.chain(bought).map(|(period, resource, pinned)| {
                (Place { period, item, resource }, (0.0, pinned))
            }),
        );
    }
    for (place, quantity) in quantities(plan) {
        if instance.frozen[place.period] || lots.contains_key(&place) {
            lots.entry(place).or_default().0 += quantity;
        }
    }
    for (place, (made, pinned)) in lots {
        if verdict.is_beyond((made - pinned).abs(), pinned) {
            let wording = if place.resource.is_some() {
                "{actual} made, {limit} pinned"
            } else {
                "{actual} bought, {limit} pinned"
            };
            verdict.reject("pin", place.name(instance), wording, (made, pinned));
        }
    }
}
