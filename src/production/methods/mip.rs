//! The exact model, handed to microlp with a quick plan as its start.

use super::item_blocks::ItemBlocks;
use super::model::LotModel;
use super::{backward_fill, least_overload, lot_for_lot, shortfall};
use crate::engine::Search;
use crate::engine::decomposition::bound_without_limits;
use crate::engine::linear::{MipEnd, MipRun};
use crate::production::{Instance, Plan};

pub(super) fn run(instance: &Instance, search: &mut Search<Plan>) {
    let reasons = shortfall::reasons(instance);
    if !reasons.is_empty() {
        return search.prove_infeasible(reasons);
    }
    search.offer(lot_for_lot::plan(instance));
    backward_fill::offer_plans(instance, search);
    bound_without_limits(&mut ItemBlocks::new(instance), search);
    search.report_now();
    let Some(lots) = LotModel::new(instance) else { return };
    let run = MipRun {
        model: &lots.model,
        start: search.best().map(|plan| lots.start(plan)).unwrap_or_default(),
        most_steps: u64::MAX,
        to_plan: &|solution| lots.plan(solution),
    };
    if run.run(search) == MipEnd::Infeasible {
        // microlp gives no reasons.
        least_overload::settle(instance, 1.0, search);
    }
}
