//! Why a lot is where it is: the demand that it serves, and what moving its parts would take.

use super::instance::{Item, Operation};
use super::ledger::Ledger;
use super::{Instance, Lot, Plan};
use crate::kind::{Explanation, Pick, peg};
use crate::report::format::{amount, labelled, money};

const MOST_PERIODS_EXPLAINED: usize = 5;

pub(super) fn explain(instance: &Instance, plan: &Plan, pick: &Pick) -> Option<Explanation> {
    let &[at, resource, period] = pick.positions else { return None };
    let item = &instance.items[at];
    let operation = item.operation_on(resource)?;
    let lots: Vec<&Lot> = plan.lots.iter().filter(|lot| lot.item == at).collect();
    let sum = |wanted: &dyn Fn((usize, usize)) -> bool| {
        lots.iter()
            .filter(|lot| wanted((lot.period, lot.resource)))
            .map(|lot| lot.quantity)
            .sum::<f64>()
    };
    let (quantity, before) =
        (sum(&|own| own == (period, resource)), sum(&|own| own < (period, resource)));
    let (served, left) = peg(item.initial_stock + before, quantity, item.requirements());
    let case =
        Case { instance, ledger: Ledger::new(instance, plan), item, lots, operation, period };

    let demand = |&(due, units): &(usize, f64)| {
        let builds_up = item.requirements().nth(due) > Some(item.demand[due]);
        (
            format!(
                "Demand{} of {}",
                if builds_up { " and safety stock" } else { "" },
                case.name(due)
            ),
            units,
        )
    };
    let mut serves: Vec<_> = served.iter().map(demand).collect();
    serves.extend((left > 0.0).then(|| ("Stock at the end".to_owned(), left)));
    let reasons = if instance.pin(item, resource, period).is_some() {
        vec![
            if instance.frozen[period] { "Its period is frozen." } else { "A pin decides it." }
                .to_owned(),
        ]
    } else if quantity == 0.0 {
        vec![case.why_absent()]
    } else {
        let off_time = served.iter().filter(|(due, _)| *due != period).take(MOST_PERIODS_EXPLAINED);
        let off_time = off_time.map(|&(due, units)| case.why_off_time(due, units));
        [case.why_its_own_setup(quantity)]
            .into_iter()
            .chain(off_time)
            .chain(case.why_not_cheaper(quantity))
            .collect()
    };
    Some(Explanation { serves, reasons })
}

struct Case<'a> {
    instance: &'a Instance,
    ledger: Ledger,
    item: &'a Item,
    lots: Vec<&'a Lot>,
    operation: &'a Operation,
    period: usize,
}

impl Case<'_> {
    fn name(&self, period: usize) -> String {
        labelled("period", &self.instance.periods[period])
    }

    fn resource(&self, operation: &Operation) -> String {
        labelled("resource", &self.instance.resources[operation.resource].name)
    }

    fn free(&self, operation: &Operation, period: usize) -> f64 {
        let capacity = self.instance.resources[operation.resource].capacity[period];
        let free = capacity - self.ledger.loads[operation.resource][period].total();
        if free > 1e-6 * capacity { free } else { 0.0 }
    }

    /// What making these units there adds in setup, overtime and unit cost, or what rules it out.
    fn cost_of_moving(
        &self,
        units: f64,
        operation: &Operation,
        period: usize,
    ) -> Result<f64, String> {
        if self.instance.pin(self.item, operation.resource, period).is_some() {
            return Err(format!(
                "a pin decides the lot on {} in {}",
                self.resource(operation),
                self.name(period)
            ));
        }
        let setups = f64::from(
            !self.lots.iter().any(|lot| (lot.resource, lot.period) == (operation.resource, period)),
        );
        let (time, free) = (
            setups * operation.setup_time + operation.unit_time * units,
            self.free(operation, period),
        );
        let overtime = match self.instance.resources[operation.resource].overtime_cost {
            _ if time <= free => 0.0,
            Some(rate) => rate * (time - free),
            None => {
                return Err(format!(
                    "they need {} time units, and {} has {} free in {}",
                    amount(time),
                    self.resource(operation),
                    amount(free),
                    self.name(period)
                ));
            }
        };
        Ok(setups * operation.setup_cost
            + overtime
            + (operation.unit_cost - self.operation.unit_cost) * units)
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

    fn why_absent(&self) -> String {
        let Operation { setup_cost, setup_time, .. } = *self.operation;
        let free = self.free(self.operation, self.period);
        format!(
            "There is no lot here. A setup would cost {} and take {} time units, with {} free.",
            money(setup_cost),
            amount(setup_time),
            amount(free)
        )
    }

    fn why_its_own_setup(&self, quantity: f64) -> String {
        let Some(earlier) =
            self.lots.iter().map(|lot| lot.period).filter(|&other| other < self.period).max()
        else {
            return "No earlier lot of this item could take these units.".to_owned();
        };
        let holding = self.item.holding_cost * quantity * (self.period - earlier) as f64;
        match self.cheapest_move(quantity, earlier) {
            Err(limit) => format!(
                "Limit: the units cannot join the lot of {}, since {limit}.",
                self.name(earlier)
            ),
            Ok(added) => {
                let (cost, setup) = (holding + added, self.operation.setup_cost);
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
            ("early", self.item.holding_cost, "holding")
        } else {
            ("late", self.item.backlog_cost.unwrap_or(0.0), "backlog")
        };
        let (cost, part) = (
            rate * units * due.abs_diff(self.period) as f64,
            format!("{} for {} are made {when}", amount(units), self.name(due)),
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
        let cost = |operation: &Operation| operation.setup_cost + operation.unit_cost * quantity;
        let cheapest = self.item.operations.iter().min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
        let (less, free) =
            (cost(self.operation) - cost(cheapest), self.free(cheapest, self.period));
        let time = cheapest.setup_time + cheapest.unit_time * quantity;
        (less > 0.0 && time > free).then(|| format!("Limit: the lot would cost {} less on {}, but needs {} time units there, and {} are free.", money(less), self.resource(cheapest), amount(time), amount(free)))
    }
}
