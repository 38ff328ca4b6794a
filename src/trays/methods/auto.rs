//! Annealing on contents and assignments together, in ever longer rounds. Where every possible
//! tray can be listed, the exact model settles the matter.

use super::bound::Pricing;
use super::cooling::{Annealer, TrayCooling};
use super::layout::Layout;
use super::model::TrayModel;
use super::{bound, opening, packing};
use crate::engine::{Budget, Search};
use crate::trays::{Instance, Plan};

const MOST_EXACT_VARIABLES: usize = 1_500;
const FIRST_EXACT_STEPS: u64 = 100 * Budget::STEPS_PER_UNIT;
/// By round. The last holds for all that follow.
const MOVES_PER_SURGERY: [u64; 4] = [200, 1_200, 7_000, 15_000];
/// As shares of the usual cost of a move. A hot start is for rearranging whole trays: always under
/// a cap, and else in half of the late rounds.
const HOT: f64 = 0.5;
const WARM: f64 = 0.1;
const COLD: f64 = 0.003;
/// The most of the budget that each of the two bounds takes.
const SHARING_SHARE: f64 = 0.25;
const PRICING_SHARE: f64 = 0.5;
const STAGES_PER_ROUND: usize = 3;

pub(super) fn run(instance: &Instance, search: &mut Search<Plan>) {
    let Some(problem) = opening::problem(instance, search) else { return };
    let mut annealer = Annealer::new(&problem);
    opening::offer_plain_plans(&mut annealer, search);
    let limits = &instance.limits;
    let afresh = match &instance.today {
        Some(today) if limits.changed_trays.is_some() => Layout::of(&problem, today),
        _ => packing::per_surgery(&problem),
    };
    let exact = TrayModel::exact(&problem, MOST_EXACT_VARIABLES);
    let has_cap = limits.tray_types.or(limits.changed_trays).is_some();
    let mut exact_steps = FIRST_EXACT_STEPS;
    let (mut pricing, mut pricing_share) = (Pricing::new(&problem), PRICING_SHARE);
    for round in 0.. {
        if search.is_over() {
            return;
        }
        let moves_per_surgery = MOVES_PER_SURGERY[round.min(MOVES_PER_SURGERY.len() - 1)];
        let is_late = round >= MOVES_PER_SURGERY.len();
        let hot = if has_cap || (is_late && round % 4 >= 2) { HOT } else { WARM };
        let starts_afresh = round == 0 || (is_late && round % 2 == 0);
        let strain = if has_cap && !starts_afresh { strain(search) } else { 1.0 };
        let [hot, cold] = [hot, COLD].map(|share| share * strain * annealer.scale);
        let until_share = if round == 0 { 0.2 } else { 1.0 };
        let cooling = TrayCooling { temperatures: (hot, cold), moves_per_surgery, until_share };
        if let Some(hint) = search.take_hint() {
            let gentle = TrayCooling {
                temperatures: (3.0 * cold, cold),
                moves_per_surgery: MOVES_PER_SURGERY[0],
                ..cooling
            };
            annealer.anneal(&Layout::of(&problem, &hint), true, gentle, search);
        }
        let best = search.best().filter(|_| !starts_afresh).map(|plan| Layout::of(&problem, plan));
        annealer.anneal(best.as_ref().unwrap_or(&afresh), true, cooling, search);
        if !search.should_prove() {
            continue;
        }
        if round == 0 {
            search.report_now();
            bound::raise_by_sharing(&problem, search.after(SHARING_SHARE), search);
        }
        for _ in 0..STAGES_PER_ROUND {
            let before = search.budget.share_used();
            pricing
                .take_if(|pricing| !pricing.run_stage((before + pricing_share).min(1.0), search));
            pricing_share -= search.budget.share_used() - before;
        }
        if let Some(exact) = exact.as_ref().filter(|_| !search.is_over()) {
            exact.solve(exact_steps, search);
            exact_steps = exact_steps.saturating_mul(4);
        }
    }
}

/// How many times the bound the best plan costs. A harsh cap makes each move so much dearer too.
fn strain(search: &Search<Plan>) -> f64 {
    let ratio = search.incumbent().cost() / search.incumbent().bound;
    if ratio.is_finite() { ratio.max(1.0) } else { 1.0 }
}
