//! The exact model, handed to microlp with the best plan so far as its start.

use super::first_come;
use super::model::WashModel;
use crate::engine::Search;
use crate::engine::linear::MipRun;
use crate::reprocessing::{Instance, Plan};

pub(super) fn run(instance: &Instance, search: &mut Search<Plan>) {
    first_come::run(instance, search);
    solve_exactly(instance, u64::MAX, search);
}

pub(super) fn solve_exactly(instance: &Instance, most_steps: u64, search: &mut Search<Plan>) {
    search.report_now();
    if !search.is_over()
        && let Some(washes) = WashModel::new(instance)
    {
        let start = search.best().map(|plan| washes.start(plan)).unwrap_or_default();
        let to_plan = &|solution: &[f64]| washes.plan(instance, solution);
        MipRun { model: &washes.model, start, most_steps, to_plan }.run(search);
    }
}
