//! Lots in multiples. They are rounded one at a time, and the LP makes up for each.

use super::{Change, Costing, MOST_PIVOTS};
use crate::engine::Search;
use crate::engine::simplex::LpEnd;
use crate::production::Plan;
use crate::production::methods::plant::Plant;

/// Of a period's need. Rounding to a smaller multiple hardly changes which pattern is best.
const COARSE_SHARE: f64 = 0.15;

pub(super) fn coarse_items(plant: &Plant) -> Vec<bool> {
    plant
        .instance
        .items
        .iter()
        .zip(&plant.usual_need)
        .map(|(item, need)| item.sizes.multiple > COARSE_SHARE * need)
        .collect()
}

/// By slot, the plan's lots in coarse multiples, and those of nothing that only leave a setup behind.
/// Empty if there can be neither.
pub(super) fn held_in(plant: &Plant, plan: &Plan) -> Vec<Option<f64>> {
    let has_multiples = plant.instance.items.iter().any(|item| item.sizes.multiple > 0.0);
    if !has_multiples && !(0..plant.routes.len()).any(|route| may_prepare(plant, route)) {
        return Vec::new();
    }
    let (is_coarse, used) = (coarse_items(plant), plant.slots_used(plan));
    let held = |(slot, quantity): (usize, f64)| match quantity > 0.0 {
        true => is_coarse[plant.route_at(slot).item].then(|| quantity.min(plant.slots[slot].most)),
        false => (used[slot] && may_prepare(plant, slot / plant.periods)).then_some(0.0),
    };
    plant.quantities_in(plan).into_iter().enumerate().map(held).collect()
}

/// Whether a setup for the next period must be held at 0, since it would else make a minimum lot.
pub(super) fn may_prepare(plant: &Plant, route: usize) -> bool {
    plant.carries(route) && plant.instance.items[plant.routes[route].item].sizes.least > 0.0
}

impl Costing<'_> {
    pub(super) fn hold_coarse_lots(&mut self, search: &mut Search<Plan>) -> bool {
        let coarse: Vec<usize> = self
            .plant
            .instance
            .parents_first
            .iter()
            .copied()
            .filter(|&at| self.is_coarse[at])
            .collect();
        self.round(&coarse, f64::INFINITY, search)
    }

    /// Frees the held lots of the items that the changes touch, and of all that go into them.
    /// Returns those items, parents first.
    pub(super) fn release_coarse_lots(&mut self, changes: &[Change]) -> Vec<usize> {
        if self.pattern.held.is_empty() || !self.is_coarse.contains(&true) {
            return Vec::new();
        }
        let (plant, mut is_touched, mut kept) =
            (self.plant, vec![false; self.is_coarse.len()], Vec::new());
        for &change in changes {
            if let Change::Open(slot, _) | Change::Hold(slot, _) = change {
                is_touched[plant.route_at(slot).item] = true;
                kept.extend(matches!(change, Change::Hold(_, Some(_))).then_some(slot));
            }
        }
        let mut released = Vec::new();
        for &at in &plant.instance.parents_first {
            if is_touched[at] {
                plant.instance.items[at]
                    .components
                    .iter()
                    .for_each(|link| is_touched[link.item] = true);
                released.extend(self.is_coarse[at].then_some(at));
            }
        }
        let slots = released.iter().flat_map(|&at| plant.slots_of(at));
        let changes: Vec<Change> = slots
            .filter(|slot| self.pattern.held[*slot].is_some() && !kept.contains(slot))
            .map(|slot| Change::Hold(slot, None))
            .collect();
        self.apply(&changes);
        self.lp.count_steps(2 * is_touched.len() as u64);
        released
    }

    /// Holds every lot of the items at a multiple. False if the cost passes `limit` on the way.
    pub(super) fn round(&mut self, items: &[usize], limit: f64, search: &mut Search<Plan>) -> bool {
        let plant = self.plant;
        let slots = || {
            items.iter().flat_map(|&at| {
                (0..plant.periods).flat_map(move |period| plant.slots_in(at, period))
            })
        };
        let is_loose = |costing: &Self, slot: usize| {
            plant.slots[slot].is_free()
                && costing.pattern.open[slot]
                && costing.pattern.held[slot].is_none()
        };
        // Lots that are whole already stay free for as long as others are rounded.
        let mut has_rounded = true;
        while std::mem::take(&mut has_rounded) {
            for slot in slots() {
                let batches = self.quantity(slot) / plant.item_at(slot).sizes.multiple;
                if is_loose(self, slot) && (batches - batches.round()).abs() > 1e-7 {
                    has_rounded = true;
                    search.budget.spend(self.lp.take_steps());
                    if !self.round_lot(slot, limit)
                        || (limit.is_infinite() && search.is_past(self.deadline))
                    {
                        return false;
                    }
                }
            }
            self.lp.count_steps(6 * (items.len() * plant.periods) as u64);
        }
        let hold = |slot: usize| Change::Hold(slot, Some(self.nearest_multiple(slot)));
        let changes: Vec<Change> = slots().filter(|&slot| is_loose(self, slot)).map(hold).collect();
        self.apply(&changes);
        changes.is_empty() || self.lp.solve(limit, MOST_PIVOTS) == LpEnd::Optimal
    }

    fn nearest_multiple(&self, slot: usize) -> f64 {
        let item = self.plant.item_at(slot);
        item.sizes.rounded_down(self.quantity(slot) + item.sizes.multiple / 2.0)
    }

    /// To the cheaper of the two multiples beside it.
    fn round_lot(&mut self, slot: usize, limit: f64) -> bool {
        let item = self.plant.item_at(slot);
        let lower = item.sizes.rounded_down(self.quantity(slot));
        let mut cost_at = |quantity: f64, limit: f64| {
            self.apply(&[Change::Hold(slot, Some(quantity))]);
            (self.lp.solve(limit, 10 * MOST_PIVOTS) == LpEnd::Optimal).then(|| self.cost())
        };
        let below = cost_at(lower, limit);
        cost_at(lower + item.sizes.multiple, below.unwrap_or(limit)).is_some()
            || (below.is_some() && cost_at(lower, f64::INFINITY).is_some())
    }
}
