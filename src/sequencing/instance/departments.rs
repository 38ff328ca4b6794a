//! The parts of a plant that share no resource, no component and no warehouse.

use super::Instance;
use crate::factory::model::Purchase;
use crate::sequencing::Plan;
use crate::sequencing::plan::{Activity, Task};

/// Its plans, costs and bounds add up with the others' to those of the plant.
pub(in crate::sequencing) struct Department {
    pub instance: Instance,
    /// The plant's numbers of its own, in rising order.
    items: Vec<usize>,
    resources: Vec<usize>,
}

impl Instance {
    /// `None` if the plant is all one, or not plain.
    pub(in crate::sequencing) fn departments(&self) -> Option<Vec<Department>> {
        let mut groups = self.tied_goods();
        if groups.len() < 2 || self.settings.warehouse_capacity.is_finite() || !self.is_plain() {
            return None;
        }
        groups.iter_mut().for_each(|goods| goods.sort_by_key(|&at| at));
        Some(groups.iter().map(|goods| Department::new(self, goods)).collect())
    }

    fn tied_goods(&self) -> Vec<Vec<usize>> {
        let (mut is_reached, mut is_searched) =
            (vec![false; self.items.len()], vec![false; self.machines.len()]);
        let mut groups = Vec::new();
        for first in self.operations.iter().map(|operation| operation.good) {
            let (mut open, mut group) = (vec![first], Vec::new());
            while let Some(at) = open.pop() {
                if std::mem::replace(&mut is_reached[at], true) {
                    continue;
                }
                let good = &self.items[at];
                group.push(at);
                open.extend(good.components.iter().chain(&good.parents).map(|link| link.item));
                for resource in
                    self.operations_of[at].iter().map(|&it| self.operations[it].resource)
                {
                    if !std::mem::replace(&mut is_searched[resource], true) {
                        let sharing = &self.machines[resource].operations;
                        open.extend(sharing.iter().map(|&it| self.operations[it].good));
                    }
                }
            }
            groups.extend((!group.is_empty()).then_some(group));
        }
        // What no run touches still has its costs.
        if let Some(first) = groups.first_mut() {
            first.extend((0..self.items.len()).filter(|&at| !is_reached[at]));
        }
        groups
    }
}

impl Department {
    fn new(plant: &Instance, goods: &[usize]) -> Self {
        let has = |good: &usize| goods.binary_search(good).is_ok();
        // A resource without operations stands idle beside the plant's first.
        let is_own = |&at: &usize| {
            has(&plant.operations[plant.machines[at].operations.first().map_or(0, |&it| it)].good)
        };
        let resources: Vec<usize> = (0..plant.machines.len()).filter(is_own).collect();
        let instance = plant.part(goods, &resources);
        Self { items: goods[..instance.item_count].to_vec(), resources, instance }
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
