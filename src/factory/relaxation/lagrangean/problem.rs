//! Capacitated lot sizing as the Lagrangean bound sees it. A kind fills it so that each of its
//! plans is a solution here, at no more than the plan's cost. Whatever has no field is left out.

use crate::factory::model::{Cost, Factory, Hold, Link, Order};
use std::ops::Range;

pub(crate) struct Problem {
    pub periods: usize,
    pub items: Vec<Item>,
    pub routes: Vec<Route>,
    pub resources: Vec<Resource>,
    /// The items, each before its components.
    pub parents_first: Vec<usize>,
    /// What every plan pays besides.
    pub fixed_cost: f64,
    /// False if some plan may be no solution here. The multipliers are then only a guide.
    pub is_relaxation: bool,
}

/// The lists are by period. No cost is below 0.
pub(crate) struct Item {
    pub initial_stock: f64,
    /// What leaves the stock, apart from what the parents' lots take.
    pub requirements: Vec<f64>,
    pub receipts: Vec<f64>,
    pub holding_costs: Vec<f64>,
    /// Infinite where it may not be late.
    pub backlog_costs: Vec<f64>,
    pub lead_time: usize,
    /// The share of a lot that reaches the stock.
    pub good_share: f64,
    pub routes: Range<usize>,
    /// What every solution has started by then, beyond the periods before. See [`Problem::net`].
    pub needs: Vec<f64>,
    /// Some cheapest solution starts no more in all.
    pub max_total: f64,
}

/// A way to make or to buy an item.
pub(crate) struct Route {
    pub item: usize,
    /// Only their quantities for each unit count.
    pub components: Vec<Link>,
    /// Its own resource first. Empty for a purchase.
    pub holds: Vec<Hold>,
    /// Whether it may run in the first period without a setup, as the one that is carried in.
    pub is_set_up_at_start: bool,
    /// By period.
    pub slots: Vec<Slot>,
}

#[derive(Clone, Copy)]
pub(crate) struct Slot {
    pub setup_cost: f64,
    pub unit_cost: f64,
    pub is_open: bool,
}

/// The lists are by period.
pub(crate) struct Resource {
    pub capacity: Vec<f64>,
    pub overtime_costs: Vec<f64>,
    /// In each period. It may be infinite.
    pub max_overtime: f64,
    /// Then any one lot of each later period needs no setup, whatever ran before.
    pub carries_setups: bool,
}

impl Problem {
    /// With each operation's own setup. An item's routes are its operations and then its supplier.
    /// It leaves out lot sizes, families, ageing, and pins other than those at 0.
    pub fn new(factory: &Factory) -> Self {
        let periods = factory.periods.len();
        let by_period =
            |cost: Cost| (0..periods).map(move |period| factory.cost(cost, period)).collect();
        let (mut items, mut routes, mut fixed_cost) = (Vec::new(), Vec::new(), 0.0);
        for (at, item) in factory.items.iter().enumerate() {
            let first = routes.len();
            routes.extend(Route::all(factory, at));
            // A perishable unit may be gone before it costs anything.
            let holding_costs: Vec<f64> = match item.ageing {
                Some(_) => vec![0.0; periods],
                None => by_period(Cost::Holding(at)),
            };
            let safety_stocks = holding_costs.iter().zip(&item.safety_stock);
            fixed_cost += safety_stocks.map(|(cost, units)| cost * units).sum::<f64>();
            let backlog_cost = |period| match factory.may_be_late(item, period) {
                true => factory.cost(Cost::Backlog(at), period),
                false => f64::INFINITY,
            };
            items.push(Item {
                initial_stock: item.initial_stock,
                requirements: item.requirements().collect(),
                receipts: item.receipts.clone(),
                holding_costs,
                backlog_costs: (0..periods).map(backlog_cost).collect(),
                lead_time: item.lead_time,
                good_share: item.good_share,
                routes: first..routes.len(),
                needs: Vec::new(),
                max_total: 0.0,
            });
        }
        let resources = factory.resources.iter().enumerate().map(|(at, resource)| Resource {
            capacity: resource.capacity.clone(),
            overtime_costs: by_period(Cost::Overtime(at)),
            max_overtime: resource.most_overtime,
            carries_setups: resource.carries_setups,
        });
        let mut problem = Self {
            periods,
            items,
            routes,
            resources: resources.collect(),
            parents_first: factory.parents_first.clone(),
            fixed_cost,
            is_relaxation: !factory.has_side_flows(),
        };
        problem.net();
        problem
    }
}

impl Route {
    /// Whether its lot may be the one of this period that needs no setup.
    pub(super) fn may_carry(&self, resource: &Resource, period: usize) -> bool {
        if period == 0 { self.is_set_up_at_start } else { resource.carries_setups }
    }

    fn all(factory: &Factory, at: usize) -> impl Iterator<Item = Self> {
        let item = &factory.items[at];
        let slots = move |setup: Cost, unit: Cost, resource: Option<usize>| {
            let slot = |period| Slot {
                setup_cost: factory.cost(setup, period),
                unit_cost: factory.cost(unit, period),
                is_open: factory.order_pin(&Order { item: at, resource, period, quantity: 0.0 })
                    != Some(0.0),
            };
            (0..factory.periods.len()).map(slot).collect()
        };
        let made = item.operations.iter().map(move |operation| {
            let (resource, own) = (operation.resource, &factory.resources[operation.resource]);
            Self {
                item: at,
                components: item.components.clone(),
                holds: operation.holds().collect(),
                is_set_up_at_start: own.carries_setups && own.initial_setup == Some(at),
                slots: slots(Cost::Setup(at, resource), Cost::Making(at, resource), Some(resource)),
            }
        });
        made.chain(item.supplier.as_ref().map(|_| Self {
            item: at,
            components: Vec::new(),
            holds: Vec::new(),
            is_set_up_at_start: false,
            slots: slots(Cost::Order(at), Cost::Price(at), None),
        }))
    }
}
