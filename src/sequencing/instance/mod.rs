//! A sequencing instance: the plant, with its operations and machines in flat lists.

mod departments;
mod machine;
mod part;
mod read;

pub(super) use departments::Department;
pub(super) use machine::{Machine, Maintenance};

use crate::factory::clock::Clock;
pub(super) use crate::factory::model::{Changeover, Item};
use crate::factory::model::{Cost, Factory, Hold, LotSizes, Order};
use crate::kind::room::Room;
use std::collections::BTreeMap;
use std::ops::Deref;

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub(super) factory: Factory,
    /// By resource.
    pub(super) machines: Vec<Machine>,
    pub(super) operations: Vec<Operation>,
    /// By item.
    pub(super) operations_of: Vec<Vec<usize>>,
    pub(super) tools: Vec<Tool>,
    pub(super) settings: Settings,
    pub(super) warehouse: Room,
    /// The orders of a plan that is to be timed.
    pub(super) planned: Vec<Order>,
    /// `None` unless the periods are dates.
    pub(super) clock: Option<Clock>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub allows_final_surplus: bool,
    /// Infinite without a limit.
    pub warehouse_capacity: f64,
    pub streams_lots: bool,
    pub repeats_lots: bool,
    /// For one resource and period. `usize::MAX` without a limit.
    pub most_lots: usize,
    pub most_changeovers: usize,
}

/// What only one run can hold at a time.
#[derive(Clone, Debug)]
pub(super) struct Tool {
    pub name: String,
    /// Whether it is one of the resources, and so has a capacity.
    pub is_resource: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Operation {
    pub item: usize,
    /// What it makes: its item, or that item part of the way along its route.
    pub good: usize,
    pub resource: usize,
    /// Its position among its resource's operations.
    pub place: usize,
    pub unit_time: f64,
    pub unit_cost: f64,
    pub min_run: f64,
    pub wear: f64,
    /// From no setup.
    pub setup: Changeover,
    pub tools: Vec<usize>,
    /// By period.
    pub position_pins: BTreeMap<usize, f64>,
}

impl Deref for Instance {
    type Target = Factory;

    fn deref(&self) -> &Factory {
        &self.factory
    }
}

impl Instance {
    pub(super) fn operation_of(&self, item: usize, resource: usize) -> Option<usize> {
        let own = &self.machines[resource].operations;
        own.binary_search_by_key(&item, |&at| self.operations[at].item).ok().map(|at| own[at])
    }

    /// Between two operations of one resource.
    pub(super) fn changeover(&self, from: Option<usize>, to: usize) -> Changeover {
        let to = &self.operations[to];
        let from = from.map(|at| self.operations[at].place);
        self.machines[to.resource].changeovers.between(from, to.place)
    }

    pub(super) fn longest_changeover(&self, to: usize) -> f64 {
        let machine = &self.machines[self.operations[to].resource];
        let others = machine.operations.iter().filter(|&&from| from != to);
        let times = others.map(|&from| self.changeover(Some(from), to).time);
        times.take(machine.changeovers.matrix.len()).fold(self.operations[to].setup.time, f64::max)
    }

    /// The further resources of an operation.
    pub(super) fn holds(&self, operation: usize) -> &[Hold] {
        let it = &self.operations[operation];
        self.items[it.good].operation_on(it.resource).map_or(&[], |own| &own.extra_holds)
    }

    pub(super) fn unit_cost(&self, operation: usize, period: usize) -> f64 {
        let it = &self.operations[operation];
        let own = self.period_costs.get(&(Cost::Making(it.good, it.resource), period));
        own.copied().unwrap_or(it.unit_cost)
    }

    /// The quantity that a pin or a freeze gives this lot.
    pub(super) fn lot_pin(&self, operation: usize, period: usize) -> Option<f64> {
        let it = &self.operations[operation];
        self.pin(&self.items[it.good], it.resource, period)
    }

    /// Each with its period.
    pub(super) fn lot_pins(&self, operation: usize) -> impl Iterator<Item = (usize, f64)> {
        let it = &self.operations[operation];
        let own = self.items[it.good].pins.iter().filter(|(key, _)| key.1 == it.resource);
        own.map(|(key, &pin)| (key.0, pin))
    }

    pub(super) fn purchase_pin(&self, item: usize, period: usize) -> Option<f64> {
        self.order_pin(&Order { item, resource: None, period, quantity: 0.0 })
    }

    /// Whether a run may have to wait for another.
    pub(super) fn has_waits(&self) -> bool {
        !self.tools.is_empty() || self.has_levels()
    }

    pub(super) fn has_wear(&self) -> bool {
        self.machines.iter().any(|machine| machine.maintenance.is_some())
    }

    pub(super) fn has_pins(&self) -> bool {
        self.factory.has_pins() || self.operations.iter().any(|it| !it.position_pins.is_empty())
    }

    /// Whether a unit that is made is a unit in stock, for good and at once, and any amount may be
    /// made within the capacity. The papers' models and the fastest searches rely on that.
    pub(super) fn is_plain(&self) -> bool {
        let is_plain = |item: &Item| {
            let LotSizes { least, most, multiple } = item.sizes;
            item.has_plain_stock()
                && (least == 0.0 || item.operations.is_empty())
                && (most.is_infinite() && (multiple == 0.0 || item.is_whole()) && !item.is_unsplit)
                && item.most_late_share.is_none()
                && (item.backlog_cost.is_none() || item.parents.is_empty())
                && item.supplier.as_ref().is_none_or(|it| it.order_cost == 0.0)
                && item.operations.iter().all(|it| it.extra_holds.is_empty())
        };
        self.items.iter().all(is_plain)
            && self.resources.iter().all(|it| it.most_overtime == 0.0)
            && self.tools.is_empty()
            && self.period_costs.is_empty()
    }

    /// Of the resource that works longest, without overtime.
    pub(super) fn period_length(&self, period: usize) -> f64 {
        self.resources.iter().map(|resource| resource.capacity[period]).fold(0.0, f64::max)
    }

    /// After the plant's pins have changed.
    pub(super) fn note_pins(&mut self) {
        for &(_, resource) in self.factory.items.iter().flat_map(|item| item.pins.keys()) {
            self.machines[resource].has_lot_pins = true;
        }
    }

    pub(super) fn edit_capacities(&mut self, edit: impl Fn(&mut Vec<f64>)) {
        let copies = self.machines.iter_mut().map(|it| &mut it.resource);
        self.factory.resources.iter_mut().chain(copies).for_each(|it| edit(&mut it.capacity));
    }
}
