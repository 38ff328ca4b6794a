//! What a production planner sees of a plan.

mod comparison;
mod families;
mod grids;
mod load;
mod lots;
mod overruns;
mod schedule;
mod stages;

pub(super) use load::{plain_mrp, usage};

use super::loading::Loading;
use super::{Instance, Plan};
use crate::factory::ledger::Ledger;
use crate::factory::views as shared;
use crate::report::{Choices, View};

pub(super) fn views(instance: &Instance, plan: &Plan, choices: &Choices) -> Vec<View> {
    all(instance, plan, true, choices)
}

/// For a kind that plans more than the plant. It has a schedule and a view of the stock of its own,
/// and other plans of the plant alone would be no comparison.
pub(crate) fn of_the_plant(instance: &Instance, plan: &Plan, choices: &Choices) -> Vec<View> {
    all(instance, plan, false, choices)
}

fn all(instance: &Instance, plan: &Plan, is_alone: bool, choices: &Choices) -> Vec<View> {
    let (releases, has_levels) = (plan.releases(), instance.has_levels());
    let (ledger, has_orders) = (Ledger::new(instance, &releases), shared::has_orders(instance));
    let loading = Loading::new(instance, plan, &ledger);
    // Other purchases need no second list.
    let lists_purchases = instance.items.iter().any(|item| {
        item.supplier.is_some() && (item.ageing.is_some() || !item.operations.is_empty())
    });
    let (has_ageing, has_spread) = (instance.has_ageing(), instance.has_setup_spread());
    let views = [
        is_alone.then(|| schedule::schedule(instance, plan, choices)),
        (!instance.families.is_empty())
            .then(|| families::schedule(instance, plan, &loading, choices)),
        (!instance.stages.is_empty()).then(|| stages::loading(instance, plan, &loading, choices)),
        lists_purchases.then(|| shared::purchases(instance, &releases.orders, choices)),
        has_ageing.then(|| shared::stock_by_age(instance, &ledger, choices)),
        (is_alone && has_ageing).then(|| comparison::blind_to_ageing(instance, plan)),
        has_spread.then(|| overruns::overruns(instance, &loading, choices)),
        (is_alone && has_spread).then(|| comparison::on_mean_setups(instance, plan)),
        Some(load::load(instance, &loading, choices)),
        (is_alone && has_levels).then(|| plain_mrp(instance, choices)).flatten(),
        has_levels.then(|| shared::graph(instance, &ledger, choices)),
        is_alone.then(|| shared::stock(instance, &ledger, None, choices)),
        has_orders.then(|| shared::record(instance, &ledger, choices)),
        has_levels.then(|| shared::pegging(instance, &releases, choices)),
        Some(lots::lot_list(instance, plan, &loading, choices)),
        has_orders.then(|| shared::releases(instance, &releases.orders, choices)),
    ];
    views.into_iter().flatten().collect()
}
