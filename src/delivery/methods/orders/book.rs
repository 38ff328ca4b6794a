//! The day's orders, and the limits that they set to any route.

use crate::delivery::methods::routing::{Network, Windows};
use crate::delivery::{Instance, Plan};
use crate::engine::{mean, tidy};
use crate::factory::model::{Link, Purchase, Resource};
use std::ops::Range;

/// Of one item for one customer.
#[derive(Clone, Copy)]
pub struct Order {
    pub customer: usize,
    pub item: usize,
    pub ordered: f64,
    /// What must be started for it.
    pub units: f64,
}

pub struct OrderBook<'a> {
    pub network: &'a Network<'a>,
    pub instance: &'a Instance,
    /// By customer and item.
    pub orders: Vec<Order>,
    /// By place.
    pub orders_of: Vec<Range<usize>>,
    pub loads: Vec<f64>,
    /// The customers that need a stop, by when they close.
    pub served: Vec<usize>,
    /// What holds for every plan.
    pub windows: Windows,
    /// By resource: when it stops at the latest. With endless overtime, that is a guess.
    pub line_ends: Vec<f64>,
    /// The last of those.
    pub day_end: f64,
    pub has_overtime: bool,
    /// By item: the price of the components of one unit.
    pub material_costs: Vec<f64>,
    /// To make one order.
    pub usual_time: f64,
    /// Of a changeover or a leg.
    pub usual_cost: f64,
}

impl<'a> OrderBook<'a> {
    pub fn new(network: &'a Network<'a>) -> Self {
        let (instance, places) = (network.instance, network.instance.places.len());
        let (mut orders, mut orders_of, mut loads) = (Vec::new(), Vec::new(), vec![0.0; places]);
        let closes = instance.places.iter().map(|it| it.closes).collect();
        let mut windows =
            Windows { ready: vec![0.0; places], closes, keeps: vec![f64::INFINITY; places] };
        for (customer, place) in instance.places.iter().enumerate() {
            let first = orders.len();
            for (item, store) in
                place.stores.iter().enumerate().filter(|(_, it)| it.demand[0] > 0.0)
            {
                let order = Order::new(instance, customer, item, store.demand[0]);
                loads[customer] += instance.items[item].size * order.ordered;
                windows.keeps[customer] = windows.keeps[customer]
                    .min(instance.items[item].shelf_life - order.least_time(instance));
                orders.push(order);
            }
            windows.ready[customer] = least_time_for(instance, &orders[first..]);
            orders_of.push(first..orders.len());
        }
        let is_served = |&customer: &usize| {
            loads[customer] > 0.0 || network.required(0, customer).next().is_some()
        };
        let mut served: Vec<usize> = instance.customers().filter(is_served).collect();
        served.sort_by(|&a, &b| windows.closes[a].total_cmp(&windows.closes[b]));
        let changeovers = instance.resources.iter().flat_map(|it| it.operations.windows(2));
        let changeover =
            mean(changeovers.map(|pair| instance.changeover(Some(pair[0]), pair[1]).cost));
        let usual_time = mean(
            orders
                .iter()
                .map(|it| it.units * it.least_unit_time(instance))
                .filter(|it| it.is_finite()),
        );
        let (line_ends, factory) = (line_ends(instance, &orders), &instance.factory);
        let price = |link: &Link| {
            let component = &factory.items[link.item];
            link.quantity * component.price().unwrap_or(0.0) / component.good_share
        };
        Self {
            day_end: line_ends.iter().copied().fold(0.0, f64::max),
            line_ends,
            has_overtime: factory.resources.iter().any(|it| it.most_overtime > 0.0),
            material_costs: factory
                .items
                .iter()
                .map(|it| it.components.iter().map(price).sum())
                .collect(),
            usual_time: if usual_time > 0.0 { usual_time } else { 1.0 },
            usual_cost: changeover.max(2.0 * network.leg_cost),
            network,
            instance,
            orders,
            orders_of,
            loads,
            served,
            windows,
        }
    }

