//! The exact model, handed to microlp with the best plan so far as its start.

use super::first_come;
use super::model::WashModel;
use crate::engine::Search;
use crate::engine::linear::{MipEnd, MipRun};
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
        let end = MipRun { model: &washes.model, start, most_steps, to_plan }.run(search);
        if end == MipEnd::Infeasible && search.best().is_none() {
            let proof = "The exact model shows that no plan keeps all pins and safety stocks within the washers and stores. Remove or lower one.";
            let hints = search.incumbent().reasons.iter().skip(1).cloned();
            search.prove_infeasible([proof.to_owned()].into_iter().chain(hints).collect());
        }
    }
}
