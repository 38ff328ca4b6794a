//! The method runs on a thread of its own, so that the time limit and Ctrl-C hold even while the LP
//! engine is in a step that cannot be interrupted.

use crate::print;
use lotwise::{Error, Instance, Options, Plan};
use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, mpsc};
use std::time::{Duration, Instant};

/// How long a method gets to end by itself before its latest report is taken.
const GRACE: Duration = Duration::from_millis(200);
const REDRAW: Duration = Duration::from_millis(50);

/// Ctrl-C is caught from its first use on.
static STOP: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let stop = Arc::new(AtomicBool::new(false));
    let on_interrupt = stop.clone();
    if ctrlc::set_handler(move || on_interrupt.store(true, Ordering::Relaxed)).is_err() {
        print::note(
            "warning: Ctrl-C cannot be caught here, and would end the run without a plan\n",
        );
    }
    stop
});

enum News {
    Progress(Plan),
    End(Result<Plan, Error>),
}

pub fn is_interrupted() -> bool {
    STOP.load(Ordering::Relaxed)
}

/// Once `time_limit` is over, the method is no longer waited for.
pub fn solve(
    instance: &Instance,
    options: Options,
    (started, time_limit): (Instant, Option<Duration>),
    on_progress: &mut dyn FnMut(&Plan),
) -> Result<Plan, Error> {
    let options = options.stop_flag(STOP.clone());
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
        if is_interrupted() {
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
