//! Resources that are interchangeable, and what their changeovers allow a model to leave out.

use crate::sequencing::Instance;
use crate::sequencing::instance::{Changeover, Machine};

/// Groups of resources that differ in nothing but their initial setups.
pub fn identical(instance: &Instance) -> Vec<Vec<usize>> {
    let (mut pools, is_each_apart) =
        (Vec::<Vec<usize>>::new(), instance.has_pins() || !instance.is_plain());
    for (at, resource) in instance.machines.iter().enumerate() {
        match pools.iter_mut().find(|pool| {
            !is_each_apart && are_alike(instance, &instance.machines[pool[0]], resource)
        }) {
            Some(pool) => pool.push(at),
            None => pools.push(vec![at]),
        }
    }
    pools
}

fn are_alike(instance: &Instance, one: &Machine, other: &Machine) -> bool {
    let facts = |&at: &usize| {
        let it = &instance.operations[at];
        (it.good, it.unit_time, it.unit_cost, it.min_run, it.setup)
    };
    let is_plain =
        |it: &Machine| it.maintenance.is_none() && !it.idle_loses_setup && it.carries_setups;
    is_plain(one)
        && is_plain(other)
        && one.operations.iter().map(facts).eq(other.operations.iter().map(facts))
        && (&one.capacity, &one.changeovers, one.idle_cost)
            == (&other.capacity, &other.changeovers, other.idle_cost)
}

pub fn may_lose_setup(resource: &Machine) -> bool {
    resource.idle_loses_setup || resource.maintenance.is_some_and(|it| !it.keeps_setup)
}

/// Every changeover into an operation, with the operation that it leaves.
pub fn ways_into(
    instance: &Instance,
    to: usize,
) -> impl Iterator<Item = (Option<usize>, Changeover)> {
    let others = instance.machines[instance.operations[to].resource]
        .operations
        .iter()
        .filter(move |&&it| it != to);
    others.map(|&it| Some(it)).chain([None]).map(move |from| (from, instance.changeover(from, to)))
}

/// Whether a changeover can cost less than the idle time that it fills.
pub fn changing_may_pay(instance: &Instance, resource: &Machine) -> bool {
    resource.idle_cost > 0.0
        && resource
            .operations
            .iter()
            .flat_map(|&to| ways_into(instance, to))
            .any(|(_, it)| it.cost < resource.idle_cost * it.time)
}

/// Whether no way round by a third item is shorter or cheaper.
pub fn is_direct_best(instance: &Instance, resource: &Machine) -> bool {
    const MOST_CHECKED: usize = 100;
    let figures = |it: Changeover| [it.time, it.cost - resource.idle_cost * it.time];
    let is_best = |to: usize| {
        ways_into(instance, to).all(|(from, direct)| {
            resource.operations.iter().filter(|&&by| by != to && Some(by) != from).all(|&by| {
                let [direct, first, second] =
                    [direct, instance.changeover(from, by), instance.changeover(Some(by), to)]
                        .map(figures);
                (0..2).all(|at| direct[at] <= first[at] + second[at])
            })
        })
    };
    !resource.has_matrix()
        || (resource.operations.len() <= MOST_CHECKED
            && resource.operations.iter().all(|&to| is_best(to)))
}
