//! Rolling a plan forward.

use super::loading::wear_after_each;
use super::plan::Task;
use super::schema::{MAINTENANCE, RESOURCES};
use super::{Instance, Plan, edits};
use crate::engine::settled;
use crate::factory::replay;
use crate::kind::{Closing, Kind};
use crate::report::exceeds;
use crate::tables::Book;

pub(super) fn carry_over(
    instance: &Instance,
    plan: &Plan,
    elapsed: usize,
    rest: &mut Book,
) -> Closing {
    let plan = edits::follow(instance, plan.clone());
    (0..instance.machines.len()).for_each(|at| carry_machine(instance, &plan, at, elapsed, rest));
    let holds = instance.check(&plan).passes();
    replay::carry_over(instance, (&plan.releases(instance), holds), elapsed, rest)
}

fn carry_machine(instance: &Instance, plan: &Plan, at: usize, elapsed: usize, rest: &mut Book) {
    let resource = &instance.machines[at];
    let mut setup = resource.first_setup.map(|it| instance.operations[it].item);
    for period in 0..elapsed {
        let shift = plan.shift(at, period);
        for activity in shift {
            match activity.task {
                Task::Changeover { to, .. } => setup = Some(to),
                Task::Maintenance { .. }
                    if resource.maintenance.is_some_and(|it| !it.keeps_setup) =>
                {
                    setup = None
                }
                _ => {}
            }
        }
        let has_paused = resource.idle_loses_setup
            && exceeds(resource.capacity[period], shift.last().map_or(0.0, |it| it.end));
        setup = setup.filter(|_| resource.may_carry_from(period) && !has_paused);
    }
    rest.sheet_mut(&RESOURCES).set(
        at,
        "initial_setup",
        setup.map(|it| &instance.items[it].name).into(),
    );
    let Some(maintenance) = resource.maintenance else { return };
    let done =
        wear_after_each(instance, plan, at).take_while(|(activity, _)| activity.period < elapsed);
    let wear = done.last().map_or(maintenance.initial_wear, |(_, wear)| wear);
    let sheet = rest.sheet_mut(&MAINTENANCE);
    if let Some(row) = sheet.rows.iter().position(|row| row[0].text() == resource.name) {
        sheet.set(row, "initial_wear", settled(wear).min(maintenance.wear_limit).into());
    }
}
