//! Replays each resource: its time, its setup and its wear.

use super::{of_lot, of_resource};
use crate::factory::check::check_time;
use crate::factory::ledger::DUST;
use crate::report::Verdict;
use crate::sequencing::instance::Machine;
use crate::sequencing::loading::Load;
use crate::sequencing::plan::{Activity, Task};
use crate::sequencing::{Instance, Plan};

#[derive(Default)]
struct Costs {
    changeovers: f64,
    overtime: f64,
    maintenance: f64,
    idle: f64,
}

struct Replay<'a> {
    instance: &'a Instance,
    verdict: &'a mut Verdict,
    costs: &'a mut Costs,
    resource: &'a Machine,
    /// An operation.
    setup: Option<usize>,
    wear: f64,
    /// Of the present period.
    lots: Vec<Stretch>,
}

/// What is made under one setup in one period.
struct Stretch {
    operation: usize,
    quantity: f64,
    follows_changeover: bool,
}

/// `held` is the time that others take of each resource, by period.
pub(super) fn check(instance: &Instance, plan: &Plan, held: &[Vec<f64>], verdict: &mut Verdict) {
    let (mut costs, has_waits) = (Costs::default(), instance.has_waits());
    for (at, resource) in instance.machines.iter().enumerate() {
        let wear = resource.maintenance.map_or(0.0, |it| it.initial_wear);
        let (costs, setup) = (&mut costs, resource.first_setup);
        let mut replay =
            Replay { instance, verdict, costs, resource, setup, wear, lots: Vec::new() };
        for (period, &held) in held[at].iter().enumerate() {
            let shift = plan.shift(at, period);
            let end = replay.shift(shift, period, has_waits);
            replay.charge_time((at, period), (end, Load::of(shift).total()), held);
            replay.count_lots(at, period);
        }
    }
    verdict.costs.extend([("Changeovers", costs.changeovers), ("Overtime", costs.overtime)]);
    verdict.costs.extend([("Maintenance", costs.maintenance), ("Idle time", costs.idle)]);
}

