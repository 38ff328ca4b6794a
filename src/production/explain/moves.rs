//! What moving a lot, or a part of it, would cost or break.

use crate::factory::model::Order;
use crate::factory::model::{Cost, Item, Operation};
use crate::factory::pegging::Pegging;
use crate::production::loading::{Load, Loading};
use crate::production::{Instance, Lot};
use crate::report::format::{amount, labelled, money};
use std::collections::BTreeMap;

const MOST_PERIODS_EXPLAINED: usize = 5;

pub(super) struct Case<'a> {
    pub instance: &'a Instance,
    pub loading: Loading,
    pub at: usize,
    pub item: &'a Item,
    pub lots: Vec<&'a Lot>,
    pub operation: &'a Operation,
    pub period: usize,
}

impl Case<'_> {
    pub fn reasons(&self, order: &Order, pegging: &Pegging) -> Vec<String> {
        if order.quantity == 0.0 {
            return vec![
                "Nothing is made. The resource is set up here for the next period.".to_owned(),
            ];
        }
        // By the period in which they would have to start, the units that are early or late.
        let mut off_time = BTreeMap::new();
        for used in pegging.direct_uses(order) {
            *off_time.entry(used.period.saturating_sub(self.item.lead_time)).or_insert(0.0) +=
                used.units / self.item.good_share;
        }
        off_time.remove(&self.period);
        let off_time = off_time
            .into_iter()
            .take(MOST_PERIODS_EXPLAINED)
            .map(|(due, units)| self.why_off_time(due, units));
        let is_shared = !self.item.components.is_empty() || self.operation.family.is_some();
        let caveat = is_shared.then(|| "These figures leave out what a move would change for its components and its family.".to_owned());
        [self.why_its_own_setup(order.quantity)]
            .into_iter()
            .chain(off_time)
            .chain(self.why_not_cheaper(order.quantity))
            .chain(caveat)
            .collect()
    }

    /// The setup cost and the unit cost.
    fn costs(&self, operation: &Operation, period: usize) -> (f64, f64) {
        let [setup, unit] = [Cost::Setup, Cost::Making]
            .map(|cost| self.instance.cost(cost(self.at, operation.resource), period));
        (setup, unit)
    }

    /// Of one unit of a lot that starts in one of these periods and is needed from the other.
    fn waiting_cost(&self, cost: fn(usize) -> Cost, one: usize, other: usize) -> f64 {
        let periods = (one.min(other)..one.max(other)).map(|period| period + self.item.lead_time);
        self.item.good_share
            * periods.map(|period| self.instance.cost(cost(self.at), period)).sum::<f64>()
    }

    fn name(&self, period: usize) -> String {
        labelled("period", &self.instance.periods[period])
    }

    fn resource(&self, resource: usize) -> String {
        labelled("resource", &self.instance.resources[resource].name)
    }

    fn free(&self, resource: usize, period: usize) -> f64 {
        let capacity = self.instance.resources[resource].capacity[period];
        let free = capacity - self.loading.loads[resource][period].total();
        if free > 1e-6 * capacity { free } else { 0.0 }
    }

    /// What making these units there adds in setup, overtime and unit cost, or what rules it out.
    fn cost_of_moving(
        &self,
        units: f64,
        operation: &Operation,
        period: usize,
    ) -> Result<f64, String> {
        let elsewhere =
            self.lots.iter().find(|lot| lot.period == period && lot.resource != operation.resource);
        if let Some(lot) = elsewhere.filter(|lot| self.item.is_unsplit && lot.quantity > 0.0) {
            return Err(format!(
                "the item runs on {} in {}",
                self.resource(lot.resource),
                self.name(period)
            ));
        }
        if self.instance.pin(self.item, operation.resource, period).is_some() {
            return Err(format!(
                "a pin decides the lot on {} in {}",
                self.resource(operation.resource),
                self.name(period)
            ));
        }
        let setups = f64::from(
            !self.lots.iter().any(|lot| (lot.resource, lot.period) == (operation.resource, period)),
        );
        let (setup_cost, unit_cost) = self.costs(operation, period);
        let mut cost =
            setups * setup_cost + (unit_cost - self.costs(self.operation, self.period).1) * units;
        for hold in operation.holds() {
            let (time, free) = (
                setups * hold.setup_time + hold.unit_time * units,
                self.free(hold.resource, period),
            );
            let resource = &self.instance.resources[hold.resource];
            let overtime_left = resource.most_overtime
                - self.loading.loads[hold.resource][period].beyond(resource.capacity[period]);
            if time > free + overtime_left.max(0.0) {
                let (time, free) = (amount(time), amount(free + overtime_left.max(0.0)));
                return Err(format!(
                    "they need {time} {unit}, and {} has {free} free in {}",
                    self.resource(hold.resource),
                    self.name(period),
                    unit = self.instance.time_unit
                ));
            }
            let before = self.loading.loads[hold.resource][period];
            let after = Load {
                setup: before.setup + setups * hold.setup_time,
                run: before.run + hold.unit_time * units,
            };
            cost += self.instance.cost(Cost::Overtime(hold.resource), period)
                * (after.overrun(resource, period).0 - before.overrun(resource, period).0);
        }
        Ok(cost)
    }

    fn cheapest_move(&self, units: f64, period: usize) -> Result<f64, String> {
        let costs = self
            .item
            .operations
            .iter()
            .filter_map(|other| self.cost_of_moving(units, other, period).ok());
        costs
            .reduce(f64::min)
            .map_or_else(|| self.cost_of_moving(units, self.operation, period), Ok)
    }

    pub fn why_absent(&self) -> String {
        let (setup_cost, setup_time) =
            (self.costs(self.operation, self.period).0, self.operation.setup_time);
        let free = self.free(self.operation.resource, self.period);
        format!(
            "There is no lot here. A setup would cost {} and take {} {unit}, with {} free.",
            money(setup_cost),
            amount(setup_time),
            amount(free),
            unit = self.instance.time_unit
        )
    }

    fn why_its_own_setup(&self, quantity: f64) -> String {
        if self.loading.setups.is_carried(&Lot {
            item: self.at,
            resource: self.operation.resource,
            period: self.period,
            quantity,
        }) {
            return "Saving: it needs no setup, since the resource is still set up for it."
                .to_owned();
        }
        let Some(earlier) =
            self.lots.iter().map(|lot| lot.period).filter(|&other| other < self.period).max()
        else {
            return "No earlier lot of this item could take these units.".to_owned();
        };
        if self
            .item
            .ageing
            .as_ref()
            .is_some_and(|ageing| ageing.expires && self.period - earlier > ageing.oldest())
        {
            return format!(
                "Limit: the units cannot join the lot of {}, since they would expire.",
                self.name(earlier)
            );
        }
        let holding = quantity * self.waiting_cost(Cost::Holding, earlier, self.period);
        match self.cheapest_move(quantity, earlier) {
            Err(limit) => format!(
                "Limit: the units cannot join the lot of {}, since {limit}.",
                self.name(earlier)
            ),
            Ok(added) => {
                let (cost, setup) = (holding + added, self.costs(self.operation, self.period).0);
                let lead = if cost >= setup { "Saving: adding" } else { "Adding" };
                format!(
                    "{lead} the units to the lot of {} would cost {} more for stock and making. Their own setup costs {}.",
                    self.name(earlier),
                    money(cost),
                    money(setup)
                )
            }
        }
    }

    fn why_off_time(&self, due: usize, units: f64) -> String {
        let (when, rate, charge) = if due > self.period {
            ("early", self.waiting_cost(Cost::Holding, due, self.period), "holding")
        } else {
            ("late", self.waiting_cost(Cost::Backlog, due, self.period), "backlog")
        };
        let (cost, part) = (
            rate * units,
            format!(
                "{} for {} are made {when}",
                amount(units),
                self.name(due + self.item.lead_time)
            ),
        );
        match self.cheapest_move(units, due) {
            Err(limit) => format!("Limit: {part}, since {limit}."),
            Ok(added) => {
                let lead = if added >= cost { "Saving: " } else { "" };
                format!(
                    "{lead}{part}, at {} for {charge}. On time, they would add {} for setup, making and overtime.",
                    money(cost),
                    money(added)
                )
            }
        }
    }

    fn why_not_cheaper(&self, quantity: f64) -> Option<String> {
        let cost = |operation: &Operation| {
            let (setup_cost, unit_cost) = self.costs(operation, self.period);
            setup_cost + unit_cost * quantity
        };
        let cheapest = self.item.operations.iter().min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
        let (less, free) =
            (cost(self.operation) - cost(cheapest), self.free(cheapest.resource, self.period));
        let time = cheapest.setup_time + cheapest.unit_time * quantity;
        (less > 0.0 && time > free).then(|| format!("Limit: the lot would cost {} less on {}, but needs {} {unit} there, and {} are free.", money(less), self.resource(cheapest.resource), amount(time), amount(free), unit = self.instance.time_unit))
    }
}
