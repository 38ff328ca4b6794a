//! The cheapest lots for an item whose backlog a pinned lot can clear. Wagner and Whitin's
//! recursion does not hold there, but a cheapest plan still only ever brings the amount made so far
//! to a level at which some period is balanced.

use crate::engine::wagner_whitin::LotOption;
use crate::factory::model::Item;

/// From 0 upwards.
pub(super) fn levels(balanced_at: &[f64]) -> Vec<f64> {
    let mut levels = [&[0.0], balanced_at].concat();
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    levels
}

/// Of one period's stock or backlog.
pub(super) fn stock_cost(item: &Item, surplus: f64) -> f64 {
    surplus * if surplus < 0.0 { -item.backlog_cost.unwrap_or(0.0) } else { item.holding_cost }
}

/// The least cost, with each lot written to `quantities` at its slot's number. Infinite if the
/// last period cannot be balanced.
pub(super) fn cheapest(
    item: &Item,
    balanced_at: &[f64],
    slots: &[LotOption],
    quantities: &mut [f64],
) -> f64 {
    let levels = levels(balanced_at);
    let mut costs = vec![f64::INFINITY; levels.len()];
    costs[0] = 0.0;
    // By slot and level: the level before the slot.
    let mut before = Vec::with_capacity(slots.len() * levels.len());
    let mut open = slots.iter().peekable();
    for (period, balance) in balanced_at.iter().enumerate() {
        while let Some(slot) = open.next_if(|slot| slot.period == period) {
            let mut best_start = (f64::INFINITY, 0);
            for (at, (cost, level)) in costs.iter_mut().zip(&levels).enumerate() {
                let (without_lot, with_lot) =
                    (*cost, best_start.0 + slot.setup_cost + slot.unit_cost * level);
                before.push(if with_lot < without_lot { best_start.1 } else { at });
                *cost = without_lot.min(with_lot);
                if without_lot - slot.unit_cost * level < best_start.0 {
                    best_start = (without_lot - slot.unit_cost * level, at);
                }
            }
        }
        costs
            .iter_mut()
            .zip(&levels)
            .for_each(|(cost, level)| *cost += stock_cost(item, level - balance));
    }
    let ends = (0..levels.len()).filter(|&at| levels[at] >= balanced_at[balanced_at.len() - 1]);
    let end = ends.min_by(|&a, &b| costs[a].total_cmp(&costs[b])).unwrap_or(0);
    slots.iter().zip(before.chunks(levels.len())).rfold(end, |at, (slot, before)| {
        quantities[slot.id] = levels[at] - levels[before[at]];
        before[at]
    });
    costs[end]
}
