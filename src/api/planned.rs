//! A plan that comes from a file or from the page, and has passed the checker again.
#![allow(missing_docs, reason = "for the binaries; the names say what these are")]

use super::check::{check_tables, read_plan};
use crate::engine::Incumbent;
use crate::kind::Outcome;
use crate::protocol::summary::Summary;
use crate::report::Verdict;
use crate::tables::{PERIODS, Tables};
use crate::{Error, InputFile, Instance, Mapping, Options, Plan};
use std::sync::Arc;

pub struct Planned {
    pub(super) instance: Instance,
    pub(super) tables: Tables,
    pub(super) verdict: Verdict,
}

impl Planned {
    pub fn read(instance: &Instance, plan: &[InputFile], mapping: &Mapping) -> Result<Self, Error> {
        let (check, tables) = check_tables(instance, plan, mapping)?;
        Self::checked(instance, tables, check.verdict)
    }

    pub(super) fn checked(
        instance: &Instance,
        tables: Tables,
        verdict: Verdict,
    ) -> Result<Self, Error> {
        match verdict.violations.first() {
            Some(violation) => Err(Error::Usage(format!("the plan fails its check: {violation}"))),
            None => Ok(Self { instance: instance.clone(), tables, verdict }),
        }
    }

    pub fn from_json(instance: &Instance, plan: &str) -> Result<Self, Error> {
        Self::read(instance, &[InputFile::new("plan", plan)], &Mapping::default())
    }

    /// With the summary that it had before it travelled.
    pub fn restore(self, summary: Summary) -> Plan {
        let reports = self.instance.typed.report_on_tables(&self.tables).sheets;
        Plan { instance: self.instance, summary, sheets: self.tables.sheets(), reports }
    }

    /// The bound, and that no plan misses less, must have been proved for this instance.
    pub(super) fn into_plan(
        self,
        method: &str,
        (bound, has_least_misses): (Option<f64>, bool),
        baseline_cost: Option<f64>,
    ) -> Plan {
        let cost = self.verdict.cost();
        let incumbent = Incumbent {
            best: Some((self.verdict.costs, cost)),
            misses: self.verdict.misses,
            may_use_tolerance: self.verdict.uses_tolerance,
            has_least_misses,
            bound: bound.unwrap_or(0.0),
            ..Incumbent::default()
        };
        Plan::new(
            &self.instance,
            method,
            Outcome {
                incumbent,
                sheets: self.tables.sheets(),
                report: self.instance.typed.report_on_tables(&self.tables),
                baseline_cost,
            },
        )
    }

    pub(super) fn periods(&self) -> Result<Vec<String>, Error> {
        let none = || Error::Usage(format!("a {} plan has no periods", self.instance.kind()));
        Ok(self.instance.tables.names(self.instance.table(PERIODS).ok_or_else(none)?))
    }
}

/// Searches on from a plan. It may have been made for other data: what no longer fits is left out.
pub fn starting_from(
    options: Options,
    instance: &Instance,
    plan: &[InputFile],
    mapping: &Mapping,
) -> Result<Options, Error> {
    Ok(Options { start: Some(Arc::new(read_plan(instance, plan, mapping)?.tables)), ..options })
}
