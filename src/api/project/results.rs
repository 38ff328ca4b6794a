//! What a stored result is worth when it is opened. Nothing in a file or a link is proof.

use super::Scenario;
use crate::api::check::read_plan;
use crate::api::planned::Planned;
use crate::api::summary::{Solved, Summary};
use crate::engine::{OPTIMALITY_GAP, Standing};
use crate::kind::Outcome;
use crate::tables::Sheet;
use crate::{Error, InputFile, Instance, Mapping, Options, Plan, Status};
use serde::Deserialize;
use std::time::Duration;

/// For proving again that there is no plan.
const PROOF_WORK: u64 = 300;
const PROOF_TIME: Duration = Duration::from_secs(3);
const FAILS: &str =
    "The saved plan fails its check, so it is not shown. It is kept, and Solve starts from it.";
const NOT_VERIFIED: &str =
    "It was saved with the statement that no plan exists. That is not verified until you solve.";

impl Scenario {
    /// What is stored of a result.
    pub fn with_result(self, solved: Option<&Solved>) -> Self {
        let Some(Solved { summary, json }) = solved else { return self };
        let is_explained = summary.reasons != [Summary::NOTHING_FOUND];
        Self {
            plan: summary.cost.map(|_| json.clone()),
            lower_bound: [summary.lower_bound, summary.stated_bound]
                .into_iter()
                .flatten()
                .reduce(f64::max),
            reasons: if is_explained { summary.reasons.clone() } else { Vec::new() },
            is_infeasible: summary.status == Status::Infeasible,
            ..self
        }
    }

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
        let planned = Planned::checked(instance, tables, verdict)?;
        let mut solved = Solved::of(&planned.into_plan(
            &method,
            (None, false),
            instance.typed.baseline_cost(seed),
        ));
        let is_possible = |bound: &f64| *bound > 0.0 && *bound <= cost * (1.0 + OPTIMALITY_GAP);
        solved.summary.stated_bound = self.lower_bound.filter(is_possible).map(|it| it.min(cost));
        Ok(solved)
    }

    fn proved_again(&self, instance: &Instance) -> Result<Solved, Error> {
        let options = Options::default().work_limit(PROOF_WORK).time_limit(PROOF_TIME);
        let plan = crate::solve(instance, &options)?;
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
            standing: Standing { reasons, ..Standing::default() },
            sheets: instance.entry.plan_tables.iter().map(|schema| Sheet::of(schema, [])).collect(),
            report: Default::default(),
            baseline_cost: None,
        };
        Solved::of(&Plan::new(instance, &self.settings.method, outcome))
    }
}
