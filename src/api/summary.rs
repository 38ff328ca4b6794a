//! A plan's summary, for the page and for a workbook.
#![allow(missing_docs, reason = "for the binaries; the names say what these are")]

use crate::protocol::summary::{Solved, Summary};
use crate::tables::{Book, Cell, PERIODS};
use crate::{Instance, Plan};

impl Solved {
    pub fn of(plan: &Plan) -> Self {
        Self { summary: plan.summary.clone(), json: plan.to_json() }
    }
}

impl Summary {
    pub fn of(plan: &Plan) -> &Self {
        &plan.summary
    }

    /// For a workbook: a label, a value and a remark in each row.
    pub(super) fn rows(&self, instance: &Instance) -> Vec<Vec<Cell>> {
        let row = |label: &str, value: Cell, remark: &str| vec![label.into(), value, remark.into()];
        let worded =
            |label: &str, (figure, words): (String, String)| row(label, (&figure).into(), &words);
        let mut rows = Vec::new();
        rows.extend(instance.name().map(|name| row("Instance", name.into(), "")));
        rows.push(row("Status", (&self.status.to_string()).into(), self.meaning()));
        rows.extend(self.cost.map(|cost| {
            row(
                "Cost",
                cost.into(),
                if instance.table(PERIODS).is_some() {
                    "over all periods"
                } else {
                    "over the whole schedule"
                },
            )
        }));
        rows.extend(self.missed.clone().map(|missed| worded("Missed", missed)));
        rows.extend(self.saving().map(|saving| worded("Saving", saving)));
        rows.extend(self.quality().map(|quality| worded("Distance from the best", quality)));
        rows.extend(
            self.lower_bound.map(|bound| row("Lower bound", bound.into(), "no plan costs less")),
        );
        rows.extend(self.estimate().map(|estimate| worded("Estimate", estimate)));
        rows.extend(self.reasons.iter().map(|reason| vec!["Reason".into(), reason.into()]));
        rows.push(Vec::new());
        rows.extend(self.costs.iter().map(|(cause, cost)| row(cause, (*cost).into(), "")));
        rows.push(Vec::new());
        rows.extend(
            instance.assumptions().iter().map(|text| vec!["Assumption".into(), text.into()]),
        );
        rows.extend((!instance.assumptions().is_empty()).then(Vec::new));
        rows.push(row("Method", (&self.method).into(), ""));
        rows.push(row("Kind", instance.kind().into(), ""));
        rows.push(row("Version", (&Book::FORMAT_VERSION.to_string()).into(), "of the file format"));
        rows
    }
}
