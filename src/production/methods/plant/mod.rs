//! An instance as the methods see it: a route for each way to get an item, and a slot for each
//! route and period.

pub mod carry;
pub mod explode;
mod fresh;
mod largest;
mod scales;
mod trim;

pub use largest::{knows_largest_lots, limit_lots};

use crate::engine::Budget;
use crate::factory::model::{Cost, Hold, Item, Operation};
use crate::factory::model::{Order, Purchase, rounded};
use crate::production::plan::Carried;
use crate::production::{Instance, Lot, Plan};
use std::ops::Range;

pub struct Plant<'a> {
    pub instance: &'a Instance,
    pub periods: usize,
    pub routes: Vec<Route<'a>>,
    /// By item.
    pub routes_of: Vec<Range<usize>>,
    /// By resource, the routes whose operation is on it.
    pub routes_on: Vec<Vec<usize>>,
    /// By route, and within it by period.
    pub slots: Vec<Slot>,
    /// By item: some cheapest plan makes and buys no more than this.
    pub most_in_all: Vec<f64>,
    /// Whether that is in doubt for lot multiples, though it holds with them relaxed.
    pub is_restricted: bool,
    /// Whether it may pay to make more than any need, from components that are there anyway.
    pub may_use_up_components: bool,
    /// Whether an item with components may be late, so that a plan can leave a whole chain unmade.
    pub has_late_chains: bool,
    /// By item: what an average period needs, or 1 if nothing.
    pub usual_need: Vec<f64>,
    /// By item: what it costs more to keep than its components.
    pub added_holding: Vec<f64>,
    /// About the most that one period's lot can cost or save.
    pub dearest_lot: f64,
    /// If setup times that vary are planned for by a sample of them, its seed.
    pub sample: Option<u64>,
}

#[derive(Clone, Copy)]
pub struct Route<'a> {
    pub item: usize,
    /// `None` for buying it.
    pub operation: Option<&'a Operation>,
}

#[derive(Clone, Copy)]
pub struct Slot {
    pub setup_cost: f64,
    pub unit_cost: f64,
    pub pin: Option<f64>,
    /// Some cheapest plan has no larger lot here.
    pub most: f64,
}

impl Route<'_> {
    pub fn holds(&self) -> impl Iterator<Item = Hold> {
        self.operation.into_iter().flat_map(Operation::holds)
    }

    pub fn resource(&self) -> Option<usize> {
        Some(self.operation?.resource)
    }

    pub fn family(&self) -> Option<usize> {
        self.operation?.family
    }
}

impl Slot {
    /// Whether a method decides it.
    pub fn is_free(&self) -> bool {
        self.pin.is_none() && self.most > 0.0
    }
}

