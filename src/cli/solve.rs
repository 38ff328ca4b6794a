//! `lotwise solve`.

use crate::arguments::Solve;
use crate::output::Guard;
use crate::{files, output, print, supervise};
use lotwise::internal::starting_from;
use lotwise::{Error, Instance, Options, Plan};
use std::time::{Duration, Instant};

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(10);
const TRACE_HEADING: &str = "seconds,cost,bound\n";

/// False if there is no plan.
pub fn run(arguments: &Solve, started: Instant) -> Result<bool, Error> {
    require_places(arguments, &mut Guard::of(&arguments.input, arguments.force))?;
    run_on(&files::read_instance(&arguments.input)?, arguments, started)
}

pub fn require_places(arguments: &Solve, guard: &mut Guard) -> Result<(), Error> {
    arguments.output.iter().try_for_each(|path| guard.plan(path))?;
    // Only the plan may take the place of the one that it started from.
    guard.protect(&arguments.start);
    arguments.trace.iter().try_for_each(|path| guard.file(path))?;
    arguments.charts.iter().try_for_each(|path| guard.charts(path))
}

pub fn run_on(instance: &Instance, arguments: &Solve, started: Instant) -> Result<bool, Error> {
    let mut trace = TRACE_HEADING.to_owned();
    let mut note = |plan: &Plan| {
        let [cost, bound] = [plan.cost(), plan.lower_bound()]
            .map(|figure| figure.map(|it| it.to_string()).unwrap_or_default());
        trace += &format!("{:.3},{cost},{bound}\n", started.elapsed().as_secs_f64());
    };
    let plan = search(instance, arguments, started, &mut note)?;
    note(&plan);
    let text = if arguments.json {
        plan.to_json()
    } else {
        print::summary(instance, &plan, started.elapsed())
    };
    let spares_a_plan = plan.cost().is_none() && !arguments.force.force;
    let kept = arguments
        .output
        .as_ref()
        .filter(|it| spares_a_plan && output::may_hold_a_plan(it, instance));
    if let Some(path) = kept.map(|path| path.display()) {
        print::note(&format!(
            "warning: {path} is left as it was, since this run has no plan. --force replaces it\n"
        ));
    }
    // Each is tried even if the other fails, so that the run is not lost.
    let written = arguments.output.as_ref().filter(|_| kept.is_none());
    let written = written.map(|path| output::write_plan(&plan, path));
    let drawn = arguments.charts.as_ref().filter(|_| kept.is_none());
    let drawn = drawn.map(|folder| output::write_charts(&plan, folder));
    let traced = arguments.trace.as_ref().map(|path| output::write(path, trace));
    print::out(&text)?;
    [written, drawn, traced].into_iter().flatten().collect::<Result<(), Error>>()?;
    Ok(plan.cost().is_some())
}

fn search(
    instance: &Instance,
    arguments: &Solve,
    started: Instant,
    on_progress: &mut dyn FnMut(&Plan),
) -> Result<Plan, Error> {
    let by_default = arguments.work_limit.is_none().then_some(DEFAULT_TIME_LIMIT);
    let time_limit = arguments.time_limit.or(by_default);
    let mut options = Options::default().method(&arguments.method).seed(arguments.seed);
    options = options.threads(arguments.threads);
    if let Some(units) = arguments.work_limit {
        options = options.work_limit(units);
    }
    if let Some(plan) = &arguments.start {
        let plan = files::plan_files(instance, plan)?;
        options = starting_from(options, instance, &plan, &files::mapping(&arguments.input)?)?;
    }
    if let Some(limit) = time_limit {
        options = options.time_limit(limit.saturating_sub(started.elapsed()));
    }
    supervise::solve(instance, options, (started, time_limit), on_progress)
}
