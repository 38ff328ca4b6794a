//! The default method. One level goes to branch and price. Anything else gets a bound from prices
//! and cuts, and plans from two annealings in turn: a fast one that shifts lots, and an exact one
//! over setups. A small plant is also searched exhaustively.

use super::pattern::Costing;
use super::pattern::anneal::Cooling;
use super::plant::Plant;
use super::prices::{Prices, are_weak};
use super::relaxation::Relaxation;
use super::shifting::Board;
use super::shifting::anneal::Schedule;
use super::{lot_for_lot, no_plan, one_level, start};
use crate::engine::Search;
use crate::kind::Kind;
use crate::production::instance::LotSizes;
use crate::production::{Instance, Plan};

/// Beyond this many slots, cuts take too long for what they add to the bound from prices.
const MOST_SLOTS_FOR_CUTS: usize = 400;
/// With a wider gap, a tree has no chance unless the plant is tiny.
const GAP_FOR_TREE: f64 = 0.05;
/// The rest of the budget is for making the last plan whole.
const LAST_SHARE: f64 = 0.99;

pub(super) fn run(instance: &Instance, search: &mut Search<Plan>) {
    let plant = Plant::new(instance);
    if !start(&plant, search) {
        return;
    }
    if one_level::applies(instance) {
        return one_level::solve(instance, f64::INFINITY, search);
    }
    let mut prices = Prices::new(&plant);
    prices.step(1, search);
    let first = search.take_hint().unwrap_or_else(|| lot_for_lot::plan(&plant));
    let mut planner = Planner { plant: &plant, costing: None };
    planner.shift(
        &first,
        Schedule { heat: 0.3, first_stage: 0.5, until: 0.04, ..Schedule::REPAIR },
        search,
    );
    if let Some(plan) = without_lot_sizes(instance, search) {
        planner.polish(&plan, Cooling { until: 0.6, ..Cooling::QUICK }, search);
    }
    prices.settle(later(0.07, search), search);
    let mut relaxation = None;
    for round in 0.. {
        let needs_proof = plant.slots.len() <= MOST_SLOTS_FOR_CUTS
            || are_weak(&plant)
            || (round > 0 && search.best().is_none());
        if needs_proof && !search.is_over() {
            prove(&plant, &mut relaxation, round, search);
        }
        if search.is_past(LAST_SHARE) {
            return;
        }
        planner.round(round, search);
    }
}

/// The share of the budget at which this share of what is left is used.
fn later<P>(share: f64, search: &Search<P>) -> f64 {
    let used = search.budget.share_used();
    used + share * (LAST_SHARE - used).max(0.0)
}

/// Where only lot sizes keep an instance from branch and price, that gives a bound and a start.
fn without_lot_sizes(instance: &Instance, search: &mut Search<Plan>) -> Option<Plan> {
    if instance.has_levels() {
        return None;
    }
    let mut relaxed = instance.clone();
    relaxed.items.iter_mut().for_each(|item| item.sizes = LotSizes::ANY);
    if !one_level::applies(&relaxed) {
        return None;
    }
    let standing = search.aside_for(2_000_000_000, &|plan| relaxed.check(plan), |aside| {
        one_level::solve(&relaxed, 0.5, aside)
    });
    search.raise_bound(standing.bound);
    if standing.proved_infeasible {
        search.prove_infeasible(standing.reasons);
    }
    standing.best.map(|(plan, _)| plan)
}

/// Cuts, and a tree that is larger in each round.
fn prove<'a>(
    plant: &'a Plant<'a>,
    relaxation: &mut Option<Relaxation<'a>>,
    round: u32,
    search: &mut Search<Plan>,
) {
    if relaxation.is_none() {
        *relaxation = Relaxation::new(plant);
    }
    let Some(relaxation) = relaxation else { return };
    if !relaxation.tighten(later(0.1, search), search) {
        return no_plan::prove(plant, search);
    }
    let is_close = search.standing().cost() <= (1.0 + GAP_FOR_TREE) * search.standing().bound
        && relaxation.wholes.len() <= MOST_SLOTS_FOR_CUTS;
    if is_close || relaxation.wholes.len() <= 100 || (round > 0 && search.best().is_none()) {
        let most_nodes = 1_000_usize.saturating_mul(3_usize.saturating_pow(round));
        if relaxation.exhaust(most_nodes, later(if round == 0 { 0.1 } else { 0.3 }, search), search)
        {
            no_plan::prove(plant, search);
        }
    }
}

