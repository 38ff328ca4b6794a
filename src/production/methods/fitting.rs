//! A first plan at any size where plain MRP does not fit: item by item, what a period has no room
//! for is made earlier, or later if it may be late.

use super::plant::Plant;
use super::residual_capacity::residual_capacity;
use crate::production::Plan;
use std::collections::HashSet;

struct Shop<'a> {
    plant: &'a Plant<'a>,
    /// By resource and period, with all the overtime that is allowed.
    room: Vec<Vec<f64>>,
    /// Families with the periods in which they are set up.
    running: HashSet<(usize, usize)>,
}

/// It may break a limit.
pub fn plan(plant: &Plant) -> Plan {
    let mut shop = Shop { plant, room: residual_capacity(plant.instance), running: HashSet::new() };
    for (room, resource) in shop.room.iter_mut().zip(&plant.instance.resources) {
        room.iter_mut().for_each(|time| *time += resource.most_overtime);
    }
    plant.plan_of(&plant.explode(|at, needs, lots| {
        let (item, mut open) = (&plant.instance.items[at], 0.0);
        for (period, need) in needs.iter().enumerate().take(plant.periods - item.lead_time) {
            open += need;
            let may_wait = item.parents.is_empty()
                && item.most_late_share.is_none()
                && plant.instance.may_be_late(item, period + item.lead_time);
            for slot in (if may_wait { period } else { 0 }..=period)
                .rev()
                .flat_map(|period| plant.slots_in(at, period))
            {
                if open <= 1e-12 * plant.usual_need[at] {
                    break;
                }
                if plant.excluded_by(slot).all(|other| lots[other] == 0.0) {
                    open -= shop.enlarge(slot, &mut lots[slot], open);
                }
            }
        }
    }))
}

impl Shop<'_> {
    /// By as much of this as fits, in an allowed size. Returns what it added.
    fn enlarge(&mut self, slot: usize, lot: &mut f64, wanted: f64) -> f64 {
        let (plant, period, setups) =
            (self.plant, slot % self.plant.periods, f64::from(*lot == 0.0));
        let (route, item) = (plant.route_at(slot), plant.item_at(slot));
        let family = route.family().filter(|&family| !self.running.contains(&(family, period)));
        let family_time = family.map_or(0.0, |family| plant.instance.families[family].setup_time);
        // Each resource with its unit time, and the time that it takes before the first unit.
        let holds = || {
            route.holds().enumerate().map(|(at, hold)| {
                (
                    hold.resource,
                    hold.unit_time,
                    setups * hold.setup_time + f64::from(at == 0) * family_time,
                )
            })
        };
        let fits = holds()
            .map(|(resource, unit_time, setup)| (self.room[resource][period] - setup) / unit_time)
            .fold(f64::INFINITY, f64::min);
        let size = item
            .sizes
            .rounded_up(*lot + wanted)
            .min(item.sizes.rounded_down(plant.slots[slot].most.min(*lot + fits)));
        if !plant.slots[slot].is_free() || size <= *lot || size < item.sizes.least {
            return 0.0;
        }
        holds().for_each(|(resource, unit_time, setup)| {
            self.room[resource][period] -= setup + unit_time * (size - *lot)
        });
        self.running.extend(family.map(|family| (family, period)));
        size - std::mem::replace(lot, size)
    }
}
