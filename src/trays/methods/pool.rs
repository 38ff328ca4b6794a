//! The paper's pool of trays from nine rules, and the choice among the trays of any pool.

use super::cooling::{Annealer, Found, TrayCooling};
use super::layout::{Design, Layout, Role};
use super::model::TrayModel;
use super::opening;
use super::packing::{self, pack};
use super::problem::{Counts, Problem};
use crate::engine::{Budget, Search};
use crate::trays::{Instance, Plan};
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// Of the budget, in the methods that go on to change the pool.
pub(super) const GREEDY_SHARE: f64 = 0.35;
const THOROUGH_MOVES: u64 = 3_000;
const QUICK_MOVES: u64 = 40;
const MOST_EXACT_VARIABLES: usize = 1_000;
const MOST_EXACT_STEPS: u64 = 300 * Budget::STEPS_PER_UNIT;

/// A pool, with the best choice from it that is known.
#[derive(Clone)]
pub(super) struct Choice {
    pub pool: Vec<Counts>,
    pub found: Found,
}

/// With today's trays and those for a cap on types, which the paper does not have.
pub(super) fn nine_rules(problem: &Problem) -> Vec<Counts> {
    let mut pool: Vec<Counts> =
        packing::per_surgery(problem).trays.into_iter().map(|it| it.contents).collect();
    let mut largest_first = problem.scheduled.clone();
    largest_first
        .sort_by_key(|&at| Reverse(problem.needs[at].iter().map(|it| it.quantity).sum::<u32>()));
    let mut is_packed = vec![false; problem.units.len()];
    for surgery in largest_first {
        let needs = || problem.instance.surgeries[surgery].needs.iter();
        let unpacked =
            needs().filter(|need| !std::mem::replace(&mut is_packed[need.instrument], true));
        pool.extend(pack(
            problem,
            unpacked.map(|need| (need.instrument, problem.largest_need(need.instrument))),
        ));
        let unique = needs().filter(|need| problem.needed_by[need.instrument].len() == 1);
        pool.extend(pack(problem, unique.map(|need| (need.instrument, need.quantity))));
    }
    let surgeries = problem.scheduled.len();
    let mut by_popularity: Vec<usize> = problem.needed().collect();
    by_popularity.sort_by_key(|&at| Reverse(problem.needed_by[at].len()));
    let needed_by_all =
        by_popularity.partition_point(|&at| problem.needed_by[at].len() == surgeries);
    let mean = |at: usize| {
        problem.needed_by[at].iter().map(|it| it.1).sum::<u32>().div_ceil(surgeries as u32)
    };
    let amounts: [&dyn Fn(usize) -> u32; 3] = [&|at| problem.largest_need(at), &mean, &|_| 1];
    for instruments in [&by_popularity[..], &by_popularity[..needed_by_all]] {
        for amount in amounts {
            pool.extend(pack(problem, instruments.iter().map(|&at| (at, amount(at)))));
        }
    }
    let for_cap = packing::few_types(problem)
        .into_iter()
        .filter(|_| problem.instance.limits.tray_types.is_some());
    let todays = problem.instance.today.iter().map(|today| Layout::of(problem, today));
    let further = for_cap.chain(todays).flat_map(|layout| layout.trays);
    pool.extend(further.map(|design| design.contents).filter(|it| problem.fits(problem.size(it))));
    distinct(pool)
}

pub(super) fn distinct(mut pool: Vec<Counts>) -> Vec<Counts> {
    let mut seen = BTreeSet::new();
    pool.retain(|tray| !tray.is_empty() && seen.insert(tray.clone()));
    pool
}

/// The pool as a layout, with the assignments of `start` to the trays that it still has.
pub(super) fn seated(pool: &[Counts], start: &Layout) -> Layout {
    let mut trays: Vec<Design> =
        pool.iter().map(|it| Design::unused(Role::Pooled, it.clone())).collect();
    for design in &start.trays {
        match (design.role, pool.iter().position(|contents| *contents == design.contents)) {
            (Role::Pinned(_) | Role::Todays(_), _) => trays.push(design.clone()),
            (_, Some(at)) => trays[at].users.extend(&design.users),
            (_, None) => {}
        }
    }
    Layout { trays, peel_packs: start.peel_packs.clone() }
}

