//! What every method begins with: the proofs that need no search, and the plans that need none.

use super::bound::Pricing;
use super::cooling::{Annealer, TrayCooling};
use super::layout::Layout;
use super::problem::Problem;
use super::{bound, naming, obstacles, packing};
use crate::engine::Search;
use crate::trays::{Instance, Plan};

/// The bound may take this share of the budget.
const BOUND_SHARE: f64 = 0.25;
const PRICING_STAGES: usize = 3;
const NO_SEARCH: TrayCooling =
    TrayCooling { temperatures: (1.0, 1.0), moves_per_surgery: 0, until_share: 0.0 };

/// `None` if it is proved that no plan exists.
pub(super) fn problem<'a>(
    instance: &'a Instance,
    search: &mut Search<Plan>,
) -> Option<Problem<'a>> {
    let problem = Problem::new(instance);
    let reasons = obstacles::reasons(&problem);
    if reasons.is_empty() {
        bound::raise_to_floor(&problem, search);
        return Some(problem);
    }
    search.prove_infeasible(reasons);
    None
}

pub(in crate::trays) fn per_surgery_plan(instance: &Instance) -> Plan {
    let problem = Problem::new(instance);
    naming::plan(&problem, &packing::per_surgery(&problem))
}

pub(super) fn run_per_surgery(instance: &Instance, search: &mut Search<Plan>) {
    let Some(problem) = problem(instance, search) else { return };
    if search.offer(naming::plan(&problem, &packing::per_surgery(&problem))).is_none() {
        let reason =
            "Own trays for each surgery pass max_tray_types or max_changed_trays. Try auto.";
        search.explain(vec![reason.to_owned()]);
    }
    raise_bound(&problem, search);
}

pub(super) fn raise_bound(problem: &Problem, search: &mut Search<Plan>) {
    search.report_now();
    let until_share = search.after(BOUND_SHARE);
    bound::raise_by_sharing(problem, until_share, search);
    if let Some(mut pricing) = Pricing::new(problem) {
        (0..PRICING_STAGES).all(|_| pricing.run_stage(until_share, search));
    }
}

/// Offers own trays, today's, and if those pass the cap on types, few trays for all.
pub(super) fn offer_plain_plans(annealer: &mut Annealer, search: &mut Search<Plan>) {
    let problem = annealer.problem;
    annealer.offer(&packing::per_surgery(problem), search);
    if let Some(today) = &problem.instance.today {
        annealer.anneal(&Layout::of(problem, today), true, NO_SEARCH, search);
    }
    if search.best().is_none() {
        for layout in packing::few_types(problem) {
            annealer.anneal(&layout, false, NO_SEARCH, search);
        }
    }
}
