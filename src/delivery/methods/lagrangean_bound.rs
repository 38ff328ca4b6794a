//! Making to stock as the Lagrangean bound sees it. The stocks of all places are one, at the cheapest
//! place's costs, and the routes cost the least that they can. Families and stock limits are left out.

use crate::delivery::Instance;
use crate::factory::model::Hold;
use crate::factory::relaxation::lagrangean::{Item, Problem, Resource, Route, Slot};

/// `fixed_cost` is that of the routes, and of the customers' opening stocks until they are used.
pub fn problem(instance: &Instance, fixed_cost: f64) -> Problem {
    let periods = instance.periods.len();
    let (mut items, mut routes) = (Vec::new(), Vec::new());
    for (at, item) in instance.items.iter().enumerate() {
        let first = routes.len();
        routes.extend(item.operations.iter().map(|&operation| route(instance, operation)));
        items.push(Item { routes: first..routes.len(), ..pooled_stock(instance, at) });
    }
    let resources = instance.resources.iter().map(|resource| Resource {
        capacity: resource.capacity.clone(),
        overtime_costs: vec![0.0; periods],
        max_overtime: 0.0,
        carries_setups: false,
    });
    let mut problem = Problem {
        periods,
        parents_first: (0..items.len()).collect(),
        items,
        routes,
        resources: resources.collect(),
        fixed_cost,
        is_relaxation: true,
    };
    problem.net();
    problem
}

fn route(instance: &Instance, at: usize) -> Route {
    let operation = &instance.operations[at];
    let (resource, unit_time, setup) = (operation.resource, operation.unit_time, operation.setup);
    let slot = |period| Slot {
        setup_cost: setup.cost,
        unit_cost: operation.unit_cost,
        is_open: instance.lot_pin(at, period) != Some(0.0),
    };
    Route {
        item: operation.item,
        components: Vec::new(),
        holds: vec![Hold { resource, unit_time, setup_time: setup.time }],
        is_set_up_at_start: false,
        slots: (0..instance.periods.len()).map(slot).collect(),
    }
}

/// A customer's opening stock serves no other, so only its net needs count.
fn pooled_stock(instance: &Instance, item: usize) -> Item {
    let periods = instance.periods.len();
    let (mut requirements, mut backlog_costs) = (vec![0.0; periods], vec![f64::INFINITY; periods]);
    for customer in instance.customers() {
        let store = &instance.places[customer].stores[item];
        let (mut level, mut lacked) = (store.initial_stock, 0.0);
        for (period, due) in store.demand.iter().enumerate() {
            level -= due;
            let lack = f64::max(-level, 0.0);
            requirements[period] += lack - std::mem::replace(&mut lacked, lack);
            if let Some(cost) = instance.backlog_cost(store, period).filter(|_| lack > 0.0) {
                backlog_costs[period] = backlog_costs[period].min(cost);
            }
        }
    }
    let holding_costs = instance.places.iter().map(|place| place.stores[item].holding_cost);
    Item {
        initial_stock: instance.places[instance.plant].stores[item].initial_stock,
        requirements,
        receipts: vec![0.0; periods],
        holding_costs: vec![holding_costs.fold(f64::INFINITY, f64::min); periods],
        backlog_costs,
        lead_time: 0,
        good_share: 1.0,
        routes: 0..0,
        needs: Vec::new(),
        max_total: 0.0,
    }
}