struct Planner<'a> {
    plant: &'a Plant<'a>,
    /// `None` at first, and for a plant that is too large.
    costing: Option<Costing<'a>>,
}

impl<'a> Planner<'a> {
    /// Every other round starts afresh, and the others warm the best plan up again. Rounds grow,
    /// so that a small plant has its plan early.
    fn round(&mut self, round: u32, search: &mut Search<Plan>) {
        let plant = self.plant;
        let growth =
            if plant.slots.len() < 200 { 0.05 * f64::from(1 + round).powi(2) } else { 1.0 }
                .min(1.0);
        let known = search.take_hint().or_else(|| search.best().cloned());
        let first_stage = if round % 2 == 1 && known.is_some() { 0.35 } else { 0.0 };
        let first = known.unwrap_or_else(|| lot_for_lot::plan(plant));
        // The exact annealing needs many moves for each setup to be of use.
        let setups = self
            .costing
            .as_ref()
            .map_or(usize::MAX, |costing| costing.tracks.all.len() * plant.periods);
        let share = (0.45 * (setups as f64 / 600.0).sqrt()).clamp(0.1, 0.85);
        let schedule = Schedule {
            first_stage,
            last_stage: 1.0,
            heat: 1.0,
            sweeps: growth * 6_000.0,
            until: later(share, search),
        };
        let shifted = self.shift(&first, schedule, search);
        self.polish(
            &shifted,
            Cooling {
                hottest: 0.3,
                coldest: 0.025,
                sweeps: growth * 600.0,
                until: later(1.0, search),
            },
            search,
        );
    }

    /// The costing, at this plan's setups.
    fn at(&mut self, plan: &Plan, search: &mut Search<Plan>) -> Option<&mut Costing<'a>> {
        if self.costing.is_none() {
            self.costing = Costing::new(self.plant, plan, search);
            return self.costing.as_mut();
        }
        self.costing
            .as_mut()
            .and_then(|costing| costing.go_to_plan(plan, search).then_some(costing))
    }

    /// Returns the best of the late stages, which may break a limit.
    fn shift(&mut self, first: &Plan, schedule: Schedule, search: &mut Search<Plan>) -> Plan {
        let mut board = Board::new(self.plant, self.plant.quantities_in(first));
        if self.plant.size() > Costing::LARGEST_PLANT {
            board.keep_margin(0.005);
        }
        let (mut best, mut next_look) = (None::<((bool, f64), Plan)>, 0);
        let mut look = |board: &Board, search: &mut Search<Plan>| {
            let plan = board.plan();
            search.budget.spend(100 * self.plant.slots.len() as u64);
            let verdict = match self.at(&plan, search) {
                Some(costing) => costing.offer_if_promising(search),
                None => {
                    search.offer(plan.clone()).map_or((true, f64::INFINITY), |cost| (false, cost))
                }
            };
            if best.as_ref().is_none_or(|(best, _)| verdict <= *best) {
                best = Some((verdict, plan));
            }
        };
        board.anneal(schedule, search, |board, stage, search| {
            let before = search.budget.steps();
            if stage > 0.7 && schedule.heat == 1.0 && before >= next_look {
                look(board, search);
                next_look = before + 8 * (search.budget.steps() - before);
            }
        });
        look(&board, search);
        best.map(|(_, plan)| plan).unwrap_or_default()
    }

    fn polish(&mut self, plan: &Plan, cooling: Cooling, search: &mut Search<Plan>) {
        if let Some(costing) = self.at(plan, search) {
            cooling.run(costing, search);
        }
    }
}
