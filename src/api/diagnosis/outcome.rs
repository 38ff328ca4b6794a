//! What a run without a plan tells its user.

use super::{Cause, Diagnosis, Trials};
use crate::api::planned::Planned;
use crate::api::what_if::edit::plan_tables;
use crate::kind::Run;
use crate::protocol::summary::Nearest;
use crate::{Instance, Plan, Status};
use std::sync::Arc;

/// With its cause, its remedies and the nearest plan. Or with a plan after all, if the nearest misses
/// nothing or the tolerance is enough for one.
pub(in crate::api) fn explained(mut plan: Plan, run: Run, work_limit: Option<u64>) -> Plan {
    let (instance, is_proved) = (plan.instance.clone(), plan.status() == Status::Infeasible);
    let mut trials = Trials::after(&run, work_limit);
    if trials.are_over() {
        return plan;
    }
    let nearest = plan.summary.may_plan_anyway.then(|| trials.nearest_plan(&instance)).flatten();
    if let Some(nearest) = nearest {
        if !is_proved
            && !nearest.summary.misses_any()
            && let Some(found) = solved_on(&instance, &nearest, &run)
        {
            return found;
        }
        let missed = nearest.summary.missed_in_words().filter(|_| nearest.summary.misses_any());
        plan.summary.nearest = missed.map(|missed| Nearest { missed, start: nearest.to_json() });
    }
    let mut diagnosis = Diagnosis::new(&instance, &mut trials);
    let wider = is_proved.then(|| diagnosis.within_tolerance()).flatten();
    if let Some(found) = wider.and_then(|wider| solved_on(&instance, &wider, &run)) {
        return found;
    }
    let (causes, reasons) = (diagnosis.causes(), &mut plan.summary.reasons);
    let Some(first) = causes.first() else { return plan };
    let advice = causes.iter().enumerate().map(|(at, cause)| {
        format!("{}: {}", if at == 0 { "Remedy" } else { "Another remedy" }, cause.advice())
    });
    if first.must_lead() {
        let lead = match is_proved {
            true => format!("What rules out every plan is {}.", first.rules()),
            false => format!("What kept the search from a plan is {}.", first.rules()),
        };
        reasons.splice(0..0, [lead].into_iter().chain(advice));
    } else {
        reasons.extend(advice);
    }
    plan.summary.remedies = causes.iter().map(Cause::remedy).collect();
    plan
}

/// Searches on from a plan for a slightly wider instance, whose bound also holds for this one.
fn solved_on(instance: &Instance, first: &Plan, run: &Run) -> Option<Plan> {
    let (wider, method) = (&first.instance, instance.methods()[run.method]);
    let start = plan_tables(wider, first.sheets.clone()).ok().map(Arc::new);
    let best =
        Plan::new(wider, method, wider.typed.solve(&Run { start, ..run.clone() }, &mut |_| {}));
    [&best, first].into_iter().find_map(|plan| {
        let tables = plan_tables(instance, plan.sheets.clone()).ok()?;
        let verdict = instance.typed.check_tables(&tables);
        let planned = Planned::checked(instance, tables, verdict).ok()?;
        Some(planned.into_plan(method, (best.lower_bound(), false), None))
    })
}
