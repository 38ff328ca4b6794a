//! The plant as the Lagrangean bound sees it.

use super::one_level;
use super::plant::Plant;
use crate::engine::Search;
use crate::factory::relaxation::lagrangean::{Multipliers, Problem};
use crate::production::Plan;

/// Its routes and slots are numbered as the plant's. The needs and the largest lots are the plant's
/// too, since they know of lot sizes and pins.
pub fn multipliers(plant: &Plant) -> Multipliers {
    let mut problem = Problem::new(plant.instance);
    let limits = plant.instance.certain_needs().into_iter().zip(&plant.most_in_all);
    for (item, (needs, &max_total)) in problem.items.iter_mut().zip(limits) {
        item.needs = (0..plant.periods).map(|period| needs.during(period)).collect();
        item.max_total = max_total;
    }
    let slots = problem.routes.iter_mut().flat_map(|route| &mut route.slots);
    slots.zip(&plant.slots).for_each(|(slot, own)| slot.is_open = own.most > 0.0);
    Multipliers::new(problem)
}

/// The bound at the multipliers that a search would start from.
pub fn raise_first_bound(plant: &Plant, search: &mut Search<Plan>) {
    if one_level::applies(plant.instance) {
        one_level::raise_first_bound(plant.instance, search);
    } else {
        multipliers(plant).step(1, search);
    }
}

/// Lots that meet each other's needs, sized level by level at the multipliers.
pub fn exploded_lots(plant: &Plant, multipliers: &mut Multipliers) -> Vec<f64> {
    plant.explode(|item, needs, lots| {
        multipliers.size_lots(item, needs, |slot| plant.slots[slot].is_free(), lots);
    })
}

/// Whether the plant has costs that the bound leaves out, or lots that its needs do not foretell.
pub fn are_weak(plant: &Plant) -> bool {
    let instance = plant.instance;
    plant.may_use_up_components
        || !instance.families.is_empty()
        || instance.has_side_flows()
        || instance.has_ageing()
        || instance.has_setup_spread()
        || instance.resources.iter().any(|resource| resource.carries_setups)
        || instance.items.iter().any(|item| item.backlog_cost.is_some() || item.sizes.least > 0.0)
}
