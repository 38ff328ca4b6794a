//! The run on the open scenario.

mod pool;
mod scenario_runs;
mod solving;

pub use pool::MOST_WORKERS;
pub(super) use pool::SECONDS_OF_GRACE;
pub(super) use scenario_runs::ALL_ITS_TIME;

use super::Pane;
use crate::browser::seconds_now;
use crate::protocol::project::Settings;
use leptos::prelude::*;
use pool::Pool;

#[derive(Default)]
pub struct Run {
    pub settings: RwSignal<Settings>,
    /// How many searches may run side by side on this device.
    pub workers: RwSignal<usize>,
    /// Seconds since the latest run began, until it ends.
    pub elapsed: RwSignal<f64>,
    pub curve: RwSignal<Vec<CurvePoint>>,
    /// The pane to solve in, once the data has been reviewed. An earlier run may go on until then.
    pub(super) awaited: StoredValue<Option<Pane>>,
    state: RwSignal<RunState>,
    pool: StoredValue<Pool, LocalStorage>,
}

#[derive(Clone, Copy, Default)]
enum RunState {
    #[default]
    Idle,
    Solving {
        since: f64,
        ticks: Option<IntervalHandle>,
    },
}

/// Where a run stood at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CurvePoint {
    pub seconds: f64,
    pub cost: Option<f64>,
    pub bound: Option<f64>,
}

impl Run {
    pub fn is_solving(&self) -> bool {
        matches!(self.state.get(), RunState::Solving { .. })
    }

    /// Runs an effect again when a run starts or ends.
    pub fn track(&self) {
        self.state.track();
    }

    pub(super) fn is_solving_untracked(&self) -> bool {
        untrack(|| self.is_solving())
    }

    /// Seconds since the run under way began.
    fn clock(&self) -> f64 {
        match self.state.get_untracked() {
            RunState::Idle => 0.0,
            RunState::Solving { since, .. } => seconds_now() - since,
        }
    }

    fn clear_curve(&self) {
        self.curve.set(Vec::new());
        self.elapsed.set(0.0);
    }
}
