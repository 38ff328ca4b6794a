//! The day's orders, and the limits that they set to any route.

use crate::delivery::methods::routing::{Network, Windows};
use crate::delivery::{Instance, Plan};
use crate::engine::mean;
use std::ops::Range;

/// Of one item for one customer.
#[derive(Clone, Copy)]
pub struct Order {
    pub customer: usize,
    pub item: usize,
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
    /// When the last line stops.
    pub day_end: f64,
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
                let order = Order { customer, item, units: store.demand[0] };
                loads[customer] += instance.items[item].size * order.units;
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
        Self {
            day_end: instance.resources.iter().map(|it| it.capacity[0]).fold(0.0, f64::max),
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

    /// Adds the deliveries and the lots that follow from a plan's routes and runs.
    pub fn complete(&self, mut plan: Plan) -> Plan {
        for trip in &plan.trips {
            let orders = trip
                .stops
                .iter()
                .flat_map(|&customer| &self.orders[self.orders_of[customer].clone()]);
            plan.deliveries
                .extend(orders.map(|order| ((trip.call(order.customer), order.item), order.units)));
        }
        Plan { lots: plan.lots_of_runs(), ..plan }
    }
}

impl Order {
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
