//! The parts of a plant that share no resource, no component and no warehouse.

use super::{Good, Instance, Operation, Resource};
use crate::sequencing::Plan;
use crate::sequencing::plan::{Activity, Purchase, Task};

/// Its plans, costs and bounds add up with the others' to those of the plant.
pub(in crate::sequencing) struct Department {
    pub instance: Instance,
    /// The plant's numbers of its own, in rising order.
    items: Vec<usize>,
    resources: Vec<usize>,
}

impl Instance {
    /// `None` if the plant is all one.
    pub(in crate::sequencing) fn departments(&self) -> Option<Vec<Department>> {
        let mut groups = self.tied_goods();
        if groups.len() < 2 || self.settings.warehouse_capacity.is_finite() {
            return None;
        }
        groups.iter_mut().for_each(|goods| goods.sort_by_key(|&at| at));
        Some(groups.iter().map(|goods| Department::new(self, goods)).collect())
    }

    fn tied_goods(&self) -> Vec<Vec<usize>> {
        let (mut is_reached, mut is_searched) =
            (vec![false; self.goods.len()], vec![false; self.resources.len()]);
        let mut groups = Vec::new();
        for first in self.operations.iter().map(|operation| operation.good) {
            let (mut open, mut group) = (vec![first], Vec::new());
            while let Some(at) = open.pop() {
                if std::mem::replace(&mut is_reached[at], true) {
                    continue;
                }
                let good = &self.goods[at];
                group.push(at);
                open.extend(good.components.iter().chain(&good.parents).map(|link| link.0));
                for resource in good.operations.iter().map(|&it| self.operations[it].resource) {
                    if !std::mem::replace(&mut is_searched[resource], true) {
                        let sharing = &self.resources[resource].operations;
                        open.extend(sharing.iter().map(|&it| self.operations[it].good));
                    }
                }
            }
            groups.extend((!group.is_empty()).then_some(group));
        }
        // What no run touches still has its costs.
        if let Some(first) = groups.first_mut() {
            first.extend((0..self.goods.len()).filter(|&at| !is_reached[at]));
        }
        groups
    }
}

fn place(own: &[usize], in_plant: usize) -> usize {
    own.partition_point(|&other| other < in_plant)
}

impl Department {
    fn new(plant: &Instance, goods: &[usize]) -> Self {
        let has = |good: &usize| goods.binary_search(good).is_ok();
        let operations: Vec<usize> =
            (0..plant.operations.len()).filter(|&at| has(&plant.operations[at].good)).collect();
        // A resource without operations stands idle beside the plant's first.
        let is_own = |&at: &usize| {
            has(&plant.operations[plant.resources[at].operations.first().map_or(0, |&it| it)].good)
        };
        let resources: Vec<usize> = (0..plant.resources.len()).filter(is_own).collect();
        let places = |all: &[usize]| all.iter().map(|&at| place(&operations, at)).collect();
        let links = |all: &[(usize, f64)]| {
            all.iter().map(|&(good, each)| (place(goods, good), each)).collect()
        };
        let good = |it: &Good| Good {
            operations: places(&it.operations),
            components: links(&it.components),
            parents: links(&it.parents),
            ..it.clone()
        };
        let resource = |it: &Resource| Resource {
            operations: places(&it.operations),
            initial_setup: it.initial_setup.map(|at| place(&operations, at)),
            ..it.clone()
        };
        let operation = |it: &Operation| Operation {
            item: place(goods, it.item),
            good: place(goods, it.good),
            resource: place(&resources, it.resource),
            ..it.clone()
        };
        let item_count = place(goods, plant.item_count);
        let parents_first = plant.parents_first.iter().copied().filter(has);
        let instance = Instance {
            periods: plant.periods.clone(),
            goods: goods.iter().map(|&at| good(&plant.goods[at])).collect(),
            item_count,
            resources: resources.iter().map(|&at| resource(&plant.resources[at])).collect(),
            operations: operations.iter().map(|&at| operation(&plant.operations[at])).collect(),
            parents_first: parents_first.map(|at| place(goods, at)).collect(),
            settings: plant.settings,
            warehouse: plant.warehouse.clone(),
            frozen: plant.frozen.clone(),
            goals: Default::default(),
            time_unit: plant.time_unit,
            clock: None,
        };
        Self { instance, items: goods[..item_count].to_vec(), resources }
    }

    /// Its own part of a plan for the plant.
    pub fn part_of(&self, plan: &Plan) -> Plan {
        let (activities, purchases) =
            renumbered(plan, &|at| self.items.binary_search(&at).ok(), &|at| {
                self.resources.binary_search(&at).ok()
            });
        Plan::new(activities, purchases)
    }

    /// The plant's plan, from one for each department.
    pub fn joined(parts: &[(&Self, &Plan)]) -> Plan {
        let (mut activities, mut purchases) = (Vec::new(), Vec::new());
        for (own, plan) in parts {
            let (done, bought) =
                renumbered(plan, &|at| Some(own.items[at]), &|at| Some(own.resources[at]));
            activities.extend(done);
            purchases.extend(bought);
        }
        purchases.sort_by_key(|purchase| (purchase.period, purchase.item));
        Plan::new(activities, purchases)
    }
}

type Numbering<'a> = &'a dyn Fn(usize) -> Option<usize>;

/// Without what has no new number.
fn renumbered(plan: &Plan, item: Numbering, resource: Numbering) -> (Vec<Activity>, Vec<Purchase>) {
    let activity = |it: &Activity| {
        let resource = resource(it.resource)?;
        let task = match it.task {
            Task::Run { item: at, quantity } => Task::Run { item: item(at)?, quantity },
            Task::Changeover { from, to } => {
                Task::Changeover { from: from.and_then(item), to: item(to)? }
            }
            other => other,
        };
        Some(Activity { resource, task, ..*it })
    };
    let purchase = |it: &Purchase| Some(Purchase { item: item(it.item)?, ..*it });
    (
        plan.activities.iter().filter_map(activity).collect(),
        plan.purchases.iter().filter_map(purchase).collect(),
    )
}
