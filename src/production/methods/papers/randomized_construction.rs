//! Lai and others: construct plans from perturbed setup costs, find the best degree of that by
//! bisection, then eliminate lots and search with a tabu list. Each lot stays on the resource that
//! lot-for-lot gives it.

use super::construction::{Product, construct};
use crate::engine::Search;
use crate::production::methods::pattern::Costing;
use crate::production::methods::plant::Plant;
use crate::production::methods::{lagrangean_bound, lot_for_lot, start};
use crate::production::{Instance, Plan};

const RUNS_PER_DEGREE: usize = 20;
const CONSTRUCTION_SHARE: f64 = 0.5;
const PATIENCE: usize = 50;

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    let plant = Plant::new(instance);
    if !start(&plant, search) {
        return;
    }
    lagrangean_bound::raise_first_bound(&plant, search);
    let needs = lot_for_lot::lots(&plant);
    let mut ends = [0, 100].map(|percent| (percent, best_at(&plant, &needs, percent, search)));
    while ends[1].0 - ends[0].0 > 1 && !search.is_past(CONSTRUCTION_SHARE) {
        let (middle, worse) = ((ends[0].0 + ends[1].0) / 2, usize::from(ends[1].1 >= ends[0].1));
        ends[worse] = (middle, best_at(&plant, &needs, middle, search));
    }
    let first = search.best().cloned().unwrap_or_else(|| plant.plan_of(&needs));
    if let Some(mut costing) = Costing::new(&plant, &first, 1.0, search) {
        costing.eliminate_lots(search);
        costing.tabu_search(3 * plant.periods / 5, PATIENCE, search);
    }
}

/// The least true cost of some runs, each with every setup cost off by up to this many percent.
fn best_at(plant: &Plant, needs: &[f64], percent: u32, search: &mut Search<Plan>) -> f64 {
    let (degree, mut best) = (f64::from(percent) / 100.0, f64::INFINITY);
    for _ in 0..if percent == 0 { 1 } else { RUNS_PER_DEGREE } {
        let mut lots = needs.to_vec();
        for (routes, resource) in plant.routes_on.iter().zip(&plant.instance.resources) {
            let product = |&route: &usize| {
                let (operation, item) = (
                    plant.routes[route].operation?,
                    &plant.instance.items[plant.routes[route].item],
                );
                Some(Product {
                    lots: needs[plant.slots_of_route(route)].to_vec(),
                    unit_time: operation.unit_time,
                    setup_time: operation.setup_time,
                    setup_cost: operation.setup_cost
                        * search.random.between(1.0 - degree, 1.0 + degree),
                    holding_cost: item.holding_cost,
                })
            };
            let mut products: Vec<Product> = routes.iter().filter_map(product).collect();
            construct(&mut products, &resource.capacity);
            routes.iter().zip(products).for_each(|(&route, product)| {
                lots[plant.slots_of_route(route)].copy_from_slice(&product.lots)
            });
        }
        search.budget.spend(150 * lots.len() as u64);
        best = best.min(search.offer(plant.plan_of(&lots)).unwrap_or(best));
        if search.is_past(CONSTRUCTION_SHARE) {
            break;
        }
    }
    best
}
