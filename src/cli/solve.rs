//! `lotwise solve`. The method runs on a thread of its own, so that the time limit and Ctrl-C hold
//! even while the LP engine is in a step that cannot be interrupted.

use crate::arguments::Solve;
use crate::{files, output, print};
use lotwise::internal::starting_from;
use lotwise::{Error, Instance, Options, Plan};
use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(10);
/// How long a method gets to end by itself before its latest report is taken.
const GRACE: Duration = Duration::from_millis(200);
const REDRAW: Duration = Duration::from_millis(50);
const TRACE_HEADING: &str = "seconds,cost,bound\n";

enum News {
    Progress(Plan),
    End(Result<Plan, Error>),
}

/// False if there is no plan.
pub fn run(arguments: &Solve, started: Instant) -> Result<bool, Error> {
    require_places(arguments)?;
    run_on(&files::read_instance(&arguments.input)?, arguments, started)
}

/// Before the run, which would else be lost.
pub fn require_places(arguments: &Solve) -> Result<(), Error> {
    if let Some(path) = &arguments.output {
        output::refuse_overwriting(&arguments.input, path)?;
        output::require_place_for_plan(path)?;
    }
    if let Some(path) = &arguments.trace {
        output::refuse_overwriting(&arguments.input, path)?;
        output::write(path, TRACE_HEADING)?;
    }
    arguments.charts.as_deref().map_or(Ok(()), output::require_place_for_folder)
}

pub fn run_on(instance: &Instance, arguments: &Solve, started: Instant) -> Result<bool, Error> {
    let mut trace = TRACE_HEADING.to_owned();
    let mut note = |plan: &Plan| {
        let [cost, bound] = [plan.cost(), plan.lower_bound()]
            .map(|figure| figure.map(|it| it.to_string()).unwrap_or_default());
        trace += &format!("{:.3},{cost},{bound}\n", started.elapsed().as_secs_f64());
    };
    let plan = supervise(instance, arguments, started, &mut note)?;
    note(&plan);
    let text = if arguments.json {
        plan.to_json()
    } else {
        print::summary(instance, &plan, started.elapsed())
    };
    // Each is tried even if the other fails, so that the run is not lost.
    let written = arguments.output.as_ref().map(|path| output::write_plan(&plan, path));
    let drawn = arguments.charts.as_ref().map(|folder| output::write_charts(&plan, folder));
    let traced = arguments.trace.as_ref().map(|path| output::write(path, trace));
    print::out(&text)?;
    [written, drawn, traced].into_iter().flatten().collect::<Result<(), Error>>()?;
    Ok(plan.cost().is_some())
}

fn supervise(
    instance: &Instance,
    arguments: &Solve,
    started: Instant,
    on_progress: &mut dyn FnMut(&Plan),
) -> Result<Plan, Error> {
    let stop = Arc::new(AtomicBool::new(false));
    let on_interrupt = stop.clone();
    if ctrlc::set_handler(move || on_interrupt.store(true, Ordering::Relaxed)).is_err() {
        print::note(
            "warning: Ctrl-C cannot be caught here, and would end the run without a plan\n",
        );
    }
    let by_default = arguments.work_limit.is_none().then_some(DEFAULT_TIME_LIMIT);
    let time_limit = arguments.time_limit.or(by_default);
    let mut options = Options::default().method(&arguments.method).seed(arguments.seed);
    options = options.threads(arguments.threads).stop_flag(stop.clone());
    if let Some(limit) = time_limit {
        options = options.time_limit(limit.saturating_sub(started.elapsed()));
    }
    if let Some(units) = arguments.work_limit {
        options = options.work_limit(units);
    }
    if let Some(plan) = &arguments.start {
        let plan = files::read_all(std::slice::from_ref(plan))?;
        options = starting_from(options, instance, &plan, &files::mapping(&arguments.input)?)?;
    }

    let (sender, news) = mpsc::channel();
    let instance = instance.clone();
    std::thread::spawn(move || {
        let report = |plan: &Plan| drop(sender.send(News::Progress(plan.clone())));
        drop(sender.send(News::End(lotwise::solve_with_progress(&instance, &options, report))));
    });

    let shows_progress = std::io::stderr().is_terminal();
    let mut deadline = time_limit.map_or(Duration::MAX, |limit| limit + GRACE);
    let mut latest = None;
    let result = loop {
        match news.recv_timeout(REDRAW) {
            Ok(News::End(result)) => break result,
            Ok(News::Progress(plan)) => on_progress(latest.insert(plan)),
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            Err(mpsc::RecvTimeoutError::Disconnected) => {
                break latest.ok_or_else(|| Error::Usage("the solver failed".to_owned()));
            }
        }
        if stop.load(Ordering::Relaxed) {
            deadline = deadline.min(started.elapsed() + GRACE);
        }
        if let Some(plan) = latest.take_if(|_| started.elapsed() >= deadline) {
            break Ok(plan);
        }
        if shows_progress {
            print::note(&print::progress(latest.as_ref(), started.elapsed()));
        }
    };
    if shows_progress {
        print::note(print::CLEAR_LINE);
    }
    result
}
