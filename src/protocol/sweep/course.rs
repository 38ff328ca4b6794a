//! The order in which a sweep's steps are solved. Each starts from a neighbour's plan, and is solved
//! again from each new plan that a neighbour gets. So one lucky run does not bend the curve.

use crate::protocol::change::Amount;
use crate::protocol::status::Status;
use crate::protocol::summary::{Solved, Summary};

/// With the first. They go up and down in turn, so that a plan is passed along in one.
const MOST_ROUNDS: usize = 5;
/// Of a step's limit, for each run after its first.
const LATER_SHARE: f64 = 0.4;
/// A smaller share of the cost would not show in the curve.
const LEAST_GAIN: f64 = 1e-3;

#[derive(Clone)]
pub struct Course {
    steps: Vec<Step>,
    /// Only `auto` searches on from a plan.
    passes_plans: bool,
    rounds: usize,
    /// The turns of this round that have not ended.
    open_turns: usize,
}

#[derive(Clone)]
struct Step {
    amount: Amount,
    /// Or why the data could not be changed so.
    outcome: Option<Result<Solved, String>>,
    /// The neighbours with a plan that it has not started from, the newest last.
    untried: Vec<usize>,
}

/// One run of one step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Turn {
    pub step: usize,
    pub amount: Amount,
    /// Of the limit for a step.
    pub share: f64,
}

impl Course {
    pub fn new(amounts: &[Amount], passes_plans: bool) -> Self {
        let step = |&amount: &Amount| Step { amount, outcome: None, untried: Vec::new() };
        Self { steps: amounts.iter().map(step).collect(), passes_plans, rounds: 0, open_turns: 0 }
    }

    /// Empty while a round is under way, and after the last.
    pub fn next_round(&mut self) -> Vec<Turn> {
        if self.open_turns > 0 || self.rounds == MOST_ROUNDS {
            return Vec::new();
        }
        let share = if self.rounds == 0 { 1.0 } else { LATER_SHARE };
        let due = self.steps.iter().enumerate().filter(|(_, step)| step.is_due());
        let mut turns: Vec<Turn> =
            due.map(|(step, own)| Turn { step, amount: own.amount, share }).collect();
        if self.rounds % 2 == 1 {
            turns.reverse();
        }
        (self.rounds, self.open_turns) = (self.rounds + 1, turns.len());
        turns
    }

    /// The plan to start from, as JSON. Ask when the run begins, since a neighbour may just have ended.
    pub fn start(&mut self, turn: Turn) -> Option<String> {
        let neighbour = self.steps[turn.step].untried.pop()?;
        Some(self.steps[neighbour].solved()?.json.clone())
    }

    /// A step keeps the better of its plans, and the better bound.
    pub fn finish(&mut self, turn: Turn, outcome: Result<Solved, String>) {
        self.open_turns -= 1;
        let (at, count) = (turn.step, self.steps.len());
        let before = self.steps[at].solved().cloned();
        let is_news = outcome.as_ref().is_ok_and(|found| {
            let cost = found.summary.cost.map(|cost| cost * (1.0 + LEAST_GAIN));
            let beats =
                |it: &Solved| Summary { cost, ..found.summary.clone() }.ranks_before(&it.summary);
            cost.is_some() && before.as_ref().is_none_or(beats)
        });
        self.steps[at].outcome = Some(match (outcome, before) {
            (Ok(found), Some(before)) => Ok(found.merged(before)),
            (outcome, before) => before.map_or(outcome, Ok),
        });
        let neighbours = [at.wrapping_sub(1), at + 1].into_iter().filter(|&other| other < count);
        for other in neighbours.filter(|_| is_news && self.passes_plans) {
            self.steps[other].untried.retain(|&from| from != at);
            self.steps[other].untried.push(at);
        }
    }

    /// Of the steps that have been solved.
    pub fn results(&self) -> Vec<(Amount, Result<Summary, String>)> {
        let result = |step: &Step| {
            let outcome = step.outcome.as_ref()?.as_ref();
            Some((step.amount, outcome.map(|it| it.summary.clone()).map_err(String::clone)))
        };
        self.steps.iter().filter_map(result).collect()
    }
}

impl Step {
    fn solved(&self) -> Option<&Solved> {
        self.outcome.as_ref()?.as_ref().ok()
    }

    fn is_due(&self) -> bool {
        let is_open = |it: &Solved| matches!(it.summary.status, Status::Feasible | Status::NoPlan);
        self.outcome.is_none() || (self.solved().is_some_and(is_open) && !self.untried.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn solved(cost: f64, status: Status) -> Solved {
        let summary = serde_json::json!({
            "status": status, "method": "auto", "cost": cost, "misses": [], "has_least_misses": false,
            "may_plan_anyway": false, "costs": [], "baseline": "", "reasons": [], "remedies": [],
        });
        Solved { summary: serde_json::from_value(summary).unwrap(), json: cost.to_string() }
    }

    /// A run keeps the cost of its start, if that is below its own. Gives the costs and the runs.
    fn sweep(own: &[f64], status: Status, passes_plans: bool) -> (Vec<f64>, usize) {
        let amounts = vec![Amount::To(0.0); own.len()];
        let (mut course, mut runs) = (Course::new(&amounts, passes_plans), 0);
        while let turns @ [_, ..] = &course.next_round()[..] {
            for &turn in turns {
                assert_eq!(course.next_round(), []);
                let start = course.start(turn).map_or(f64::INFINITY, |plan| plan.parse().unwrap());
                course.finish(turn, Ok(solved(own[turn.step].min(start), status)));
                runs += 1;
            }
        }
        (course.results().into_iter().filter_map(|it| it.1.ok()?.cost).collect(), runs)
    }

    #[test]
    fn one_lucky_plan_reaches_every_step() {
        for lucky in 0..12 {
            let own = Vec::from_iter((0..12).map(|at| if at == lucky { 5.0 } else { 9.0 }));
            assert_eq!(sweep(&own, Status::Feasible, true).0, [5.0; 12]);
        }
    }

    #[test]
    fn proved_steps_and_other_methods_run_once() {
        assert_eq!(sweep(&[9.0, 7.0, 5.0], Status::Optimal, true), (vec![9.0, 7.0, 5.0], 3));
        assert_eq!(sweep(&[5.0, 9.0, 7.0], Status::Feasible, false), (vec![5.0, 9.0, 7.0], 3));
    }
}
