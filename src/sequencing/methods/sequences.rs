//! What each resource is to do, in order. Every method makes one, and the timetable times it.

use crate::factory::model::{Order, Purchase, Releases, Withdrawal};
use crate::sequencing::instance::{Changeover, Machine};
use crate::sequencing::plan::Task;
use crate::sequencing::{Instance, Plan};

/// A run, and what comes before it. Without a quantity it only prepares the resource.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stop {
    /// `None` for maintenance alone.
    pub operation: Option<usize>,
    pub quantity: f64,
    /// Of maintenance.
    pub steps: f64,
    /// Whether a pause before it has lost the setup.
    pub restarts: bool,
    /// The earliest start of its run.
    pub not_before: f64,
}

#[derive(Clone, Debug)]
pub struct MachineSequences {
    /// By resource and period.
    pub shifts: Vec<Vec<Vec<Stop>>>,
    pub purchases: Vec<Purchase>,
    pub withdrawals: Vec<Withdrawal>,
}

/// The maintenance and the changeover before a run.
#[derive(Clone, Copy, Default)]
pub struct Lead {
    /// With the operation that it leaves.
    pub changeover: Option<(Option<usize>, Changeover)>,
    pub time: f64,
    pub cost: f64,
    /// What the resource is set up for afterwards.
    pub setup: Option<usize>,
}

impl Stop {
    pub fn run(operation: usize, quantity: f64) -> Self {
        Self { operation: Some(operation), quantity, ..Self::default() }
    }

    #[inline]
    pub fn lead(&self, instance: &Instance, resource: &Machine, setup: Option<usize>) -> Lead {
        let maintenance = resource.maintenance.as_ref().filter(|_| self.steps > 0.0);
        let setup = setup.filter(|_| !self.restarts && maintenance.is_none_or(|it| it.keeps_setup));
        let to = self.operation.filter(|_| self.operation != setup);
        let changeover = to.map(|to| (setup, instance.changeover(setup, to)));
        let Changeover { mut time, mut cost } = changeover.unwrap_or_default().1;
        if let Some(it) = maintenance {
            let own = self.steps * it.time;
            time = if it.overlaps_changeover { time.max(own) } else { time + own };
            cost += self.steps * it.cost;
        }
        Lead { changeover, time, cost, setup: self.operation.or(setup) }
    }

    pub fn run_time(&self, instance: &Instance) -> f64 {
        self.operation.map_or(0.0, |at| instance.operations[at].unit_time * self.quantity)
    }
}

impl MachineSequences {
    pub fn empty(instance: &Instance) -> Self {
        let shifts = vec![vec![Vec::new(); instance.periods.len()]; instance.machines.len()];
        Self { shifts, purchases: Vec::new(), withdrawals: Vec::new() }
    }

    /// With a run for each lot, in no order yet.
    pub fn of_lots(instance: &Instance, releases: Releases) -> Self {
        let mut sequences = Self { withdrawals: releases.withdrawals, ..Self::empty(instance) };
        for Order { item, resource, period, quantity } in releases.orders {
            let Some(resource) = resource else {
                sequences.purchases.push(Purchase { item, period, quantity });
                continue;
            };
            let at = instance.operation_of(instance.items[item].step_of.unwrap_or(item), resource);
            let run = at.filter(|_| quantity > 0.0).map(|at| Stop::run(at, quantity));
            sequences.shifts[resource][period].extend(run);
        }
        sequences
    }

    /// Each with its period.
    pub fn stops(&self) -> impl Iterator<Item = (usize, &Stop)> {
        let shifts = self.shifts.iter().flat_map(|shifts| shifts.iter().enumerate());
        shifts.flat_map(|(period, stops)| stops.iter().map(move |stop| (period, stop)))
    }

    /// A changeover for a run that has shrunk to nothing may be of no use. Returns whether any was.
    pub fn drop_idle_changeovers(&mut self) -> bool {
        let mut has_dropped = false;
        for shifts in &mut self.shifts {
            let mut next_run = None;
            for stop in shifts.iter_mut().flatten().rev() {
                next_run = if stop.quantity > 1e-9 { stop.operation } else { next_run };
                has_dropped |= stop.operation.take_if(|at| Some(*at) != next_run).is_some();
            }
        }
        has_dropped
    }

