//! The usual sizes of things in a problem, by which its rows are compared.

use super::problem::Problem;

pub(super) struct Scales {
    /// By item: what an average period needs, or 1 if nothing.
    pub needs: Vec<f64>,
    /// By resource: the time that an average period takes with a lot of each item, or 1 if none.
    pub loads: Vec<f64>,
    /// Of keeping a period's need of each item throughout, beyond what its components cost to keep.
    pub holding_cost: f64,
}

impl Scales {
    pub fn new(problem: &Problem) -> Self {
        let or_one = |size: f64| if size > 0.0 { size } else { 1.0 };
        let holding = |item: usize| problem.items[item].holding_costs.iter().sum::<f64>();
        let (mut needs, mut holding_cost) = (vec![0.0; problem.items.len()], 0.0);
        for &at in &problem.parents_first {
            let item = &problem.items[at];
            let required = item.requirements.iter().sum::<f64>() / problem.periods as f64;
            let need = (required + needs[at]) / item.good_share;
            let mut added = item.good_share * holding(at);
            for link in problem.components_of(at) {
                needs[link.item] += link.quantity * need;
                added -= link.quantity * holding(link.item);
            }
            needs[at] = or_one(need);
            holding_cost += added.abs() * needs[at];
        }
        let mut loads = vec![0.0; problem.resources.len()];
        for route in &problem.routes {
            for hold in &route.holds {
                loads[hold.resource] += hold.setup_time + hold.unit_time * needs[route.item];
            }
        }
        Self { needs, loads: loads.into_iter().map(or_one).collect(), holding_cost }
    }
}