    /// Adds the deliveries, the lots and the purchases that follow from a plan's routes and runs.
    pub fn complete(&self, mut plan: Plan) -> Plan {
        for trip in &plan.trips {
            let orders = trip
                .stops
                .iter()
                .flat_map(|&customer| &self.orders[self.orders_of[customer].clone()]);
            plan.deliveries.extend(
                orders.map(|order| ((trip.call(order.customer), order.item), order.ordered)),
            );
        }
        let lots = plan.lots_of_runs();
        let purchases =
            purchases(self.instance, lots.iter().map(|(lot, &units)| (lot.item, units)));
        Plan { lots, purchases, ..plan }
    }
}

/// The least that covers the components of these items and units, unless a pin decides.
pub fn purchases(instance: &Instance, made: impl Iterator<Item = (usize, f64)>) -> Vec<Purchase> {
    let factory = &instance.factory;
    let mut needs: Vec<f64> = factory.items.iter().map(|it| -it.initial_stock).collect();
    for (item, units) in made {
        factory.items[item].components.iter().for_each(|it| needs[it.item] += it.quantity * units);
    }
    let purchase = |(item, need): (usize, f64)| {
        let own = Some(&factory.items[item]).filter(|it| it.supplier.is_some())?;
        let least = own.sizes.covering(tidy(need / own.good_share));
        let free = Purchase { item, period: 0, quantity: least };
        let quantity = factory.order_pin(&free.order()).unwrap_or(least);
        (quantity > 0.0).then_some(Purchase { quantity, ..free })
    };
    needs.into_iter().enumerate().filter_map(purchase).collect()
}

/// Endless overtime ends when one line could have made all orders after the last customer opens.
fn line_ends(instance: &Instance, orders: &[Order]) -> Vec<f64> {
    let last_opening = instance.places.iter().map(|it| it.opens).fold(0.0, f64::max);
    let end = |(line, own): (usize, &Resource)| {
        let time = |order: &Order| {
            let to = instance.operation_of(order.item, line)?;
            let froms = instance.resources[line].operations.iter().copied().map(Some).chain([None]);
            let changeover = froms.map(|it| instance.changeover(it, to).time).fold(0.0, f64::max);
            let units = order.units + instance.items[order.item].min_run.ceil();
            Some(changeover + units * instance.operations[to].unit_time)
        };
        match own.most_overtime.is_finite() {
            true => own.capacity[0] + own.most_overtime,
            false => {
                own.capacity[0].max(last_opening) + orders.iter().filter_map(time).sum::<f64>()
            }
        }
    };
    instance.factory.resources.iter().enumerate().map(end).collect()
}

impl Order {
    pub fn new(instance: &Instance, customer: usize, item: usize, ordered: f64) -> Self {
        let good_share = instance.factory.items[item].good_share;
        let units = if good_share < 1.0 {
            instance.items[item].at_least(ordered / good_share)
        } else {
            ordered
        };
        Self { customer, item, ordered, units }
    }

    fn unit_times(self, instance: &Instance) -> impl Iterator<Item = f64> {
        instance.items[self.item].operations.iter().map(|&at| instance.operations[at].unit_time)
    }

    pub fn least_unit_time(self, instance: &Instance) -> f64 {
        self.unit_times(instance).fold(f64::INFINITY, f64::min)
    }

    /// From the start of its first run to the end of its last.
    pub fn least_time(self, instance: &Instance) -> f64 {
        match instance.settings.splits_orders {
            true => {
                self.units / self.unit_times(instance).fold(0.0, |rate, time| rate + 1.0 / time)
            }
            false => self.units * self.least_unit_time(instance),
        }
    }
}

/// In which all lines together could make these, if changeovers took no time.
pub fn least_time_for<'a>(instance: &Instance, orders: impl IntoIterator<Item = &'a Order>) -> f64 {
    let (work, longest) = orders.into_iter().fold((0.0, 0.0_f64), |(work, longest), it| {
        (work + it.units * it.least_unit_time(instance), longest.max(it.least_time(instance)))
    });
    longest.max(work / instance.resources.len().max(1) as f64)
}
