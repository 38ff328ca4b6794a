//! Rolling a plan forward.

use super::schema::RESOURCES;
use super::setups::follow_edits;
use super::{Instance, Plan};
use crate::factory::replay;
use crate::kind::{Closing, Kind};
use crate::tables::{Book, Cell};

pub(super) fn carry_over(
    instance: &Instance,
    plan: &Plan,
    elapsed: usize,
    rest: &mut Book,
) -> Closing {
    carry_setups(instance, plan, elapsed, rest);
    replay::carry_over(instance, (&plan.releases(), instance.check(plan).passes()), elapsed, rest)
}

/// A resource opens with the setup that the plan carries, if what was done allows it.
pub(crate) fn carry_setups(instance: &Instance, plan: &Plan, elapsed: usize, rest: &mut Book) {
    let mut done = plan.clone();
    done.lots.retain(|lot| lot.period < elapsed);
    let (carried, resources) = (follow_edits(instance, done).carried, rest.sheet_mut(&RESOURCES));
    let column = resources.position("initial_setup");
    resources.rows.iter_mut().for_each(|row| row[column] = Cell::Empty);
    for carried in carried.iter().filter(|carried| carried.period == elapsed) {
        resources.rows[carried.resource][column] = (&instance.items[carried.item].name).into();
    }
}
