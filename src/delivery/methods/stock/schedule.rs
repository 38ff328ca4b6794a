//! A plan under search: each customer's visits with their units, the routes, and the lots.

use super::calendar::Calendar;
use super::{Lots, Needs};
use crate::delivery::Plan;
use crate::delivery::methods::anneal::RuinAndRecreate;
use crate::delivery::methods::routing::Tours;
use crate::delivery::plan::Call;
use crate::engine::{Journal, Random, tidy};

#[derive(Clone, Copy)]
pub struct Visit {
    pub period: usize,
    pub vehicle: usize,
    /// With what is pinned.
    pub load: f64,
}

/// For the stock at customers.
#[derive(Clone, Copy, Default)]
struct Bill {
    /// With the penalty for what may not be late.
    cost: f64,
    shortages: i32,
}

/// Which decisions the search changes.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    Routes,
    /// With the share of the changes that choose a customer's periods anew.
    All(f64),
}

#[derive(Clone)]
pub struct Schedule<'a> {
    pub needs: &'a Needs<'a>,
    pub scope: Scope,
    pub tours: Tours<'a>,
    pub lots: Lots,
    kept_lots: Lots,
    /// By place, in the order of their periods.
    pub visits: Journal<Vec<Visit>>,
    /// By place, visit and item, without what is pinned.
    pub units: Journal<Vec<f64>>,
    /// The customers whose bills are out of date.
    pub restocked: Vec<usize>,
    bills: Journal<Bill>,
    total: Bill,
    kept_total: Bill,
    has_touched_lots: bool,
    /// For each unit of load above a vehicle's limit.
    pub overload_price: f64,
    pub calendar: Calendar,
    pub steps: u64,
}

impl Visit {
    pub fn call(self, customer: usize) -> Call {
        Call { period: self.period, vehicle: self.vehicle, customer }
    }
}

impl<'a> Schedule<'a> {
    /// Without any visit.
    pub fn new(needs: &'a Needs<'a>) -> Self {
        let (places, lots) = (needs.instance.places.len(), Lots::new(needs));
        Self {
            needs,
            scope: Scope::All(0.5),
            tours: Tours::new(needs.network),
            kept_lots: lots.clone(),
            lots,
            visits: Journal::new(vec![Vec::new(); places]),
            units: Journal::new(vec![Vec::new(); places]),
            restocked: needs.network.customers.clone(),
            bills: Journal::new(vec![Bill::default(); places]),
            total: Bill::default(),
            kept_total: Bill::default(),
            has_touched_lots: true,
            overload_price: 100.0 * needs.network.leg_cost / needs.usual_load,
            calendar: Calendar::new(needs),
            steps: 0,
        }
    }

    /// As near to a plan as the pins allow.
    pub fn of(needs: &'a Needs<'a>, plan: &Plan, random: &mut Random) -> Self {
        let (mut schedule, instance) = (Self::new(needs), needs.instance);
        let keeps_order = plan.trips.iter().all(|trip| {
            trip.stops
                .iter()
                .filter_map(|&customer| needs.network.position(trip.call(customer)))
                .is_sorted()
        });
        for trip in plan.trips.iter().filter(|_| keeps_order) {
            for call in trip
                .stops
                .iter()
                .filter(|&&it| it != instance.plant)
                .map(|&customer| trip.call(customer))
            {
                let is_taken = |visit: &Visit| {
                    visit.period == call.period
                        && (visit.vehicle == call.vehicle || !instance.settings.splits_deliveries)
                };
                if needs.network.allows(call)
                    && !schedule.visits[call.customer].iter().any(is_taken)
                {
                    let visit = schedule
                        .add_visit(call, schedule.tours.stops(call.period, call.vehicle).len());
                    let sent_before = |schedule: &Self, item: usize| {
                        schedule.units[call.customer]
                            .iter()
                            .skip(item)
                            .step_by(needs.items)
                            .sum::<f64>()
                    };
                    for (item, units) in
                        plan.unloaded(call).filter(|&(item, _)| !needs.is_pinned(call, item))
                    {
                        let room = needs.of(call.customer, item)[call.period].most
                            - sent_before(&schedule, item);
                        let units = instance.items[item].at_most(units.min(room)).max(0.0);
                        schedule.add_units(call.customer, visit, item, units);
                        schedule.lots.send(needs, item, call.period, units);
                    }
                }
            }
        }
        for customer in instance.customers() {
            (0..needs.periods)
                .for_each(|period| schedule.add_required_visits(period, customer, random));
        }
        for lot in plan.lots.keys() {
            instance
                .operation_of(lot.item, lot.resource)
                .into_iter()
                .for_each(|at| schedule.lots.set(at * needs.periods + lot.period, true));
        }
        schedule.settle();
        schedule.keep();
        schedule
    }

