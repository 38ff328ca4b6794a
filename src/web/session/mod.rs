//! The page's state, and everything that changes it.
//!
//! *Solvers* are workers that run one method and cannot be interrupted, so Stop ends them; the page
//! already holds every plan that they found. The *I/O worker* reads, reviews and writes files and
//! describes plans, and so stays free meanwhile. The *what-if pool* solves for what-if questions.

mod answering;
mod drawing;
mod editing;
mod exporting;
mod io_worker;
mod keeping;
mod lasting;
mod navigation;
mod opening;
mod pinning;
mod pool;
mod projects;
mod reading;
mod scenario_runs;
mod scenarios;
mod solving;
mod tables;
mod typing;
mod what_if_pool;
mod worker;

pub use crate::address::Pane;
pub use keeping::{Home, Kept};
pub use opening::Opened;
pub use pinning::Pin;
pub use pool::MOST_WORKERS;
pub use scenarios::Stamp;
pub use solving::Point;
pub use tables::{Place, Tables};

use crate::storage::{Entry, Fault};
use drawing::Drawing;
use io_worker::PendingRequest;
use keeping::Keeping;
use leptos::prelude::*;
use lotwise::InputError;
use lotwise::internal::editing::{Pasted, Review, Selection};
use lotwise::internal::mapping_step::{MappingStep, WhatWasRead};
use lotwise::internal::messages::Solved;
use lotwise::internal::project::{Actuals, Settings};
use lotwise::internal::rules::Rules;
use lotwise::internal::{Choices, Subject, View};
use opening::Shelved;
use pool::Pool;
use reading::Batch;
use scenarios::Scenario;
use std::collections::VecDeque;
use std::ops::Deref;
use std::sync::Arc;
use what_if_pool::WhatIfPool;
use worker::Worker;

/// Only a pointer, since nearly every closure of the page holds one.
#[derive(Clone, Copy)]
pub struct Session(&'static State);

#[derive(Default)]
pub struct State {
    /// Something that went wrong.
    pub notice: RwSignal<Option<String>>,
    /// Something that the user should know.
    pub remark: RwSignal<Option<String>>,
    pub shows_start: RwSignal<bool>,
    pub pane: RwSignal<Pane>,
    pub projects: RwSignal<Vec<Entry>>,
    /// Why the saved projects cannot be listed.
    pub listing_fault: RwSignal<Option<Fault>>,
    /// Whether the browser has promised not to clear them by itself.
    pub is_storage_lasting: RwSignal<bool>,

    pub is_reading: RwSignal<bool>,
    /// Of the latest files that were refused. The instance before them stays open.
    pub input_errors: RwSignal<Vec<InputError>>,
    /// While the screen of questions is shown.
    pub what_was_read: RwSignal<Option<Arc<WhatWasRead>>>,
    /// The latest preview, while the mapping step is shown.
    pub mapping: RwSignal<Option<Arc<MappingStep>>>,
    pub rules: RwSignal<Rules>,

    /// It also notifies when another scenario is opened.
    pub instance: RwSignal<Option<Arc<Opened>>>,
    pub name: RwSignal<String>,
    /// The tables, settings, plan and actuals of the current one are in the signals below instead.
    pub scenarios: RwSignal<Vec<Scenario>>,
    pub current: RwSignal<usize>,
    /// What was lost in reading. The user must accept it before solving.
    pub file_errors: RwSignal<Vec<InputError>>,

    pub tables: RwSignal<Tables>,
    /// Counts changes to the tables, also by opening others.
    pub revision: RwSignal<u32>,
    pub review: RwSignal<Arc<Review>>,
    /// Whether the review is of the tables before their latest edit.
    pub is_reviewing: RwSignal<bool>,
    /// Cells that wait for the user to accept that columns are left out.
    pub held_paste: RwSignal<Option<(Selection, Pasted)>>,

    pub settings: RwSignal<Settings>,
    /// How many searches may run side by side on this device.
    pub workers: RwSignal<usize>,
    pub is_solving: RwSignal<bool>,
    /// Seconds since the latest run began, until it ends.
    pub elapsed: RwSignal<f64>,
    pub result: RwSignal<Option<Arc<Solved>>>,
    pub curve: RwSignal<Vec<Point>>,
    pub views: RwSignal<Vec<Arc<View>>>,
    /// Whether they still show an earlier plan, or an earlier choice.
    pub are_views_behind: RwSignal<bool>,
    /// Counts the plans that have been drawn or cleared.
    pub plan_number: RwSignal<u32>,
    /// The decisions that the user clicked on.
    pub selected: RwSignal<Option<Subject>>,
    /// Quantities as the user typed or dragged them, until they are taken or discarded.
    pub edits: RwSignal<Vec<(Subject, String)>>,
    pub actuals: RwSignal<Actuals>,
    /// Whether views are about to come back, so that the page should keep its height.
    pub is_replanning: RwSignal<bool>,
    /// The what-if pool's runs that have ended, and all of them.
    pub what_if_progress: RwSignal<(usize, usize)>,

    /// The files that are being opened.
    batch: StoredValue<Option<Arc<Batch>>>,
    /// Whether the user has matched their columns, so that answers need not lead there.
    is_matched: StoredValue<bool>,
    /// Of what is being opened, unless that is a file.
    arriving: StoredValue<Option<Home>>,
    /// The project that was open before, after any others that could not be saved.
    shelf: RwSignal<Vec<Shelved>>,
    /// Counts requests to read, so that a slow file cannot overtake a later one.
    readings: StoredValue<u32>,
    /// A cell's text that is typed and not yet entered.
    typed: StoredValue<Option<(Place, String)>>,
    /// The pane to solve in, once the data has been reviewed.
    solves_when_ready: StoredValue<Option<Pane>>,
    /// The plan of earlier data, to search on from.
    start: StoredValue<Option<String>>,
    choices: StoredValue<Choices>,
    drawing: StoredValue<Drawing>,
    has_undrawn_plan: StoredValue<bool>,
    clock: StoredValue<Option<(f64, IntervalHandle)>>,
    pending_requests: StoredValue<VecDeque<PendingRequest>, LocalStorage>,
    io_worker: StoredValue<Worker, LocalStorage>,
    pool: StoredValue<Pool, LocalStorage>,
    what_if_pool: StoredValue<WhatIfPool, LocalStorage>,
    keeping: StoredValue<Keeping, LocalStorage>,
}

impl Deref for Session {
    type Target = State;

    fn deref(&self) -> &State {
        self.0
    }
}

impl Session {
    pub fn new() -> Self {
        let session = Self(Box::leak(Box::default()));
        session.io_worker.set_value(Worker::new(move |reply| session.hear_io_worker(reply)));
        session.start_pool();
        session.guard_unsaved();
        session.see_if_storage_lasts();
        session.start_navigation();
        session
    }

    pub fn tell(self, cause: impl Into<String>) {
        self.notice.set(Some(cause.into()));
    }
}
