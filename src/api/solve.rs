use super::diagnosis::explained;
use crate::engine::Budget;
use crate::kind::Run;
use crate::tables::{did_you_mean, quote};
use crate::{Error, Instance, Options, Plan, Status};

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
        is_helper: options.is_helper,
    };
    let plan = |outcome| Plan::new(instance, &options.method, outcome);
    let plan = plan(instance.typed.solve(&run, &mut |outcome| on_progress(&plan(outcome))));
    // That another method finds nothing says more of it than of the instance.
    if plan.status() != Status::Infeasible && (plan.cost().is_some() || method != Run::AUTO) {
        return Ok(plan);
    }
    on_progress(&plan);
    Ok(explained(plan, run, options.work_limit))
}
