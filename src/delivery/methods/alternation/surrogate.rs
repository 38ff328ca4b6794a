//! Plain plants that stand in for one with further rules. They have only the items that are
//! delivered. They steer a search, and prove nothing.

use super::availability::{arrivals, earliest_arrivals, keep_fresh, spare_by_period, sums};
use super::builder::{Builder, LEAST_UNIT_TIME, free_operation};
use crate::delivery::{Instance, Plan};
use crate::factory::model::{Operation, Order};

pub struct Surrogate {
    pub instance: Instance,
    /// By item, its position among the true ones.
    pub(super) items: Vec<usize>,
}

impl Surrogate {
    /// With the operations and suppliers of its items, and overtime as a dearer resource. It knows
    /// neither lot sizes nor ages, and of components only when the first can be there.
    pub fn with_own_lots(instance: &Instance) -> Self {
        let (factory, mut builder) = (&instance.factory, Builder::new(instance));
        builder.plant.families.clone_from(&factory.families);
        let own = factory.resources.iter().map(|it| it.capacity.clone());
        own.for_each(|capacity| _ = builder.add_resource(capacity));
        let overtime: Vec<Option<usize>> = (factory.resources.iter())
            .map(|it| {
                (it.most_overtime > 0.0).then(|| {
                    builder.add_resource(vec![it.most_overtime.min(1e9); it.capacity.len()])
                })
            })
            .collect();
        let [certain, outside] = [(); 2].map(|()| builder.add_endless_resource());
        let pinned = arrivals(factory, factory.pinned_orders());
        let earliest = earliest_arrivals(factory);
        for (at, original) in builder.items.clone().into_iter().enumerate() {
            let item = &factory.items[original];
            let kept = item.safety_stock.iter().copied().fold(0.0, f64::max);
            builder.plant.items[at].initial_stock = (item.initial_stock - kept).max(0.0);
            builder.add_arrivals(at, certain, pinned[original].iter().copied());
            let is_shut = |resource: Option<usize>, period: usize| {
                let order = |period| Order { item: original, resource, period, quantity: 0.0 };
                let start = period.checked_sub(item.lead_time);
                start.is_none_or(|start| factory.order_pin(&order(start)).is_some())
                    || (resource.is_some() && period < earliest[original])
            };
            for it in &item.operations {
                let own = Operation {
                    unit_time: (it.unit_time / item.good_share).max(LEAST_UNIT_TIME),
                    unit_cost: it.unit_cost / item.good_share,
                    extra_holds: Vec::new(),
                    ..it.clone()
                };
                let rate = factory.resources[it.resource].overtime_cost.unwrap_or(0.0);
                let dearer = overtime[it.resource].map(|resource| Operation {
                    resource,
                    unit_cost: own.unit_cost + rate * own.unit_time,
                    setup_cost: own.setup_cost
                        + it.family.map_or(0.0, |at| factory.families[at].setup_cost),
                    family: None,
                    ..own.clone()
                });
                for operation in [own].into_iter().chain(dearer) {
                    builder.add_operation(at, operation, |period| {
                        is_shut(Some(it.resource), period).then_some(0.0)
                    });
                }
            }
            if let Some(supplier) = &item.supplier {
                let (unit_cost, setup_cost) =
                    (supplier.price / item.good_share, supplier.order_cost);
                let bought = Operation { unit_cost, setup_cost, ..free_operation(outside) };
                builder.add_operation(at, bought, |period| is_shut(None, period).then_some(0.0));
            } else if !item.sources.is_empty() {
                builder.add_operation(at, free_operation(outside), |_| None);
            }
        }
        builder.build()
    }

    /// With what a plan's lots and purchases leave for the customers, as pinned lots.
    pub fn with_lots_of(instance: &Instance, plan: &Plan) -> Self {
        let (factory, mut builder) = (&instance.factory, Builder::new(instance));
        let (certain, orders) = (builder.add_endless_resource(), plan.at_plant().releases().orders);
        let (mut net, shipped) =
            (arrivals(factory, orders.iter().copied()), instance.shipping(plan));
        for lot in orders.iter().filter(|it| it.resource.is_some()) {
            for link in &factory.items[lot.item].components {
                net[link.item][lot.period.saturating_sub(link.periods_ahead)] -=
                    link.units_for(lot.quantity);
            }
        }
        for (at, original) in builder.items.clone().into_iter().enumerate() {
            let item = &shipped.items[original];
            let mut spare = spare_by_period(item, &net[original]);
            let rooms = &mut builder.rooms[at].by_period;
            if let Some(life) = item.ageing.as_ref().map(|it| it.reach(spare.len()).0) {
                keep_fresh(&mut spare, rooms, &sums(0.0, &item.demand), life);
            }
            let before = [0.0].into_iter().chain(spare.iter().copied());
            builder.add_arrivals(
                at,
                certain,
                spare.iter().zip(before).map(|(by, before)| by - before),
            );
        }
        builder.build()
    }

    /// With any quantity at any time.
    pub fn without_limits(instance: &Instance) -> Self {
        let mut builder = Builder::new(instance);
        let outside = builder.add_endless_resource();
        for at in 0..builder.items.len() {
            builder.rooms[at].by_period.fill(f64::INFINITY);
            builder.add_operation(at, free_operation(outside), |_| None);
        }
        let frozen = (0..instance.periods.len()).filter(|&period| instance.pins.frozen[period]);
        for (period, (at, item)) in
            frozen.flat_map(|it| builder.items.iter().enumerate().map(move |item| (it, item)))
        {
            let pins = instance.pins.deliveries.iter();
            let sent =
                pins.filter(|(key, _)| (key.0.period, key.1) == (period, *item)).map(|it| it.1);
            builder.plant.items[at].pins.insert((period, outside), sent.sum());
        }
        builder.build()
    }

    /// The trips and deliveries of one of its plans, with the true items.
    pub fn shipments_of(&self, plan: &Plan) -> Plan {
        let deliveries =
            plan.deliveries.iter().map(|(&(call, at), &units)| ((call, self.items[at]), units));
        Plan { trips: plan.trips.clone(), deliveries: deliveries.collect(), ..Plan::default() }
    }

    /// The other way round, with its pinned lots.
    pub fn start_from(&self, plan: &Plan) -> Plan {
        let own =
            |(&(call, item), &units)| Some(((call, self.items.binary_search(&item).ok()?), units));
        let lots = self.instance.pins.lots.iter().filter(|(_, units)| **units > 0.0);
        Plan {
            lots: lots.map(|(&lot, &units)| (lot, units)).collect(),
            trips: plan.trips.clone(),
            deliveries: plan.deliveries.iter().filter_map(own).collect(),
            ..Plan::default()
        }
    }
}
