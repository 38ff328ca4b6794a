//! The page's state, and everything that changes it.
//!
//! There are two workers. The *solver* runs one method and cannot be interrupted, so Stop ends it;
//! the page already holds every plan that it found. The *desk* reads files and describes plans, and
//! so stays free while the solver runs.

mod drawing;
mod opening;
mod solving;
mod worker;

pub use solving::{Point, Settings};

use drawing::Drawing;
use leptos::prelude::*;
use lotwise::InputError;
use lotwise::internal::messages::{Opened, Reply, Solved};
use lotwise::internal::{Choices, View};
use std::sync::Arc;
use worker::Worker;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pane {
    Data,
    Plan,
}

#[derive(Clone, Copy)]
pub struct Session {
    pub instance: RwSignal<Option<Arc<Opened>>>,
    pub is_reading: RwSignal<bool>,
    /// Of the latest files that were refused. The instance before them stays open.
    pub input_errors: RwSignal<Vec<InputError>>,
    pub notice: RwSignal<Option<String>>,
    pub shows_start: RwSignal<bool>,
    pub pane: RwSignal<Pane>,

    pub settings: RwSignal<Settings>,
    pub is_solving: RwSignal<bool>,
    /// Seconds since the latest run began, until it ends.
    pub elapsed: RwSignal<f64>,
    pub result: RwSignal<Option<Arc<Solved>>>,
    pub curve: RwSignal<Vec<Point>>,
    pub views: RwSignal<Vec<Arc<View>>>,

    choices: StoredValue<Choices>,
    drawing: StoredValue<Drawing>,
    /// Counts requests to open, so that a slow file cannot overtake a later one.
    openings: StoredValue<u32>,
    solves_once_open: StoredValue<bool>,
    clock: StoredValue<Option<(f64, IntervalHandle)>>,
    desk: StoredValue<Worker, LocalStorage>,
    solver: StoredValue<Worker, LocalStorage>,
}

impl Session {
    pub fn new() -> Self {
        let session = Self {
            instance: RwSignal::default(),
            is_reading: RwSignal::default(),
            input_errors: RwSignal::default(),
            notice: RwSignal::default(),
            shows_start: RwSignal::new(true),
            pane: RwSignal::new(Pane::Data),
            settings: RwSignal::default(),
            is_solving: RwSignal::default(),
            elapsed: RwSignal::default(),
            result: RwSignal::default(),
            curve: RwSignal::default(),
            views: RwSignal::default(),
            choices: StoredValue::default(),
            drawing: StoredValue::default(),
            openings: StoredValue::default(),
            solves_once_open: StoredValue::default(),
            clock: StoredValue::default(),
            desk: StoredValue::new_local(Worker::default()),
            solver: StoredValue::new_local(Worker::default()),
        };
        session.desk.set_value(Worker::new(move |reply| session.hear_desk(reply)));
        session.solver.set_value(Worker::new(move |reply| session.hear_solver(reply)));
        session
    }

    /// Offers JSON as a file named after the instance and `what` it holds.
    pub fn download(self, what: &str, json: &str) {
        let name = self
            .instance
            .get_untracked()
            .map(|instance| instance.name.to_lowercase())
            .unwrap_or_default();
        let name = name.trim_end_matches(".json").trim_end_matches(".dat");
        let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let words: Vec<&str> = words.take(12).chain([what]).collect();
        if crate::browser::download_json(&(words.join("-") + ".json"), json).is_err() {
            self.notice.set(Some("The browser refused the download.".to_owned()));
        }
    }

    fn hear_desk(self, reply: Result<Reply, &'static str>) {
        match reply {
            Ok(Reply::Opened(opened)) => self.take_instance(opened),
            Ok(Reply::Refused(errors)) => self.refuse(errors),
            Ok(Reply::Drawn(views)) => self.take_views(views),
            Ok(Reply::Progress(_) | Reply::Finished(_)) => {}
            Ok(Reply::Failed(cause)) => self.desk_failed(cause),
            Err(cause) => self.desk_failed(cause.to_owned()),
        }
    }

    fn desk_failed(self, cause: String) {
        self.is_reading.set(false);
        self.drawing.set_value(Drawing::default());
        self.notice.set(Some(cause));
    }
}
