//! Where demand may be late, a plan that lacks components or time can simply make less.

use super::Plant;
use crate::engine::Search;
use crate::factory::rotation::Rotation;
use crate::production::Plan;
use crate::production::methods::residual_capacity::residual_capacity;

impl Plant<'_> {
    /// Offers the plan, or if that fails what is left of it once it is trimmed. Returns the cost of
    /// the plan itself if it passes.
    pub fn offer_or_trim(&self, plan: &Plan, search: &mut Search<Plan>) -> Option<f64> {
        let cost = search.offer(plan.clone());
        if cost.is_none() && self.instance.items.iter().any(|item| item.backlog_cost.is_some()) {
            search.offer(self.plan_of(&self.trimmed(self.quantities_in(plan))));
            search.budget.spend(100 * self.size() as u64);
        }
        cost
    }

    /// Period by period, each lot shrinks to the components and the time that are left for it.
    fn trimmed(&self, mut lots: Vec<f64>) -> Vec<f64> {
        let (instance, items, free) =
            (self.instance, &self.instance.items, residual_capacity(self.instance));
        let mut rotations: Vec<_> = items.iter().map(Rotation::cautious).collect();
        let mut stocks: Vec<f64> = items.iter().map(|item| item.initial_stock).collect();
        for period in 0..self.periods {
            let room = free
                .iter()
                .zip(&instance.resources)
                .map(|(free, resource)| free[period] + resource.most_overtime);
            let mut left = Left {
                stocks,
                used: vec![0.0; items.len()],
                room: room.collect(),
                running: vec![false; instance.families.len()],
            };
            for &at in instance.parents_first.iter().rev() {
                self.slots_in(at, period)
                    .for_each(|slot| lots[slot] = left.take(self, slot, lots[slot]));
                left.stocks[at] += self.arriving(at, period, &lots) + items[at].receipts[period];
            }
            let closing = |(at, rotation): (usize, &mut Option<Rotation>)| match rotation {
                None => left.stocks[at] - left.used[at] - items[at].demand[period],
                Some(rotation) => {
                    rotation.open(period, self.arriving(at, period, &lots), left.used[at]);
                    rotation.close().on_hand
                }
            };
            stocks = rotations.iter_mut().enumerate().map(closing).collect();
        }
        lots
    }
}

/// In one period.
struct Left {
    /// By item: what has arrived, and what of it lots have taken.
    stocks: Vec<f64>,
    used: Vec<f64>,
    /// By resource.
    room: Vec<f64>,
    /// By family.
    running: Vec<bool>,
}

impl Left {
    /// Returns how much of the lot can be made.
    fn take(&mut self, plant: &Plant, slot: usize, mut lot: f64) -> f64 {
        let (item, Some(operation)) =
            (plant.item_at(slot), plant.route_at(slot).operation.filter(|_| lot > 0.0))
        else {
            return lot;
        };
        if let Some(family) =
            operation.family.filter(|&family| !std::mem::replace(&mut self.running[family], true))
        {
            self.room[operation.resource] -= plant.instance.families[family].setup_time;
        }
        if plant.slots[slot].is_free() {
            let by_parts = item.components.iter().map(|link| {
                (self.stocks[link.item] - self.used[link.item] - link.fixed) / link.quantity
            });
            let by_time = operation
                .holds()
                .map(|hold| (self.room[hold.resource] - hold.setup_time) / hold.unit_time);
            lot = item.sizes.rounded_down(by_parts.chain(by_time).fold(lot, f64::min));
            if lot <= 0.0 || lot < item.sizes.least {
                return 0.0;
            }
            operation.holds().for_each(|hold| {
                self.room[hold.resource] -= hold.setup_time + hold.unit_time * lot
            });
        }
        item.components.iter().for_each(|link| self.used[link.item] += link.units_for(lot));
        lot
    }
}
