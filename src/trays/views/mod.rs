//! What a sterile services manager sees of a trays plan.

mod before_and_after;
mod lists;
mod overview;
mod unused;

use super::{Instance, Plan, waste};
use crate::report::{Choices, View};

pub(super) fn views(instance: &Instance, plan: &Plan, choices: &Choices) -> Vec<View> {
    let usage = waste::usage(instance, plan);
    let mut views = vec![
        before_and_after::view(instance, plan, choices),
        overview::trays(instance, plan, &usage, choices),
        overview::matrix(instance, plan, choices),
        overview::copies_by_day(instance, plan, choices),
        unused::in_plan(instance, plan, &usage),
    ];
    views.extend(instance.today.as_ref().map(|today| unused::today(instance, today)));
    views.extend([
        lists::count_sheets(instance, plan, &usage, choices),
        lists::pick_lists(instance, plan, choices),
    ]);
    views
}

fn has_weights(instance: &Instance) -> bool {
    instance.instruments.iter().any(|instrument| instrument.weight > 0.0)
}
