//! What a stored result is worth when it is opened. Nothing in a file or a link is proof.

use crate::api::check::read_plan;
use crate::api::planned::Planned;
use crate::engine::Incumbent;
use crate::kind::Outcome;
use crate::protocol::project::StoredScenario;
use crate::protocol::summary::{Solved, Summary};
use crate::report::Verdict;
use crate::report::ranking::{OPTIMALITY_GAP, compare_misses};
use crate::tables::{Sheet, Tables};
use crate::{Error, InputFile, Instance, Mapping, Options, Plan, Status};
use serde::Deserialize;
use std::sync::Arc;
use std::time::Duration;

/// For proving again what was stored as proved.
const PROOF_WORK: u64 = 300;
const PROOF_TIME: Duration = Duration::from_secs(2);
const FAILS: &str =
    "The saved plan fails its check, so it is not shown. It is kept, and Solve starts from it.";
const NOT_VERIFIED: &str =
    "It was saved with the statement that no plan exists. That is not verified until you solve.";

impl StoredScenario {
    /// `None` if it has no result. The error says why its plan cannot be read.
    pub(super) fn result(&self, instance: &Instance) -> Result<Option<Solved>, Error> {
        Ok(match &self.plan {
            Some(plan) => Some(self.checked_again(instance, plan)?),
            None if self.is_infeasible => Some(self.proved_again(instance)?),
            None => {
                (!self.reasons.is_empty()).then(|| self.no_plan(instance, self.reasons.clone()))
            }
        })
    }

    /// Its cost is the checker's, whatever the plan states.
    fn checked_again(&self, instance: &Instance, plan: &str) -> Result<Solved, Error> {
        #[derive(Default, Deserialize)]
        struct Heading {
            method: String,
        }
        let Heading { method } = serde_json::from_str(plan).unwrap_or_default();
        let file = [InputFile::new("plan", plan)];
        let tables = read_plan(instance, &file, &Mapping::default())?.whole()?;
        let verdict = instance.typed.check_tables(&tables);
        if !verdict.passes() {
            let broken = verdict.violations.iter().map(|it| format!("It breaks the rule {it}."));
            return Ok(
                self.no_plan(instance, [FAILS.to_owned()].into_iter().chain(broken).collect())
            );
        }
        let (cost, seed) = (verdict.cost(), self.settings.seed.trim().parse().unwrap_or(1));
        let is_possible = |bound: &f64| *bound > 0.0 && *bound <= cost * (1.0 + OPTIMALITY_GAP);
        let stated = self.lower_bound.filter(is_possible).map(|bound| bound.min(cost));
        let claims_optimum = stated.is_some_and(|bound| cost - bound <= OPTIMALITY_GAP * cost);
        let proof = claims_optimum.then(|| optimum_proved(instance, &tables, &verdict)).flatten();
        let planned = Planned::checked(instance, tables, verdict)?;
        let baseline_cost = instance.typed.baseline_cost(seed);
        let mut solved =
            Solved::of(&planned.into_plan(&method, (proof, proof.is_some()), baseline_cost));
        solved.summary.stated_bound = stated.filter(|_| proof.is_none());
        Ok(solved)
    }

    fn proved_again(&self, instance: &Instance) -> Result<Solved, Error> {
        let plan = crate::solve(instance, &for_a_proof())?;
        Ok(match plan.status() {
            Status::NoPlan => {
                let stated =
                    [NOT_VERIFIED.to_owned()].into_iter().chain(self.reasons.iter().cloned());
                self.no_plan(instance, stated.collect())
            }
            _ => Solved::of(&plan),
        })
    }

    fn no_plan(&self, instance: &Instance, reasons: Vec<String>) -> Solved {
        let outcome = Outcome {
            incumbent: Incumbent { reasons, ..Incumbent::default() },
            sheets: instance.entry.plan_tables.iter().map(|schema| Sheet::of(schema, [])).collect(),
            report: Default::default(),
            baseline_cost: None,
        };
        Solved::of(&Plan::new(instance, &self.settings.method, outcome))
    }
}

fn for_a_proof() -> Options {
    Options::default().work_limit(PROOF_WORK).time_limit(PROOF_TIME)
}

/// The bound, if a short search proves that no plan beats this one.
fn optimum_proved(instance: &Instance, plan: &Tables, verdict: &Verdict) -> Option<f64> {
    let options = Options { start: Some(Arc::new(plan.clone())), ..for_a_proof() };
    let Summary { status, misses, lower_bound, .. } =
        crate::solve(instance, &options).ok()?.summary;
    let is_as_good = status == Status::Optimal && compare_misses(&verdict.misses, &misses).is_le();
    lower_bound
        .filter(|bound| is_as_good && verdict.cost() - bound <= OPTIMALITY_GAP * verdict.cost())
}
