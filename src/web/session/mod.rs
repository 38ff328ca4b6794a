//! The page's state, and everything that changes it.
//!
//! The state is split into stores. What concerns one store is a method of that store. An action
//! that concerns several is a method of [`Session`], beside the store that it starts in.
//!
//! *Solvers* are workers that run one method and cannot be interrupted, so Stop ends them; the page
//! already holds every plan that they found. The *I/O worker* reads, reviews and writes files and
//! describes plans, and so stays free meanwhile. The *what-if pool* solves for what-if questions.

mod banners;
mod data;
mod exporting;
mod io_worker;
mod navigation;
mod plan;
mod project;
mod reading;
mod run;
mod saved;
mod views;
mod what_if_pool;
mod worker;

pub use crate::address::Pane;
pub use data::{DraftTables, PinRow, Place};
pub use navigation::Screen;
pub use project::{Home, Kept, ProjectInfo, Stamp};
pub use run::{CurvePoint, MOST_WORKERS};
pub use saved::ProjectList;

use std::ops::Deref;

/// Only a pointer, since nearly every closure of the page holds one.
#[derive(Clone, Copy)]
pub struct Session(&'static Stores);

#[derive(Default)]
pub struct Stores {
    pub banners: banners::BannerTexts,
    pub navigation: navigation::Navigation,
    pub saved: saved::Saved,
    pub reading: reading::Arrival,
    pub project: project::OpenProject,
    pub data: data::Data,
    pub run: run::Run,
    pub plan: plan::OpenPlan,
    pub views: views::Views,
    pub what_if: what_if_pool::WhatIfPool,
    io: io_worker::IoWorker,
}

impl Deref for Session {
    type Target = Stores;

    fn deref(&self) -> &Stores {
        self.0
    }
}

impl Session {
    pub fn new() -> Self {
        let session = Self(Box::leak(Box::default()));
        session.start_io_worker();
        session.start_pool();
        session.guard_unsaved();
        session.see_if_storage_lasts();
        session.start_navigation();
        session
    }
}
