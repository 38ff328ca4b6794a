//! The rule that a tool is in one run at a time.

use super::of_lot;
use crate::report::Verdict;
use crate::report::format::labelled;
use crate::sequencing::{Instance, Plan};

pub(super) fn check(instance: &Instance, plan: &Plan, verdict: &mut Verdict) {
    let mut uses = Vec::new();
    for activity in plan.activities.iter().filter(|_| !instance.tools.is_empty()) {
        let Some((lot, _)) = activity.lot() else { continue };
        let Some(at) = instance.operation_of(lot.item, lot.resource) else { continue };
        uses.extend(instance.operations[at].tools.iter().map(|&tool| (tool, lot, activity)));
    }
    uses.sort_by(|a, b| {
        (a.0, a.1.period).cmp(&(b.0, b.1.period)).then(a.2.start.total_cmp(&b.2.start))
    });
    for own in uses.chunk_by(|a, b| (a.0, a.1.period) == (b.0, b.1.period)) {
        let mut free = f64::NEG_INFINITY;
        for &(tool, lot, run) in own {
            if verdict.exceeds(free.min(run.end), run.start) {
                let (tool, lot) = (
                    &instance.tools[tool].name,
                    of_lot(instance, lot.item, lot.resource, lot.period),
                );
                let wording = "it starts at {actual}, and another run holds the tool until {limit}";
                verdict.reject(
                    "tool",
                    format!("{} for {lot}", labelled("tool", tool)),
                    wording,
                    (run.start, free),
                );
            }
            free = free.max(run.end);
        }
    }
}
