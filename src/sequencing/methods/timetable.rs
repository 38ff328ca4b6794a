//! Gives machine sequences their times: each run starts once its resource is ready and its
//! components and tools are.

use super::sequences::{Lead, MachineSequences, Stop};
use super::supply::Supply;
use crate::engine::tidy;
use crate::factory::model::Purchase;
use crate::report::exceeds;
use crate::sequencing::plan::{Activity, Task};
use crate::sequencing::{Instance, Plan};

struct Cursor<'a> {
    instance: &'a Instance,
    /// Else no run has anything to wait for.
    has_waits: bool,
    resource: usize,
    setup: Option<usize>,
    free: f64,
    stops: &'a [Stop],
}

/// It may overrun a capacity, or start a run whose components never come.
pub fn timetable(instance: &Instance, sequences: MachineSequences) -> Plan {
    let mut sequences = sequences.merged();
    let stops = sequences.shifts.iter_mut().flatten().flatten().map(|stop| &mut stop.quantity);
    stops
        .chain(sequences.purchases.iter_mut().map(|it| &mut it.quantity))
        .for_each(|it| *it = tidy(*it));
    sequences.purchases.sort_by_key(|purchase| (purchase.period, purchase.item));
    if instance.is_plain() {
        round_up_purchases(instance, &mut sequences.purchases);
    }
    sequences.purchases.retain(|purchase| purchase.quantity > 0.0);
    let has_waits = instance.has_waits();
    let machine = |resource: usize| {
        let setup = instance.machines[resource].first_setup;
        Cursor { instance, has_waits, resource, setup, free: 0.0, stops: &[] }
    };
    let mut machines: Vec<Cursor> = (0..instance.machines.len()).map(machine).collect();
    let (mut supply, mut activities) = (Supply::new(instance, &sequences), Vec::new());
    for period in 0..instance.periods.len() {
        supply.open(period);
        machines
            .iter_mut()
            .for_each(|it| (it.free, it.stops) = (0.0, &sequences.shifts[it.resource][period]));
        loop {
            let candidates =
                machines.iter().filter_map(|it| Some((it.resource, it.next_start(&supply)?)));
            let first = candidates.min_by(|(_, a), (_, b)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            let Some((resource, (_, start))) = first else { break };
            machines[resource].carry_out(period, start, &mut supply, &mut activities);
        }
        for (machine, resource) in machines.iter_mut().zip(&instance.machines) {
            let has_paused =
                resource.idle_loses_setup && exceeds(resource.capacity[period], machine.free);
            machine.setup =
                machine.setup.filter(|_| resource.may_carry_from(period) && !has_paused);
        }
        supply.close(period);
    }
    Plan { withdrawals: sequences.withdrawals, ..Plan::new(activities, sequences.purchases) }
}

/// The searches buy just what is needed. Each purchase rises to the item's minimum, and later ones
/// fall by what that leaves over. They are in order of time.
fn round_up_purchases(instance: &Instance, purchases: &mut [Purchase]) {
    let mut spare = vec![0.0; instance.items.len()];
    for Purchase { item, period, quantity } in purchases {
        let good = &instance.items[*item];
        if good.sizes.least > 0.0 && instance.purchase_pin(*item, *period).is_none() {
            let need = tidy(*quantity - spare[*item]);
            *quantity = good.sizes.covering(need);
            spare[*item] = *quantity - need;
        }
    }
}

impl Cursor<'_> {
    fn lead(&self, stop: &Stop) -> Lead {
        stop.lead(self.instance, &self.instance.machines[self.resource], self.setup)
    }

    /// Whether its components are lacking, and when its run can start.
    fn next_start(&self, supply: &Supply) -> Option<(bool, f64)> {
        let stop = self.stops.first()?;
        let ready = self.free + self.lead(stop).time;
        let may_wait = (self.has_waits && stop.quantity > 0.0)
            || self.instance.machines[self.resource].idle_loses_setup;
        let wanted = if may_wait && stop.not_before > ready * (1.0 + 1e-9) {
            stop.not_before
        } else {
            ready
        };
        let start = supply.earliest_start(stop, wanted);
        Some((start.is_none(), start.unwrap_or_else(|| supply.tools_free(stop, wanted))))
    }

    fn carry_out(
        &mut self,
        period: usize,
        mut start: f64,
        supply: &mut Supply,
        activities: &mut Vec<Activity>,
    ) {
        let (instance, mut stop) = (self.instance, self.stops[0]);
        let (resource, mut lead) = (&instance.machines[self.resource], self.lead(&stop));
        let mut lead_start = self.free;
        if resource.idle_loses_setup && exceeds(start - lead.time, self.free) {
            stop.restarts = true;
            lead = self.lead(&stop);
            start = start.max(self.free + lead.time);
            lead_start = start - lead.time;
        }
        let item = |at: usize| instance.operations[at].item;
        let mut add = |start: f64, time: f64, task: Task| {
            activities.push(Activity {
                resource: self.resource,
                period,
                start: tidy(start),
                end: tidy(start + time),
                task,
            });
        };
        if let Some(it) = resource.maintenance.filter(|_| stop.steps > 0.0) {
            add(lead_start, stop.steps * it.time, Task::Maintenance { steps: stop.steps });
            lead_start += if it.overlaps_changeover { 0.0 } else { stop.steps * it.time };
        }
        if let Some(((from, changeover), to)) = lead.changeover.zip(stop.operation) {
            add(
                lead_start,
                changeover.time,
                Task::Changeover { from: from.map(item), to: item(to) },
            );
            start = start.max(lead_start + changeover.time);
        }
        if let Some(at) = stop.operation.filter(|_| stop.quantity > 0.0) {
            add(
                start,
                stop.run_time(instance),
                Task::Run { item: item(at), quantity: stop.quantity },
            );
            supply.book(at, stop.quantity, start);
        }
        (self.setup, self.free, self.stops) =
            (lead.setup, start + stop.run_time(instance), &self.stops[1..]);
    }
}
