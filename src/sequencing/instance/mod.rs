//! A sequencing instance, with things numbered in the order of their tables.

mod departments;
mod read;

use crate::factory::clock::Clock;
use crate::factory::goals::Goals;
pub(super) use crate::factory::schema::Changeover;
use crate::kind::room::Room;
pub(super) use departments::Department;
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub(super) periods: Vec<String>,
    /// The items, and after them what waits between two steps of a route.
    pub(super) goods: Vec<Good>,
    pub(super) item_count: usize,
    pub(super) resources: Vec<Resource>,
    pub(super) operations: Vec<Operation>,
    /// The goods, each before its components.
    pub(super) parents_first: Vec<usize>,
    pub(super) settings: Settings,
    pub(super) warehouse: Room,
    /// By period.
    pub(super) frozen: Vec<bool>,
    pub(super) goals: Arc<Goals>,
    /// What its times count.
    pub(super) time_unit: &'static str,
    /// `None` unless the periods are dates.
    pub(super) clock: Option<Clock>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub allows_final_backlog: bool,
    pub allows_final_surplus: bool,
    /// Infinite without a limit.
    pub warehouse_capacity: f64,
    pub streams_lots: bool,
    pub repeats_lots: bool,
    /// For one resource and period. `usize::MAX` without a limit.
    pub most_lots: usize,
    pub most_changeovers: usize,
}

/// Whatever has a stock.
#[derive(Clone, Debug)]
pub(super) struct Good {
    pub name: String,
    pub holding_cost: f64,
    pub initial_stock: f64,
    pub initial_backlog: f64,
    /// `None` if it may never be late.
    pub backlog_cost: Option<f64>,
    pub purchase_price: Option<f64>,
    /// The least that can be bought in a period.
    pub min_purchase: f64,
    pub is_whole: bool,
    /// The first period's includes the opening backlog.
    pub demand: Vec<f64>,
    pub receipts: Vec<f64>,
    /// At the end of each period. It never falls.
    pub safety_stock: Vec<f64>,
    pub operations: Vec<usize>,
    /// Goods, each with its quantity for one unit of the parent.
    pub components: Vec<(usize, f64)>,
    pub parents: Vec<(usize, f64)>,
    /// By period.
    pub purchase_pins: BTreeMap<usize, f64>,
}

#[derive(Clone, Debug)]
pub(super) struct Operation {
    pub item: usize,
    /// What it makes: its item, or that item part of the way along its route.
    pub good: usize,
    pub resource: usize,
    /// Its position among its resource's operations.
    pub place: usize,
    /// Its position in its table.
    pub row: usize,
    pub unit_time: f64,
    pub unit_cost: f64,
    pub min_lot: f64,
    pub wear: f64,
    /// From no setup, and wherever no other is listed.
    pub setup: Changeover,
    /// By period.
    pub lot_pins: BTreeMap<usize, f64>,
    pub position_pins: BTreeMap<usize, f64>,
}

#[derive(Clone, Debug)]
pub(super) struct Resource {
    pub name: String,
    pub capacity: Vec<f64>,
    /// In the order of their items.
    pub operations: Vec<usize>,
    /// From each place to each. Empty if no changeover depends on the item before.
    pub changeovers: Vec<Changeover>,
    /// An operation.
    pub initial_setup: Option<usize>,
    pub carries_setups: bool,
    pub idle_loses_setup: bool,
    pub idle_cost: f64,
    pub maintenance: Option<Maintenance>,
    pub has_lot_pins: bool,
}

/// Time, cost and what is restored are for one step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Maintenance {
    pub wear_limit: f64,
    pub initial_wear: f64,
    pub time: f64,
    pub cost: f64,
    pub restores: f64,
    pub keeps_setup: bool,
    pub overlaps_changeover: bool,
}

impl Instance {
    pub(super) fn operation_of(&self, item: usize, resource: usize) -> Option<usize> {
        let own = &self.resources[resource].operations;
        own.binary_search_by_key(&item, |&at| self.operations[at].item).ok().map(|at| own[at])
    }

    /// Between two operations of one resource.
    pub(super) fn changeover(&self, from: Option<usize>, to: usize) -> Changeover {
        let to = &self.operations[to];
        let resource = &self.resources[to.resource];
        match from.filter(|_| !resource.changeovers.is_empty()) {
            Some(from) => {
                resource.changeovers
                    [self.operations[from].place * resource.operations.len() + to.place]
            }
            None => to.setup,
        }
    }

    pub(super) fn longest_changeover(&self, to: usize) -> f64 {
        let resource = &self.resources[self.operations[to].resource];
        let others =
            resource.operations.iter().filter(|&&from| from != to).take(resource.changeovers.len());
        others
            .map(|&from| self.changeover(Some(from), to).time)
            .fold(self.operations[to].setup.time, f64::max)
    }

    /// The quantity that a pin or a freeze gives this lot.
    pub(super) fn lot_pin(&self, operation: usize, period: usize) -> Option<f64> {
        self.operations[operation]
            .lot_pins
            .get(&period)
            .copied()
            .or(self.frozen[period].then_some(0.0))
    }

    pub(super) fn purchase_pin(&self, good: usize, period: usize) -> Option<f64> {
        self.goods[good].purchase_pins.get(&period).copied().or(self.frozen[period].then_some(0.0))
    }

    pub(super) fn may_be_late(&self, good: &Good, period: usize) -> bool {
        good.backlog_cost.is_some()
            && (self.settings.allows_final_backlog || period + 1 < self.periods.len())
    }

    /// Whether any run waits for another.
    pub(super) fn has_levels(&self) -> bool {
        self.goods.iter().any(|good| !good.components.is_empty())
    }

    pub(super) fn has_wear(&self) -> bool {
        self.resources.iter().any(|resource| resource.maintenance.is_some())
    }

    pub(super) fn has_pins(&self) -> bool {
        self.frozen.contains(&true)
            || self.goods.iter().any(|good| !good.purchase_pins.is_empty())
            || self
                .operations
                .iter()
                .any(|it| !it.lot_pins.is_empty() || !it.position_pins.is_empty())
    }

    /// The time of the resource that works longest.
    pub(super) fn period_length(&self, period: usize) -> f64 {
        self.resources.iter().map(|resource| resource.capacity[period]).fold(0.0, f64::max)
    }
}

impl Resource {
    /// Whether a setup can outlast this period. Without any time, the resource pauses in it.
    pub fn may_carry_from(&self, period: usize) -> bool {
        self.carries_setups && !(self.idle_loses_setup && self.capacity[period] == 0.0)
    }
}

impl Good {
    /// The least quantity that can be made or bought and that is at least this.
    pub fn at_least(&self, units: f64) -> f64 {
        if self.is_whole { (units - 1e-9).ceil().max(0.0) } else { units }
    }

    /// The smallest purchase that covers a need.
    pub fn purchase_for(&self, need: f64) -> f64 {
        if need > 0.0 { self.at_least(need.max(self.min_purchase)) } else { 0.0 }
    }

    /// The demand, and what the safety stock grows by.
    pub fn due(&self, period: usize) -> f64 {
        let before = period.checked_sub(1).map_or(0.0, |before| self.safety_stock[before]);
        self.demand[period] + self.safety_stock[period] - before
    }
}
