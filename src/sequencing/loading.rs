//! What a plan does to each machine: its time and its wear. For the checker and the views.

use super::plan::{Activity, Task};
use super::{Instance, Plan};
use crate::factory::ledger::Ledger;

/// Of one resource in one period. Maintenance during a changeover counts as maintenance.
#[derive(Clone, Copy, Default)]
pub(super) struct Load {
    pub run: f64,
    pub changeover: f64,
    pub maintenance: f64,
}

impl Load {
    pub fn of(shift: &[Activity]) -> Self {
        let (mut load, mut busy_until) = (Self::default(), f64::NEG_INFINITY);
        for activity in shift {
            let time = (activity.end - activity.start.max(busy_until)).max(0.0);
            busy_until = busy_until.max(activity.end);
            *match activity.task {
                Task::Changeover { .. } => &mut load.changeover,
                Task::Maintenance { .. } => &mut load.maintenance,
                _ => &mut load.run,
            } += time;
        }
        load
    }

    pub fn total(self) -> f64 {
        self.run + self.changeover + self.maintenance
    }
}

/// By resource and period, the time for which other machines' work holds it, and that which older
/// components add.
pub(super) fn held_times(instance: &Instance, plan: &Plan, ledger: &Ledger) -> Vec<Vec<f64>> {
    let mut times = vec![vec![0.0; instance.periods.len()]; instance.resources.len()];
    for activity in &plan.activities {
        let (item, units) = match activity.task {
            Task::Run { item, quantity } => (item, Some(quantity)),
            Task::Changeover { to, .. } => (to, None),
            _ => continue,
        };
        for hold in instance
            .operation_of(item, activity.resource)
            .into_iter()
            .flat_map(|at| instance.holds(at))
        {
            times[hold.resource][activity.period] +=
                units.map_or(hold.setup_time, |it| it * hold.unit_time);
        }
    }
    ledger
        .extra_times(instance)
        .into_iter()
        .for_each(|(at, period, time)| times[at][period] += time);
    times
}

/// A resource's activities in order, each with the wear that it leaves.
pub(super) fn wear_after_each<'a>(
    instance: &'a Instance,
    plan: &'a Plan,
    resource: usize,
) -> impl Iterator<Item = (&'a Activity, f64)> {
    let maintenance = instance.machines[resource].maintenance;
    let (mut wear, restores) = maintenance.map_or((0.0, 0.0), |it| (it.initial_wear, it.restores));
    plan.activities.iter().filter(move |it| it.resource == resource).map(move |activity| {
        wear = match activity.task {
            Task::Run { item, quantity } => {
                wear + instance
                    .operation_of(item, resource)
                    .map_or(0.0, |at| instance.operations[at].wear * quantity)
            }
            Task::Maintenance { steps } => (wear - steps * restores).max(0.0),
            _ => wear,
        };
        (activity, wear)
    })
}
