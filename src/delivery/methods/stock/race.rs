//! A race between patterns of setups. Where customers take goods early, a pattern can be judged
//! only once all visits have been planned around it.

use super::{Schedule, lots_just_in_time, planned_around};
use crate::delivery::Plan;
use crate::delivery::methods::anneal::{RuinAndRecreate, STEPS_PER_TURN, cool};
use crate::engine::Search;
use crate::engine::local_search::CoolingSchedule;
use std::collections::HashSet;

const WEIGHTS: [f64; 5] = [1.0, 2.0, 4.0, 10.0, 100.0];
const FINALISTS: usize = 6;
const TRIAL_SPAN: (f64, f64) = (0.2, 0.02);
const TRIAL_MOVES_PER_CUSTOMER: f64 = 4.0;
/// So many draws in a row of patterns that were tried before end the trials.
const MOST_REPEATS: usize = 200;

/// Returns the winner by this share of the budget.
pub fn race<'a>(leader: Schedule<'a>, until: f64, search: &mut Search<Plan>) -> Schedule<'a> {
    let (needs, start) = (leader.needs, search.budget.share_used());
    let trials_end = start + 0.55 * (until - start);
    let moves = TRIAL_MOVES_PER_CUSTOMER * needs.network.customers.len() as f64;
    let (mut field, mut seen, mut repeats) = (Vec::<Schedule>::new(), HashSet::new(), 0);
    let mut weights = WEIGHTS.into_iter();
    let mut lots = lots_just_in_time(needs);
    while repeats < MOST_REPEATS && !search.is_past(trials_end) {
        if seen.is_empty() {
            lots.set_pattern(&leader.lots.pattern());
        } else if let Some(weight) = weights.next() {
            lots.choose_setups(needs, weight, &mut search.random);
        } else {
            let parent = (search.random.share().powi(3) * field.len() as f64) as usize;
            lots.set_pattern(&field[parent].lots.pattern());
            (0..1 + search.random.below(2)).for_each(|_| lots.stir(needs, &mut search.random));
        }
        lots.refresh(needs);
        search.budget.spend(STEPS_PER_TURN * std::mem::take(&mut lots.steps));
        // Without backlog, what fails just in time fails with any visits.
        let is_hopeless = lots.fault > 0.0 && !field.is_empty() && !needs.may_be_late;
        if is_hopeless || !seen.insert(lots.pattern()) {
            repeats += 1;
            continue;
        }
        let mut runner = planned_around(needs, &lots.pattern(), search);
        runner.overload_price = leader.overload_price;
        cool(
            &mut runner,
            CoolingSchedule { span: TRIAL_SPAN, max_moves: moves, until: trials_end },
            search,
        );
        repeats = 0;
        field.push(runner);
        rank(&mut field);
        field.truncate(FINALISTS);
    }
    while field.len() > 1 && !search.is_past(until) {
        let (start, rounds) = (search.budget.share_used(), if field.len() > 3 { 2.0 } else { 1.0 });
        let (share, count) = ((until - start) / rounds / field.len() as f64, field.len());
        for (runner, turn) in field.iter_mut().zip(1..) {
            let max_moves = 600.0 * moves / count as f64;
            cool(
                runner,
                CoolingSchedule {
                    span: TRIAL_SPAN,
                    max_moves,
                    until: start + share * f64::from(turn),
                },
                search,
            );
        }
        rank(&mut field);
        field.truncate(if count > 3 { 3 } else { 1 });
    }
    field.push(leader);
    rank(&mut field);
    field.swap_remove(0)
}

/// The best first, and each pattern once.
fn rank(field: &mut Vec<Schedule>) {
    field.sort_by(|a, b| b.is_feasible().cmp(&a.is_feasible()).then(a.cost().total_cmp(&b.cost())));
    let mut seen = HashSet::new();
    field.retain(|runner| seen.insert(runner.lots.pattern()));
}
