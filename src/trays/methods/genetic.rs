//! The paper's genetic algorithm: each individual is one tray, and its fitness is what it is worth
//! to the choice from the whole population.

use super::cooling::{Annealer, Found};
use super::layout::{Layout, Role};
use super::pool::{self, held, set_held};
use super::problem::{Counts, Problem};
use crate::engine::{Random, Search};
use crate::trays::{Instance, Plan};

const POPULATION: usize = 40;
/// The paper gives none of these.
const MOST_GENERATIONS: usize = 200;
const MOST_WITHOUT_GAIN: usize = 30;
const MUTATION_CHANCE: f64 = 0.5;

pub(super) fn run(instance: &Instance, search: &mut Search<Plan>) {
    pool::after_greedy(instance, pool::GREEDY_SHARE, search, |annealer, choice, search| {
        let (mut population, mut best) = (choice.narrowed(POPULATION, search), choice.found);
        let mut without_gain = 0;
        for _ in 0..MOST_GENERATIONS {
            if population.is_empty() || without_gain == MOST_WITHOUT_GAIN || search.is_over() {
                return;
            }
            let before = best.cost;
            let fitness = judge(annealer, &population, &mut best, search);
            without_gain = if best.cost < before { 0 } else { without_gain + 1 };
            let (size, parents) = (population.len(), population.clone());
            population.retain(|tray| best.layout.trays.iter().any(|used| used.contents == *tray));
            let wanted = size.max(population.len() + 2);
            let children = (0..20 * wanted)
                .filter_map(|_| child(annealer.problem, &parents, &fitness, &mut search.random));
            population = pool::distinct(population.into_iter().chain(children).collect());
            population.truncate(wanted);
        }
    });
}

/// Chooses once for each tray: without it if it is in use, and starting from it if not.
fn judge(
    annealer: &mut Annealer,
    population: &[Counts],
    best: &mut Found,
    search: &mut Search<Plan>,
) -> Vec<f64> {
    let (base, count) = (best.clone(), population.len());
    let (mut with, mut without, mut chosen) =
        (vec![base.cost; count], vec![base.cost; count], vec![0.0; count]);
    for (at, tray) in population.iter().enumerate() {
        if search.is_over() {
            break;
        }
        let mut start = pool::seated(population, &base.layout);
        let is_used = !start.trays[at].users.is_empty();
        if is_used {
            start.trays.remove(at);
        } else {
            seat_best_user(annealer.problem, &mut start, at, tray);
        }
        let found = pool::choose_again(annealer, &start, search);
        // Losing cover counts as a large cost, but not one that drowns all other differences.
        let cost = found.as_ref().map_or(base.cost + 10.0 * annealer.scale, |found| found.cost);
        *if is_used { &mut without[at] } else { &mut with[at] } = cost;
        let Some(found) = found else { continue };
        for design in found.layout.trays.iter().filter(|design| design.role == Role::Pooled) {
            if let Some(used) = population.iter().position(|tray| *tray == design.contents) {
                chosen[used] += 1.0 + design.users.len() as f64;
            }
        }
        if found.cost < best.cost {
            *best = found;
        }
    }
    let dearest = with.iter().copied().fold(0.0, f64::max);
    let least_worth =
        with.iter().zip(&without).map(|(with, without)| without - with).fold(f64::MAX, f64::min);
    (0..count)
        .map(|at| (dearest - with[at]) + (without[at] - with[at] - least_worth) + chosen[at])
        .collect()
}

fn seat_best_user(problem: &Problem, layout: &mut Layout, at: usize, tray: &Counts) {
    let served = |&surgery: &usize| -> u32 {
        problem.needs[surgery]
            .iter()
            .map(|need| need.quantity.min(held(tray, need.instrument)))
            .sum()
    };
    layout.trays[at]
        .users
        .extend(problem.scheduled.iter().copied().max_by_key(served).map(|user| (user, 1)));
}

fn child(
    problem: &Problem,
    parents: &[Counts],
    fitness: &[f64],
    random: &mut Random,
) -> Option<Counts> {
    let [mother, father] = [(); 2].map(|()| &parents[random.weighted(fitness)]);
    let instruments = problem.units.len();
    let cuts = [random.below(instruments), random.below(instruments)];
    let crossover = random.below(4);
    let mut child = mother.clone();
    for &(at, _) in mother.iter().chain(father) {
        let is_fathers = match crossover {
            0 => at >= cuts[0],
            1 => (at >= cuts[0]) != (at >= cuts[1]),
            2 => random.chance(0.5),
            _ => false,
        };
        set_held(&mut child, at, held(if is_fathers { father } else { mother }, at));
    }
    if random.chance(MUTATION_CHANCE) {
        let at = random.below(instruments);
        set_held(&mut child, at, random.whole(0, problem.largest_need(at).into()) as u32);
    }
    problem.fits(problem.size(&child)).then_some(child)
}
