//! The paper's simulated annealing: its state is a pool of trays, valued by the best choice.

use super::layout::Layout;
use super::pool::{self, held, set_held};
use super::problem::{Counts, Problem};
use crate::engine::{Random, Search, glide};
use crate::trays::{Instance, Plan};

const POOL_SIZE: usize = 30;
const MOST_ITERATIONS: usize = 20_000;
/// As shares of the usual cost of a move. The paper gives none.
const TEMPERATURES: (f64, f64) = (0.1, 0.002);

pub(super) fn run(instance: &Instance, search: &mut Search<Plan>) {
    pool::after_greedy(instance, pool::GREEDY_SHARE, search, |annealer, choice, search| {
        let (mut trays, mut current) = (choice.narrowed(POOL_SIZE, search), choice.found);
        let (first_share, (hot, cold)) = (search.budget.share_used(), TEMPERATURES);
        for iteration in 0..MOST_ITERATIONS {
            if trays.is_empty() || search.is_over() {
                return;
            }
            let by_budget = (search.budget.share_used() - first_share) / (1.0 - first_share);
            let progress = by_budget.max(iteration as f64 / MOST_ITERATIONS as f64);
            let temperature = annealer.scale * glide((hot, cold), progress);
            let Some(changed) = neighbour(annealer.problem, &trays, &mut search.random) else {
                continue;
            };
            // Each surgery starts on the trays that it had, whatever they hold now.
            let mut start: Layout = pool::seated(&trays, &current.layout);
            start
                .trays
                .iter_mut()
                .zip(&changed)
                .for_each(|(design, now)| design.contents.clone_from(now));
            if let Some(found) = pool::choose_again(annealer, &start, search)
                && found.cost - current.cost <= search.random.exponential(temperature)
            {
                (trays, current) = (changed, found);
            }
        }
    });
}

/// One of the paper's five moves. `None` if it changes nothing, or passes a limit.
fn neighbour(problem: &Problem, pool: &[Counts], random: &mut Random) -> Option<Vec<Counts>> {
    let (first, second) = (random.below(pool.len()), random.below(pool.len()));
    let (mut one, mut other) = (pool[first].clone(), pool[second].clone());
    let some_of = |tray: &Counts, random: &mut Random| {
        (!tray.is_empty()).then(|| tray[random.below(tray.len())].0)
    };
    let exchange = |one: &mut Counts, other: &mut Counts, at: usize, given: u32, taken: u32| {
        let (ours, theirs) = (held(one, at) + taken - given, held(other, at) + given - taken);
        set_held(one, at, ours);
        set_held(other, at, theirs);
    };
    let sort = random.below(5);
    match sort {
        0 => {
            let (ours, theirs) = (some_of(&one, random)?, some_of(&other, random)?);
            exchange(&mut one, &mut other, ours, 1, 0);
            exchange(&mut one, &mut other, theirs, 0, 1);
        }
        1 => {
            let at = random.below(problem.units.len());
            let (now, most) = (held(&one, at), problem.largest_need(at));
            set_held(
                &mut one,
                at,
                (now < most).then(|| random.whole((now + 1).into(), most.into()))? as u32,
            );
        }
        2 => {
            let at = some_of(&one, random)?;
            let fewer = random.below(held(&one, at) as usize) as u32;
            set_held(&mut one, at, fewer);
        }
        _ => {
            let from = some_of(&one, random)?;
            let to = if sort == 3 { from } else { random.below(problem.units.len()) };
            for at in from.min(to)..=from.max(to) {
                let (ours, theirs) = (held(&one, at), held(&other, at));
                if ours != theirs {
                    exchange(&mut one, &mut other, at, ours, theirs);
                }
            }
        }
    }
    let is_of_two = ![1, 2].contains(&sort);
    let fits = |tray: &Counts| problem.fits(problem.size(tray));
    (one != pool[first] && fits(&one) && fits(&other) && !(is_of_two && first == second)).then(
        || {
            let mut changed = pool.to_vec();
            changed[second] = other;
            changed[first] = one;
            changed
        },
    )
}
