use super::present;
use crate::kind::Outcome;
use crate::protocol::summary::{EstimatedBound, Summary};
use crate::tables::{Book, Sheet, json, write};
use crate::{Error, Instance, Status};

/// The result of a run. Without a cost, its tables are empty and it has reasons instead.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) instance: Instance,
    pub(super) summary: Summary,
    pub(super) sheets: Vec<Sheet>,
    /// What follows from the decisions.
    pub(super) reports: Vec<Sheet>,
}

impl Plan {
    pub(super) fn new(instance: &Instance, method: &str, outcome: Outcome) -> Self {
        let Outcome { incumbent, sheets, report, baseline_cost } = outcome;
        let status = match incumbent.best {
            Some(_) if incumbent.is_optimal() => Status::Optimal,
            Some(_) => Status::Feasible,
            None if incumbent.proved_infeasible => Status::Infeasible,
            None => Status::NoPlan,
        };
        let lower_bound = incumbent.valid_bound();
        let (causes, cost) = incumbent.best.unzip();
        let reasons = match cost {
            Some(_) => Vec::new(),
            None if incumbent.reasons.is_empty() => vec![Summary::NOTHING_FOUND.to_owned()],
            None => incumbent.reasons,
        };
        let named = |(cause, cost): (&str, f64)| (cause.to_owned(), cost);
        let summary = Summary {
            status,
            method: method.to_owned(),
            cost,
            misses: incumbent.misses,
            has_least_misses: incumbent.has_least_misses,
            missed: report.headline,
            may_plan_anyway: cost.is_none() && instance.may_allow_shortfalls(),
            lower_bound,
            stated_bound: None,
            estimated_bound: incumbent
                .estimate
                .map(|it| EstimatedBound { mean: it.mean, standard_error: it.standard_error }),
            costs: causes.into_iter().flatten().map(named).collect(),
            baseline: instance.typed.baseline(),
            baseline_cost,
            reasons,
            remedies: Vec::new(),
            nearest: None,
        };
        Self { instance: instance.clone(), summary, sheets, reports: report.sheets }
    }

    /// What the run found out.
    pub fn status(&self) -> Status {
        self.summary.status
    }

    /// The checker's figure. `None` if there is no plan.
    pub fn cost(&self) -> Option<f64> {
        self.summary.cost
    }

    /// No plan of the instance costs less, of those that miss no more of their goals.
    pub fn lower_bound(&self) -> Option<f64> {
        self.summary.lower_bound
    }

    /// Why there is no plan. Empty if there is one.
    pub fn reasons(&self) -> &[String] {
        &self.summary.reasons
    }

    /// The plan as JSON, which [`check`](crate::check) reads.
    pub fn to_json(&self) -> String {
        json::write(&self.book(), self.reasons())
    }

    /// The plan as a workbook: a summary, the schedule as people read it, and the plan's tables.
    ///
    /// # Errors
    /// If the workbook cannot be made. A table that is too long for a sheet goes on in another.
    pub fn to_xlsx(&self) -> Result<Vec<u8>, Error> {
        let (views, schemas) = (present::all_views(self)?, self.instance.entry.plan_tables);
        write::plan_workbook(&self.book(), schemas, self.summary.rows(&self.instance), &views)
            .map_err(Error::Usage)
    }

    /// The name and text of a CSV file for each table, and of one with the status and cost.
    pub fn to_csv(&self) -> Vec<(String, String)> {
        let mut book = self.book();
        book.facts.extend(self.reasons().iter().map(|reason| ("reason".to_owned(), reason.into())));
        write::csv_files(&book)
    }

    fn book(&self) -> Book {
        let book = Book::new(self.instance.kind(), [&self.sheets[..], &self.reports].concat());
        let book = Book { assumptions: self.instance.assumptions.to_vec(), ..book }
            .with("status", &self.status().to_string())
            .with("cost", self.cost())
            .with("lower_bound", self.lower_bound())
            .with("method", &self.summary.method);
        self.summary.estimated_bound.iter().fold(book, |book, estimate| {
            book.with("estimated_bound", estimate.mean)
                .with("estimate_standard_error", estimate.standard_error)
        })
    }
}
