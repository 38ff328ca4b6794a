//! The plant of a surrogate, put together from resources, operations and pinned lots.

use super::surrogate::Surrogate;
use crate::delivery::Instance;
use crate::factory::model::{Cost, Factory, Item, LotSizes, Operation, Resource};
use crate::kind::room::Room;
use std::collections::HashMap;

/// The search divides by it.
pub const LEAST_UNIT_TIME: f64 = 1e-9;

pub struct Builder<'a> {
    instance: &'a Instance,
    /// By item, its position among the true ones.
    pub items: Vec<usize>,
    pub plant: Factory,
    pub rooms: Vec<Room>,
    operations: usize,
}

impl<'a> Builder<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let (factory, mut items) = (&instance.factory, instance.delivered_items());
        // The search needs an item, even if no customer wants any.
        items.extend(items.is_empty().then_some(0));
        let periods = factory.periods.len();
        let plain = |&at: &usize| {
            let holding: f64 = (0..periods).map(|it| factory.cost(Cost::Holding(at), it)).sum();
            Item {
                sizes: LotSizes {
                    multiple: f64::from(instance.items[at].is_whole),
                    ..LotSizes::ANY
                },
                ..Item::plain(factory.items[at].name.clone(), holding / periods as f64, periods)
            }
        };
        let room = |&at: &usize| {
            let (rooms, kept) =
                (&instance.plant_rooms[at].by_period, &factory.items[at].safety_stock);
            let by_period = rooms.iter().zip(kept).map(|(room, kept)| (room - kept).max(0.0));
            Room { by_period: by_period.collect(), starts_overfull: false }
        };
        let plant = Factory {
            items: items.iter().map(plain).collect(),
            item_count: items.len(),
            parents_first: (0..items.len()).collect(),
            resources: Vec::new(),
            families: Vec::new(),
            stages: Vec::new(),
            period_costs: HashMap::new(),
            ..factory.0.clone()
        };
        Self { instance, rooms: items.iter().map(room).collect(), items, plant, operations: 0 }
    }

    pub fn add_resource(&mut self, capacity: Vec<f64>) -> usize {
        self.plant.resources.push(Resource::plain(String::new(), capacity));
        self.plant.resources.len() - 1
    }

    /// For operations with the least unit time.
    pub fn add_endless_resource(&mut self) -> usize {
        self.add_resource(vec![1e12 * LEAST_UNIT_TIME; self.plant.periods.len()])
    }

    pub fn add_operation(
        &mut self,
        at: usize,
        operation: Operation,
        mut pin: impl FnMut(usize) -> Option<f64>,
    ) {
        let (item, periods) = (&mut self.plant.items[at], 0..self.plant.periods.len());
        item.pins.extend(periods.filter_map(|it| Some(((it, operation.resource), pin(it)?))));
        item.operations.push(Operation { row: self.operations, ..operation });
        self.operations += 1;
    }

    /// As pinned lots. `units` is by period, and a part of a whole unit waits for the rest of it.
    pub fn add_arrivals(
        &mut self,
        at: usize,
        resource: usize,
        mut units: impl Iterator<Item = f64>,
    ) {
        let (item, mut rest) = (&self.instance.items[self.items[at]], 0.0);
        self.add_operation(at, free_operation(resource), |_| {
            rest += units.next()?;
            let whole = item.at_most(rest).max(0.0);
            rest -= whole;
            Some(whole)
        });
    }

    pub fn build(self) -> Surrogate {
        let instance = self.instance.with_plant(self.plant, &self.items, self.rooms);
        Surrogate { instance, items: self.items }
    }
}

pub fn free_operation(resource: usize) -> Operation {
    Operation {
        row: 0,
        resource,
        unit_time: LEAST_UNIT_TIME,
        setup_time: 0.0,
        setup_cost: 0.0,
        unit_cost: 0.0,
        family: None,
        extra_holds: Vec::new(),
    }
}
