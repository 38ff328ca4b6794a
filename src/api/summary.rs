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

#[cfg(test)]
mod tests {
    use crate::engine;
    use crate::report::ranking;

    #[test]
    fn the_page_ranks_plans_as_the_search_does() {
        assert_eq!(ranking::OPTIMALITY_GAP, engine::OPTIMALITY_GAP);
        let misses = [0.0, 1e-9, 1.0, 1.0 + 5e-7, 1.0 + 2e-6, 1e6, 1e6 + 0.5, 1e6 + 2.0];
        for (one, other) in misses.into_iter().flat_map(|one| misses.map(|other| (one, other))) {
            let (one, other) = ([one, 2.0], [other, 1.0]);
            assert_eq!(ranking::compare_misses(&one, &other), engine::compare_misses(&one, &other));
        }
    }
}
