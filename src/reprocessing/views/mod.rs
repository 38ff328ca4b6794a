//! What a sterile services manager sees of a plan.

mod lists;
mod stock;
mod washers;

use super::instance::Packing;
use super::ledger::Ledger;
use super::{Instance, Plan};
use crate::kind::Usage;
use crate::report::{Choices, View};

pub(super) fn views(instance: &Instance, plan: &Plan, choices: &Choices) -> Vec<View> {
    let ledger = Ledger::new(instance, plan);
    vec![
        washers::schedule(instance, &ledger),
        stock::stores(instance, &ledger),
        stock::device(instance, &ledger, choices),
        lists::wash_and_pack(instance, plan, &ledger, choices),
        lists::purchases(instance, &ledger),
    ]
}

pub(super) fn usage(instance: &Instance, plan: &Plan) -> Vec<Usage> {
    let (ledger, periods) = (Ledger::new(instance, plan), instance.periods.len());
    let usage = |name: &str, used: Vec<f64>, capacity: Vec<f64>, stated_in| Usage {
        name: name.to_owned(),
        used,
        capacity,
        stated_in,
        stated_for: None,
    };
    let store = |name: &str, packing: Packing, setting: &'static str| {
        usage(
            name,
            ledger.stored(instance, packing),
            instance.stores[packing as usize].by_period.clone(),
            ("settings", setting),
        )
    };
    let busy = (0..periods).map(|period| ledger.washer_time(instance, period)).collect();
    vec![
        usage("Washer time", busy, instance.washer_time.clone(), ("periods", "washer_time")),
        store("Protected store", Packing::Protected, "protected_capacity"),
        store("Unprotected store", Packing::Unprotected, "unprotected_capacity"),
    ]
}
