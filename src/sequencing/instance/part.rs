//! An instance with fewer items, resources or operations.

use super::{Instance, Item, Machine, Operation};
use crate::factory::model::{self, Factory, Link, Resource};

impl Instance {
    /// Of a plain instance: only these items, with all that is linked to them, on these resources.
    /// Both lists are in rising order.
    pub(in crate::sequencing) fn part(&self, items: &[usize], resources: &[usize]) -> Self {
        self.restricted(items, resources, &|at| {
            let it = &self.operations[at];
            items.binary_search(&it.good).is_ok() && resources.binary_search(&it.resource).is_ok()
        })
    }

    /// Of a plain instance: only these operations, which must include all that are pinned or set
    /// up. Its plans are plans of the whole.
    pub(in crate::sequencing) fn thinned(&self, is_kept: &[bool]) -> Self {
        let [items, resources] =
            [self.items.len(), self.machines.len()].map(|it| Vec::from_iter(0..it));
        self.restricted(&items, &resources, &|at| is_kept[at])
    }

    fn restricted(
        &self,
        items: &[usize],
        resources: &[usize],
        is_kept: &dyn Fn(usize) -> bool,
    ) -> Self {
        let kept = |all: &[usize]| Vec::from_iter(all.iter().copied().filter(|&at| is_kept(at)));
        let operations = kept(&Vec::from_iter(0..self.operations.len()));
        let places = |all: &[usize]| kept(all).iter().map(|&at| place(&operations, at)).collect();
        let mut factory = part_of(&self.factory, items, resources);
        for (item, &at) in factory.items.iter_mut().zip(items) {
            let own = kept(&self.operations_of[at]);
            let runs_on =
                |resource: usize| own.iter().any(|&it| self.operations[it].resource == resource);
            item.operations.retain(|it| runs_on(resources[it.resource]));
        }
        let place_of = |&at: &usize| self.operations[at].place;
        let old_places: Vec<Vec<usize>> = self
            .machines
            .iter()
            .map(|it| kept(&it.operations).iter().map(place_of).collect())
            .collect();
        let machine = |(&at, resource): (&usize, &Resource)| Machine {
            resource: resource.clone(),
            operations: places(&self.machines[at].operations),
            changeovers: self.machines[at].changeovers.only(&old_places[at]),
            first_setup: self.machines[at].first_setup.map(|at| place(&operations, at)),
            ..self.machines[at].clone()
        };
        let operation = |it: &Operation| Operation {
            item: place(items, it.item),
            good: place(items, it.good),
            resource: place(resources, it.resource),
            place: place(&old_places[it.resource], it.place),
            ..it.clone()
        };
        Self {
            machines: resources.iter().zip(&factory.resources).map(machine).collect(),
            operations: operations.iter().map(|&at| operation(&self.operations[at])).collect(),
            operations_of: items.iter().map(|&at| places(&self.operations_of[at])).collect(),
            tools: Vec::new(),
            settings: self.settings,
            warehouse: self.warehouse.clone(),
            planned: Vec::new(),
            clock: None,
            factory,
        }
    }
}

/// Without the families, whose setups the machines' changeovers hold.
fn part_of(whole: &Factory, items: &[usize], resources: &[usize]) -> Factory {
    let kept = |resource: usize| resources.binary_search(&resource).ok();
    let links =
        |all: &[Link]| all.iter().map(|it| Link { item: place(items, it.item), ..*it }).collect();
    let operation = |it: &model::Operation| {
        Some(model::Operation { resource: kept(it.resource)?, family: None, ..it.clone() })
    };
    let item = |it: &Item| Item {
        operations: it.operations.iter().filter_map(operation).collect(),
        pins: it.pins.iter().filter_map(|(key, &pin)| Some(((key.0, kept(key.1)?), pin))).collect(),
        components: links(&it.components),
        parents: links(&it.parents),
        earlier_steps: it.earlier_steps.iter().map(|&at| place(items, at)).collect(),
        step_of: it.step_of.map(|at| place(items, at)),
        ..it.clone()
    };
    let resource = |it: &Resource| Resource {
        initial_setup: it.initial_setup.map(|at| place(items, at)),
        ..it.clone()
    };
    Factory {
        periods: whole.periods.clone(),
        items: items.iter().map(|&at| item(&whole.items[at])).collect(),
        item_count: place(items, whole.item_count),
        resources: resources.iter().map(|&at| resource(&whole.resources[at])).collect(),
        families: Vec::new(),
        stages: Vec::new(),
        parents_first: whole
            .parents_first
            .iter()
            .filter_map(|at| items.binary_search(at).ok())
            .collect(),
        period_costs: Default::default(),
        allows_final_backlog: whole.allows_final_backlog,
        frozen: whole.frozen.clone(),
        goals: Default::default(),
        time_unit: whole.time_unit,
    }
}

fn place(own: &[usize], in_plant: usize) -> usize {
    own.partition_point(|&other| other < in_plant)
}
