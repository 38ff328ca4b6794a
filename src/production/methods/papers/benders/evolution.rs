//! The evolutionary step: the two best choices swap their middles, and their children replace the
//! two worst.

use super::{Choice, Subproblem};
use crate::engine::Search;
use crate::production::Plan;

const FROM_BENDERS: usize = 55;
const POPULATION: usize = 100;
const KEPT_AT_EACH_END: usize = 10;
const MUTATION: f64 = 0.01;
const MOST_GENERATIONS: u32 = 100;
const PATIENCE: u32 = 25;

fn rank(choices: &mut [Choice]) {
    choices.sort_by(|a, b| a.cost.total_cmp(&b.cost));
}

/// Returns the best setups, and leaves the best choices for the next round.
pub(super) fn evolve(
    subproblem: &mut Subproblem,
    choices: &mut Vec<Choice>,
    until: f64,
    search: &mut Search<Plan>,
) -> Option<Vec<bool>> {
    rank(choices);
    choices.dedup_by(|a, b| a.setups == b.setups);
    choices.truncate(FROM_BENDERS);
    let (count, halfway) = (subproblem.setups.len(), (search.budget.share_used() + until) / 2.0);
    while choices.len() < POPULATION && !search.is_past(halfway) {
        let setups = (0..count).map(|_| search.random.chance(0.5)).collect();
        choices.push(bear(subproblem, setups, search));
    }
    let (kept, mut last_gain) = (KEPT_AT_EACH_END.min(count / 3), 0);
    for generation in 0..MOST_GENERATIONS {
        rank(choices);
        if choices.len() < 2 || generation - last_gain >= PATIENCE || search.is_past(until) {
            break;
        }
        let (best, [mut one, mut other]) =
            (choices[0].cost, [0, 1].map(|at| choices[at].setups.clone()));
        one[kept..count - kept].swap_with_slice(&mut other[kept..count - kept]);
        choices.truncate(POPULATION - 2);
        for mut setups in [one, other] {
            setups.iter_mut().for_each(|is_made| *is_made ^= search.random.chance(MUTATION));
            let child = bear(subproblem, setups, search);
            last_gain = if child.cost < best { generation } else { last_gain };
            choices.push(child);
        }
    }
    rank(choices);
    choices.first().map(|best| best.setups.clone())
}

/// A family is set up where one of its items is.
fn bear(subproblem: &mut Subproblem, mut setups: Vec<bool>, search: &mut Search<Plan>) -> Choice {
    subproblem.kin.iter().for_each(|&(_, family)| setups[family] = false);
    subproblem.kin.iter().for_each(|&(own, family)| setups[family] |= setups[own]);
    subproblem.solve(setups, search).0
}
