//! What a sterile services manager sees of a plan.

mod lists;
mod stock;
mod washers;

use super::ledger::Ledger;
use super::{Instance, Plan};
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