    pub fn find_visit(&self, call: Call) -> Option<usize> {
        self.visits[call.customer]
            .iter()
            .position(|it| (it.period, it.vehicle) == (call.period, call.vehicle))
    }

    /// Returns its place among the customer's visits.
    pub fn add_visit(&mut self, call: Call, position: usize) -> usize {
        let (items, load) = (
            self.needs.items,
            if self.needs.has_pins[call.customer] { self.needs.pinned_load(call) } else { 0.0 },
        );
        self.tours.insert(call, position, load);
        let visits = self.visits.edit(call.customer);
        let at = visits.iter().take_while(|it| it.period <= call.period).count();
        visits.insert(at, Visit { period: call.period, vehicle: call.vehicle, load });
        let units = self.units.edit(call.customer);
        let end = units.len();
        units.resize(end + items, 0.0);
        units.copy_within(at * items..end, (at + 1) * items);
        units[at * items..][..items].fill(0.0);
        at
    }

    pub fn add_required_visits(&mut self, period: usize, customer: usize, random: &mut Random) {
        for vehicle in self.needs.network.required(period, customer) {
            let call = Call { period, vehicle, customer };
            if let Some(opening) = self
                .find_visit(call)
                .is_none()
                .then(|| self.tours.opening(call, random, |_, _| true))
                .flatten()
            {
                self.add_visit(call, opening.position);
            }
        }
    }

    /// The plant's outflow is the caller's to change, here and in [`Self::add_units`].
    pub fn remove_visit(&mut self, customer: usize, at: usize) {
        let (visit, items) = (self.visits.edit(customer).remove(at), self.needs.items);
        self.tours.remove(visit.call(customer), visit.load);
        self.units.edit(customer).drain(at * items..(at + 1) * items);
    }

    pub fn add_units(&mut self, customer: usize, at: usize, item: usize, units: f64) {
        self.units.edit(customer)[at * self.needs.items + item] += units;
        self.add_load(customer, at, units * self.needs.instance.items[item].size);
    }

    pub fn add_load(&mut self, customer: usize, at: usize, load: f64) {
        let visit = &mut self.visits.edit(customer)[at];
        visit.load += load;
        self.tours.add_load(visit.period, visit.vehicle, load);
    }

    pub fn refresh_lots(&mut self) {
        self.has_touched_lots |= self.lots.is_stale;
        self.lots.refresh(self.needs);
    }

    /// Brings the cost up to date.
    pub fn settle(&mut self) {
        self.refresh_lots();
        self.restocked.sort_unstable();
        self.restocked.dedup();
        while let Some(customer) = self.restocked.pop() {
            let (bill, before) = (self.bill(customer), self.bills[customer]);
            *self.bills.edit(customer) = bill;
            self.total.cost += bill.cost - before.cost;
            self.total.shortages += bill.shortages - before.shortages;
            self.steps += 2 * (self.needs.items * self.needs.periods) as u64;
            // A penalty that comes and goes would leave its rounding in the sum.
            if before.shortages > 0 && self.total.shortages == 0 {
                self.total.cost = self.bills.all().iter().map(|bill| bill.cost).sum();
            }
        }
    }

