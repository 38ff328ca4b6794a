//! Sequencing as the Lagrangean bound sees it. A lot pays the shortest and the cheapest changeover
//! into it, unless it is the one whose setup is carried in. Waits, wear and idle time are left out.

use super::model::pools::{may_lose_setup, ways_into};
use crate::factory::relaxation::lagrangean::{Problem, Route};
use crate::sequencing::Instance;
use crate::sequencing::instance::Changeover;

pub fn problem(instance: &Instance) -> Problem {
    let mut problem = Problem::new(instance);
    for route in problem.routes.iter_mut().filter(|route| !route.holds.is_empty()) {
        let mut operations = instance.operations_of[route.item].iter();
        let resource = route.holds[0].resource;
        match operations.find(|&&at| instance.operations[at].resource == resource) {
            Some(&operation) => set_changeover(instance, operation, route),
            None => problem.is_relaxation = false,
        }
    }
    problem
}

fn set_changeover(instance: &Instance, operation: usize, route: &mut Route) {
    let machine = &instance.machines[instance.operations[operation].resource];
    let from_none = instance.operations[operation].setup;
    let listed = if machine.has_matrix() { usize::MAX } else { 0 };
    let ways = ways_into(instance, operation).take(listed).filter(|(from, _)| from.is_some());
    let from_another = ways.map(|(_, way)| way).reduce(least_of);
    let keeps_setups = machine.carries_setups && !may_lose_setup(machine);
    let cheapest = match from_another {
        Some(way) if keeps_setups => way,
        Some(way) => least_of(way, from_none),
        None => from_none,
    };
    // A machine that keeps its setups starts from none only once, in a period to which it has
    // carried nothing. Where that is the cheaper way in, it counts as the carried setup.
    route.is_set_up_at_start = match machine.first_setup {
        Some(first) => first == operation,
        None => least_of(cheapest, from_none) != cheapest,
    };
    route.slots.iter_mut().for_each(|slot| slot.setup_cost = cheapest.cost);
    route.holds.iter_mut().for_each(|hold| hold.setup_time = 0.0);
    route.holds[0].setup_time = cheapest.time;
}

fn least_of(one: Changeover, other: Changeover) -> Changeover {
    Changeover { time: one.time.min(other.time), cost: one.cost.min(other.cost) }
}
