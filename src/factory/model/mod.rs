//! The plant that production, sequencing and delivery plan, with things numbered in the order of
//! their tables.

mod ageing;
mod changeovers;
mod item;
mod orders;
mod read;
mod resource;

pub use ageing::{Ageing, shelf_lives};
pub use changeovers::{Changeover, Changeovers};
pub use item::{Hold, Item, Link, LotSizes, Operation, Supplier};
pub use orders::{Order, Purchase, Releases, Withdrawal, rounded};
pub use resource::{Family, Resource};

use super::goals::Goals;
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Factory {
    pub periods: Vec<String>,
    /// Those of the table, and after them what waits between two steps of a route.
    pub items: Vec<Item>,
    /// Of the table.
    pub item_count: usize,
    pub resources: Vec<Resource>,
    pub families: Vec<Family>,
    /// Each with its resources.
    pub stages: Vec<(String, Vec<usize>)>,
    /// The items, each before its components and by-products.
    pub parents_first: Vec<usize>,
    /// By cost and period, where it differs from the usual.
    pub period_costs: HashMap<(Cost, usize), f64>,
    pub allows_final_backlog: bool,
    /// By period.
    pub frozen: Vec<bool>,
    pub goals: Arc<Goals>,
    /// What its times count.
    pub time_unit: &'static str,
}

/// A cost that may vary by period, with its item, its resource or both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cost {
    Holding(usize),
    Backlog(usize),
    Price(usize),
    Order(usize),
    Setup(usize, usize),
    Making(usize, usize),
    Overtime(usize),
    Disposal(usize),
}

impl Factory {
    /// The quantity that a pin or a freeze gives this lot.
    pub fn pin(&self, item: &Item, resource: usize, period: usize) -> Option<f64> {
        item.pins.get(&(period, resource)).copied().or(self.frozen[period].then_some(0.0))
    }

    /// The same for a lot or a purchase in the place of this one.
    pub fn order_pin(&self, order: &Order) -> Option<f64> {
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

    pub fn cost(&self, cost: Cost, period: usize) -> f64 {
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

    pub fn cost_of_purchase(&self, order: &Order) -> f64 {
        self.cost(Cost::Order(order.item), order.period)
            + self.cost(Cost::Price(order.item), order.period) * order.quantity
    }

    pub fn may_be_late(&self, item: &Item, period: usize) -> bool {
        item.backlog_cost.is_some()
            && (self.allows_final_backlog || period + 1 < self.periods.len())
    }

    /// Also those that are pinned at 0.
    pub fn pinned_orders(&self) -> impl Iterator<Item = Order> {
        self.items.iter().enumerate().flat_map(|(item, own)| {
            let made = own.pins.iter().map(|(&(period, on), &pin)| (period, Some(on), pin));
            let all = made.chain(own.purchase_pins().map(|(period, pin)| (period, None, pin)));
            all.map(move |(period, resource, quantity)| Order { item, resource, period, quantity })
        })
    }

    pub fn has_pins(&self) -> bool {
        self.frozen.contains(&true) || self.pinned_orders().next().is_some()
    }

    pub fn has_ageing(&self) -> bool {
        self.items.iter().any(|item| item.ageing.is_some())
    }

    pub fn has_setup_spread(&self) -> bool {
        self.resources.iter().any(|resource| resource.setup_spread > 0.0)
    }

    pub fn has_levels(&self) -> bool {
        self.items.iter().any(|item| !item.components.is_empty() || !item.by_products.is_empty())
    }

    /// Whether some lot takes a fixed quantity or gives a by-product, which echelon stocks miss.
    pub fn has_side_flows(&self) -> bool {
        self.items.iter().any(|item| item.takes_fixed_quantity() || !item.by_products.is_empty())
    }

    /// Whether some parent's lots take their age from this item.
    pub fn passes_on_age(&self, item: usize) -> bool {
        let parents =
            self.items[item].parents.iter().filter_map(|it| self.items[it.item].ageing.as_ref());
        parents.flat_map(|ageing| &ageing.heritage).any(|it| it.link.item == item)
    }

    /// What an item's run on this resource makes: the item, or a step on its way.
    pub fn step_on(&self, item: usize, resource: usize) -> usize {
        let mut steps = self.items[item].earlier_steps.iter().copied();
        steps.find(|&step| self.items[step].operation_on(resource).is_some()).unwrap_or(item)
    }
}
