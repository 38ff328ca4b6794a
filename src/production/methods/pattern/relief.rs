//! Ends an overload that no few setups can. Where every earlier period is full too, units must move
//! through a long chain of new lots, and an LP finds that chain at once.

use super::{Change, Costing};
use crate::engine::Search;
use crate::engine::simplex::LpEnd;
use crate::production::Plan;

const MOST_ROUNDS: usize = 4;
/// Of the budget. With less before the deadline, a round might end unsolved and lose the LP.
const ROUND_SHARE: f64 = 0.09;

impl Costing<'_> {
    /// Adds setups for as long as that pays. False if the budget runs out.
    pub fn relieve(&mut self, search: &mut Search<Plan>) -> bool {
        for _ in 0..MOST_ROUNDS {
            if self.penalty_cost() < self.cost_per_lot()
                || search.after(ROUND_SHARE) > self.deadline
            {
                break;
            }
            let (before, cost) = (self.pattern.clone(), self.cost());
            let Some(changes) = self.wanted_setups(search) else { return false };
            let mut pattern = before.clone();
            changes.into_iter().for_each(|change| _ = pattern.exchange(change));
            if !self.go_to(&pattern, search) {
                return false;
            }
            self.close_idle_setups(search);
            if self.cost() >= cost {
                return self.go_to(&before, search);
            }
        }
        true
    }

    /// Those that the LP uses if every lot may be made, with its setup cost spread over a period's
    /// need. The LP must be solved again afterwards.
    fn wanted_setups(&mut self, search: &mut Search<Plan>) -> Option<Vec<Change>> {
        let plant = self.plant;
        let is_shut = |&slot: &usize| {
            let is_split = plant.excluded_by(slot).next().is_none();
            plant.slots[slot].is_free() && !self.pattern.open[slot] && is_split
        };
        let shut: Vec<usize> = (0..plant.slots.len()).filter(is_shut).collect();
        let (lot_cost, slots) = (self.cost_per_lot(), &self.model.slots);
        let costs = |share: f64| {
            shut.iter().map(move |&at| {
                let (slot, need) = (plant.slots[at], plant.usual_need[plant.route_at(at).item]);
                (slots[at].lot, slot.unit_cost + share * (slot.setup_cost + 0.1 * lot_cost) / need)
            })
        };
        self.lp.set_costs(costs(1.0));
        shut.iter().for_each(|&at| self.lp.set_bounds(slots[at].lot, 0.0, plant.slots[at].most));
        let end = self.lp.solve_until(f64::INFINITY, self.deadline, search);
        let mut changes = Vec::new();
        for &slot in shut.iter().filter(|&&slot| self.lot(slot) > 0.0) {
            if let Some(track) = self.tracks.of_route[slot / plant.periods] {
                self.setups().switch(track, slot % plant.periods, true, &mut changes);
            }
        }
        shut.iter().for_each(|&at| self.lp.fix(slots[at].lot, 0.0));
        self.lp.set_costs(costs(0.0));
        (end == LpEnd::Optimal).then_some(changes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::factory::draft::{cells, numbered};
    use crate::kind::search_alone;
    use crate::production::Draft;
    use crate::production::brute_force::instance_of;
    use crate::production::methods::plain_mrp;
    use crate::production::methods::plant::Plant;
    use crate::production::schema::{ITEMS, OPERATIONS, RESOURCES};

    #[test]
    fn overtime_that_takes_a_lot_on_each_level_is_ended() {
        let mut draft = Draft::with_numbered_periods(2);
        for name in (0..5).map(numbered) {
            draft.add(&RESOURCES, cells! { resource: &name, overtime_cost: 1_000.0 });
            draft.add_capacity(&name, [10.0, 10.0]);
            draft.add(&ITEMS, cells! { item: &name, holding_cost: 1.0 });
            draft.add(
                &OPERATIONS,
                cells! { item: &name, resource: &name, unit_time: 1.0, setup_cost: 50.0 },
            );
        }
        (0..4).for_each(|at| draft.add_link(&numbered(at), &numbered(at + 1), 1.0, None));
        draft.add_demand(&numbered(0), [0.0, 12.0]);
        let instance = instance_of(&draft.into_book(), 0);
        let plant = Plant::new(&instance);
        search_alone(&instance, 1_000, |search| {
            let mut costing = Costing::new(&plant, &plain_mrp(&instance), 1.0, search).unwrap();
            assert_eq!(costing.cost().round(), 10_250.0);
            assert!(costing.relieve(search));
            // Ten setups, and two units of the end item are held.
            assert_eq!(costing.cost().round(), 502.0);
        });
    }
}