impl Replay<'_> {
    /// Returns when its work ends.
    fn shift(&mut self, shift: &[Activity], period: usize, has_waits: bool) -> f64 {
        let (resource, mut free, mut was_shared) = (self.resource, 0.0_f64, false);
        let may_overlap = resource.maintenance.is_some_and(|it| it.overlaps_changeover);
        for (at, activity) in shift.iter().enumerate() {
            let before = at.checked_sub(1).map(|before| shift[before].task);
            let is_pair = matches!(
                (before, activity.task),
                (Some(Task::Maintenance { .. }), Task::Changeover { .. })
                    | (Some(Task::Changeover { .. }), Task::Maintenance { .. })
            );
            let is_shared = self.verdict.exceeds(free, activity.start);
            if is_shared && !(may_overlap && is_pair && !was_shared) {
                let wording = "it starts at {actual}, and the resource is free from {limit}";
                self.reject("overlap", activity, wording, (activity.start, free));
            }
            if resource.idle_loses_setup && self.verdict.exceeds(activity.start, free) {
                self.setup = None;
            }
            // Else a lot in many pieces would pass its units or its tool on before it ends.
            if has_waits
                && matches!((before, activity.task), (Some(Task::Run { .. }), Task::Run { .. }))
            {
                let wording = "it follows another run, with no changeover or maintenance between";
                self.reject("split run", activity, wording, (2.0, 1.0));
            }
            let time = self.carry_out(activity);
            if self.verdict.differs(activity.start + time, activity.end) {
                let wording = "it lasts {actual}, and takes {limit}";
                self.reject("duration", activity, wording, (activity.end - activity.start, time));
            }
            (free, was_shared) = (free.max(activity.end), is_shared);
        }
        let capacity = resource.capacity[period];
        if !resource.carries_setups
            || (resource.idle_loses_setup
                && (capacity == 0.0 || self.verdict.exceeds(capacity, free)))
        {
            self.setup = None;
        }
        free
    }

    /// Overtime runs until the work ends, so waiting is paid for too.
    fn charge_time(&mut self, (at, period): (usize, usize), (end, busy): (f64, f64), held: f64) {
        let (needed, capacity) = (end.max(busy + held), self.resource.capacity[period]);
        let is_over = needed > capacity * (1.0 + DUST) && self.resource.overtime_cost.is_some();
        let overtime = if is_over { needed - capacity } else { 0.0 };
        self.costs.overtime +=
            check_time(self.instance, (at, period), (needed, overtime), self.verdict);
        self.costs.idle += self.resource.idle_cost * (capacity + overtime - busy).max(0.0);
    }

    /// Returns the time that it takes.
    fn carry_out(&mut self, activity: &Activity) -> f64 {
        let operation = |item: usize| self.instance.operation_of(item, activity.resource);
        let time = match activity.task {
            Task::Run { item, quantity } => {
                operation(item).map(|at| self.run(activity, at, quantity))
            }
            Task::Changeover { from, to } => {
                operation(to).map(|to| self.change_over(activity, from, to))
            }
            Task::Maintenance { steps } => self.maintain(activity, steps),
            Task::Nameless => None,
        };
        time.unwrap_or_else(|| {
            let wording = "the resource cannot do this";
            self.reject("operation", activity, wording, (0.0, 1.0));
            activity.end - activity.start
        })
    }

    fn run(&mut self, activity: &Activity, at: usize, quantity: f64) -> f64 {
        let operation = &self.instance.operations[at];
        if quantity <= 0.0 {
            self.reject(
                "quantity",
                activity,
                "it makes {actual}, and must make more than {limit}",
                (quantity, 0.0),
            );
        } else if self.instance.items[operation.good].is_whole()
            && self.verdict.is_fraction(quantity)
        {
            let wording = "it makes {actual}, and the nearest whole number is {limit}";
            self.reject("whole units", activity, wording, (quantity, quantity.round()));
        }
        if self.setup.replace(at) != Some(at) {
            let wording = "it makes {actual}, and without its setup the resource can make {limit}";
            self.reject("setup", activity, wording, (quantity, 0.0));
        }
        match self.lots.last_mut().filter(|lot| lot.operation == at) {
            Some(lot) => lot.quantity += quantity,
            None => self.lots.push(Stretch { operation: at, quantity, follows_changeover: false }),
        }
        self.wear += operation.wear * quantity;
        if let Some(limit) = self
            .resource
            .maintenance
            .map(|it| it.wear_limit)
            .filter(|&it| self.verdict.exceeds(self.wear, it))
        {
            self.reject(
                "wear",
                activity,
                "the wear reaches {actual}, and the limit is {limit}",
                (self.wear, limit),
            );
        }
        operation.unit_time * quantity
    }

    fn change_over(&mut self, activity: &Activity, from: Option<usize>, to: usize) -> f64 {
        // The shortest of pauses would lose the setup too.
        if from.is_none() && self.resource.idle_loses_setup {
            self.setup = None;
        }
        let before = self.setup.replace(to);
        if before.map(|at| self.instance.operations[at].item) != from || before == Some(to) {
            let wording = "it does not lead from the present setup to another";
            self.reject("changeover", activity, wording, (1.0, 1.0));
        }
        self.lots.push(Stretch { operation: to, quantity: 0.0, follows_changeover: true });
        let changeover = self.instance.changeover(before, to);
        self.costs.changeovers += changeover.cost;
        changeover.time
    }

    fn maintain(&mut self, activity: &Activity, steps: f64) -> Option<f64> {
        let maintenance = self.resource.maintenance?;
        if steps < 0.5 || self.verdict.is_fraction(steps) {
            let wording = "it has {actual} steps, and must have a whole number from {limit}";
            self.reject("quantity", activity, wording, (steps, 1.0));
        }
        self.wear = (self.wear - steps * maintenance.restores).max(0.0);
        self.setup = self.setup.filter(|_| maintenance.keeps_setup);
        self.costs.maintenance += steps * maintenance.cost;
        Some(steps * maintenance.time)
    }

    fn count_lots(&mut self, resource: usize, period: usize) {
        let (instance, lots) = (self.instance, std::mem::take(&mut self.lots));
        let changeovers = lots.iter().filter(|lot| lot.follows_changeover).count();
        for (rule, count, most) in [
            ("lots per period", lots.len(), instance.settings.most_lots),
            ("changeovers per period", changeovers, instance.settings.most_changeovers),
        ] {
            if count > most {
                let (place, figures) =
                    (of_resource(instance, resource, period), (count as f64, most as f64));
                self.verdict.reject(rule, place, "it has {actual}, and may have {limit}", figures);
            }
        }
        for (at, lot) in lots.iter().enumerate() {
            let operation = &instance.operations[lot.operation];
            let place = || of_lot(instance, operation.item, resource, period);
            if lot.follows_changeover && self.verdict.exceeds(operation.min_run, lot.quantity) {
                let wording = "{actual} follow the changeover, and the least is {limit}";
                self.verdict.reject(
                    "minimum lot",
                    place(),
                    wording,
                    (lot.quantity, operation.min_run),
                );
            }
            let repeats = |other: &Stretch| {
                other.operation == lot.operation
                    && (other.follows_changeover || other.quantity.min(lot.quantity) > 0.0)
            };
            if !instance.settings.repeats_lots && lots[..at].iter().any(repeats) {
                self.verdict.reject(
                    "repeated lot",
                    place(),
                    "it is set up or run a second time",
                    (2.0, 1.0),
                );
            }
        }
    }

    fn reject(
        &mut self,
        rule: &'static str,
        activity: &Activity,
        wording: &'static str,
        figures: (f64, f64),
    ) {
        let Activity { resource, period, .. } = *activity;
        let place = match activity.task {
            Task::Run { item, .. } => of_lot(self.instance, item, resource, period),
            Task::Changeover { to, .. } => {
                format!("the changeover to {}", of_lot(self.instance, to, resource, period))
            }
            Task::Maintenance { .. } => {
                format!("maintenance of {}", of_resource(self.instance, resource, period))
            }
            Task::Nameless => format!(
                "a row without an item for {}",
                of_resource(self.instance, resource, period)
            ),
        };
        self.verdict.reject(rule, place, wording, figures);
    }
}
