//! The page's state, and everything that changes it.
//!
//! There are two workers. The *solver* runs one method and cannot be interrupted, so Stop ends it;
//! the page already holds every plan that it found. The *desk* reads, reviews and writes files and
//! describes plans, and so stays free while the solver runs.

mod desk;
mod drawing;
mod editing;
mod exporting;
mod opening;
mod reading;
mod solving;
mod tables;
mod worker;

pub use opening::Opened;
pub use solving::{Point, Settings};
pub use tables::{Place, Tables};

use desk::Errand;
use drawing::Drawing;
use leptos::ev;
use leptos::prelude::*;
use lotwise::InputError;
use lotwise::internal::editing::Review;
use lotwise::internal::mapping_step::MappingStep;
use lotwise::internal::messages::Solved;
use lotwise::internal::rules::Rules;
use lotwise::internal::{Choices, Question, View};
use opening::Earlier;
use reading::Batch;
use std::collections::VecDeque;
use std::sync::Arc;
use worker::Worker;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Pane {
    #[default]
    Data,
    Plan,
}

#[derive(Clone, Copy, Default)]
pub struct Session {
    pub notice: RwSignal<Option<String>>,
    pub shows_start: RwSignal<bool>,
    pub pane: RwSignal<Pane>,

    pub is_reading: RwSignal<bool>,
    /// Of the latest files that were refused. The instance before them stays open.
    pub input_errors: RwSignal<Vec<InputError>>,
    pub questions: RwSignal<Vec<Question>>,
    /// The latest preview, while the mapping step is shown.
    pub mapping: RwSignal<Option<Arc<MappingStep>>>,
    pub rules: RwSignal<Rules>,

    pub instance: RwSignal<Option<Arc<Opened>>>,
    pub tables: RwSignal<Tables>,
    pub review: RwSignal<Arc<Review>>,
    /// Whether the review is of the tables before their latest edit.
    pub is_reviewing: RwSignal<bool>,
    /// What was lost in reading. The user must accept it before solving.
    pub file_errors: RwSignal<Vec<InputError>>,

    pub settings: RwSignal<Settings>,
    pub is_solving: RwSignal<bool>,
    /// Seconds since the latest run began, until it ends.
    pub elapsed: RwSignal<f64>,
    pub result: RwSignal<Option<Arc<Solved>>>,
    pub curve: RwSignal<Vec<Point>>,
    pub views: RwSignal<Vec<Arc<View>>>,

    /// The files that are being opened.
    batch: StoredValue<Option<Arc<Batch>>>,
    earlier: RwSignal<Option<Earlier>>,
    /// Counts requests to read, so that a slow file cannot overtake a later one.
    readings: StoredValue<u32>,
    /// Counts changes to the tables.
    revision: StoredValue<u32>,
    solves_when_ready: StoredValue<bool>,
    choices: StoredValue<Choices>,
    drawing: StoredValue<Drawing>,
    clock: StoredValue<Option<(f64, IntervalHandle)>>,
    errands: StoredValue<VecDeque<Errand>>,
    desk: StoredValue<Worker, LocalStorage>,
    solver: StoredValue<Worker, LocalStorage>,
}

impl Session {
    pub fn new() -> Self {
        let session = Self::default();
        session.shows_start.set(true);
        session.desk.set_value(Worker::new(move |reply| session.hear_desk(reply)));
        session.solver.set_value(Worker::new(move |reply| session.hear_solver(reply)));
        window_event_listener(ev::beforeunload, move |event| {
            if session.tables.with_untracked(Tables::is_unsaved) {
                event.prevent_default();
            }
        });
        session
    }
}
