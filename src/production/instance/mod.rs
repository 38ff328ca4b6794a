//! A production instance, with things numbered in the order of their tables.

mod ageing;
mod read;

pub(super) use ageing::Ageing;

use super::plan::Order;
use crate::engine::larger;
use crate::factory::goals::Goals;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub(super) periods: Vec<String>,
    pub(super) items: Vec<Item>,
    pub(super) resources: Vec<Resource>,
    pub(super) families: Vec<Family>,
    /// Each with its resources.
    pub(super) stages: Vec<(String, Vec<usize>)>,
    /// The items, each before its components.
    pub(super) parents_first: Vec<usize>,
    /// By cost and period, where it differs from the usual.
    pub(super) period_costs: HashMap<(Cost, usize), f64>,
    pub(super) allows_final_backlog: bool,
    /// By period.
    pub(super) frozen: Vec<bool>,
    pub(super) goals: Arc<Goals>,
    /// What its times count.
    pub(super) time_unit: &'static str,
}

#[derive(Clone, Debug)]
pub(super) struct Item {
    pub name: String,
    pub holding_cost: f64,
    pub initial_stock: f64,
    /// `None` if the item may never be late.
    pub backlog_cost: Option<f64>,
    /// The largest backlog, as a share of its period's demand.
    pub most_late_share: Option<f64>,
    pub demand: Vec<f64>,
    pub receipts: Vec<f64>,
    /// At the end of each period. In the last, it is at least the closing stock.
    pub safety_stock: Vec<f64>,
    pub closing_stock: f64,
    pub lead_time: usize,
    /// The share of a lot that is not scrap.
    pub good_share: f64,
    pub sizes: LotSizes,
    /// Whether it has several operations, of which only one may run in a period.
    pub is_unsplit: bool,
    /// `None` if its age never matters.
    pub ageing: Option<Ageing>,
    /// Quantities by period and resource.
    pub pins: BTreeMap<(usize, usize), f64>,
    /// Alternatives, each on another resource.
    pub operations: Vec<Operation>,
    pub supplier: Option<Supplier>,
    pub components: Vec<Link>,
    pub parents: Vec<Link>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct LotSizes {
    pub least: f64,
    pub most: f64,
    /// 0 if lots may have any size.
    pub multiple: f64,
}

/// A row of the bill of materials, seen from one of its two items.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    /// The other item.
    pub item: usize,
    pub quantity: f64,
    pub periods_ahead: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Operation {
    pub resource: usize,
    pub unit_time: f64,
    pub setup_time: f64,
    pub setup_cost: f64,
    pub unit_cost: f64,
    pub family: Option<usize>,
    pub extra_holds: Vec<Hold>,
}

/// The time that an operation takes on one resource.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hold {
    pub resource: usize,
    pub unit_time: f64,
    pub setup_time: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Supplier {
    pub price: f64,
    pub order_cost: f64,
    /// Quantities by period.
    pub pins: BTreeMap<usize, f64>,
}

#[derive(Clone, Debug)]
pub(super) struct Resource {
    pub name: String,
    /// `None` if the capacity is hard.
    pub overtime_cost: Option<f64>,
    /// In each period: 0 if the capacity is hard, and infinite without a cap.
    pub most_overtime: f64,
    pub capacity: Vec<f64>,
    pub carries_setups: bool,
    pub initial_setup: Option<usize>,
    /// The variance of a setup time over its mean.
    pub setup_spread: f64,
}

/// A family's setup on one resource.
#[derive(Clone, Debug)]
pub(super) struct Family {
    pub name: String,
    pub resource: usize,
    pub setup_time: f64,
    pub setup_cost: f64,
}

/// A cost that may vary by period, with its item, its resource or both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Cost {
    Holding(usize),
    Backlog(usize),
    Price(usize),
    Order(usize),
    Setup(usize, usize),
    Making(usize, usize),
    Overtime(usize),
    Disposal(usize),
}

