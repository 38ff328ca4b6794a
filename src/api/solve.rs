use super::diagnosis::{Cause, Diagnosis, Trials};
use super::planned::Planned;
use super::what_if::edit::plan_tables;
use crate::engine::Budget;
use crate::kind::Run;
use crate::tables::{did_you_mean, quote};
use crate::{Error, Instance, Options, Plan, Status};
use std::sync::Arc;

const MOST_THREADS: usize = 256;

/// Finds the cheapest plan it can within the limits.
///
/// # Errors
/// [`Error::Usage`] for an unknown method or a thread count out of range.
pub fn solve(instance: &Instance, options: &Options) -> Result<Plan, Error> {
    solve_with_progress(instance, options, |_| {})
}

/// Like [`solve`], and passes on better plans and bounds as they are found.
///
/// # Errors
/// As [`solve`].
pub fn solve_with_progress(
    instance: &Instance,
    options: &Options,
    mut on_progress: impl FnMut(&Plan),
) -> Result<Plan, Error> {
    let methods = instance.methods();
    let Some(method) = methods.iter().position(|name| *name == options.method) else {
        let (given, kind) = (&options.method, instance.kind());
        let hint = did_you_mean(given, methods.iter().copied());
        let known = methods.join(", ");
        let message =
            format!("{kind} has no method {}. {hint}Its methods are {known}.", quote(given));
        return Err(Error::Usage(message));
    };
    if !(1..=MOST_THREADS).contains(&options.threads) {
        return Err(Error::Usage(format!(
            "the number of threads must be from 1 to {MOST_THREADS}"
        )));
    }
    let by_default = options.work_limit.is_none().then_some(Options::DEFAULT_TIME_LIMIT);
    let budget = Budget::new(options.time_limit.or(by_default), options.work_limit);
    let budget = options.stop.iter().cloned().fold(budget, Budget::stopped_by);
    let run = Run {
        method,
        budget,
        seed: options.seed,
        threads: options.threads,
        start: options.start.clone(),
        takes_any_plan: false,
    };
    let plan = |outcome| Plan::new(instance, &options.method, outcome);
    let mut pass_on = |outcome| {
        // A proof that there is no plan ends the run, so it waits for its cause.
        let plan: Plan = plan(outcome);
        if plan.status() != Status::Infeasible {
            on_progress(&plan);
        }
    };
    let plan = plan(instance.typed.solve(&run, &mut pass_on));
    Ok(if plan.status() == Status::Infeasible { explained(plan, run, options) } else { plan })
}

/// With its cause and remedies, or with a plan after all if the tolerance is enough for one.
fn explained(mut plan: Plan, run: Run, options: &Options) -> Plan {
    let (instance, mut trials) = (plan.instance.clone(), Trials::after(&run, options.work_limit));
    let mut diagnosis = Diagnosis::new(&instance, &mut trials);
    if let Some(found) = diagnosis.within_tolerance().and_then(|it| solved_on(&instance, it, run)) {
        return found;
    }
    let (causes, reasons) = (diagnosis.causes(), &mut plan.summary.reasons);
    let Some(first) = causes.first() else { return plan };
    let advice = causes.iter().enumerate().map(|(at, cause)| {
        format!(
            "{} {}",
            if at == 0 { "This gives a plan." } else { "So does this." },
            cause.advice()
        )
    });
    if first.must_lead() {
        let lead = format!("What rules out every plan is {}.", first.rules());
        reasons.splice(0..0, [lead].into_iter().chain(advice));
    } else {
        reasons.extend(advice);
    }
    plan.summary.remedies = causes.iter().map(Cause::remedy).collect();
    plan
}

/// Searches on from a plan for a slightly wider instance, whose bound also holds for this one.
fn solved_on(instance: &Instance, first: Plan, run: Run) -> Option<Plan> {
    let (wider, method) = (&first.instance, instance.methods()[run.method]);
    let start = plan_tables(wider, first.sheets.clone()).ok().map(Arc::new);
    let best = Plan::new(wider, method, wider.typed.solve(&Run { start, ..run }, &mut |_| {}));
    [&best, &first].into_iter().find_map(|plan| {
        let tables = plan_tables(instance, plan.sheets.clone()).ok()?;
        let verdict = instance.typed.check_tables(&tables);
        let planned = Planned::checked(instance, tables, verdict).ok()?;
        Some(planned.into_plan(method, (best.lower_bound(), false), None))
    })
}
