//! What a production planner sees of a plan.

mod ageing;
mod comparison;
mod families;
mod grids;
mod load;
mod orders;
mod overruns;
mod schedule;
mod stages;
mod stock;
mod structure;

pub(super) use load::{plain_mrp, usage};

use super::ledger::Ledger;
use super::{Instance, Plan};
use crate::report::{Choices, View};

pub(super) fn views(instance: &Instance, plan: &Plan, choices: &Choices) -> Vec<View> {
    let (ledger, has_levels) = (Ledger::new(instance, plan), instance.has_levels());
    let has_orders = has_levels
        || instance
            .items
            .iter()
            .any(|item| item.lead_time > 0 || item.supplier.is_some() || item.good_share < 1.0);
    let (has_ageing, has_spread) = (instance.has_ageing(), instance.has_setup_spread());
    let views = [
        Some(schedule::schedule(instance, plan, choices)),
        (!instance.families.is_empty())
            .then(|| families::schedule(instance, plan, &ledger, choices)),
        (!instance.stages.is_empty()).then(|| stages::loading(instance, plan, &ledger, choices)),
        orders::purchases(instance, plan, choices),
        has_ageing.then(|| ageing::stock_by_age(instance, &ledger, choices)),
        has_ageing.then(|| comparison::blind_to_ageing(instance, plan)),
        has_spread.then(|| overruns::overruns(instance, &ledger, choices)),
        has_spread.then(|| comparison::on_mean_setups(instance, plan)),
        Some(load::load(instance, &ledger, choices)),
        has_levels.then(|| plain_mrp(instance, choices)).flatten(),
        has_levels.then(|| structure::graph(instance, &ledger, choices)),
        Some(stock::stock(instance, &ledger, choices)),
        has_orders.then(|| stock::record(instance, &ledger, choices)),
        has_levels.then(|| structure::pegging(instance, plan, choices)),
        Some(orders::lot_list(instance, plan, &ledger, choices)),
        has_orders.then(|| orders::releases(instance, plan, choices)),
    ];
    views.into_iter().flatten().collect()
}