    fn bill(&self, customer: usize) -> Bill {
        let (needs, visits, mut bill) = (self.needs, &self.visits[customer], Bill::default());
        for item in 0..needs.items {
            let (mut sent, mut next, holding_cost) = (0.0, 0, needs.holding_cost(customer, item));
            for (period, need) in needs.of(customer, item).iter().enumerate() {
                while visits.get(next).is_some_and(|visit| visit.period == period) {
                    (sent, next) =
                        (sent + self.units[customer][next * needs.items + item], next + 1);
                }
                if sent < need.due - needs.dust {
                    bill.cost += need.late_cost * (need.due - sent);
                    bill.shortages += i32::from(need.late_cost == needs.penalty);
                } else {
                    bill.cost += holding_cost * (sent - need.due);
                }
            }
        }
        bill
    }

    /// The share of the units that leave the plant in another period than that of their use.
    pub fn share_out_of_step(&self) -> f64 {
        let (needs, mut differences) =
            (self.needs, self.lots.flows.iter().map(|flow| flow.outflow).collect::<Vec<_>>());
        let total: f64 = differences.iter().sum();
        for (item, differences) in differences.chunks_mut(needs.periods).enumerate() {
            for &customer in &needs.network.customers {
                differences
                    .iter_mut()
                    .zip(needs.just_in_time(customer, item))
                    .for_each(|(sum, units)| *sum -= units);
            }
        }
        differences
            .iter()
            .zip(&needs.pinned_outflow)
            .map(|(it, pinned)| (it - pinned).abs())
            .sum::<f64>()
            / total.max(needs.dust)
    }
}

impl RuinAndRecreate for Schedule<'_> {
    fn change(&mut self, random: &mut Random) {
        self.ruin_and_recreate(random);
        self.settle();
    }

    fn keep(&mut self) {
        self.tours.keep();
        self.visits.keep();
        self.units.keep();
        self.bills.keep();
        self.kept_total = self.total;
        if std::mem::take(&mut self.has_touched_lots) {
            self.kept_lots.copy_from(&self.lots);
        }
    }

    fn undo(&mut self) {
        self.tours.undo();
        self.visits.undo();
        self.units.undo();
        self.bills.undo();
        self.total = self.kept_total;
        if std::mem::take(&mut self.has_touched_lots) {
            self.lots.copy_from(&self.kept_lots);
        }
    }

    fn cost(&self) -> f64 {
        let lacks = self.lots.fault > 0.0 || self.total.shortages > 0;
        let penalty = self.needs.penalty * (self.lots.fault + f64::from(u8::from(lacks)));
        self.tours.totals.cost
            + self.lots.cost
            + self.total.cost
            + self.overload_price * self.tours.totals.overload
            + penalty
    }

    fn is_feasible(&self) -> bool {
        self.tours.totals.overloaded_tours == 0
            && self.lots.fault == 0.0
            && self.total.shortages == 0
    }

    fn reprice(&mut self, factor: f64) {
        let least = 0.2 * self.needs.network.leg_cost / self.needs.usual_load;
        let largest = self.needs.instance.items.iter().map(|item| item.size).fold(0.0, f64::max);
        self.overload_price =
            (factor * self.overload_price).min(0.5 * self.needs.penalty / largest).max(least);
    }

    fn scale(&self) -> f64 {
        self.needs.network.leg_cost
    }

    fn fault_scale(&self) -> f64 {
        0.01 * self.overload_price * self.needs.usual_load
    }

    fn plan(&self) -> Plan {
        let pinned = self.needs.instance.pins.deliveries.iter().map(|(&key, &units)| (key, units));
        let chosen = self.needs.network.customers.iter().flat_map(|&customer| {
            let visits =
                self.visits[customer].iter().zip(self.units[customer].chunks(self.needs.items));
            visits.flat_map(move |(visit, units)| {
                units
                    .iter()
                    .enumerate()
                    .map(move |(item, &units)| ((visit.call(customer), item), tidy(units)))
            })
        });
        Plan {
            lots: self.lots.plan(self.needs),
            trips: self.tours.trips(),
            deliveries: pinned
                .chain(chosen)
                .filter(|&(_, units)| units > self.needs.dust)
                .collect(),
            ..Plan::default()
        }
    }

    fn take_steps(&mut self) -> u64 {
        [&mut self.steps, &mut self.tours.steps, &mut self.lots.steps]
            .into_iter()
            .map(std::mem::take)
            .sum()
    }
}