/// The paper solves this with CPLEX. We anneal, and then give microlp a try if the pool is small.
pub(super) fn choose(
    annealer: &mut Annealer,
    pool: &[Counts],
    until_share: f64,
    search: &mut Search<Plan>,
) -> Option<Found> {
    let problem = annealer.problem;
    let start = search.best().map(|plan| Layout::of(problem, plan)).unwrap_or_default();
    let temperatures = (0.3 * annealer.scale, 0.01 * annealer.scale);
    let cooling = TrayCooling { temperatures, moves_per_surgery: THOROUGH_MOVES, until_share };
    let found = annealer.anneal(&seated(pool, &start), false, cooling, search);
    if let Some(model) =
        TrayModel::new(problem, pool, 0, MOST_EXACT_VARIABLES).filter(|_| !search.is_over())
    {
        model.solve(MOST_EXACT_STEPS, search);
    }
    found
}

/// For a pool that differs little from the one that `start` was chosen from.
pub(super) fn choose_again(
    annealer: &mut Annealer,
    start: &Layout,
    search: &mut Search<Plan>,
) -> Option<Found> {
    let temperatures = (0.02 * annealer.scale, 0.002 * annealer.scale);
    let cooling = TrayCooling { temperatures, moves_per_surgery: QUICK_MOVES, until_share: 1.0 };
    annealer.anneal(start, false, cooling, search)
}

/// Runs `greedy`, and hands its result to one of the methods that start from it.
pub(super) fn after_greedy(
    instance: &Instance,
    until_share: f64,
    search: &mut Search<Plan>,
    go_on: impl FnOnce(&mut Annealer, Choice, &mut Search<Plan>),
) {
    let Some(problem) = opening::problem(instance, search) else { return };
    let mut annealer = Annealer::new(&problem);
    opening::offer_plain_plans(&mut annealer, search);
    opening::raise_bound(&problem, search);
    if search.is_over() {
        return;
    }
    let pool = nine_rules(&problem);
    let found = choose(&mut annealer, &pool, until_share, search);
    let best = search
        .best()
        .map(|plan| Found { layout: Layout::of(&problem, plan), cost: search.incumbent().cost() });
    if let Some(found) =
        found.or(best).filter(|_| !problem.scheduled.is_empty() && !search.is_over())
    {
        go_on(&mut annealer, Choice { pool, found }, search);
    }
}

impl Choice {
    /// The trays in use, and random others up to `size`, or at least a few.
    pub fn narrowed(&self, size: usize, search: &mut Search<Plan>) -> Vec<Counts> {
        const FEWEST_UNUSED: usize = 5;
        let own = self
            .found
            .layout
            .trays
            .iter()
            .filter(|it| matches!(it.role, Role::Pooled | Role::Free));
        let used: Vec<Counts> = own.map(|design| design.contents.clone()).collect();
        let mut others = self.pool.clone();
        search.random.shuffle(&mut others);
        let size = size.max(used.len() + FEWEST_UNUSED);
        distinct([used, others].concat()).into_iter().take(size).collect()
    }
}

pub(super) fn run_greedy(instance: &Instance, search: &mut Search<Plan>) {
    after_greedy(instance, 1.0, search, |_, _, _| {});
}

pub(super) fn held(tray: &Counts, instrument: usize) -> u32 {
    tray.binary_search_by_key(&instrument, |&(own, _)| own).map_or(0, |at| tray[at].1)
}

pub(super) fn set_held(tray: &mut Counts, instrument: usize, quantity: u32) {
    tray.retain(|&(own, _)| own != instrument);
    if quantity > 0 {
        tray.insert(tray.partition_point(|&(own, _)| own < instrument), (instrument, quantity));
    }
}