    /// Without what the instance cannot do.
    pub fn of(instance: &Instance, plan: &Plan) -> Self {
        let mut sequences = Self {
            purchases: plan.purchases.clone(),
            withdrawals: plan.withdrawals.clone(),
            ..Self::empty(instance)
        };
        for activity in &plan.activities {
            let resource = &instance.machines[activity.resource];
            let operation = |item: usize| instance.operation_of(item, activity.resource);
            let stop = match activity.task {
                Task::Run { item, quantity } => operation(item).map(|at| Stop {
                    not_before: activity.start,
                    ..Stop::run(at, quantity.max(0.0))
                }),
                Task::Changeover { from, to } => operation(to).map(|at| Stop {
                    restarts: from.is_none() && resource.idle_loses_setup,
                    not_before: activity.end,
                    ..Stop::run(at, 0.0)
                }),
                Task::Maintenance { steps } => resource
                    .maintenance
                    .map(|_| Stop { steps: steps.round().max(0.0), ..Stop::default() }),
                Task::Nameless => None,
            };
            sequences.shifts[activity.resource][activity.period].extend(stop);
        }
        sequences.merged()
    }

    /// With one stop for whatever follows without a break.
    pub fn merged(mut self) -> Self {
        for shift in self.shifts.iter_mut().flatten() {
            shift.retain(|stop| stop.operation.is_some() || stop.steps > 0.0);
            shift.dedup_by(|next, kept| {
                let goes_on = next.steps == 0.0
                    && kept.operation.is_none_or(|_| kept.operation == next.operation);
                if goes_on && kept.quantity == 0.0 {
                    *kept = Stop {
                        steps: kept.steps,
                        restarts: kept.restarts || next.restarts,
                        ..*next
                    };
                    return true;
                }
                let is_same_run = goes_on && !next.restarts;
                kept.quantity += if is_same_run { next.quantity } else { 0.0 };
                is_same_run
            });
        }
        self
    }

    /// Adds maintenance wherever the wear would pass its limit: before a run if that is enough, and
    /// else when the limit is reached.
    pub fn with_maintenance(self, instance: &Instance) -> Self {
        self.maintained(instance, false)
    }

    /// The same, but a resource that `waits` is maintained only when it can go no further.
    pub fn maintained(mut self, instance: &Instance, waits: bool) -> Self {
        const MOST_STOPS: usize = 1_000;
        for (resource, shifts) in instance.machines.iter().zip(&mut self.shifts) {
            let Some(it) = resource.maintenance else { continue };
            let mut wear = it.initial_wear;
            for shift in shifts {
                for mut stop in std::mem::take(shift) {
                    let operation = stop.operation.map(|at| &instance.operations[at]);
                    let each = operation.map_or(0.0, |it| it.wear);
                    loop {
                        wear = (wear - stop.steps * it.restores).max(0.0);
                        let excess = wear + each * stop.quantity - it.wear_limit * (1.0 + 1e-9);
                        let goes_on = waits && wear + each * stop.quantity.min(1.0) < it.wear_limit;
                        let steps = if goes_on {
                            0.0
                        } else {
                            (excess.min(wear) / it.restores - 1e-9).ceil().max(0.0)
                        };
                        (stop.steps, wear) =
                            (stop.steps + steps, (wear - steps * it.restores).max(0.0));
                        let mut fits = (it.wear_limit * (1.0 + 1e-9) - wear) / each;
                        if operation.is_some_and(|it| instance.items[it.good].is_whole()) {
                            fits = fits.floor();
                        }
                        if !(fits < stop.quantity && fits > 0.0) || shift.len() >= MOST_STOPS {
                            break;
                        }
                        shift.push(Stop { quantity: fits, ..stop });
                        wear += each * fits;
                        stop = Stop {
                            operation: stop.operation,
                            quantity: stop.quantity - fits,
                            ..Stop::default()
                        };
                    }
                    wear += each * stop.quantity;
                    shift.push(stop);
                }
            }
        }
        self
    }
}