impl<'a> Plant<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let periods = instance.periods.len();
        let (mut routes, mut routes_of) = (Vec::new(), Vec::new());
        let mut routes_on = vec![Vec::new(); instance.resources.len()];
        for (at, item) in instance.items.iter().enumerate() {
            let first = routes.len();
            for operation in &item.operations {
                routes_on[operation.resource].push(routes.len());
                routes.push(Route { item: at, operation: Some(operation) });
            }
            routes.extend(item.supplier.as_ref().map(|_| Route { item: at, operation: None }));
            routes_of.push(first..routes.len());
        }
        let slots = routes
            .iter()
            .flat_map(|route| (0..periods).map(|period| slot(instance, route, period)))
            .collect();
        let mut plant = Self {
            instance,
            periods,
            routes,
            routes_of,
            routes_on,
            slots,
            most_in_all: Vec::new(),
            is_restricted: false,
            may_use_up_components: false,
            has_late_chains: instance
                .items
                .iter()
                .any(|item| item.backlog_cost.is_some() && !item.components.is_empty()),
            usual_need: instance.usual_needs(),
            added_holding: scales::added_holding(instance),
            dearest_lot: 0.0,
            sample: None,
        };
        limit_lots(&mut plant, &|_| false);
        plant.dearest_lot = scales::dearest_lot(&plant);
        plant
    }

    /// The slots and stocks, by which the size of a model goes.
    pub fn size(&self) -> usize {
        let stocks = |item: &Item| {
            item.ageing.as_ref().map_or(1, |ageing| 1 + ageing.ages.len().min(self.periods))
        };
        let resources =
            self.instance.resources.iter().filter(|resource| resource.setup_spread > 0.0);
        self.slots.len()
            + (self.instance.items.iter().map(stocks).sum::<usize>() + 8 * resources.count())
                * self.periods
    }

    /// Whether short rounds of random changes search it well enough.
    pub fn is_tiny(&self) -> bool {
        self.slots.len() < 200
    }

    /// Whether a model of it can be set up in a small part of the budget that is left.
    pub fn is_affordable(&self, budget: &Budget) -> bool {
        self.size() < 2_000 || budget.has_room_for(5_000 * self.size() as u64)
    }

    /// The pairs of a slot and a period that it may serve.
    pub fn pair_count(&self) -> usize {
        self.slots.len().saturating_mul(self.periods + 1) / 2
    }

    pub fn slot(&self, route: usize, period: usize) -> usize {
        route * self.periods + period
    }

    pub fn slots_of_route(&self, route: usize) -> Range<usize> {
        route * self.periods..(route + 1) * self.periods
    }

    pub fn slots_of(&self, item: usize) -> Range<usize> {
        self.routes_of[item].start * self.periods..self.routes_of[item].end * self.periods
    }

    /// An item's slots in one period.
    pub fn slots_in(&self, item: usize, period: usize) -> impl Iterator<Item = usize> + use<> {
        let periods = self.periods;
        self.routes_of[item].clone().map(move |route| route * periods + period)
    }

    /// The slots that must stay empty if this one has a lot, since its item is never split.
    pub fn excluded_by(&self, slot: usize) -> impl Iterator<Item = usize> + use<> {
        let (route, item) = (self.route_at(slot), self.item_at(slot));
        let count =
            if item.is_unsplit && route.operation.is_some() { item.operations.len() } else { 0 };
        self.slots_in(route.item, slot % self.periods)
            .take(count)
            .filter(move |&other| other != slot)
    }

    /// What every plan pays for a unit that has arrived and is not yet needed. A perishable one may
    /// be gone.
    pub fn certain_holding(&self, item: usize, period: usize) -> f64 {
        self.instance.cost(Cost::Holding(item), period)
            * f64::from(self.instance.items[item].ageing.is_none())
    }

    pub fn route_at(&self, slot: usize) -> &Route<'a> {
        &self.routes[slot / self.periods]
    }

    pub fn item_at(&self, slot: usize) -> &'a Item {
        &self.instance.items[self.route_at(slot).item]
    }

    pub fn carries(&self, route: usize) -> bool {
        self.routes[route]
            .resource()
            .is_some_and(|resource| self.instance.resources[resource].carries_setups)
    }

    pub fn takes_fixed_quantity(&self, route: usize) -> bool {
        let Route { item, operation } = self.routes[route];
        operation.is_some() && self.instance.items[item].takes_fixed_quantity()
    }

    /// Whether it matters if a lot is there at all, apart from its family's setup.
    pub fn has_own_setup(&self, route: usize) -> bool {
        self.carries(route)
            || self.excluded_by(self.slot(route, 0)).next().is_some()
            || self.instance.items[self.routes[route].item].sizes.least > 0.0
            || self.takes_fixed_quantity(route)
            || self.routes[route].holds().any(|hold| hold.setup_time > 0.0)
            || self.slots[self.slots_of_route(route)].iter().any(|slot| slot.setup_cost > 0.0)
    }

    /// By slot, whether the plan has a lot or a purchase there.
    pub fn slots_used(&self, plan: &Plan) -> Vec<bool> {
        let mut used = vec![false; self.slots.len()];
        for Order { item, resource, period, .. } in plan.orders() {
            self.route_of(item, resource)
                .into_iter()
                .for_each(|route| used[self.slot(route, period)] = true);
        }
        used
    }

    /// By slot.
    pub fn quantities_in(&self, plan: &Plan) -> Vec<f64> {
        let mut quantities = vec![0.0; self.slots.len()];
        for Order { item, resource, period, quantity } in plan.orders() {
            self.route_of(item, resource)
                .into_iter()
                .for_each(|route| quantities[self.slot(route, period)] = quantity);
        }
        quantities
    }

    pub fn route_of(&self, item: usize, resource: Option<usize>) -> Option<usize> {
        self.routes_of[item].clone().find(|&route| self.routes[route].resource() == resource)
    }

    /// From quantities by slot, and the slots whose setup is carried in.
    pub fn plan(&self, quantities: &[f64], is_carried: &dyn Fn(usize) -> bool) -> Plan {
        let mut plan = Plan::default();
        for (at, item) in self.instance.items.iter().enumerate() {
            let total = quantities[self.slots_of(at)].iter().sum::<f64>().max(self.usual_need[at]);
            for slot in self.slots_of(at) {
                let (quantity, multiple) = (quantities[slot], item.sizes.multiple);
                let quantity = if multiple > 0.0 {
                    (quantity / multiple).round() * multiple
                } else {
                    quantity
                };
                let quantity = self.slots[slot].pin.unwrap_or_else(|| rounded(quantity, total));
                let period = slot % self.periods;
                match self.route_at(slot).resource() {
                    _ if quantity <= 0.0 => {}
                    Some(resource) => plan.lots.push(Lot { item: at, resource, period, quantity }),
                    None => plan.purchases.push(Purchase { item: at, period, quantity }),
                }
            }
        }
        self.add_carried(&mut plan, is_carried);
        plan.in_order()
    }

    /// Only those that save a setup. One that no lot leaves behind gets a lot of 0.
    fn add_carried(&self, plan: &mut Plan, is_carried: &dyn Fn(usize) -> bool) {
        let mut used = self.slots_used(plan);
        for period in (0..self.periods).rev() {
            for (resource, routes) in self.routes_on.iter().enumerate() {
                let Some(&route) =
                    routes.iter().find(|&&route| is_carried(self.slot(route, period)))
                else {
                    continue;
                };
                let (Route { item, .. }, family) =
                    (self.routes[route], self.routes[route].family());
                let is_kin = |other: usize| {
                    other == route || family.is_some_and(|_| self.routes[other].family() == family)
                };
                if !routes.iter().any(|&other| is_kin(other) && used[self.slot(other, period)]) {
                    continue;
                }
                plan.carried.push(Carried { period, resource, item });
                let Some(period) = period.checked_sub(1) else { continue };
                let before = self.slot(route, period);
                if !std::mem::replace(&mut used[before], true) && !is_carried(before) {
                    plan.lots.push(Lot { item, resource, period, quantity: 0.0 });
                }
            }
        }
    }
}

fn slot(instance: &Instance, route: &Route, period: usize) -> Slot {
    let (item, resource) = (route.item, route.resource());
    let (setup, unit) = match resource {
        Some(resource) => (Cost::Setup(item, resource), Cost::Making(item, resource)),
        None => (Cost::Order(item), Cost::Price(item)),
    };
    let pin = instance.order_pin(&Order { item, resource, period, quantity: 0.0 });
    Slot {
        setup_cost: instance.cost(setup, period),
        unit_cost: instance.cost(unit, period),
        pin,
        most: 0.0,
    }
}
