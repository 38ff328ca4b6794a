//! The usual sizes of things in a plant, by which searches set their steps and penalties.

use super::{Plant, Route};
use crate::factory::model::{Cost, Hold, Item};
use crate::production::Instance;

pub(super) fn dearest_lot(plant: &Plant) -> f64 {
    let (instance, mut values, mut dearest) =
        (plant.instance, vec![0.0; plant.routes_of.len()], 1e-6_f64);
    for &at in instance.parents_first.iter().rev() {
        let (item, need) = (&instance.items[at], plant.usual_need[at]);
        let unit_costs = plant.slots_of(at).map(|slot| {
            let overtime = |hold: Hold| {
                instance.cost(Cost::Overtime(hold.resource), 0)
                    * (hold.unit_time + hold.setup_time / need)
            };
            plant.slots[slot].unit_cost
                + plant.slots[slot].setup_cost / need
                + plant.route_at(slot).holds().map(overtime).sum::<f64>()
        });
        let parts: f64 = item.components.iter().map(|link| link.quantity * values[link.item]).sum();
        values[at] = parts + unit_costs.fold(0.0, f64::max);
        dearest = dearest
            .max(need * (values[at] + item.holding_cost.max(item.backlog_cost.unwrap_or(0.0))));
    }
    instance.families.iter().map(|family| family.setup_cost).fold(dearest, f64::max)
}

pub(super) fn added_holding(instance: &Instance) -> Vec<f64> {
    let parts = |item: &Item| {
        item.components
            .iter()
            .map(|link| link.quantity * instance.items[link.item].holding_cost)
            .sum::<f64>()
    };
    instance.items.iter().map(|item| item.good_share * item.holding_cost - parts(item)).collect()
}

impl Plant<'_> {
    /// The time to leave free for setups that overrun, where their own cost is too slow to work out:
    /// the standard deviation with half of all setups.
    pub fn usual_buffer(&self, resource: usize) -> f64 {
        let spread = self.instance.resources[resource].setup_spread;
        let routes = self.routes.iter().filter(|_| spread > 0.0);
        let own = routes
            .flat_map(Route::holds)
            .filter(|hold| hold.resource == resource)
            .map(|hold| hold.setup_time);
        let families = self.instance.families.iter().filter(|family| family.resource == resource);
        (0.5 * spread * own.chain(families.map(|family| family.setup_time)).sum::<f64>()).sqrt()
    }

    /// By resource, the time that an average period takes with a lot of each item, or 1 if none.
    pub fn usual_loads(&self) -> Vec<f64> {
        let mut loads = vec![0.0; self.routes_on.len()];
        for route in &self.routes {
            route.holds().for_each(|hold| {
                loads[hold.resource] +=
                    hold.setup_time + hold.unit_time * self.usual_need[route.item]
            });
        }
        self.instance
            .families
            .iter()
            .for_each(|family| loads[family.resource] += family.setup_time);
        loads.into_iter().map(|load| if load > 0.0 { load } else { 1.0 }).collect()
    }
}
