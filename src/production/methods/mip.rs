//! The exact model, handed to microlp with a quick plan as its start.

use super::item_blocks::ItemBlocks;
use super::model::LotModel;
use super::{auto, least_overload};
use crate::engine::Search;
use crate::engine::decomposition::bound_without_limits;
use crate::engine::linear::{MipEnd, MipRun};
use crate::production::{Instance, Plan};

pub(super) fn run(instance: &Instance, search: &mut Search<Plan>) {
    if !auto::start(instance, search) {
        return;
    }
    bound_without_limits(&mut ItemBlocks::new(instance), search);
    search.report_now();
    let Some(lots) = LotModel::new(instance) else { return };
    let run = MipRun {
        model: &lots.model,
        start: search.best().map(|plan| lots.start(plan)).unwrap_or_default(),
        most_steps: u64::MAX,
        to_plan: &|solution| lots.plan(instance, solution),
    };
    if run.run(search) == MipEnd::Infeasible {
        // microlp gives no reasons.
        least_overload::settle(instance, 1.0, search);
    }
}
