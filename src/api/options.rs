use crate::tables::Tables;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// How to solve. The default is the method `auto` for 10 seconds, with seed 1, on one thread.
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(super) method: String,
    pub(super) time_limit: Option<Duration>,
    pub(super) work_limit: Option<u64>,
    pub(super) seed: u64,
    pub(super) threads: usize,
    pub(super) stop: Option<Arc<AtomicBool>>,
    pub(super) start: Option<Arc<Tables>>,
    pub(super) is_helper: bool,
}

impl Default for Options {
    fn default() -> Self {
        let method = "auto".to_owned();
        Self {
            method,
            time_limit: None,
            work_limit: None,
            seed: 1,
            threads: 1,
            stop: None,
            start: None,
            is_helper: false,
        }
    }
}

impl Options {
    pub(super) const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(10);

    /// One of the instance's [methods](crate::Instance::methods).
    pub fn method(self, name: impl Into<String>) -> Self {
        Self { method: name.into(), ..self }
    }

    /// Wall time. The run ends sooner if it proves its plan optimal.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// A limit that does not depend on the clock, in units of roughly a millisecond. It replaces
    /// the default time limit. On one thread, the same seed and work limit give the same plan.
    pub fn work_limit(self, units: u64) -> Self {
        Self { work_limit: Some(units), ..self }
    }

    /// The seed of all random choices.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// How many searches run side by side. One works on the bound too, and the others only on
    /// plans. They exchange their best plans, except under a work limit. WebAssembly always runs one.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Once the flag is true, the run ends with its best plan so far.
    pub fn stop_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self { stop: Some(flag), ..self }
    }
}

/// For a run beside another that works on the bound.
pub fn as_helper(options: Options, is_helper: bool) -> Options {
    Options { is_helper, ..options }
}