impl Instance {
    /// The quantity that a pin or a freeze gives this lot.
    pub(super) fn pin(&self, item: &Item, resource: usize, period: usize) -> Option<f64> {
        item.pins.get(&(period, resource)).copied().or(self.frozen[period].then_some(0.0))
    }

    /// The same for a lot or a purchase in the place of this one.
    pub(super) fn order_pin(&self, order: &Order) -> Option<f64> {
        let (item, period) = (&self.items[order.item], order.period);
        match order.resource {
            Some(resource) => self.pin(item, resource, period),
            None => item
                .supplier
                .as_ref()?
                .pins
                .get(&period)
                .copied()
                .or(self.frozen[period].then_some(0.0)),
        }
    }

    pub(super) fn cost(&self, cost: Cost, period: usize) -> f64 {
        let supplier = |item: usize| self.items[item].supplier.as_ref();
        let operation = |item: usize, resource| self.items[item].operation_on(resource);
        let usual = || match cost {
            Cost::Holding(item) => Some(self.items[item].holding_cost),
            Cost::Backlog(item) => self.items[item].backlog_cost,
            Cost::Price(item) => Some(supplier(item)?.price),
            Cost::Order(item) => Some(supplier(item)?.order_cost),
            Cost::Setup(item, resource) => Some(operation(item, resource)?.setup_cost),
            Cost::Making(item, resource) => Some(operation(item, resource)?.unit_cost),
            Cost::Overtime(resource) => self.resources[resource].overtime_cost,
            Cost::Disposal(item) => self.items[item].ageing.as_ref()?.disposal_cost,
        };
        self.period_costs.get(&(cost, period)).copied().or_else(usual).unwrap_or(0.0)
    }

    pub(super) fn may_be_late(&self, item: &Item, period: usize) -> bool {
        item.backlog_cost.is_some()
            && (self.allows_final_backlog || period + 1 < self.periods.len())
    }

    pub(super) fn has_pins(&self) -> bool {
        let is_pinned = |item: &Item| {
            !item.pins.is_empty() || item.supplier.iter().any(|it| !it.pins.is_empty())
        };
        self.frozen.contains(&true) || self.items.iter().any(is_pinned)
    }

    pub(super) fn has_ageing(&self) -> bool {
        self.items.iter().any(|item| item.ageing.is_some())
    }

    pub(super) fn has_setup_spread(&self) -> bool {
        self.resources.iter().any(|resource| resource.setup_spread > 0.0)
    }

    pub(super) fn has_levels(&self) -> bool {
        self.items.iter().any(|item| !item.components.is_empty())
    }
}

impl Item {
    /// By period: the demand, and what the safety stock grows by.
    pub fn requirements(&self) -> impl Iterator<Item = f64> {
        let before = [0.0].iter().chain(&self.safety_stock);
        self.demand
            .iter()
            .zip(self.safety_stock.iter().zip(before))
            .map(|(demand, (level, before))| demand + (level - before))
    }

    /// The cap on the demand that is open at the end of a period in which it may be late.
    pub fn most_late(&self, period: usize) -> f64 {
        self.most_late_share.map_or(f64::INFINITY, |share| share * self.demand[period])
    }

    pub fn operation_on(&self, resource: usize) -> Option<&Operation> {
        self.operations.iter().find(|operation| operation.resource == resource)
    }
}

impl LotSizes {
    pub const ANY: Self = Self { least: 0.0, most: f64::INFINITY, multiple: 0.0 };

    /// The least quantity that a lot may have and that is at least this.
    #[inline]
    pub fn rounded_up(self, quantity: f64) -> f64 {
        let (quantity, multiple) = (larger(quantity, self.least), self.multiple);
        if multiple > 0.0 {
            larger((quantity / multiple - 1e-9).ceil(), 1.0) * multiple
        } else {
            quantity
        }
    }
}

impl Operation {
    /// Its own resource first.
    pub fn holds(&self) -> impl Iterator<Item = Hold> {
        let Self { resource, unit_time, setup_time, .. } = *self;
        [Hold { resource, unit_time, setup_time }]
            .into_iter()
            .chain(self.extra_holds.iter().copied())
    }
}
