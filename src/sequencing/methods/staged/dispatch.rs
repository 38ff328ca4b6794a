//! One period's lots, started in the order of a list, each as early as it can be.

use crate::factory::model::Cost;
use crate::sequencing::Instance;
use crate::sequencing::methods::sequences::{MachineSequences, Stop};
use crate::sequencing::methods::supply::Supply;

#[derive(Clone, Copy)]
pub struct Job {
    pub operation: usize,
    pub quantity: f64,
}

/// A machine at the end of a period.
#[derive(Clone, Copy, PartialEq)]
pub struct Handover {
    pub setup: Option<usize>,
    /// The idle time in which it can change over for the next period.
    pub slack: f64,
}

#[derive(Clone, Default)]
pub struct Outcome {
    /// By resource.
    pub handovers: Vec<Handover>,
    pub overruns: Vec<f64>,
    /// Of changeovers, making and overtime.
    pub cost: f64,
    /// The overruns, and the time of the runs that lack components.
    pub violation: f64,
}

pub struct Dispatcher<'a> {
    instance: &'a Instance,
    pub supply: Supply<'a>,
    /// If there is one, the stops are added to it.
    pub record: Option<MachineSequences>,
    /// If there is a list, each lot shrinks to what its time and its components allow, and the
    /// rest is added to the list.
    pub left_over: Option<Vec<Job>>,
    /// By resource.
    free_from: Vec<f64>,
    longest_changeovers: Vec<f64>,
}

impl<'a> Dispatcher<'a> {
    pub fn new(instance: &'a Instance, lots: &MachineSequences) -> Self {
        let longest = |all: &[usize]| {
            all.iter().map(|&at| instance.longest_changeover(at)).fold(0.0, f64::max)
        };
        Self {
            instance,
            supply: Supply::new(instance, lots),
            record: None,
            left_over: None,
            free_from: vec![0.0; instance.machines.len()],
            longest_changeovers: instance
                .machines
                .iter()
                .map(|it| longest(&it.operations))
                .collect(),
        }
    }

    /// `jobs` are those of all periods, and the supply must be open for this one.
    pub fn dispatch(
        &mut self,
        jobs: &[Vec<Job>],
        period: usize,
        before: &[Handover],
        outcome: &mut Outcome,
    ) {
        let instance = self.instance;
        before.clone_into(&mut outcome.handovers);
        (outcome.cost, outcome.violation) = (0.0, 0.0);
        self.free_from.fill(0.0);
        for job in &jobs[period] {
            self.start(*job, (jobs, period), outcome);
        }
        outcome.overruns.clear();
        for (at, (machine, &end)) in instance.machines.iter().zip(&self.free_from).enumerate() {
            let (slack, overrun) =
                (machine.capacity[period] - end, end - machine.latest_end(period));
            if slack < 0.0 && machine.most_overtime > 0.0 {
                outcome.cost +=
                    instance.cost(Cost::Overtime(at), period) * machine.most_overtime.min(-slack);
            }
            outcome.overruns.push(if overrun > 1e-9 * end { overrun } else { 0.0 });
            outcome.violation += outcome.overruns[at];
            outcome.handovers[at] = match machine.carries_setups && !machine.idle_loses_setup {
                true => Handover {
                    slack: slack.clamp(0.0, self.longest_changeovers[at]),
                    ..outcome.handovers[at]
                },
                false => Handover { setup: None, slack: 0.0 },
            };
        }
    }

    fn start(
        &mut self,
        Job { operation: at, quantity }: Job,
        (jobs, period): (&[Vec<Job>], usize),
        outcome: &mut Outcome,
    ) {
        let (instance, operation) = (self.instance, &self.instance.operations[at]);
        let (resource, settings) = (operation.resource, &instance.settings);
        let Handover { setup, slack } = outcome.handovers[resource];
        let lead = Stop::run(at, 0.0).lead(instance, &instance.machines[resource], setup);
        let is_prepared = lead.time > 0.0
            && lead.time <= slack
            && operation.min_run == 0.0
            && settings.most_lots.min(settings.most_changeovers) == usize::MAX
            && (settings.repeats_lots || jobs[period - 1].iter().all(|it| it.operation != at));
        let ready = self.free_from[resource] + if is_prepared { 0.0 } else { lead.time };
        let wanted = quantity;
        let quantity = match self.left_over {
            Some(_) => self.trimmed(Stop::run(at, wanted), period, ready),
            None => wanted,
        };
        if let Some(left_over) =
            self.left_over.as_mut().filter(|_| quantity < wanted * (1.0 - 1e-6))
        {
            left_over.push(Job { operation: at, quantity: wanted - quantity });
        }
        if quantity <= 0.0 {
            return;
        }
        let mut stop = Stop::run(at, quantity);
        stop.not_before = self.supply.earliest_start(&stop, ready).unwrap_or_else(|| {
            outcome.violation += instance.period_length(period).max(stop.run_time(instance));
            self.supply.tools_free(&stop, ready)
        });
        self.supply.book(at, quantity, stop.not_before);
        self.free_from[resource] = stop.not_before + stop.run_time(instance);
        outcome.handovers[resource] = Handover { setup: Some(at), slack: 0.0 };
        outcome.cost += lead.cost + instance.unit_cost(at, period) * quantity;
        if let Some(MachineSequences { shifts, .. }) = &mut self.record {
            if is_prepared {
                shifts[resource][period - 1].push(Stop::run(at, 0.0));
            }
            shifts[resource][period].push(stop);
        }
    }

    /// The largest part of a run that ends in time, by halving.
    fn trimmed(&self, stop: Stop, period: usize, ready: f64) -> f64 {
        let (instance, Some(at)) = (self.instance, stop.operation) else { return 0.0 };
        let operation = &instance.operations[at];
        let latest = instance.machines[operation.resource].latest_end(period);
        let fits = |quantity: f64| {
            let part = Stop { quantity, ..stop };
            self.supply
                .earliest_start(&part, ready)
                .is_some_and(|start| start + part.run_time(instance) <= latest * (1.0 + 1e-9))
        };
        let item = &instance.items[operation.good];
        if let Some(pin) = instance.lot_pin(at, period) {
            return pin;
        }
        if period + item.lead_time >= instance.periods.len() {
            return 0.0;
        }
        let (sizes, mut quantity) = (item.sizes, stop.quantity.min(item.sizes.most));
        if !fits(quantity) {
            let (mut small, mut large) = (0.0, quantity);
            for _ in 0..20 {
                let middle = (small + large) / 2.0;
                *if fits(middle) { &mut small } else { &mut large } = middle;
            }
            // The supply forgives a speck, which the checker does not.
            quantity = small - 1e-5 * quantity.max(1.0);
        }
        let quantity = sizes.rounded_down(quantity);
        if quantity >= sizes.least.max(operation.min_run).max(1e-3 * stop.quantity) {
            quantity
        } else {
            0.0
        }
    }
}
