//! What ranks before the cost: overruns first, and then the distance from a plan that is to be timed.

use crate::engine::linear::{LinearModel, Terms, scaled};
use crate::engine::mean;
use crate::factory::goals::Yielding;
use crate::sequencing::Instance;
use crate::sequencing::methods::model::overtime::Overtime;
use crate::sequencing::methods::model::stocks::{Made, Stocks};
use std::collections::HashMap;

/// Between two ranks.
const WEIGHT: f64 = 10.0;

pub fn add(
    instance: &Instance,
    linear: &mut LinearModel,
    (made, stocks): (&Made, &Stocks),
    overtime: &Overtime,
) {
    let periods = instance.periods.len();
    let backlog_costs = instance.items.iter().filter_map(|item| item.backlog_cost);
    let per_unit = WEIGHT * backlog_costs.fold(instance.high_price(), f64::max);
    let unit_time = mean(instance.operations.iter().map(|it| it.unit_time)).max(1e-6);
    for &overrun in overtime.overruns.iter().flatten().flatten() {
        linear.set_cost(overrun, WEIGHT * per_unit * periods as f64 / unit_time);
    }
    if instance.planned.is_empty() {
        return;
    }
    let mut planned = HashMap::<_, f64>::new();
    instance.planned.iter().for_each(|it| {
        *planned.entry((it.item, it.resource, it.period)).or_default() += it.quantity
    });
    let lots = instance
        .operations
        .iter()
        .zip(made)
        .map(|(it, lots)| (it.good, Some(it.resource), lots.clone()));
    let bought = stocks
        .orders
        .variables
        .iter()
        .enumerate()
        .filter(|(at, _)| instance.items[*at].supplier.is_some());
    let purchases = bought
        .map(|(at, own)| (at, None, own.bought.iter().map(|it| Vec::from_iter(*it)).collect()));
    for (item, resource, by_period) in lots.chain(purchases) {
        let (mut before, mut most) = (Terms::new(), 0.0);
        for (period, parts) in by_period.iter().enumerate() {
            let quantity = planned.get(&(item, resource, period)).copied().unwrap_or(0.0);
            most += quantity + parts.iter().map(|&it| linear.upper(it)).sum::<f64>();
            let [ahead, behind] =
                ["ahead", "behind"].map(|name| linear.add_continuous(name, per_unit, most));
            let terms = scaled(parts, 1.0).chain(before).chain([(ahead, -1.0), (behind, 1.0)]);
            linear.equal("planned", terms, quantity);
            before = vec![(ahead, 1.0), (behind, -1.0)];
        }
    }
}
