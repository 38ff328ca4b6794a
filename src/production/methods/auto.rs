//! The default method. One level goes to branch and price. Anything else gets a bound from prices
//! and cuts, and plans from two annealings in turn: a fast one that shifts lots, and an exact one
//! over setups. Where whole chains may be late, a population of patterns takes their place. A
//! small plant is also searched exhaustively, and one with a narrow gap in parts.

use super::lagrangean_bound::{are_weak, multipliers};
use super::pattern::anneal::CoolingSchedule;
use super::planner::{LAST_SHARE, Planner, later};
use super::plant::Plant;
use super::relaxation::Relaxation;
use super::{buffers, mip, no_plan, one_level, only_pinned, start};
use crate::engine::Search;
use crate::kind::Kind;
use crate::production::{Instance, Plan};

/// Beyond this many slots, cuts take too long for what they add to the bound from prices.
const MOST_SLOTS_FOR_CUTS: usize = 400;
/// With a wider gap, a tree has no chance unless the plant is tiny.
const GAP_FOR_TREE: f64 = 0.05;
/// With a wider gap before the first round, that round gets all the time.
const GAP_TO_SHARE_TIME: f64 = 0.2;
const SECOND_SOLVER_SHARE: f64 = 0.2;
/// In steps, without the rules of items. The user sees no better plan until a run ends.
const SHORT_RUN: u64 = 30_000_000;
const LONG_RUN: u64 = 1_200_000_000;

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    let plant = Plant::new(instance);
    if start(&plant, search) {
        solve(&plant, search);
    }
    if search.best().is_none() {
        // Where all demand may be late, this is a plan.
        search.offer(only_pinned(instance));
    }
}

pub(super) fn solve(plant: &Plant, search: &mut Search<Plan>) {
    let instance = plant.instance;
    if one_level::applies(instance) {
        return one_level::run(instance, search);
    }
    let mut multipliers = multipliers(plant);
    multipliers.step(1, search);
    let rounded = instance.with_whole_needs();
    let rounded = rounded.as_ref().map(|it| Plant { sample: plant.sample, ..Plant::new(it) });
    let mut planner = Planner::start(rounded.as_ref().unwrap_or(plant), search);
    if let Some(relaxed) = instance.with_plain_items().filter(one_level::applies) {
        start_without_item_rules(&relaxed, &mut planner, search);
    }
    if search.should_prove() {
        multipliers.settle(later(0.07, search), search);
    }
    let mut relaxation = None;
    let is_tiny_and_certain = plant.is_tiny() && !instance.has_setup_spread();
    for round in 0.. {
        let is_far = round > 0 && !is_within(1.0, search);
        let needs_proof = plant.slots.len() <= MOST_SLOTS_FOR_CUTS || are_weak(plant) || is_far;
        if needs_proof && search.should_prove() && !search.is_over() {
            prove(plant, &mut relaxation, round, search);
        }
        if round == 1 && plant.is_tiny() && search.best().is_none() {
            // Figures that lie far apart can defeat our own simplex, and not microlp.
            search.relay(
                later(SECOND_SOLVER_SHARE, search),
                &|plan| instance.check(plan),
                |part| mip::run(instance, part),
            );
        }
        if round == 0 && plant.sample.is_none() && buffers::apply(instance) {
            buffers::improve(plant, &mut planner, search);
        }
        if search.is_past(LAST_SHARE) {
            return;
        }
        // With setup times that vary, a tree would look for the wrong cost.
        let refiner = relaxation
            .as_mut()
            .filter(|_| !instance.has_setup_spread() && is_within(GAP_TO_SHARE_TIME, search));
        planner.round(
            round,
            later(if refiner.is_some() && round == 0 { 0.55 } else { 1.0 }, search),
            search,
        );
        if let Some(relaxation) = refiner.filter(|_| is_within(GAP_FOR_TREE, search)) {
            relaxation.refine(LAST_SHARE, search);
        } else if let Some(relaxation) = relaxation.as_mut().filter(|_| is_tiny_and_certain) {
            // A tree can change many setups and multiples at once.
            relaxation.refine(later(0.3, search), search);
        }
    }
}

fn is_within(gap: f64, search: &Search<Plan>) -> bool {
    search.incumbent().cost() <= (1.0 + gap) * search.incumbent().bound
}

/// Where only the rules of single items keep an instance from branch and price, that gives a bound
/// and a start.
fn start_without_item_rules(relaxed: &Instance, planner: &mut Planner, search: &mut Search<Plan>) {
    let mut known = None;
    for most_steps in [SHORT_RUN, LONG_RUN] {
        let incumbent = search.aside(&|plan| relaxed.check(plan), |aside| {
            known.take().into_iter().for_each(|plan| aside.start_from(plan));
            one_level::solve(relaxed, 0.5, most_steps, aside)
        });
        // A second run has to find its prices again, which a large plant has no time for.
        let is_last = most_steps == LONG_RUN || incumbent.is_settled() || search.is_past(0.25);
        search.raise_bound(incumbent.bound);
        if incumbent.proved_infeasible {
            search.prove_infeasible(incumbent.reasons);
        }
        if let Some((plan, _)) = incumbent.best {
            search.offer(plan.clone());
            let until = if is_last { 0.6 } else { search.after(0.05) };
            planner.polish(&plan, CoolingSchedule { until, ..CoolingSchedule::QUICK }, search);
            known = Some(plan);
        }
        if is_last {
            return;
        }
    }
}

/// Cuts, and a tree that is larger in each round.
fn prove<'a>(
    plant: &'a Plant<'a>,
    relaxation: &mut Option<Relaxation<'a>>,
    round: u32,
    search: &mut Search<Plan>,
) {
    if relaxation.is_none() && plant.is_affordable(&search.budget) {
        *relaxation = Relaxation::new(plant);
    }
    let Some(relaxation) = relaxation else { return };
    if !relaxation.tighten(later(0.1, search), search) {
        return no_plan::prove(plant, search);
    }
    let is_close =
        is_within(GAP_FOR_TREE, search) && relaxation.integers.len() <= MOST_SLOTS_FOR_CUTS;
    if is_close || relaxation.integers.len() <= 100 || (round > 0 && search.best().is_none()) {
        let most_nodes = 1_000_usize.saturating_mul(3_usize.saturating_pow(round));
        if relaxation.exhaust(most_nodes, later(if round == 0 { 0.1 } else { 0.3 }, search), search)
        {
            no_plan::prove(plant, search);
        }
    }
}
